#include "engine/bulk-order.h"

#include "engine/bulk-cases.h"
#include "engine/bulk-course.h"

// A window ends at the arrival of some rank in a sample of the pending.
enum {
  WINDOW_SAMPLE = 16,
  FIRST_RANK = 4,
  HIGHEST_RANK = 8,
  ARRIVALS_JUDGED = 128,
  FEWEST_FOR_WINDOW = 48
};

// Windows of time -------------------------------------------------------------

// The end is a quantile of the pending times, so it fits any scale of time.
static double window_end(const fb_bulk* b, int32_t wanted_rank) {
  if (b->pending.count < FEWEST_FOR_WINDOW) return INFINITY;
  _Alignas(64) double sample[WINDOW_SAMPLE];
  _Alignas(64) int64_t rank[WINDOW_SAMPLE];
  for (int64_t i = 0; i < WINDOW_SAMPLE; ++i) {
    sample[i] = b->pending.time[i * b->pending.count / WINDOW_SAMPLE];
  }
  b->kernels->count_levels(sample, WINDOW_SAMPLE, NULL, 0, rank);
  double end = INFINITY;
  for (int32_t i = 0; i < WINDOW_SAMPLE; ++i) {
    const double time = rank[i] >= wanted_rank ? sample[i] : INFINITY;
    end = time < end ? time : end;
  }
  return end;
}

// Fills the chunk from the taken arrivals, from `next` on, that are still their
// slot's earliest. Returns where it stopped.
static int64_t fill_chunk(const fb_bulk* b, int64_t next) {
  fb_chunk* restrict c = b->chunk;
  const fb_arrivals taken = b->taken;
  const double* earliest = b->earliest;
  int32_t count = 0;
  for (; next < taken.count && count < FB_CHUNK; ++next) {
    c->slot[count] = taken.slot[next];
    c->time[count] = taken.time[next];
    count += !(earliest[taken.slot[next]] < taken.time[next]);
  }
  c->count = count;
  return next;
}

// The more of the arrivals from `first` on fall within the window that made
// them, the more of its cases will have to be drawn again.
static int32_t next_rank(const fb_bulk* b, int64_t first, double end,
                         int32_t rank) {
  const int64_t added = b->pending.count - first;
  if (end == INFINITY || added < WINDOW_SAMPLE) return rank;
  const int64_t judged = added < ARRIVALS_JUDGED ? added : ARRIVALS_JUDGED;
  int64_t within = 0;
  for (int64_t i = 0; i < judged; ++i)
    within += b->pending.time[first + i] <= end;
  const double per_case =
      (double)(within * added) / (double)(judged * b->taken.count);
  if (per_case > 0.22) return rank > 1 ? rank - 1 : rank;
  return per_case < 0.11 && rank < HIGHEST_RANK ? rank + 1 : rank;
}

fb_status fb_solve_in_windows(fb_bulk* b) {
  for (int32_t rank = FIRST_RANK; b->pending.count > 0;) {
    const double end = window_end(b, rank);
    b->kernels->take_until(&b->pending, end, &b->taken);
    const int64_t left = b->pending.count;
    for (int64_t next = 0; next < b->taken.count;) {
      next = fill_chunk(b, next);
      FB_TRY(fb_draw_new_cases(b));
    }
    rank = next_rank(b, left, end, rank);
  }
  return FB_OK;
}

// Runs in step ----------------------------------------------------------------

// Enters the pending arrivals in the trees' upper levels. The leaves are
// `earliest`, which has them already.
static void file_pending(fb_bulk* b) {
  const fb_arrivals pending = b->pending;
  for (int32_t level = 1; level < b->trees.levels; ++level) {
    double* nodes = b->trees.nodes[level];
    const int64_t stride = b->trees.stride[level];
    for (int64_t i = 0; i < pending.count; ++i) {
      const int32_t slot = pending.slot[i];
      double* node = &nodes[(slot >> b->shift) * stride +
                            (fb_vertex_in(b, slot) >> (4 * level))];
      *node = pending.time[i] < *node ? pending.time[i] : *node;
    }
  }
  b->pending.count = 0;
}

fb_status fb_solve_in_step(fb_bulk* b) {
  int32_t runs[FB_MOST_RUNS], vertex[FB_MOST_RUNS];
  double time[FB_MOST_RUNS];
  int32_t count = b->run_count;
  for (int32_t i = 0; i < count; ++i) runs[i] = i;
  while (count > 0) {
    file_pending(b);
    b->kernels->take_earliest(&b->trees, runs, count, b->horizon, time, vertex);
    int32_t going = 0;
    for (int32_t i = 0; i < count; ++i) {
      if (!(time[i] < b->horizon)) continue;
      runs[going++] = runs[i];
      fb_chunk_add(b->chunk, fb_slot_of(b, runs[i], vertex[i]), time[i]);
      if (b->chunk->count == FB_CHUNK) FB_TRY(fb_draw_new_cases(b));
    }
    FB_TRY(fb_draw_new_cases(b));
    count = going;
  }
  return FB_OK;
}
