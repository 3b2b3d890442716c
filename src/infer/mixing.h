// How many sweeps must pass between draws, judged by how much batches of sweeps
// differ from each other (the method of batch means).

#ifndef FIREBREAK_INFER_MIXING_H
#define FIREBREAK_INFER_MIXING_H

#include "infer/chain.h"

// Sums over consecutive sweeps of one chain. The series are the logarithms of
// the parameters, and then the number infected.
typedef struct {
  int64_t sweeps;
  double* sums;
  double* squares;
  double* times_first;  // by vertex
} fb_sweep_batch;

fb_status fb_sweep_batch_init(fb_arena* arena, const fb_problem* problem,
                              fb_sweep_batch* batch);
void fb_sweep_batch_clear(const fb_problem* problem, fb_sweep_batch* batch);
void fb_sweep_batch_add(const fb_chain* chain, fb_sweep_batch* batch);
void fb_sweep_batch_merge(const fb_problem* problem, fb_sweep_batch* batch,
                          const fb_sweep_batch* next);

// The longest autocorrelation time, in sweeps, from batches of about one
// length. It cannot exceed that length, so it is too low unless it is well
// below it.
double fb_mixing_time(const fb_problem* problem, const fb_sweep_batch* batches,
                      int32_t count);

#endif
