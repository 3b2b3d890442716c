// Converts between time and exposure: a person's meetings laid end to end, each
// as long as its duration times its weight. All take constant time on average.

#ifndef FIREBREAK_CONTACT_EXPOSURE_H
#define FIREBREAK_CONTACT_EXPOSURE_H

#include <float.h>
#include <math.h>
#include <string.h>

#include "contact/timeline.h"

// Exposures are not negative, so their bits are in the same order, and integers
// compare sooner.
FB_INLINE int64_t fb_ordered_bits(double exposure) {
  int64_t bits;
  memcpy(&bits, &exposure, sizeof(bits));
  return bits;
}

// The meeting from `m` on in which `exposure` is reached. A few steps without a
// branch seldom leave any for the loop, whose end the processor cannot predict.
FB_INLINE const fb_meeting* fb_meeting_at(const fb_meeting* m,
                                          double exposure) {
  const int64_t bits = fb_ordered_bits(exposure);
  FB_UNROLLED
  for (int32_t i = 0; i < 3; ++i) m += fb_ordered_bits(m[1].exposure) <= bits;
  while (fb_ordered_bits(m[1].exposure) <= bits) ++m;
  return m;
}

// The last block that starts before `time`, or else the first. The guide seldom
// leaves more than one to look at, unless contacts come in bursts.
FB_INLINE int32_t fb_block_before(const fb_timeline* t, int32_t v,
                                  double time) {
  const int32_t* guide = fb_block_guide_of(t, v) + fb_time_step(t, v, time);
  int32_t low = guide[0];
  low += t->block_start[low + 1] < time;
  for (int32_t high = guide[1]; t->block_start[low + 1] < time;) {
    const int32_t middle = low + 1 + (high - low) / 2;
    if (t->block_start[middle] < time) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

#endif
