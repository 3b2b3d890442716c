// What is kept of a chain's states.

#ifndef FIREBREAK_INFER_DRAWS_H
#define FIREBREAK_INFER_DRAWS_H

#include "infer/start.h"

// Someone who has been infected, in one draw.
typedef struct {
  int32_t draw;  // within its chain
  int32_t vertex;
  int32_t source;  // -1 for outside
  fb_state state;  // now
  fb_state next;   // or FB_NO_STATE
  double leaves;   // days from now
  double infectiousness;
  double infected;
  double onset;
} fb_drawn_case;

typedef struct {
  fb_conflict conflict;  // if all chains have one, there are no draws
  int32_t count;
  double* values;   // the parameters, a draw at a time
  int32_t* first;   // case of each draw
  fb_vector cases;  // of fb_drawn_case
} fb_chain_draws;

// Adds the chain's state as the next draw, but puts its cases in `cases`.
fb_status fb_draws_add(fb_arena* arena, fb_chain* chain, fb_chain_draws* draws,
                       fb_vector* cases);

// Moves such cases to the end of the draws' own, which are in `arena`.
fb_status fb_draws_take_cases(fb_arena* arena, fb_chain_draws* draws,
                              fb_vector* cases);

// Keeps every second draw.
void fb_draws_halve(const fb_problem* problem, fb_chain_draws* draws);

#endif
