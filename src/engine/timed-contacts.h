// Draws the timed engine's contacts, and keeps the earliest that is due to
// reach each vertex. Those along a fixed network without measures are drawn
// inline.

#ifndef FIREBREAK_ENGINE_TIMED_CONTACTS_H
#define FIREBREAK_ENGINE_TIMED_CONTACTS_H

#include "engine/timed-state.h"

FB_INLINE double fb_run_factor(const fb_timed* e, const fb_rule* rule) {
  return e->factors != NULL ? e->factors[rule->index] : 1;
}

// A source's factor on a rule's rate.
FB_INLINE double fb_source_factor(const fb_timed* e, const fb_rule* rule,
                                  int32_t source) {
  return (rule->is_scaled ? e->infectiousness[source] : 1) *
         fb_run_factor(e, rule);
}

// A source and one of its rules, with all that each contact would look up.
typedef struct {
  fb_timed* engine;
  const fb_state* state;
  fb_rate rate;
  double infectiousness;
  double leaves;
  int32_t vertex;
  uint32_t stay;
  int32_t spare;
  int32_t layer;
  uint16_t rule;
  fb_state from;
} fb_sender;

FB_INLINE fb_sender fb_sender_of(fb_timed* e, const fb_rule* rule, int32_t v) {
  return (fb_sender){.engine = e,
                     .state = e->outbreak->state,
                     .rate = rule->transition->rate,
                     .infectiousness = fb_source_factor(e, rule, v),
                     .leaves = e->people[v].leaves,
                     .vertex = v,
                     .stay = e->people[v].stay,
                     .spare = e->calendar.n,
                     .layer = rule->transition->layer,
                     .rule = rule->index,
                     .from = rule->transition->from};
}

// Records a contact with v if it is the earliest. The processor cannot predict
// that, so instead of a branch any other is written to a spare vertex, number
// n.
FB_INLINE void fb_record_time(const fb_sender* s, int32_t v, double time) {
  fb_timed* e = s->engine;
  const double due = e->calendar.due[v];
  const bool is_first =
      (s->state[v] == s->from) & (time < (due < s->leaves ? due : s->leaves));
  const int32_t written = fb_choose_id(is_first, v, s->spare);
  fb_timed_person* p = &e->people[written];
  p->rule = s->rule;
  p->source = s->vertex;
  p->source_stay = s->stay;
  fb_calendar_set_if(&e->calendar, is_first, written, time);
}

FB_INLINE void fb_record_contact(const fb_sender* s, int32_t v,
                                 const fb_contact* contact) {
  fb_record_time(
      s, v,
      fb_contact_time(contact, fb_rate_at(s->rate, v) * s->infectiousness));
}

FB_INLINE void fb_visit_tie(void* data, const fb_contact* contact) {
  fb_record_contact(data, contact->other, contact);
}

// The rest of v's stay, in which it makes contacts by a rule.
FB_INLINE fb_window fb_window_of(const fb_timed* e, const fb_rule* rule,
                                 int32_t v, fb_random* random) {
  return (fb_window){.vertex = v,
                     .from = e->now,
                     .to = e->people[v].leaves,
                     .rate = rule->ceiling * fb_source_factor(e, rule, v),
                     .state = e->outbreak->state,
                     .wanted = rule->is_from,
                     .waits = &e->rules->waits,
                     .random = random};
}

void fb_draw_logged(fb_timed* e, const fb_rule* rule, int32_t v,
                    fb_random* random);
void fb_draw_ties_after_holds(fb_timed* e, const fb_rule* rule, int32_t v,
                              fb_random* random);

// Draws the contacts that v makes by a rule before its clock rings.
FB_INLINE void fb_draw_outgoing(fb_timed* e, const fb_rule* rule, int32_t v,
                                fb_random* random) {
  if (rule->log_out != NULL) {
    fb_draw_logged(e, rule, v, random);
  } else if (e->holds != NULL) {
    fb_draw_ties_after_holds(e, rule, v, random);
  } else {
    const fb_window window = fb_window_of(e, rule, v, random);
    if (fb_window_is_empty(&window)) return;
    e->work += fb_degree(rule->outgoing, v);
    fb_sender s = fb_sender_of(e, rule, v);
    fb_draw_ties(rule->outgoing, &window, fb_visit_tie, &s);
  }
}

// Draws the contacts that could move v out of its state. At the start of a run
// its neighbours have yet to draw their outgoing ones, so it leaves those to
// them.
void fb_await_contact(fb_timed* e, int32_t v, bool from_neighbours,
                      fb_random* random);

#endif
