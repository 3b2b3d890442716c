// Says, once for the whole package, which states are cases and which
// transitions infect.

#include "model/compiled.h"

#include <string.h>

bool fb_leads_to(const fb_transition* t, const bool* states) {
  for (int32_t i = 0; i < t->branch_count; ++i) {
    if (states[t->branches[i].to]) return true;
  }
  return false;
}

double fb_highest_rate(const fb_model* model, fb_rate rate) {
  double highest = 0;
  for (int32_t v = 0; v < fb_rate_count(rate, model->n); ++v) {
    if (rate.value[v] > highest) highest = rate.value[v];
  }
  return highest;
}

// The susceptible and the vaccinated are never cases, whatever they lead to.
// Returns whether the state is new to `states`.
static bool add_state(const fb_model* model, bool* states, int32_t state) {
  if (states[state] || state == FB_SUSCEPTIBLE || state == model->vaccinated) {
    return false;
  }
  states[state] = true;
  return true;
}

// Adds the states from which a person comes to `states` without a neighbour.
static void add_forerunners(const fb_model* model, bool* states) {
  for (bool grew = true; grew;) {
    grew = false;
    for (int32_t i = 0; i < model->transition_count; ++i) {
      const fb_transition* t = &model->transitions[i];
      if (t->induced || !fb_leads_to(t, states)) continue;
      grew |= add_state(model, states, t->from);
    }
  }
}

static bool infects(const bool* is_case, const fb_transition* t) {
  return !is_case[t->from] && fb_leads_to(t, is_case);
}

// Cases are the states that count, those that pass infection on, and those
// that lead to either unaided. Each round goes by the cases of the last, so the
// order of the transitions does not matter.
static void find_cases(fb_model* model) {
  memcpy(model->is_case, model->infected, sizeof(model->is_case));
  for (bool grew = true; grew;) {
    bool known[FB_MAX_STATES];
    memcpy(known, model->is_case, sizeof(known));
    grew = false;
    for (int32_t i = 0; i < model->transition_count; ++i) {
      const fb_transition* t = &model->transitions[i];
      if (!infects(known, t)) continue;
      if (!t->induced) grew |= add_state(model, model->is_case, t->from);
      for (int32_t state = 0; state < model->state_count; ++state) {
        if (t->by[state]) grew |= add_state(model, model->is_case, state);
      }
    }
  }
}

static void find_infectious(fb_model* model) {
  model->infectious[FB_STEP_INFECTED] = model->is_discrete;
  for (int32_t i = 0; i < model->contagions.count; ++i) {
    const fb_transition* t = fb_listed(model, model->contagions, i);
    for (int32_t state = 0; state < model->state_count; ++state) {
      model->infectious[state] |= t->by[state];
    }
  }
  memcpy(model->can_infect, model->infectious, sizeof(model->can_infect));
  model->can_infect[FB_SUSCEPTIBLE] = false;
  add_forerunners(model, model->can_infect);
}

// A state is immune if nothing leads straight from it to a case, so the alert
// state of SAIS is not.
static void find_immune(fb_model* model) {
  for (int32_t state = 1; state < model->state_count; ++state) {
    model->immune[state] = !model->is_case[state];
  }
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (t->infects) model->immune[t->from] = false;
  }
}

static bool can_return(const fb_model* model) {
  const bool susceptible[FB_MAX_STATES] = {[FB_SUSCEPTIBLE] = true};
  for (int32_t i = 0; i < model->transition_count; ++i) {
    if (fb_leads_to(&model->transitions[i], susceptible)) return true;
  }
  if (model->immunity.value == NULL) return false;
  for (int32_t v = 0; v < fb_rate_count(model->immunity, model->n); ++v) {
    if (model->immunity.value[v] < INFINITY) return true;
  }
  return false;
}

// States that lead nowhere are peeled off until only cycles remain.
static bool has_cycle(const fb_model* model) {
  bool left[FB_MAX_STATES];
  memset(left, true, sizeof(left));
  for (;;) {
    bool kept[FB_MAX_STATES] = {false};
    for (int32_t i = 0; i < model->transition_count; ++i) {
      const fb_transition* t = &model->transitions[i];
      kept[t->from] |= fb_leads_to(t, left);
    }
    if (memchr(kept, true, sizeof(kept)) == NULL) return false;
    if (memcmp(kept, left, sizeof(kept)) == 0) return true;
    memcpy(left, kept, sizeof(left));
  }
}

// Whether someone can come to count as infected while nobody does.
static bool can_reignite(const fb_model* model) {
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (model->infected[t->from] || !fb_leads_to(t, model->infected)) continue;
    if (!t->induced) return true;
    for (int32_t state = 0; state < model->state_count; ++state) {
      if (t->by[state] && !model->infected[state]) return true;
    }
  }
  return false;
}

static fb_status list_transitions(fb_arena* arena, fb_model* model) {
  const int32_t count = model->transition_count;
  int32_t* contagions = FB_NEW(arena, int32_t, count);
  int32_t* routes = FB_NEW(arena, int32_t, count);
  int32_t* clocks = FB_NEW(arena, int32_t, count);
  FB_TRY(fb_arena_status(arena));
  model->contagions = (fb_transition_list){contagions, 0};
  model->routes = (fb_transition_list){routes, 0};
  for (int32_t i = 0; i < count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (!t->infects || !t->induced) continue;
    contagions[model->contagions.count++] = i;
    if (t->from == FB_SUSCEPTIBLE) routes[model->routes.count++] = i;
  }
  for (int32_t state = 0; state < model->state_count; ++state) {
    int32_t found = 0;
    for (int32_t i = 0; i < count; ++i) {
      const fb_transition* t = &model->transitions[i];
      if (t->from == state && fb_is_clock(t)) clocks[found++] = i;
    }
    model->clocks[state] = (fb_transition_list){clocks, found};
    clocks += found;
  }
  return FB_OK;
}

fb_status fb_model_compile(fb_arena* arena, fb_model* model,
                           fb_transition* transitions) {
  model->transitions = transitions;
  find_cases(model);
  for (int32_t i = 0; i < model->transition_count; ++i) {
    transitions[i].infects = infects(model->is_case, &transitions[i]);
  }
  FB_TRY(list_transitions(arena, model));
  find_infectious(model);
  find_immune(model);
  model->can_return = can_return(model);
  model->can_cycle = model->is_discrete ? model->can_return : has_cycle(model);
  model->can_reignite = can_reignite(model);
  return FB_OK;
}
