// Draws from the posterior of an outbreak by Markov chain Monte Carlo over
// everyone's times of infection, onset and recovery (O'Neill and Roberts 1999).

#ifndef FIREBREAK_INFER_SAMPLER_H
#define FIREBREAK_INFER_SAMPLER_H

#include "infer/draws.h"

typedef struct {
  uint64_t seed;
  int32_t chains;
  int32_t draws;  // from each chain
  // Chains that mix slowly make more sweeps for each draw, until they have done
  // this much work between them, as fb_chain counts it.
  double most_work;
} fb_sampling;

// Fills in one of `results` for each chain, whatever the number of threads.
fb_status fb_sample_posterior(const fb_context* context,
                              const fb_problem* problem,
                              const fb_sampling* sampling,
                              fb_chain_draws* results);

#endif
