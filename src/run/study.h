#ifndef FIREBREAK_RUN_STUDY_H
#define FIREBREAK_RUN_STUDY_H

#include "run/campaign.h"
#include "run/response.h"
#include "run/start.h"

// Runs first_run, ..., first_run + runs - 1 under each schedule in turn.
typedef struct {
  const fb_model* model;
  const fb_engine* engine;  // NULL for the bulk engine, which gives no rounds
  fb_start start;
  const double* harm;               // of each vertex's infection, or NULL
  const fb_measure_list* measures;  // NULL unless costs are wanted
  fb_picker picker;
  const fb_schedule* schedules;
  int64_t schedule_count;
  int64_t first_run;
  int64_t runs;
  double until;
  // Unless 0, a run may stop once it has so many cases, and only its size then
  // has meaning. All doses must be given up front.
  int32_t case_limit;
  uint64_t seed;
} fb_study;

static inline bool fb_has_measures(const fb_study* study) {
  return study->measures != NULL && study->measures->count > 0;
}

#endif
