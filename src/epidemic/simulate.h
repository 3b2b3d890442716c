#ifndef FIREBREAK_EPIDEMIC_SIMULATE_H
#define FIREBREAK_EPIDEMIC_SIMULATE_H

#include "epidemic/campaign.h"
#include "epidemic/recorder.h"

// Chosen vertices start in `states`; `counts` random ones in `count_states`.
// The caller has made sure that enough are left unvaccinated.
typedef struct {
  int32_t vertex_count;
  const int32_t* vertices;
  const int32_t* states;
  int32_t group_count;
  const int32_t* counts;
  const int32_t* count_states;
} fb_start;

// Runs first_run, ..., first_run + runs - 1 under each schedule in turn.
typedef struct {
  const fb_model* model;
  const fb_engine* engine;
  fb_start start;
  fb_picker picker;
  const fb_schedule* schedules;
  int64_t schedule_count;
  int64_t first_run;
  int64_t runs;
  double until;
  uint64_t seed;
} fb_study;

fb_status fb_simulate(const fb_context* context, const fb_study* study,
                      const fb_recorder* recorder, void* result);

// The doses that the first run gives up front, in the context's arena.
fb_status fb_plan(fb_context* context, const fb_study* study,
                  fb_shortlist* list);

#endif
