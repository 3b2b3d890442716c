// The one description of a disease and the contacts that it spreads on. The
// caller fills in the states, transitions and layers, and fb_model_compile()
// works out what they mean. Engines, samples, searches and reproduction numbers
// all read the result, and classify nothing for themselves.

#ifndef FIREBREAK_MODEL_COMPILED_H
#define FIREBREAK_MODEL_COMPILED_H

#include "contact/timeline.h"
#include "model/delay.h"

enum { FB_SUSCEPTIBLE = 0, FB_NO_STATE = 255, FB_MAX_STATES = 256 };

// The other states of a model in discrete time.
enum { FB_STEP_INFECTED = 1, FB_STEP_RECOVERED = 2 };

typedef uint8_t fb_state;

// One value for everybody (mask 0) or one per vertex (mask -1).
typedef struct {
  const double* value;
  int32_t mask;
} fb_rate;

static inline double fb_rate_at(fb_rate rate, int32_t v) {
  return rate.value[v & rate.mask];
}

static inline int32_t fb_rate_count(fb_rate rate, int32_t n) {
  return rate.mask != 0 ? n : 1;
}

typedef struct {
  fb_state to;
  fb_rate share;
} fb_branch;

typedef struct {
  fb_state from;
  fb_state to;            // of the first branch
  fb_rate rate;           // unless there is a delay
  const fb_delay* delay;  // or NULL
  bool induced;           // by neighbours in the states `by`
  bool infects;           // turns someone who is not a case into one
  bool has_shares;        // its branches were given, even if there is one
  int32_t layer;
  int32_t branch_count;
  const fb_branch* branches;
  bool by[FB_MAX_STATES];
} fb_transition;

// Positions among a model's transitions.
typedef struct {
  const int32_t* index;
  int32_t count;
} fb_transition_list;

// What a dose does while it works.
typedef struct {
  double protection;  // the chance that it protects fully

  // Factors for everyone who had it.
  double susceptibility;
  double infectiousness;
  double harm;

  const fb_delay* onset;   // NULL for at once
  const fb_delay* waning;  // NULL for never
} fb_vaccine;

typedef struct {
  int32_t n;
  int32_t layer_count;
  const fb_graph* layers;
  const fb_graph* reversed;
  // For each layer, NULL unless its times count, and then its graph is empty.
  const fb_timeline* const* logs;
  const fb_timeline* const* reversed_logs;

  int32_t state_count;
  bool infected[FB_MAX_STATES];  // the states that results count
  fb_state vaccinated;           // of the fully protected, or FB_NO_STATE
  fb_vaccine vaccine;
  const bool* barred;          // by vertex: may not have a dose
  const fb_delay* dispersion;  // draws a case's infectiousness; or NULL

  // In continuous time.
  int32_t transition_count;
  const fb_transition* transitions;

  // In discrete time.
  bool is_discrete;
  fb_rate probability;
  fb_rate duration;
  fb_rate immunity;  // without a value if it is for good

  // The rest comes from fb_model_compile().
  bool is_case[FB_MAX_STATES];     // counts or infects, or leads to that
  bool infectious[FB_MAX_STATES];  // induces an infection
  bool can_infect[FB_MAX_STATES];  // is infectious, or leads to that unaided
  bool immune[FB_MAX_STATES];      // no case, and nothing makes it one
  bool can_return;                 // to the susceptible state
  bool can_cycle;                  // to any state, so that a run need not end
  bool can_reignite;               // a case can arise when there is none
  fb_transition_list contagions;   // every infection by a neighbour
  fb_transition_list routes;       // those of them that take the susceptible
  // By state: the ways out that need no neighbour. Infection from outside at a
  // rate is not among them, since a vaccine can stop it as it stops a contact.
  fb_transition_list clocks[FB_MAX_STATES];
} fb_model;

// Takes the model's `transition_count` transitions, and sets their `infects`.
// O(states * transitions), and O(n) for immunity by vertex.
fb_status fb_model_compile(fb_arena* arena, fb_model* model,
                           fb_transition* transitions);

static inline const fb_transition* fb_listed(const fb_model* model,
                                             fb_transition_list list,
                                             int32_t i) {
  return &model->transitions[list.index[i]];
}

static inline bool fb_is_clock(const fb_transition* t) {
  return !t->induced && (!t->infects || t->delay != NULL);
}

// Whether any branch of `t` ends in one of `states`.
bool fb_leads_to(const fb_transition* t, const bool* states);

// The highest of a rate's values.
double fb_highest_rate(const fb_model* model, fb_rate rate);

#endif
