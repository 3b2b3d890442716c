// How many vertices lie at each distance from each of some sources. Closeness,
// k-degree and eccentricity all follow.

#ifndef FIREBREAK_CENTRALITY_LAYERS_H
#define FIREBREAK_CENTRALITY_LAYERS_H

#include "core/graph.h"

typedef struct {
  const int32_t* sources;  // distinct
  int32_t count;
  int32_t depth;        // the last distance of interest
  const bool* counted;  // by vertex; NULL counts all
} fb_layer_query;

// What one source reaches, itself included.
typedef struct {
  double closeness;  // the sum of 1 / distance
  int32_t members;
  int32_t layers;
  int32_t* sizes;  // optional: the caller's room for the size of each layer
} fb_horizon;

// Layers arrive in order of distance.
static inline void fb_horizon_add(fb_horizon* reach, int32_t distance,
                                  int32_t size) {
  if (size == 0) return;
  if (distance > 0) reach->closeness += (double)size / distance;
  reach->members += size;
  reach->layers = distance + 1;
  if (reach->sizes != NULL) reach->sizes[distance] = size;
}

// `reach` has an element for each source, zero but for its `sizes`. Weights are
// ignored.
fb_status fb_layers(const fb_context* context, const fb_graph* graph,
                    const fb_layer_query* query, fb_horizon* reach);

#endif
