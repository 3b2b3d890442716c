// The two ways of choosing which cases to draw next. Each goes on until no
// arrival is pending.

#ifndef FIREBREAK_ENGINE_BULK_ORDER_H
#define FIREBREAK_ENGINE_BULK_ORDER_H

#include "engine/bulk-state.h"

// For a monotone model. Takes a window of time for all runs, and draws a case
// again if its arrival then improves: the stepping method for shortest paths of
// Dong, Gu, Sun and Zhang (2021).
fb_status fb_solve_in_windows(fb_bulk* b);

// For any model. Each run goes in order of time, and each step takes the next
// case of every run.
fb_status fb_solve_in_step(fb_bulk* b);

#endif
