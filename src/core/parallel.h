// The one parallel loop. It owns threads, interrupts, progress and ordered
// reduction, so that no kernel has to.

#ifndef FIREBREAK_CORE_PARALLEL_H
#define FIREBREAK_CORE_PARALLEL_H

#include "core/arena.h"
#include "core/simd.h"

// What all the threads of one call share.
typedef struct {
  // Lets the host show progress and notice Ctrl-C; false means stop. Only the
  // host's own thread calls it. `total` is 0 outside a loop.
  bool (*poll)(void* host, double done, double total);
  void* host;
  double next_poll;
  atomic_int status;  // the first failure in any thread
  atomic_llong done;
  int64_t total;
} fb_watch;

// Every kernel takes one. A loop gives each worker its own, with one thread and
// a private arena, so a kernel can be called from inside another's loop.
typedef struct {
  fb_arena* arena;
  int threads;
  fb_simd simd;
  fb_watch* watch;
  bool on_host_thread;
  bool in_loop;
} fb_context;

// The same context with another arena, for memory with a shorter life.
static inline fb_context fb_context_in(const fb_context* context,
                                       fb_arena* arena) {
  fb_context copy = *context;
  copy.arena = arena;
  return copy;
}

// FB_OK unless the work should stop. Anything that can run for more than a few
// milliseconds calls this; it costs about as much as reading the clock.
fb_status fb_check_in(const fb_context* context);

// fb_check_in() for a loop whose steps are too small to each afford it.
static inline fb_status fb_check_in_at(const fb_context* context,
                                       int64_t step) {
  return step % 4096 == 0 ? fb_check_in(context) : FB_OK;
}

// Workers claim items in blocks of `grain`.
typedef struct {
  int64_t size;
  int64_t grain;  // 0 means 1
  void* data;

  // Optional: makes a worker's scratch in the worker's arena, which the loop
  // tests for failure and releases at the end.
  void* (*setup)(fb_context* worker, void* data);

  fb_status (*work)(fb_context* worker, void* data, void* scratch,
                    int64_t item);

  // Optional: folds a finished block from the scratch into the result. Blocks
  // commit one at a time and in order, so as long as `grain` does not depend on
  // the number of threads, neither does any rounding. It may allocate from the
  // caller's arena.
  fb_status (*commit)(void* data, void* scratch);
} fb_loop;

fb_status fb_parallel_for(const fb_context* context, const fb_loop* loop);

#endif
