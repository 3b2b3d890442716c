// Sweeps search from a batch of sources at once, with a lane for each. They are
// written once, in layer-sweep.h and path-sweep.h, and each sweeps-*.c compiles
// them for one instruction set. Vertices here are positions in a layout.

#ifndef FIREBREAK_CENTRALITY_SWEEPS_H
#define FIREBREAK_CENTRALITY_SWEEPS_H

#include "centrality/layer-totals.h"
#include "centrality/layout.h"
#include "centrality/paths.h"

// A cache line of bits, and two of doubles.
enum { FB_LAYER_LANES = 512, FB_PATH_LANES = 16 };

// Over the sources that reach a vertex: 1 / distance, and its square.
typedef struct {
  double sum;
  double squares;
} fb_nearness;

typedef struct {
  const int32_t* sources;
  int32_t count;
  int32_t depth;
  const bool* counted;
  fb_layer_totals* reach;  // by lane
  fb_nearness* nearness;   // by vertex: if given, added to in place of `reach`
  int64_t visits;          // on return: to counted vertices
} fb_layer_batch;

typedef struct {
  const int32_t* sources;
  int32_t count;
  fb_loads* loads;
  bool overflowed;  // on return: too many paths, so no load was added
  double sharing;   // on return: the lanes that a visit served, on average
} fb_path_batch;

// The `new_` functions make a worker's scratch; failure shows in the arena.
typedef struct {
  void* (*new_layer_sweep)(fb_arena* arena, const fb_layout* layout);
  fb_status (*sweep_layers)(const fb_context* context, void* scratch,
                            fb_layer_batch* batch);
  void* (*new_path_sweep)(fb_arena* arena, const fb_traffic* traffic);
  fb_status (*sweep_paths)(const fb_context* context, void* scratch,
                           fb_path_batch* batch);
} fb_sweeps;

extern const fb_sweeps fb_sweeps_portable;
extern const fb_sweeps fb_sweeps_avx2;
extern const fb_sweeps fb_sweeps_avx512;

static inline const fb_sweeps* fb_sweeps_for(fb_simd simd) {
  if (simd == FB_AVX512) return &fb_sweeps_avx512;
  return simd == FB_AVX2 ? &fb_sweeps_avx2 : &fb_sweeps_portable;
}

#endif
