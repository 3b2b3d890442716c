// The state of one run. A worker reuses it, and undoes only what the last run
// touched, so an outbreak that dies at once costs next to nothing.

#ifndef FIREBREAK_ENGINE_OUTBREAK_H
#define FIREBREAK_ENGINE_OUTBREAK_H

#include "engine/holds.h"
#include "model/compiled.h"

enum { FB_NOBODY = -1 };

enum {
  FB_TOUCHED = 1,
  FB_WAS_INFECTED = 2,
  FB_NO_DOSE = 4,  // has had one, or was chosen to start the outbreak
  FB_RANDOM_START = 8,
  FB_VACCINATED = 16,       // its dose is working, fully or not
  FB_BREAKTHROUGH = 32,     // and was when it last became a case
  FB_PROTECTION_OWED = 64,  // its dose took full effect while it was ill
  FB_DRAWN_FIRST = 128,     // came up as a first case, though it had a mark
};

typedef struct {
  double time;
  int32_t vertex;
  int32_t source;  // the inducing vertex, or FB_NOBODY
  fb_state from;
  fb_state to;
} fb_change;

typedef struct {
  int32_t infected;
  int32_t final_size;
  int32_t peak;
  int32_t doses;
  int32_t harmed;  // the cases whose harm has been added
  double harm;
  double days_lost;
  double tests;
  double peak_time;
  double last_change;
  double last_clear;  // when the count of infected last fell to zero
} fb_tally;

// Someone who is part of the way through a stay when a run starts.
typedef struct {
  double leaves;  // infinite for never
  double infectiousness;
  int32_t vertex;
  int32_t clock;  // the transition by which they leave
  fb_state state;
  fb_state to;
} fb_resumed;

typedef struct {
  const fb_model* model;
  fb_context* worker;
  int64_t run;
  double moment;  // on the logs' clock, when the run began
  fb_state* state;
  uint8_t* marks;
  int32_t* touched;  // every vertex with a mark
  int32_t touched_count;
  fb_tally tally;

  // Optional, from a fit. Only the timed engine reads them.
  const double* factors;  // on each transition's rate, in this run
  const fb_resumed* resumed;
  int32_t resumed_count;
  bool is_resuming;  // the change in hand places one of those

  fb_holds* holds;  // NULL without measures

  // Optional: hears of each change after it is made.
  void (*observe)(void* observer, const fb_change* change);
  void* observer;
} fb_outbreak;

// Failure shows in the worker's arena.
void fb_outbreak_init(fb_outbreak* outbreak, fb_context* worker,
                      const fb_model* model);

// Makes everybody susceptible again.
void fb_outbreak_reset(fb_outbreak* outbreak, int64_t run);

// Also reports an observer that has run out of memory.
fb_status fb_outbreak_check_in(const fb_outbreak* outbreak);

// The same, but only once `*work` has passed `most`, when it starts again.
static inline fb_status fb_check_in_after(const fb_outbreak* outbreak,
                                          int64_t* work, int64_t most) {
  if (*work <= most) return FB_OK;
  *work = 0;
  return fb_outbreak_check_in(outbreak);
}

static inline void fb_outbreak_mark(fb_outbreak* outbreak, int32_t v,
                                    uint8_t marks) {
  outbreak->touched[outbreak->touched_count] = v;
  outbreak->touched_count += outbreak->marks[v] == 0;
  outbreak->marks[v] |= marks | FB_TOUCHED;
}

static inline void fb_outbreak_apply(fb_outbreak* outbreak,
                                     const fb_change* change) {
  const int32_t v = change->vertex;
  const bool was = outbreak->model->infected[change->from];
  const bool is = outbreak->model->infected[change->to];
  fb_tally* tally = &outbreak->tally;
  tally->final_size += is & !(outbreak->marks[v] & FB_WAS_INFECTED);
  tally->infected += is - was;
  tally->last_change = change->time;
  if (tally->infected == 0 && was) tally->last_clear = change->time;

  fb_outbreak_mark(outbreak, v, is * FB_WAS_INFECTED);
  outbreak->state[v] = change->to;
  if (outbreak->observe != NULL) outbreak->observe(outbreak->observer, change);
}

// Apart from fb_outbreak_apply(), because a step's changes count as one.
static inline void fb_outbreak_note_peak(fb_outbreak* outbreak) {
  fb_tally* tally = &outbreak->tally;
  if (tally->infected > tally->peak) {
    tally->peak = tally->infected;
    tally->peak_time = tally->last_change;
  }
}

// A change that no neighbour caused.
static inline fb_change fb_change_to(const fb_outbreak* outbreak, double time,
                                     int32_t v, fb_state to) {
  return (fb_change){time, v, FB_NOBODY, outbreak->state[v], to};
}

static inline double fb_susceptibility(const fb_outbreak* outbreak, int32_t v) {
  const bool is_vaccinated = outbreak->marks[v] & FB_VACCINATED;
  return is_vaccinated ? outbreak->model->vaccine.susceptibility : 1;
}

static inline double fb_infectiousness(const fb_outbreak* outbreak, int32_t v) {
  const bool broke_through = outbreak->marks[v] & FB_BREAKTHROUGH;
  return broke_through ? outbreak->model->vaccine.infectiousness : 1;
}

// For an observer, after a change to v. The final size grows exactly when a
// vertex is infected for the first time.
static inline void fb_add_harm(fb_outbreak* outbreak, const double* harm,
                               int32_t v) {
  fb_tally* tally = &outbreak->tally;
  if (tally->final_size == tally->harmed) return;
  ++tally->harmed;
  const bool is_milder = outbreak->marks[v] & FB_BREAKTHROUGH;
  tally->harm += harm[v] * (is_milder ? outbreak->model->vaccine.harm : 1);
}

// Turns a return to the susceptible state into protection, if that is owed.
static inline void fb_claim_protection(fb_outbreak* outbreak,
                                       fb_change* change) {
  if (!(outbreak->marks[change->vertex] & FB_PROTECTION_OWED)) return;
  outbreak->marks[change->vertex] &= (uint8_t)~FB_PROTECTION_OWED;
  change->to = outbreak->model->vaccinated;
}

static inline bool fb_can_take_dose(const fb_outbreak* outbreak, int32_t v) {
  return (outbreak->state[v] | (outbreak->marks[v] & FB_NO_DOSE) |
          outbreak->model->barred[v]) == 0;
}

#endif
