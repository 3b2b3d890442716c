// Draws chunks of cases, lists them by run, and stops a run at the case limit.

#ifndef FIREBREAK_ENGINE_BULK_CASES_H
#define FIREBREAK_ENGINE_BULK_CASES_H

#include "engine/bulk-state.h"

// The cases with which the runs start, and the arrivals that need no neighbour.
fb_status fb_draw_first_cases(fb_bulk* b);

// The cases in the chunk, which is left empty.
fb_status fb_draw_new_cases(fb_bulk* b);

// Leaves each case listed once, and its slot susceptible for the next run.
void fb_close_case_lists(fb_bulk* b);

#endif
