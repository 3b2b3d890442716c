// A worker's scratch for averaging over outbreaks: a batch of samples, the
// doses in each of its lanes, and ways to follow outbreaks there.

#ifndef FIREBREAK_SPREAD_AVERAGER_H
#define FIREBREAK_SPREAD_AVERAGER_H

#include "run/simulate.h"
#include "spread/pivot.h"

// The arcs of a batch as infection follows them, or reversed to find who can
// infect a vertex.
typedef struct {
  const fb_batch* batch;
  const fb_lanes* upstream;
  const fb_lanes* beyond;  // downstream, or not susceptible
  double size[FB_LANES];   // how many are downstream
} fb_flood_direction;

typedef struct {
  fb_context* worker;
  const fb_spread* spread;
  double large;
  fb_sampler* sampler;
  fb_batch batch;
  fb_flood* flood;
  fb_pivots pivots;
  fb_outbreak outbreak;
  fb_shuffle deck;
  fb_random random;

  fb_lanes* shut;         // by vertex: where it is not susceptible
  double free[FB_LANES];  // how many are susceptible
  double doses;

  // Of the outbreaks last followed.
  int32_t* cases;  // their first cases, if each has several
  fb_lanes* case_lanes;
  double size[FB_LANES];
  double harm[FB_LANES];
} fb_averager;

// Outbreaks of at least `large` cases count as large. Failure shows in the
// worker's arena.
fb_averager* fb_averager_create(fb_context* worker, const fb_spread* spread,
                                double large);

fb_status fb_averager_draw(fb_averager* averager, int64_t batch);

// Gives each lane the doses that its run of the study would get up front.
fb_status fb_averager_vaccinate(fb_averager* averager, const fb_study* study);

// For each lane, how many vertices have it in `words` and are not shut.
void fb_count_lanes(const fb_averager* s, const fb_lanes* words,
                    double* counts);

// Chooses each lane's pivot, and finds who is upstream and downstream of it.
fb_status fb_place_pivots(fb_averager* s, fb_flood_direction* forward);

// Runs the flood, and adds those whom it reaches to `size` and `harm`.
void fb_follow_flood(fb_averager* s, const fb_batch* batch,
                     const fb_lanes* shut);

// Follows the outbreaks from v, leaving out those downstream of a pivot that v
// reaches. Returns the lanes in which there was anyone to follow.
fb_lanes fb_follow_from(fb_averager* s, const fb_flood_direction* d, int32_t v,
                        fb_lanes lanes);

#endif
