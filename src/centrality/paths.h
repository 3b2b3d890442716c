// What the sweep of many sources shares with the search from one, and that
// search, which is slower but never overflows. Vertices here are positions in a
// layout.

#ifndef FIREBREAK_CENTRALITY_PATHS_H
#define FIREBREAK_CENTRALITY_PATHS_H

#include "centrality/layout.h"
#include "centrality/split.h"

// Each vertex s sends sends[s] * receives[t] to each other vertex t. If
// `tapered`, a vertex v on the way counts only 2 d(s, v) / d(s, t) of that.
typedef struct {
  fb_layout layout;
  const double* sends;
  const double* receives;
  fb_split split;
  bool tapered;
} fb_traffic;

// The two factors of the taper, for the vertex on the way and that at the end.
static inline double fb_taper_via(const fb_traffic* traffic, int32_t distance) {
  return traffic->tapered ? 2.0 * distance : 1;
}

static inline double fb_taper_to(const fb_traffic* traffic, int32_t distance) {
  return traffic->tapered ? 1.0 / distance : 1;
}

// The traffic that has passed through each vertex, and the vertices with any.
typedef struct {
  double* load;
  double* squares;  // optional: of the load from each source
  int32_t* loaded;  // room for one more than the vertices
  int32_t count;
} fb_loads;

static inline void fb_loads_add(fb_loads* loads, int32_t v, double load) {
  loads->loaded[loads->count] = v;
  loads->count += (loads->load[v] == 0) & (load > 0);
  loads->load[v] += load;
}

typedef struct fb_path_search fb_path_search;

// Failure shows in the arena.
fb_path_search* fb_path_search_new(fb_arena* arena, const fb_traffic* traffic);

// Adds the traffic from one source, however many paths there are.
fb_status fb_path_search_from(const fb_context* context, fb_path_search* search,
                              int32_t source, fb_loads* loads);

#endif
