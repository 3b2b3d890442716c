// What the parts of the timed engine share: its memory and its random streams.

#ifndef FIREBREAK_ENGINE_TIMED_STATE_H
#define FIREBREAK_ENGINE_TIMED_STATE_H

#include "engine/calendar.h"
#include "engine/outbreak.h"
#include "engine/rules.h"

enum { FB_MOST_STREAMS = (1 << 30) - 1 };

// What is kept about each vertex, in half a cache line.
typedef struct {
  double leaves;        // when its first clock rings
  uint32_t stay;        // counts its changes of state
  uint32_t streams[2];  // random streams used so far: as no case, and as a case
  uint16_t clock;       // the transition of its first clock

  // The earliest contact that is due to reach it.
  uint16_t rule;
  int32_t source;
  uint32_t source_stay;
} fb_timed_person;

typedef struct {
  const fb_rules* rules;
  const fb_model* model;
  fb_outbreak* outbreak;
  const fb_holds* holds;  // or NULL
  fb_calendar calendar;
  fb_timed_person* people;
  double* infectiousness;  // by vertex
  int32_t* started;        // the vertices that have used a stream in this run
  int32_t started_count;
  fb_state* destination;  // by vertex: where a resumed stay leads
  const double* factors;  // the run's, or NULL
  uint64_t key;
  double now;

  // Over all sources so far in this run, on a log or under measures: the latest
  // end of a stay, and the highest infectiousness. They bound the search for
  // incoming contacts.
  double latest_source;
  double highest_infectiousness;

  int64_t work;  // since the last check-in
} fb_timed;

// Streams for stays as a case are numbered apart from the rest, so that a dose
// does not change the course that the person would have as a case.
FB_INLINE fb_random fb_next_stream(fb_timed* e, int32_t v, bool as_case) {
  uint32_t* used = e->people[v].streams;
  e->started[e->started_count] = v;
  e->started_count += (used[0] | used[1]) == 0;
  const uint32_t index = 2 * used[as_case] + as_case;
  used[as_case] = used[as_case] < FB_MOST_STREAMS ? used[as_case] + 1 : 1;
  return fb_random_at(e->key, (uint64_t)v << 31 | index);
}

FB_INLINE double fb_draw_wait(const fb_timed* e, fb_random* random) {
  return fb_ziggurat_exponential(&e->rules->waits, random);
}

#endif
