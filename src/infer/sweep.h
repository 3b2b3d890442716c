// The order of the moves, and how a chain is brought to a possible state.

#ifndef FIREBREAK_INFER_SWEEP_H
#define FIREBREAK_INFER_SWEEP_H

#include "infer/start.h"

// Tries every kind of move, on everyone.
fb_status fb_chain_sweep(const fb_context* context, fb_chain* chain);

// Looks for a state that could have given the records, starting from nobody
// infected. If it finds none, `*conflict` has what was still impossible.
fb_status fb_find_start(const fb_context* context, fb_chain* chain,
                        fb_conflict* conflict);

#endif
