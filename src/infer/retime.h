// Moving the start of some stages of a history while the rest stays put.

#ifndef FIREBREAK_INFER_RETIME_H
#define FIREBREAK_INFER_RETIME_H

#include "infer/replace.h"

// Stages whose starts move together, and where the first of them may start.
// The room does not depend on where in it they are.
typedef struct {
  int32_t first;
  int32_t last;
  fb_span room;
  bool is_recorded;  // a date on the list bounds the room
} fb_stage_block;

// From `first` to `last`, and any more that rigid stays tie to them.
fb_stage_block fb_block_of(const fb_problem* problem, int32_t v,
                           const fb_history* history, int32_t first,
                           int32_t last);

// The least block that moves the infection, with its room cut to likely times.
fb_stage_block fb_infection_block(const fb_chain* chain, int32_t v,
                                  const fb_history* history);

// Whether the block can move, and is in a finite room.
bool fb_block_is_movable(const fb_stage_block* block,
                         const fb_history* history);

// Returns the change in the log prior.
double fb_block_move(const fb_chain* chain, int32_t v,
                     const fb_stage_block* block, double time,
                     fb_history* history);

// The hazard on v during `room`, from contacts and outside, with its sources
// left in the chain for fb_draw_by_hazard(). The room loses any time before
// `start`, the first infection of anyone else.
double fb_hazard_during(fb_chain* chain, int32_t v, double start,
                        fb_span* room);

// A time in the room, with a density proportional to the hazard.
double fb_draw_by_hazard(fb_chain* chain, fb_span room, double total);

// A history from the prior, with the time at which the others would infect v.
fb_history fb_simulate_history(fb_chain* chain, int32_t v);

// The log density with which that gives v's present time of infection.
double fb_infection_log_density(fb_chain* chain, int32_t v);

#endif
