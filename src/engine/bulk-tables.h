// What the bulk engine works out about a model once, for all workers.

#ifndef FIREBREAK_ENGINE_BULK_TABLES_H
#define FIREBREAK_ENGINE_BULK_TABLES_H

#include "engine/arc-table.h"
#include "engine/bulk-chunk.h"

// A transition by which a neighbour moves the susceptible.
typedef struct {
  const fb_transition* transition;
  int32_t index;
  double ceiling;          // the highest of its rates
  double most_points;      // a case that expects more draws one contact a tie
  const fb_timeline* log;  // NULL on a fixed layer
  fb_range_table ranges;   // on a log
  fb_arc_table arcs;       // on a fixed layer, weighted by any rates by person
  const uint16_t* short_heads;  // of those arcs, if they are few and unweighted
} fb_bulk_route;

typedef struct {
  const fb_model* model;
  const fb_bulk_route* routes;
  int32_t route_count;

  // Unless the model has a cycle, each stage comes after all that lead to it.
  fb_stage_table stages[FB_MAX_STATES];
  int32_t stage_count;
  bool is_stage[FB_MAX_STATES];

  // The way out of the susceptible state, or NULL if there are several that
  // lead to different states.
  const fb_transition* entry;
  bool leaves_unaided;  // the susceptible can leave without a neighbour
  bool counts_twice;    // a person can count as infected, stop and count again

  // Whether an earlier infection only moves all that the case does by as much.
  // Cases can then be taken out of order, and done again if need be.
  bool is_monotone;

  fb_ziggurat waits;
  const uint8_t* no_states;  // zeros, so that every contact is drawn
} fb_bulk_tables;

// O(arcs) for each route with weights or rates by person, and O(contacts) for
// each on a log.
fb_status fb_bulk_prepare(const fb_context* context, const fb_model* model,
                          const fb_bulk_tables** tables);

#endif
