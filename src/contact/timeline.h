// A log of timed contacts, filed by person so that no run has to walk it. Each
// person's meetings are in order of their start, with their running total of
// exposure, and a transmission is looked up in that total.
//
// A window's meetings are those that start in it, and those still open when it
// begins. To find the second kind at once, a person's meetings are cut into
// blocks, each with a list of the earlier ones that are open at its start.

#ifndef FIREBREAK_CONTACT_TIMELINE_H
#define FIREBREAK_CONTACT_TIMELINE_H

#include "core/graph.h"

// Contacts in order of their start, all within one cycle.
typedef struct {
  fb_edges ties;
  int64_t count;
  const int32_t* tie;  // counting from 1
  const double* start;
  const double* end;
  const double* weight;  // NULL when all are 1
  double cycle;          // infinite if it is played once
  double shift;          // its own time when the study's clock reads 0
} fb_log;

// A contact, as one of its two people has it.
typedef struct {
  double exposure;  // before it
  int32_t contact;
  int32_t other;
} fb_meeting;

typedef struct {
  double exposure;    // before it
  double open_until;  // the last end in its list
  int32_t first_meeting;
  uint32_t first_open;
} fb_block;

// A person's meetings end with one more, which holds their total, and so do
// their blocks.
typedef struct {
  int32_t first_meeting;
  int32_t first_block;
  double steps_per_exposure;
} fb_person_log;

typedef struct {
  fb_log log;
  fb_person_log* people;  // by vertex, and one more
  fb_meeting* meetings;
  // The meeting at each of some equal steps of a person's exposure (Chen and
  // Asau 1974), so that looking one up takes constant time on average.
  int32_t* guide;
  fb_block* blocks;
  double* block_start;
  // Likewise the last block to start before each of some equal steps of time.
  int32_t* block_guide;
  double per_span;
  fb_vector open;  // of meetings' positions
} fb_timeline;

enum {
  FB_MEETINGS_PER_STEP = 2,
  FB_STEPS_PER_BLOCK = 4,
  FB_MEETINGS_AHEAD = 8  // a search may read so many meetings too far
};

// The contacts through which each vertex can infect or, if `incoming`, be
// infected. O(contacts), and about 20 bytes for each at each of its ends.
fb_status fb_timeline_build(const fb_context* context, const fb_log* log,
                            bool incoming, const fb_timeline** timeline);

// How far back from `moment` there are contacts that it has not yet shown.
double fb_timeline_past(const fb_timeline* timeline, double moment);

static inline int32_t fb_meeting_count(const fb_timeline* t, int32_t v) {
  return t->people[v + 1].first_meeting - t->people[v].first_meeting - 1;
}

static inline int32_t* fb_guide_of(const fb_timeline* t, int32_t v) {
  return t->guide + t->people[v].first_meeting / FB_MEETINGS_PER_STEP + v;
}

// The guide has an entry for this step, and for the next.
static inline int32_t fb_time_step(const fb_timeline* t, int32_t v,
                                   double time) {
  const int32_t blocks =
      t->people[v + 1].first_block - t->people[v].first_block;
  const double share = time > 0 ? time * t->per_span : 0;
  return (int32_t)((share < 1 ? share : 1) * (FB_STEPS_PER_BLOCK * blocks - 2));
}

static inline int32_t* fb_block_guide_of(const fb_timeline* t, int32_t v) {
  return t->block_guide + (size_t)FB_STEPS_PER_BLOCK * t->people[v].first_block;
}

#endif
