// What the parts of the bulk engine share. It holds several runs at once, as if
// they were one outbreak on copies of the network. A slot is a person in one of
// those runs.

#ifndef FIREBREAK_ENGINE_BULK_STATE_H
#define FIREBREAK_ENGINE_BULK_STATE_H

#include "engine/bulk-kernels.h"
#include "engine/bulk-tables.h"
#include "engine/outbreak.h"

// Someone who has left the susceptible state. Times that never come are
// infinite.
typedef struct {
  double time;
  double counts_from;  // as infected, for the first time
  double counts_until;
  int32_t vertex;
  fb_state entry;
  bool broke_through;  // became a case while a dose worked
} fb_bulk_case;

// Someone whom the start of a run marked.
typedef struct {
  int32_t vertex;
  fb_state state;
  uint8_t marks;
} fb_bulk_start;

typedef struct {
  int64_t number;
  uint64_t key;
  double moment;
  fb_tally tally;     // at the start
  fb_vector starts;   // of fb_bulk_start
  fb_vector cases;    // of fb_bulk_case; one done again is listed again
  size_t next_count;  // of cases, at which to compare them with the limit
  bool is_stopped;    // at the limit
} fb_bulk_run;

// Those of the listed who ever count as infected.
static inline int32_t fb_count_cases(const fb_bulk_run* run) {
  const fb_bulk_case* cases = run->cases.data;
  int32_t count = 0;
  for (size_t i = 0; i < run->cases.count; ++i) {
    count += cases[i].counts_from < INFINITY;
  }
  return count;
}

// What made a slot's earliest arrival.
typedef struct {
  int32_t source;  // a vertex, or FB_NOBODY
  int32_t transition;
} fb_cause;

typedef enum { FB_NO_EFFECT, FB_PART_PROTECTED, FB_FULLY_PROTECTED } fb_effect;

typedef struct {
  const fb_bulk_tables* tables;
  const fb_model* model;
  const fb_bulk_kernels* kernels;
  fb_context* worker;
  double horizon;      // the first time that is too late
  int32_t case_limit;  // 0 for none

  fb_bulk_run* runs;
  int32_t run_count;
  int32_t capacity;
  int32_t shift;  // a slot is run << shift | vertex

  // By slot. `earliest` is NaN for those who can no longer be infected, and the
  // other three are NULL unless the study needs them.
  double* earliest;
  fb_cause* cause;
  uint8_t* effect;  // of a dose, as an fb_effect
  double* wanes;    // when that effect ends

  // Arrivals that were a slot's earliest when they were drawn.
  fb_arrivals pending;
  fb_arrivals taken;
  int64_t pending_room;
  fb_time_trees trees;

  fb_chunk* chunk;
  fb_points points;

  // For working out results.
  fb_vector times;
  fb_vector bins;
  fb_vector changes;

  int64_t work;  // since the last check-in
} fb_bulk;

// Each use of a case's key has 256 counters of its own.
typedef enum {
  FB_USE_ENTRY,
  FB_USE_INFECTIOUSNESS,
  FB_USE_STAY,
  FB_USE_POINTS,
  FB_USE_TIES,
  FB_USE_UNAIDED,
  FB_USE_NEXT_ROUND,
  FB_USES
} fb_key_use;

static inline uint64_t fb_counter(fb_key_use use, fb_state state,
                                  int32_t route) {
  return (((uint64_t)route * FB_MAX_STATES + state) * FB_USES + use) << 8;
}

static inline fb_random fb_stream_at(uint64_t key, uint64_t counter) {
  return fb_random_at(key, counter / 4);
}

static inline int32_t fb_slot_of(const fb_bulk* b, int32_t run, int32_t v) {
  return run << b->shift | v;
}

static inline int32_t fb_vertex_in(const fb_bulk* b, int32_t slot) {
  return (int32_t)((uint32_t)slot & ((1U << b->shift) - 1));
}

// When the slot's dose stops working: before the run begins, if it had none.
static inline double fb_effect_ends(const fb_bulk* b, int32_t slot) {
  if (b->effect == NULL || b->effect[slot] == FB_NO_EFFECT) return -1;
  return b->wanes != NULL ? b->wanes[slot] : INFINITY;
}

// The factor on the rate of `t` while the slot's dose works.
static inline double fb_effect_on(const fb_bulk* b, int32_t slot,
                                  const fb_transition* t) {
  if (b->effect[slot] == FB_FULLY_PROTECTED) return 0;
  return t->infects ? b->model->vaccine.susceptibility : 1;
}

#endif
