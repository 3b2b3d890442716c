// Breadth-first search from one vertex, at the cost of what it finds.

#ifndef FIREBREAK_CENTRALITY_BALL_H
#define FIREBREAK_CENTRALITY_BALL_H

#include "core/graph.h"

// The vertices at distance d are member[first[d]], ..., member[first[d + 1] -
// 1].
typedef struct {
  int32_t* member;
  int32_t* first;
  int32_t layers;
  bool* inside;  // by vertex
} fb_ball;

// Room for any ball in a graph of n vertices. The caller tests the arena.
fb_ball fb_ball_new(fb_arena* arena, int32_t n);

// Replaces the ball with the vertices within `depth` hops of `centre`.
fb_status fb_ball_search(const fb_context* context, const fb_graph* graph,
                         int32_t centre, int32_t depth, fb_ball* ball);

static inline int32_t fb_ball_size(const fb_ball* ball) {
  return ball->first[ball->layers];
}

#endif
