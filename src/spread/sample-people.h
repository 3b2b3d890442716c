// Each person's influence is the mean size of the outbreaks that they start in
// a batch's samples. Their risk follows likewise, with the arcs reversed.

#ifndef FIREBREAK_SPREAD_SAMPLE_PEOPLE_H
#define FIREBREAK_SPREAD_SAMPLE_PEOPLE_H

#include "spread/averager.h"

// Sums over lanes for one person, from which a ratio and its error follow: x is
// what the lane gave, and w its weight.
typedef struct {
  double x, w, xx, xw, ww;
} fb_ratio;

// Adds to each vertex's sums, for outbreaks from one random first case.
fb_status fb_averager_people(fb_averager* averager, fb_ratio* risk,
                             fb_ratio* influence, double* work);

#endif
