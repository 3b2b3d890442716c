// A graph rearranged for sweeps, which search from many sources at once.

#ifndef FIREBREAK_CENTRALITY_LAYOUT_H
#define FIREBREAK_CENTRALITY_LAYOUT_H

#include "core/graph.h"

// Rows are a multiple of this long, so that loops over them unroll.
enum { FB_ROW_STEP = 4 };

// `out` and `in` are numbered by position, and are looser than other graphs:
// their rows are unsorted, list an arc as often as its multiplicity, and are
// padded with self-loops, which no shortest path takes.
typedef struct {
  int32_t n;
  const int32_t* vertex;  // by position
  fb_graph out;
  fb_graph in;
} fb_layout;

// Each run of `cluster` positions holds vertices that lie close together.
// Weights, if there are any, must be multiplicities. O(n + m).
fb_status fb_layout_build(const fb_context* context, const fb_graph* graph,
                          int32_t cluster, fb_layout* layout);

#endif
