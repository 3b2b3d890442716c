// Stops an event engine's run once it has some number of cases.

#ifndef FIREBREAK_RUN_CASE_LIMIT_H
#define FIREBREAK_RUN_CASE_LIMIT_H

#include "engine/interface.h"

// Drives another engine in short steps of time, which does not alter its run.
typedef struct {
  const fb_engine* type;
  void* engine;
  const fb_tally* tally;
  int32_t limit;
  double now;
} fb_limiter;

// Its `self` is an fb_limiter, so it has nothing to prepare or create.
extern const fb_engine fb_limiter_engine;

#endif
