// A model's transitions, filed by who sets them off: for each state, the
// changes that a vertex in it makes by itself, and the contacts that it sends
// along its arcs.

#ifndef FIREBREAK_ENGINE_ACTIVITY_H
#define FIREBREAK_ENGINE_ACTIVITY_H

#include "engine/arc-table.h"

typedef struct {
  fb_rate rate;
  fb_state to;
} fb_move;

typedef struct {
  int32_t count;
  fb_move* moves;
} fb_moves;

// A state has one activity for each layer that it sends contacts on, and the
// first also holds its spontaneous moves. Contacts are sent as if each
// neighbour were in the state that answers fastest, and the one reached answers
// with chance rate / ceiling.
typedef struct {
  fb_moves spontaneous;
  fb_arc_table arcs;
  double scale;  // a vertex sends at scale * fb_arc_table_total()
  fb_rate ceiling;
  fb_moves* answers;    // by the state of the one reached
  bool has_one_answer;  // in all, which is then certain
  uint16_t* group;      // by vertex
} fb_activity;

// Vertices whose rates in an activity are within a factor of 1.5 form a group.
// Group 0 is for rate zero, and activity 0 does nothing.
typedef struct {
  const fb_activity* all;
  int32_t first[FB_MAX_STATES + 1];  // by state
  int32_t count;
  int32_t group_count;
  double* group_bound;
  int64_t* group_capacity;
} fb_activities;

fb_status fb_activities_build(const fb_context* context, const fb_model* model,
                              fb_activities* activities);

static inline double fb_total_rate(const fb_moves* moves, int32_t v) {
  double total = 0;
  for (int32_t i = 0; i < moves->count; ++i) {
    total += fb_rate_at(moves->moves[i].rate, v);
  }
  return total;
}

static inline double fb_contact_rate(const fb_activity* activity, int32_t v) {
  return activity->scale * fb_arc_table_total(&activity->arcs, v);
}

#endif
