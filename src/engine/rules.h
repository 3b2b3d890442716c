// A model's transitions, filed by state for the timed engine.

#ifndef FIREBREAK_ENGINE_RULES_H
#define FIREBREAK_ENGINE_RULES_H

#include "model/compiled.h"

typedef struct {
  const fb_transition* transition;
  uint16_t index;
  double ceiling;  // the highest of its rates
  bool is_scaled;  // by the infectiousness of the source
  // A contact that was drawn may not count: a leaky vaccine can stop it, and
  // its source can leave its state before the clock that it had drawn.
  bool can_fail;
  bool is_from[FB_MAX_STATES];

  // Its layer, each way. The logs are NULL on a fixed one.
  const fb_graph* outgoing;
  const fb_graph* incoming;
  const fb_timeline* log_out;
  const fb_timeline* log_in;
} fb_rule;

typedef struct {
  const fb_rule** rules;
  int32_t count;
} fb_rule_list;

typedef struct {
  fb_rule_list contacts;  // ways out that are not clocks
  fb_rule_list induces;   // the transitions that it induces in neighbours
  bool is_idle;           // it has none of these, and no clock
} fb_state_rules;

typedef struct {
  const fb_rule* all;
  fb_state_rules states[FB_MAX_STATES];
  bool is_scaled;        // cases differ in infectiousness
  bool starts_everyone;  // the susceptible state has clocks, or induces
  fb_ziggurat waits;
} fb_rules;

fb_status fb_rules_build(const fb_context* context, const fb_model* model,
                         fb_rules* rules);

#endif
