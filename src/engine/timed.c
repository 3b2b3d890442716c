// Exact simulation with any delays, branches, dispersion and timed contacts.
//
// Everyone has one next event in a calendar: the first of their own clocks or,
// if sooner, the first contact that would change their state. On entering a
// state a vertex draws its clocks, and then the contacts that it will make
// before they ring. A contact that is not the first to reach someone is
// forgotten. Contacts have no memory, so whenever that first one turns out not
// to count, or the vertex changes state, drawing afresh from its neighbours is
// exact. Measures work in that way too: a contact is drawn as if there were
// none, and counts or not by the holds in force when it comes.
//
// Each stay in a state has a stream keyed by run, vertex and its number among
// that vertex's stays. So a case has the same course and, on a fixed network,
// the same contacts under every strategy.

#include "engine/interface.h"
#include "engine/timed-contacts.h"
#include "model/course.h"

enum { WORK_PER_CHECK_IN = 1 << 14 };

static fb_status prepare(const fb_context* context, const fb_model* model,
                         const void** shared) {
  fb_rules* rules = FB_NEW(context->arena, fb_rules, 1);
  if (rules == NULL) return FB_NO_MEMORY;
  *shared = rules;
  return fb_rules_build(context, model, rules);
}

static void* create(const void* shared, fb_outbreak* outbreak) {
  fb_arena* arena = outbreak->worker->arena;
  const int32_t n = outbreak->model->n;
  fb_timed* e = FB_NEW(arena, fb_timed, 1);
  if (e == NULL) return NULL;
  *e = (fb_timed){.rules = shared,
                  .model = outbreak->model,
                  .outbreak = outbreak,
                  .holds = outbreak->holds};
  fb_calendar_init(&e->calendar, arena, n);
  e->people = FB_NEW(arena, fb_timed_person, (size_t)n + 1);
  e->infectiousness = FB_NEW(arena, double, n);
  e->destination = FB_NEW(arena, fb_state, n);
  e->started = FB_NEW(arena, int32_t, (size_t)n + 1);
  if (e->people == NULL) return NULL;
  for (int32_t v = 0; v < n; ++v) e->people[v].leaves = INFINITY;
  return e;
}

FB_INLINE void start_clocks(fb_timed* e, fb_state state, int32_t v,
                            fb_random* random) {
  const fb_exit first = fb_draw_exit_with(e->factors, e->model, state, v,
                                          e->now, &e->rules->waits, random);
  e->people[v].leaves = first.time;
  e->people[v].clock = (uint16_t)first.transition;
  if (first.time < e->calendar.due[v]) {
    fb_calendar_set(&e->calendar, v, first.time);
  }
}

static void draw_infectiousness(fb_timed* e, int32_t v, bool is_new_case,
                                fb_random* random) {
  const fb_model* model = e->model;
  if (!model->is_case[e->outbreak->state[v]]) e->infectiousness[v] = 1;
  if (!is_new_case) return;
  e->infectiousness[v] =
      fb_infectiousness(e->outbreak, v) * fb_draw_infectiousness(model, random);
}

FB_INLINE void enter(fb_timed* e, int32_t v, fb_state from,
                     bool from_neighbours) {
  const fb_state state = e->outbreak->state[v];
  const fb_state_rules* rules = &e->rules->states[state];
  e->people[v].leaves = INFINITY;
  ++e->people[v].stay;
  if (rules->is_idle) return;

  const bool is_case = e->model->is_case[state];
  fb_random random = fb_next_stream(e, v, is_case);
  if (e->rules->is_scaled) {
    draw_infectiousness(e, v, is_case && !e->model->is_case[from], &random);
  }
  start_clocks(e, state, v, &random);
  for (int32_t i = 0; i < rules->induces.count; ++i) {
    fb_draw_outgoing(e, rules->induces.rules[i], v, &random);
  }
  if (rules->contacts.count > 0)
    fb_await_contact(e, v, from_neighbours, &random);
}

// Enters a stay whose end is known already.
static void resume(fb_timed* e, const fb_resumed* r) {
  const fb_state_rules* rules = &e->rules->states[r->state];
  if (rules->is_idle) return;
  const int32_t v = r->vertex;
  fb_random random = fb_next_stream(e, v, e->model->is_case[r->state]);
  fb_timed_person* p = &e->people[v];
  ++p->stay;
  p->leaves = r->leaves;
  p->clock = (uint16_t)r->clock;
  e->destination[v] = r->to;
  e->infectiousness[v] = r->infectiousness;
  if (r->leaves < INFINITY) fb_calendar_set(&e->calendar, v, r->leaves);
  for (int32_t i = 0; i < rules->induces.count; ++i) {
    fb_draw_outgoing(e, rules->induces.rules[i], v, &random);
  }
}

static fb_state draw_branch(fb_timed* e, const fb_transition* t, int32_t v) {
  if (e->destination[v] != FB_SUSCEPTIBLE && e->people[v].stay == 1)
    return e->destination[v];
  fb_random random =
      fb_next_stream(e, v, t->infects || e->model->is_case[t->from]);
  return fb_transition_branch(t, v, fb_random_uniform(&random));
}

// A contact is void if its source changed state early, and a leaky vaccine or a
// hold may stop it. The vertex then waits for the next.
static bool contact_fails(fb_timed* e, const fb_rule* rule, int32_t v) {
  const fb_timed_person* p = &e->people[v];
  const bool is_void =
      p->source != FB_NOBODY && e->people[p->source].stay != p->source_stay;
  double chance =
      rule->transition->infects ? fb_susceptibility(e->outbreak, v) : 1;
  if (e->holds != NULL && p->source != FB_NOBODY) {
    const int32_t layer = rule->transition->layer;
    chance *= 1 - fb_share_cut(e->holds, layer, p->source, v, e->now);
  }
  if (!is_void && chance == 1) return false;

  fb_random random = fb_next_stream(e, v, false);
  if (!is_void && fb_random_uniform(&random) < chance) return false;
  if (p->leaves < INFINITY) fb_calendar_set(&e->calendar, v, p->leaves);
  fb_await_contact(e, v, true, &random);
  return true;
}

FB_INLINE void step(fb_timed* e, int32_t v, bool is_contact) {
  const fb_timed_person* p = &e->people[v];
  const fb_rule* rule = &e->rules->all[is_contact ? p->rule : p->clock];
  const bool can_fail = rule->can_fail || (e->holds != NULL && is_contact);
  if (can_fail && contact_fails(e, rule, v)) return;

  const fb_transition* t = rule->transition;
  fb_change change = {e->now, v, is_contact ? p->source : FB_NOBODY, t->from,
                      t->branch_count > 1 ? draw_branch(e, t, v) : t->to};
  if (change.to == FB_SUSCEPTIBLE) fb_claim_protection(e->outbreak, &change);
  fb_outbreak_apply(e->outbreak, &change);
  enter(e, v, change.from, true);
}

// A copy of enter() that is not inlined, for callers outside the main loop.
static void enter_state(fb_timed* e, int32_t v, fb_state from,
                        bool from_neighbours) {
  enter(e, v, from, from_neighbours);
}

static void begin(void* self, fb_random random) {
  fb_timed* e = self;
  fb_calendar_clear(&e->calendar);
  while (e->started_count > 0) {
    const int32_t v = e->started[--e->started_count];
    e->people[v] = (fb_timed_person){.leaves = INFINITY};
    e->destination[v] = FB_SUSCEPTIBLE;
  }
  e->key = fb_random_bits(&random);
  e->now = e->latest_source = e->highest_infectiousness = 0;

  const fb_outbreak* o = e->outbreak;
  const bool everyone = e->rules->starts_everyone;
  e->factors = o->factors;
  for (int32_t i = 0; i < o->resumed_count; ++i) resume(e, &o->resumed[i]);
  for (int32_t i = 0; i < (everyone ? e->model->n : o->touched_count); ++i) {
    const int32_t v = everyone ? i : o->touched[i];
    const bool is_resumed =
        e->people[v].streams[0] + e->people[v].streams[1] > 0;
    if ((everyone || o->state[v] != FB_SUSCEPTIBLE) && !is_resumed) {
      enter_state(e, v, FB_SUSCEPTIBLE, false);
    }
  }
}

// Cache misses take most of the time, and overlap if a whole bucket of the
// calendar is fetched at once.
FB_INLINE void prefetch_bucket(fb_timed* e) {
  const fb_graph* graph = e->model->layers;
  const fb_calendar* c = &e->calendar;
  for (int32_t i = 0; i < c->sorted_count; ++i) {
    const int32_t v = c->sorted[i].item;
    __builtin_prefetch(&e->people[v]);
    const int32_t u =
        fb_choose_id(e->outbreak->state[v] == FB_SUSCEPTIBLE, v, 0);
    __builtin_prefetch(&graph->head[graph->start[u]]);
    __builtin_prefetch(&graph->head[graph->start[u + 1]]);
  }
  e->calendar.is_fresh = false;
}

// Changes at one instant, which fixed delays make common, count as one.
static fb_status advance(void* self, double until, double* next) {
  fb_timed* e = self;
  for (;;) {
    int32_t v;
    const bool is_due = fb_calendar_take(&e->calendar, until, next, &v);
    if (*next > e->now) fb_outbreak_note_peak(e->outbreak);
    if (!is_due) return FB_OK;
    if (e->calendar.is_fresh) prefetch_bucket(e);
    e->now = *next > e->now ? *next : e->now;
    step(e, v, *next < e->people[v].leaves);
    ++e->work;
    FB_TRY(fb_check_in_after(e->outbreak, &e->work, WORK_PER_CHECK_IN));
  }
}

static void impose(void* self, const fb_change* change) {
  fb_timed* e = self;
  e->now = change->time;
  fb_calendar_cancel(&e->calendar, change->vertex);
  fb_outbreak_apply(e->outbreak, change);
  enter_state(e, change->vertex, change->from, true);
}

const fb_engine fb_timed_engine = {prepare, create, begin, advance, impose};
