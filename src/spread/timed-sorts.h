// The types of case on a timetable, here called sorts: a person, a group, and
// the cell of time in which they were infected.

#ifndef FIREBREAK_SPREAD_TIMED_SORTS_H
#define FIREBREAK_SPREAD_TIMED_SORTS_H

#include "spread/lineage.h"
#include "spread/timetable.h"

// A time at which a sort of case can be infected.
typedef struct {
  double start;
  double end;
  double exposure;  // over this and the sort's earlier arrivals
} fb_arrival;

typedef struct {
  int32_t group;
  int32_t cell;
  int64_t first_arrival;
  int64_t arrival_count;
  double exposure;
} fb_case_sort;

typedef struct {
  const fb_timetable* timetable;
  fb_lineage lineage;
  // Where each of the timetable's channels is in the lineage, which has a
  // person's channels in the order of their arcs.
  int64_t* position;
  const fb_case_sort* sorts;
  fb_arrival* arrivals;
} fb_timed_sorts;

fb_status fb_timed_sorts_build(const fb_context* context,
                               const fb_timetable* timetable,
                               fb_timed_sorts* sorts);

// Whether the lineage's growth comes from generations that follow each other
// within `moment`, so that outbreaks flare up and fade instead of growing from
// cycle to cycle. It reads the lineage's flow, and spoils its chances.
fb_status fb_find_flares(const fb_context* context, fb_timed_sorts* sorts,
                         double moment, bool* flares);

#endif
