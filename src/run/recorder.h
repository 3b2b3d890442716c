// A recorder turns runs into results. It only listens, so the same seed gives
// the same runs whatever is recorded.

#ifndef FIREBREAK_RUN_RECORDER_H
#define FIREBREAK_RUN_RECORDER_H

#include "engine/bulk-results.h"

// Every entry but `create` is optional. `item` counts runs from 0.
typedef struct {
  // A worker's own recorder. Failure shows in the worker's arena.
  void* (*create)(void* result, const fb_outbreak* outbreak);
  void (*begin)(void* self, int64_t item);
  void (*observe)(void* self, const fb_change* change);
  void (*end)(void* self, int64_t item, double duration);
  // Moves a block of runs into the result; blocks come in order.
  fb_status (*commit)(void* self);
  // The least detail that the recorder needs. An engine may always give more.
  fb_detail detail;
} fb_recorder;

// One of each for every run.
typedef struct {
  int32_t* final_size;
  int32_t* peak;
  double* peak_time;
  double* duration;
  int32_t* doses;
  double* harm;       // or NULL
  double* days_lost;  // both NULL without measures
  double* tests;
} fb_summaries;
extern const fb_recorder fb_summary_recorder;
// Leaves out `peak`, `peak_time` and `duration`, which is quicker.
extern const fb_recorder fb_size_recorder;

// Counts by run, then time, then state.
typedef struct {
  const double* times;
  int64_t time_count;
  int32_t* count;
  int32_t* apart;  // those of `count` who are kept apart; NULL without measures
} fb_curves;
extern const fb_recorder fb_curve_recorder;

typedef struct {
  fb_arena* arena;
  double bytes_per_row;  // what the caller will need for each, on top
  fb_vector changes;     // of fb_change, run after run
  int64_t* run_sizes;
} fb_events;
extern const fb_recorder fb_event_recorder;

// By run, then interval: the infections from each of `times` until the next,
// and those that their cases go on to cause.
typedef struct {
  const double* times;
  int64_t time_count;
  double* new_cases;
  double* onward_cases;
} fb_incidence;
extern const fb_recorder fb_incidence_recorder;

// By vertex: the runs in which it was infected, and the sum of the times at
// which it first was.
typedef struct {
  double* runs;
  double* total_time;
} fb_risks;
extern const fb_recorder fb_vertex_recorder;

#endif
