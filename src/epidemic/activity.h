// A model turned round: for each state, what a vertex in it does of its own
// accord. It may change by itself, and it may send contacts along its arcs.

#ifndef FIREBREAK_EPIDEMIC_ACTIVITY_H
#define FIREBREAK_EPIDEMIC_ACTIVITY_H

#include "epidemic/arc-table.h"

typedef struct {
  fb_rate rate;
  fb_state to;
} fb_move;

typedef struct {
  int32_t count;
  fb_move* moves;
} fb_moves;

// Contacts on one layer. They are sent as if each neighbour were in the state
// that answers fastest, and the one reached answers with chance rate / ceiling.
typedef struct {
  fb_arc_table arcs;
  double scale;  // the vertex sends at scale * fb_arc_table_total()
  fb_rate ceiling;
  fb_moves* answers;  // by the state of the one reached
} fb_contacts;

typedef struct {
  fb_moves spontaneous;
  int32_t contact_count;
  fb_contacts* contacts;
  uint16_t* group;  // by vertex; NULL if the state does nothing
} fb_activity;

// Vertices whose total rates are within a factor of two form a group. Group 0
// is for those whose rate is zero.
typedef struct {
  fb_activity* of_state;
  int32_t group_count;
  double* group_bound;
  int64_t* group_capacity;
} fb_activities;

fb_status fb_activities_build(const fb_context* context, const fb_model* model,
                              fb_activities* activities);

#endif
