// The ball around one ego, grown a shell at a time by breadth-first search,
// with its members numbered so that the arcs among them can be followed. Making
// one is O(n); each use after that costs only what the ball holds.

#ifndef FIREBREAK_CENTRALITY_EGONET_H
#define FIREBREAK_CENTRALITY_EGONET_H

#include "core/graph.h"

typedef struct {
  const fb_graph* graph;
  int32_t size;
  int32_t radius;
  int32_t* member;  // the ego, then each shell in turn
  int32_t* first;  // shell k is member[first[k]], ..., member[first[k + 1] - 1]
  int32_t* place;  // by vertex: its index in `member`, or above any index
  int32_t barred;
} fb_egonet;

// Failure shows in the arena.
fb_egonet fb_egonet_new(fb_arena* arena, const fb_graph* graph);

// Shrinks the ball to `ego` alone.
void fb_egonet_centre(fb_egonet* ball, int32_t ego);

// Keeps one vertex out of the ball until it is next centred.
void fb_egonet_bar(fb_egonet* ball, int32_t v);

// Grows to `radius`, or as far as the graph goes.
void fb_egonet_grow_to(fb_egonet* ball, int32_t radius);

// Centres the ball and grows it to `radius`, checking for Ctrl-C.
fb_status fb_egonet_search(const fb_context* context, fb_egonet* ball,
                           int32_t ego, int32_t radius);

// The strength of the arcs from member i to outside the ball. It lets the last
// shell, which is usually the largest, be measured without being listed.
static inline double fb_egonet_outflow(const fb_egonet* ball, int32_t i) {
  const fb_graph* g = ball->graph;
  const int32_t first = g->start[ball->member[i]];
  const int32_t end = g->start[ball->member[i] + 1];
  if (g->weight == NULL) {
    int32_t count = 0;
    for (int32_t arc = first; arc < end; ++arc) {
      count += ball->place[g->head[arc]] >= ball->size;
    }
    return count;
  }
  double strength = 0;
  for (int32_t arc = first; arc < end; ++arc) {
    strength += g->weight[arc] * (ball->place[g->head[arc]] >= ball->size);
  }
  return strength;
}

#endif
