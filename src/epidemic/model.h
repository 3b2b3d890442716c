// A model is data: states, the ways between them, and the layers they act on.

#ifndef FIREBREAK_EPIDEMIC_MODEL_H
#define FIREBREAK_EPIDEMIC_MODEL_H

#include "core/graph.h"

enum { FB_SUSCEPTIBLE = 0, FB_MAX_STATES = 256 };

typedef uint8_t fb_state;

// One value for everybody (mask 0) or one per vertex (mask -1).
typedef struct {
  const double* value;
  int32_t mask;
} fb_rate;

static inline double fb_rate_at(fb_rate rate, int32_t v) {
  return rate.value[v & rate.mask];
}

typedef struct {
  fb_state from;
  fb_state to;
  fb_rate rate;
  bool induced;
  int32_t layer;
  bool by[FB_MAX_STATES];
} fb_transition;

typedef struct {
  int32_t n;
  int32_t layer_count;
  const fb_graph* layers;
  const fb_graph* reversed;

  int32_t state_count;
  bool infected[FB_MAX_STATES];
  bool immune[FB_MAX_STATES];
  fb_state vaccinated;
  bool can_return;    // to the susceptible state
  bool can_reignite;  // a case can arise when there is none

  // In continuous time.
  int32_t transition_count;
  const fb_transition* transitions;

  // In discrete time.
  fb_rate probability;
  fb_rate duration;
} fb_model;

#endif
