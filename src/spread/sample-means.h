// The mean outbreak in each sample of a batch, over all the ways that it could
// start. Each lane gives an unbiased estimate, uncorrelated with the others.

#ifndef FIREBREAK_SPREAD_SAMPLE_MEANS_H
#define FIREBREAK_SPREAD_SAMPLE_MEANS_H

#include "spread/averager.h"
#include "spread/question.h"

typedef struct {
  double mean[FB_OUTCOMES][FB_LANES];
  double squared_size[FB_LANES];  // its mean, which tells how runs would vary
  double outbreaks;               // followed, in all lanes
  double doses;                   // in all lanes
  double work;                    // arcs and visits
} fb_lane_means;

// Follows as many outbreaks as about `work` allows, or fewer if the lanes'
// means then differ by less than the share `noise`.
fb_status fb_averager_outbreaks(fb_averager* averager, double work,
                                double noise, fb_lane_means* means);

#endif
