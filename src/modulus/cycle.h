#ifndef FIREBREAK_MODULUS_CYCLE_H
#define FIREBREAK_MODULUS_CYCLE_H

#include "core/graph.h"

// A shortest simple cycle: at least three vertices, or two when directed.
// `length` is by edge and not negative, or NULL for hops; the edges' own
// weights are ignored. Writes the cycle's edges in order to `cycle`, and the
// vertices that they leave to `vertices`, both in the context's arena. `size`
// is 0 if there is no cycle.
typedef struct {
  int32_t size;
  int32_t* vertices;
  int32_t* edges;
} fb_cycle;

fb_status fb_shortest_cycle(const fb_context* context, const fb_edges* edges,
                            const double* length, fb_cycle* cycle);

#endif
