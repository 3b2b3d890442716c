// The Metropolis-Hastings moves. Each leaves the chain's posterior unchanged.

#ifndef FIREBREAK_INFER_MOVES_H
#define FIREBREAK_INFER_MOVES_H

#include "infer/replace.h"

// moves-person.c: the moves that change the times and branches of a case.
void fb_move_person(fb_chain* chain, int32_t v);

// The next four need the windows of infer/offspring.h to be open.

// Simulates v afresh, which adds, deletes or replaces an unseen case.
void fb_simulate_person(fb_chain* chain, int32_t v);

// moves-handover.c: gives v's history to someone near, if neither is on the
// list. Then v is simulated afresh or, with counts, takes theirs. Reversing it
// starts from that other person, so v must be drawn evenly or be the first
// case.
void fb_hand_over(fb_chain* chain, int32_t v);

// moves-infector.c: adds an unseen case ahead of the first, or takes one away.
void fb_move_first_case(fb_chain* chain);

// Tries to give v an infector. It has no reverse, so it is only for finding a
// start.
void fb_seek_infector(fb_chain* chain, int32_t v);

// moves-rates.c: draws the parameters, and everyone's pressure afresh.
void fb_move_rates(fb_chain* chain);
void fb_move_recovery(fb_chain* chain);

// Who infected the case v, drawn by their hazards; NULL for nobody within.
const fb_source* fb_draw_source(fb_chain* chain, int32_t v);

#endif
