// Where a sweep has got to, and which vertices its next layer may hold. A
// vertex is reached once any source has got there, and finished once all have.

#ifndef FIREBREAK_CENTRALITY_FRONT_H
#define FIREBREAK_CENTRALITY_FRONT_H

#include "centrality/layout.h"

typedef enum {
  FB_PUSH,  // the last layer hands its values along its arcs
  FB_PULL   // each candidate gathers from all its neighbours
} fb_direction;

// The time of pushing along one arc, in pulls.
enum { FB_PUSH_COST = 2 };

typedef struct {
  const fb_layout* layout;

  // By vertex.
  bool* is_reached;
  bool* is_finished;
  bool* is_near;  // a neighbour of one of the first `marked` that were reached
  bool* is_listed;

  int32_t* reached;
  int32_t reached_count;
  int32_t marked;
  int64_t reached_arcs;
  int64_t marked_arcs;
  int64_t layer_arcs;  // out of the last layer

  int32_t* candidates;
  int32_t candidate_count;
} fb_front;

// Failure shows in the arena.
fb_front fb_front_new(fb_arena* arena, const fb_layout* layout);

// Back to nothing reached, at no more cost than the sweep so far.
void fb_front_reset(fb_front* front);

// Takes in a new layer. The sweep sets `is_finished` itself.
void fb_front_advance(fb_front* front, const int32_t* layer, int32_t width);

// Lists the candidates for the layer after that one, and says which way of
// getting to them is cheaper.
fb_direction fb_front_plan(fb_front* front, const int32_t* layer,
                           int32_t width);

#endif
