// Draws from the posterior of an outbreak by Markov chain Monte Carlo over
// everyone's times of infection, onset and recovery (O'Neill and Roberts 1999).

#ifndef FIREBREAK_INFER_SAMPLER_H
#define FIREBREAK_INFER_SAMPLER_H

#include "infer/start.h"

typedef struct {
  uint64_t seed;
  int32_t chains;
  int32_t draws;  // from each chain
  // Chains that mix slowly make more sweeps for each draw, until they have done
  // this much work between them, as fb_chain counts it.
  double most_work;
} fb_sampling;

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
  double* values;        // the parameters, a draw at a time
  int32_t* first;        // case of each draw
  fb_vector cases;       // of fb_drawn_case
} fb_chain_draws;

// Fills in one of `results` for each chain, whatever the number of threads.
fb_status fb_sample_posterior(const fb_context* context,
                              const fb_problem* problem,
                              const fb_sampling* sampling,
                              fb_chain_draws* results);

#endif
