// Estimates the mean harm of plans by following outbreaks along the samples'
// arcs, which has sampling error but no bias.

#ifndef FIREBREAK_SEARCH_EVALUATE_H
#define FIREBREAK_SEARCH_EVALUATE_H

#include "spread/samples.h"

typedef struct {
  fb_dose* plan;
  double mean;       // harm
  double replayed;   // the part of the mean that depends on the replays
  int32_t position;  // before sorting, which breaks ties
  int32_t replays;   // of each sample
  double work;
} fb_scored_plan;

// Evaluates the plans, in about `work` each, and sorts them best first. Every
// plan must leave enough people unprotected to be the random first cases.
fb_status fb_evaluate_plans(const fb_context* context,
                            const fb_samples* samples,
                            fb_scored_plan* candidates, int32_t count,
                            double work);

#endif
