#include "engine/timed-contacts.h"

#include "contact/meetings.h"

enum { MEETINGS_PER_WORK = 16 };

FB_INLINE void record_after_holds(const fb_sender* s, int32_t v,
                                  const fb_contact* contact) {
  fb_record_time(
      s, v,
      fb_time_after_holds(s->engine->holds, s->layer, s->vertex, v, contact,
                          fb_rate_at(s->rate, v) * s->infectiousness));
}

// Whether the contact counts or fails, the other's ties are read next.
FB_INLINE void visit_tie_after_holds(void* data, const fb_contact* contact) {
  const fb_sender* s = data;
  const fb_graph* graph = &s->engine->model->reversed[s->layer];
  __builtin_prefetch(&graph->head[graph->start[contact->other]]);
  __builtin_prefetch(&graph->head[graph->start[contact->other + 1]]);
  record_after_holds(s, contact->other, contact);
}

// One rule's contacts, from or to `vertex`.
typedef struct {
  fb_timed* engine;
  const fb_rule* rule;
  int32_t vertex;
} contact_draw;

static void visit_outgoing(void* data, const fb_contact* contacts,
                           int32_t count) {
  const contact_draw* x = data;
  const fb_sender s = fb_sender_of(x->engine, x->rule, x->vertex);
  for (int32_t i = 0; i < count; ++i) {
    fb_record_contact(&s, contacts[i].other, &contacts[i]);
  }
}

static void visit_outgoing_after_holds(void* data, const fb_contact* contacts,
                                       int32_t count) {
  const contact_draw* x = data;
  const fb_sender s = fb_sender_of(x->engine, x->rule, x->vertex);
  for (int32_t i = 0; i < count; ++i) {
    record_after_holds(&s, contacts[i].other, &contacts[i]);
  }
}

static void visit_incoming(void* data, const fb_contact* contacts,
                           int32_t count) {
  const contact_draw* x = data;
  for (int32_t i = 0; i < count; ++i) {
    const fb_sender s = fb_sender_of(x->engine, x->rule, contacts[i].other);
    if (x->engine->holds == NULL) {
      fb_record_contact(&s, x->vertex, &contacts[i]);
    } else {
      record_after_holds(&s, x->vertex, &contacts[i]);
    }
  }
}

void fb_draw_ties_after_holds(fb_timed* e, const fb_rule* rule, int32_t v,
                              fb_random* random) {
  const fb_window window = fb_window_of(e, rule, v, random);
  if (fb_window_is_empty(&window)) return;
  e->work += fb_degree(rule->outgoing, v);
  if (window.to > e->latest_source) e->latest_source = window.to;
  fb_sender s = fb_sender_of(e, rule, v);
  fb_draw_ties(rule->outgoing, &window, visit_tie_after_holds, &s);
}

void fb_draw_logged(fb_timed* e, const fb_rule* rule, int32_t v,
                    fb_random* random) {
  const double own = fb_source_factor(e, rule, v);
  const fb_window window = fb_window_of(e, rule, v, random);
  if (fb_window_is_empty(&window)) return;
  e->work += fb_meeting_count(rule->log_out, v) / MEETINGS_PER_WORK;
  if (window.to > e->latest_source) e->latest_source = window.to;
  if (own > e->highest_infectiousness) e->highest_infectiousness = own;
  fb_timeline_draw(
      rule->log_out, e->outbreak->moment, &window,
      e->holds == NULL ? visit_outgoing : visit_outgoing_after_holds,
      &(contact_draw){e, rule, v});
}

static void draw_incoming_logged(fb_timed* e, const fb_rule* rule, int32_t v,
                                 double from, fb_random* random) {
  const fb_window window = {
      .vertex = v,
      .from = from,
      .to = fmin(e->latest_source, e->calendar.due[v]),
      .rate = fb_rate_at(rule->transition->rate, v) * e->highest_infectiousness,
      .state = e->outbreak->state,
      .wanted = rule->transition->by,
      .waits = &e->rules->waits,
      .random = random};
  if (fb_window_is_empty(&window)) return;
  e->work += fb_meeting_count(rule->log_in, v) / MEETINGS_PER_WORK;
  fb_timeline_draw(rule->log_in, e->outbreak->moment, &window, visit_incoming,
                   &(contact_draw){e, rule, v});
}

static void draw_incoming(fb_timed* e, const fb_rule* rule, int32_t v,
                          fb_random* random) {
  double from = e->now;
  if (e->holds != NULL) {
    const double resumes =
        fb_contact_resumes(e->holds, rule->transition->layer, v, v);
    from = resumes > from ? resumes : from;
    if (from >= e->latest_source) return;
  }
  if (rule->log_in != NULL) {
    draw_incoming_logged(e, rule, v, from, random);
    return;
  }
  const fb_graph* graph = rule->incoming;
  contact_draw x = {e, rule, v};
  e->work += fb_degree(graph, v);
  for (int32_t arc = graph->start[v]; arc < graph->start[v + 1]; ++arc) {
    const int32_t u = graph->head[arc];
    if (!rule->transition->by[e->outbreak->state[u]]) continue;
    const double wait = fb_draw_wait(e, random) / fb_arc_weight(graph, arc);
    visit_incoming(&x, &(fb_contact){u, wait, e->now, INFINITY, 0}, 1);
  }
}

// Infection from outside is a contact with nobody, so that a vaccine can stop
// it without disturbing the clocks.
static void draw_from_outside(fb_timed* e, const fb_rule* rule, int32_t v,
                              fb_random* random) {
  const double rate =
      fb_rate_at(rule->transition->rate, v) * fb_run_factor(e, rule);
  const double time = e->now + fb_draw_wait(e, random) / rate;
  if (time >= e->calendar.due[v]) return;
  e->people[v].rule = rule->index;
  e->people[v].source = FB_NOBODY;
  fb_calendar_set(&e->calendar, v, time);
}

void fb_await_contact(fb_timed* e, int32_t v, bool from_neighbours,
                      fb_random* random) {
  const fb_rule_list list = e->rules->states[e->outbreak->state[v]].contacts;
  for (int32_t i = 0; i < list.count; ++i) {
    if (!list.rules[i]->transition->induced) {
      draw_from_outside(e, list.rules[i], v, random);
    } else if (from_neighbours) {
      draw_incoming(e, list.rules[i], v, random);
    }
  }
}
