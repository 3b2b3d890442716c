// 95% intervals for a mean of independent draws, where a few rare draws may
// hold much of it.
//
// A normal interval fails there twice. Too few of the rare draws make both the
// mean and the variance too small, so the margin on the side of the long tail
// is that of a score test (Wilson 1927). With none of them, the draws give no
// hint at all, so no margin is less than what an unseen one could add.

#ifndef FIREBREAK_SPREAD_INTERVAL_H
#define FIREBREAK_SPREAD_INTERVAL_H

#include <math.h>

#include "core/compiler.h"

// Zeroed memory holds no draws.
typedef struct {
  double count;
  double sum;
  double squares;
  double cubes;
  double least;
  double most;
} fb_sums;

void fb_sums_merge(fb_sums* total, const fb_sums* part);

// Adds `copies` draws of x.
static inline void fb_sums_add(fb_sums* s, double x, double copies) {
  if (s->count == 0 || x < s->least) s->least = x;
  if (s->count == 0 || x > s->most) s->most = x;
  s->count += copies;
  s->sum += copies * x;
  s->squares += copies * x * x;
  s->cubes += copies * x * x * x;
}

static inline double fb_mean(const fb_sums* s) {
  return s->sum / s->count;
}

// Two distances from a mean.
typedef struct {
  double below;
  double above;
} fb_margins;

// What an interval needs to know of the distribution of one draw.
typedef struct {
  double variance;
  double tail;        // the third central moment over the second
  fb_margins unseen;  // how far out a draw may lie that has yet to come up
} fb_shape;

// The `unseen` margins are widened to reach the furthest draws so far.
fb_shape fb_shape_of(const fb_sums* sums, fb_margins unseen);

fb_margins fb_margins_of(const fb_shape* shape, double count);

// The number of draws that brings both margins within `tolerance`.
double fb_count_needed(const fb_shape* shape, double tolerance);

// Student's 97.5% point, for counts of about a hundred or more.
static inline double fb_critical_value(double count) {
  return 1.96 + 2.5 / count;
}

// An event that is expected this often fails to come up 3% of the time.
#define FB_UNSEEN_EVENTS 3.5

#endif
