// Keeps each slot's earliest arrival of infection.

#ifndef FIREBREAK_ENGINE_BULK_ARRIVALS_H
#define FIREBREAK_ENGINE_BULK_ARRIVALS_H

#include "contact/ties.h"
#include "engine/bulk-state.h"

// Makes room for `extra` more pending arrivals, and for all of them to be
// taken.
fb_status fb_reserve_arrivals(fb_bulk* b, int64_t extra);

// Of arrivals at one time, that from the lowest vertex is the cause, so that
// the order of the work does not show.
static inline void fb_note_cause(fb_bulk* b, int32_t slot, double time,
                                 fb_cause cause) {
  const double earliest = b->earliest[slot];
  if (time < earliest ||
      (time == earliest && cause.source < b->cause[slot].source)) {
    b->cause[slot] = cause;
  }
}

// Whether an arrival is the earliest is a matter of chance, so this has no
// branch. `pending` must have room.
FB_INLINE void fb_keep_if_earliest(double* earliest, fb_arrivals* pending,
                                   int32_t slot, double time) {
  const double known = earliest[slot];
  earliest[slot] = time < known ? time : known;
  pending->time[pending->count] = time;
  pending->slot[pending->count] = slot;
  pending->count += time < known;
}

// How long after `begins` a contact with the slot transmits at `rate`, allowing
// for the slot's dose. The contact's own times count from `begins`.
double fb_arrival_wait(const fb_bulk* b, int32_t slot, const fb_transition* t,
                       const fb_contact* contact, double rate, double begins);

// The arrivals in a run that need no neighbour. O(n).
fb_status fb_add_unaided_arrivals(fb_bulk* b, int32_t run);

#endif
