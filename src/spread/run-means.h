// Means over plain runs, to a given precision.

#ifndef FIREBREAK_SPREAD_RUN_MEANS_H
#define FIREBREAK_SPREAD_RUN_MEANS_H

#include "run/simulate.h"
#include "spread/question.h"

// Class k holds the outbreaks of 2^k to 2^(k + 1) - 1 cases, and class 0 also
// those of none.
enum { FB_SIZE_CLASSES = 31 };

// The runs of one study so far. Zeroed memory holds none.
typedef struct {
  fb_draws whole[FB_SIZE_CLASSES];  // those that ran to their end
  double stopped;                   // those that did not
  int limit_class;                  // the class that those had reached
  fb_sums costs[FB_COSTS];          // if the study has measures
  double count;
  double work;
} fb_runs;

// Adds runs until there are enough, and sets `*work_left` to 0. Once there are
// `pilot` runs, it gives up if more work than `allowed` seems to be left.
fb_status fb_runs_add(const fb_context* context, const fb_question* question,
                      const fb_study* study, double pilot, double allowed,
                      fb_runs* runs, double* work_left);

// The estimate's `refused` is set if there are too few runs.
fb_estimate fb_runs_estimate(const fb_question* question, const fb_study* study,
                             const fb_runs* runs);

#endif
