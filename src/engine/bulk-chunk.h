// What the bulk engine's kernels work on. Each array has one quantity for many
// cases or contacts, is aligned to a cache line, and has room for a kernel to
// run past its end. A slot is a person in one of the runs that are in hand.

#ifndef FIREBREAK_ENGINE_BULK_CHUNK_H
#define FIREBREAK_ENGINE_BULK_CHUNK_H

#include "contact/exposure-range.h"
#include "model/compiled.h"

enum {
  FB_CHUNK = 128,  // cases, so that their draws stay in the cache
  FB_MOST_RUNS = 256,
  FB_BULK_PADDING = 16,
  FB_MOST_MEAN_POINTS = 64,
  FB_MOST_POINTS = 240,  // 20 standard deviations above that mean
  FB_TREE_ARITY = 16,
  FB_MOST_TREE_LEVELS = 8
};

// Cases whose courses are drawn together, a stage at a time. A time that never
// comes is infinite.
typedef struct {
  int32_t slot[FB_CHUNK];
  int32_t vertex[FB_CHUNK];
  int32_t first_slot[FB_CHUNK];  // of its run
  uint64_t key[FB_CHUNK];
  double time[FB_CHUNK];  // of leaving the susceptible state
  double infectiousness[FB_CHUNK];
  double counts_from[FB_CHUNK];  // as infected, for the first time
  double counts_until[FB_CHUNK];

  // The stage in hand.
  double age[FB_CHUNK];   // the time from `time` to its start
  double stay[FB_CHUNK];  // 0 for a case that is not in it
  int64_t state[FB_CHUNK];
  int64_t next[FB_CHUNK];

  // The route in hand. Its points fall on `extent` arcs from `first_arc`, or on
  // that much of the exposure in `range`.
  double begins[FB_CHUNK];
  double mean[FB_CHUNK];
  double extent[FB_CHUNK];
  int32_t first_arc[FB_CHUNK];
  fb_exposure_range range[FB_CHUNK];

  double inverses[FB_MOST_POINTS + 1];  // 1 / k, for Poisson's terms

  fb_state entry[FB_CHUNK];
  bool broke_through[FB_CHUNK];  // became a case while a dose worked
  bool has_entries;              // they were given, and are not to be drawn
  int32_t count;
} fb_chunk;

// A state that has clocks or induces a route.
typedef struct {
  fb_state state;
  bool counts;  // as infected
  // The states that it leads to which differ from it in that.
  int32_t crossing_count;
  const fb_state* crossings;
} fb_stage_table;

// Points of a Poisson process of contacts, in an order that depends on the
// instruction set. Each ends as an arrival at `slot` at `time`.
typedef struct {
  int32_t* owner;  // a position in the chunk
  double* place;   // uniform along its owner's ties or exposure
  int32_t* link;   // what it falls on
  int32_t* slot;
  double* time;
  int32_t count;
} fb_points;

// Times at which slots would be infected.
typedef struct {
  double* time;
  int32_t* slot;
  int64_t count;
} fb_arrivals;

// For each run, a tree in which a node holds the least of its children's times.
// Level 0 has the leaves, and the last has FB_TREE_ARITY nodes. A leaf that is
// NaN is absent.
typedef struct {
  int32_t levels;
  double* nodes[FB_MOST_TREE_LEVELS];
  int64_t stride[FB_MOST_TREE_LEVELS];  // from one run's nodes to the next's
} fb_time_trees;

#endif
