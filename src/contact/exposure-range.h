// Finds, with two reads and no search, a stretch of a person's exposure that
// holds all their meetings in a stretch of time, and a few more.

#ifndef FIREBREAK_CONTACT_EXPOSURE_RANGE_H
#define FIREBREAK_CONTACT_EXPOSURE_RANGE_H

#include <float.h>
#include <math.h>

#include "contact/timeline.h"

// For one period of a person's time: the exposure before any meeting that
// lasts into it, and after all those that have started by its end.
typedef struct {
  double low;
  double high;
} fb_period;

// Each person's time is cut into equal periods, more for more meetings.
typedef struct {
  const fb_timeline* timeline;
  const fb_period* periods;
  double origin;
  double per_span;
} fb_range_table;

enum { FB_MEETINGS_PER_PERIOD = 4 };

// Past `per_cycle`, a range goes on into later cycles.
typedef struct {
  double from;    // its time, on the log's own clock and within its cycle
  double cycles;  // that begin within it
  const fb_period* first_period;
  const fb_period* last_period;
  double first;
  double per_cycle;
  double steps_per_exposure;
  int32_t first_step;  // in the timeline's guide
} fb_exposure_range;

// O(contacts), and 4 bytes for each at each of its ends.
fb_status fb_range_table_build(const fb_context* context,
                               const fb_timeline* timeline,
                               fb_range_table* table);

// A person's periods end where the next person's begin.
static inline int32_t fb_first_period(const fb_timeline* t, int32_t v) {
  return (int32_t)((uint32_t)t->people[v].first_meeting /
                   FB_MEETINGS_PER_PERIOD) +
         v;
}

// Which of `count` periods holds `time`. It never falls as time goes on, so
// rounding cannot put a meeting outside its range.
FB_INLINE int32_t fb_period_at(const fb_range_table* table, int32_t count,
                               double time) {
  const double place = (time - table->origin) * table->per_span * count;
  const double last = count - 1, within = place < last ? place : last;
  const int64_t period = (int64_t)(within > -count ? within : -count);
  return (int32_t)(period > 0 ? period : 0);
}

// Splits a time that is within 2^31 cycles into the cycles and the rest.
FB_INLINE double fb_split_cycles(double cycle, double time, double* cycles) {
  *cycles = (int32_t)(time / cycle) - (time < 0);
  return time - *cycles * cycle;
}

// Starts on the range for `length` days from `moment` on the study's clock, and
// prefetches what fb_range_finish() will read.
FB_INLINE void fb_range_begin(const fb_range_table* table, int32_t v,
                              double moment, double length,
                              fb_exposure_range* range) {
  const fb_timeline* t = table->timeline;
  const double cycle = t->log.cycle;
  double from = moment + t->log.shift, to = from + length;
  range->cycles = 0;
  if (cycle < INFINITY) {
    if ((fabs(from) + length) / cycle < INT32_MAX / 2) {
      from = fb_split_cycles(cycle, from, &range->cycles);
      to = fb_split_cycles(cycle, from + length, &range->cycles);
    } else {
      range->cycles = INFINITY;
    }
  }
  const int32_t first = fb_first_period(t, v);
  const int32_t count = fb_first_period(t, v + 1) - first;
  range->from = from;
  range->first_period =
      &table->periods[first + fb_period_at(table, count, from)];
  range->last_period = &table->periods[first + fb_period_at(table, count, to)];
  __builtin_prefetch(range->first_period);
  __builtin_prefetch(range->last_period);
}

// Returns the range's width, which is infinite if it has too many cycles or too
// little exposure to work with.
FB_INLINE double fb_range_finish(const fb_range_table* table, int32_t v,
                                 fb_exposure_range* range) {
  const fb_timeline* t = table->timeline;
  const double total = table->periods[fb_first_period(t, v + 1) - 1].high;
  range->first = range->first_period->low;
  range->per_cycle = total;
  range->steps_per_exposure = t->people[v].steps_per_exposure;
  range->first_step = (int32_t)(fb_guide_of(t, v) - t->guide);
  if (range->cycles == INFINITY || total < DBL_MIN / DBL_EPSILON) {
    return fb_meeting_count(t, v) > 0 ? INFINITY : 0;
  }
  return range->cycles * total + range->last_period->high - range->first;
}

#endif
