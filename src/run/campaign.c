#include "run/campaign.h"

void fb_campaign_init(fb_campaign* c, fb_outbreak* outbreak,
                      const fb_picker* picker) {
  *c = (fb_campaign){.outbreak = outbreak, .picker_type = picker->type};
  if (picker->type == NULL) return;
  c->list.entries =
      FB_NEW(outbreak->worker->arena, fb_candidate, outbreak->model->n);
  c->effects.entries =
      FB_NEW(outbreak->worker->arena, fb_heap_entry, outbreak->model->n);
  c->picker = picker->type->create(picker->plan, outbreak);
}

bool fb_campaign_watches(const fb_campaign* c) {
  const fb_vaccine* vaccine = &c->outbreak->model->vaccine;
  return c->picker_type != NULL &&
         (c->picker_type->observe != NULL || vaccine->infectiousness < 1 ||
          vaccine->harm < 1);
}

void fb_campaign_observe(fb_campaign* c, const fb_change* change) {
  if (c->picker_type == NULL) return;
  const bool* is_case = c->outbreak->model->is_case;
  if (is_case[change->to] && !is_case[change->from]) {
    uint8_t* marks = &c->outbreak->marks[change->vertex];
    *marks &= (uint8_t)~FB_BREAKTHROUGH;
    if (*marks & FB_VACCINATED) *marks |= FB_BREAKTHROUGH;
  }
  if (c->picker_type->observe != NULL) {
    c->picker_type->observe(c->picker, change);
  }
}

static void tell_campaign(void* campaign, const fb_change* change) {
  fb_campaign_observe(campaign, change);
}

void fb_campaign_watch_alone(fb_campaign* c) {
  c->outbreak->observe = fb_campaign_watches(c) ? tell_campaign : NULL;
  c->outbreak->observer = c;
}

// What a dose does depends on the run and the vertex, not on the strategy.
static uint64_t dose_luck(const fb_campaign* c, int32_t v) {
  return fb_hash(c->efficacy_key, (uint64_t)v);
}

static void schedule_effect(fb_campaign* c, int32_t v, double time,
                            const fb_delay* delay) {
  const bool is_waning = c->outbreak->marks[v] & FB_VACCINATED;
  fb_random random = fb_random_from(fb_hash(dose_luck(c, v), is_waning));
  fb_heap_push(&c->effects, time + fb_delay_draw(delay, &random), v);
}

static void move(fb_campaign* c, int32_t v, double time, fb_state to) {
  const fb_change change = fb_change_to(c->outbreak, time, v, to);
  if (c->engine_type != NULL) {
    c->engine_type->impose(c->engine, &change);
  } else {
    fb_outbreak_apply(c->outbreak, &change);
  }
}

static void start_working(fb_campaign* c, int32_t v, double time) {
  fb_outbreak* o = c->outbreak;
  const fb_model* model = o->model;
  o->marks[v] |= FB_VACCINATED;
  if (model->vaccine.waning != NULL) {
    schedule_effect(c, v, time, model->vaccine.waning);
  }
  if (fb_bits_to_uniform(dose_luck(c, v)) >= model->vaccine.protection) return;
  if (model->is_case[o->state[v]] || model->immune[o->state[v]]) {
    o->marks[v] |= FB_PROTECTION_OWED;
  } else {
    move(c, v, time, model->vaccinated);
  }
}

static void stop_working(fb_campaign* c, int32_t v, double time) {
  fb_outbreak* o = c->outbreak;
  o->marks[v] &= (uint8_t) ~(FB_VACCINATED | FB_PROTECTION_OWED);
  if (o->state[v] == o->model->vaccinated) move(c, v, time, FB_SUSCEPTIBLE);
}

static fb_status give(fb_campaign* c, double doses, double time) {
  fb_outbreak* o = c->outbreak;
  const int32_t left = c->schedule.supply - o->tally.doses;
  fb_shortlist_open(&c->list, doses < left ? (int32_t)doses : left);
  if (c->list.wanted == 0) return FB_OK;
  c->list.time = time;
  FB_TRY(c->picker_type->pick(c->picker, &c->list, &c->random));

  o->tally.doses += c->list.size;
  const fb_delay* onset = o->model->vaccine.onset;
  // In an outbreak under way, the first doses are given at time 0 and not long
  // before it, to people who may turn out to be infected.
  const bool is_early = c->engine_type == NULL && o->resumed != NULL;
  for (int32_t i = 0; i < c->list.size; ++i) {
    const int32_t v = c->list.entries[i].vertex;
    fb_outbreak_mark(o, v, FB_NO_DOSE);
    if (onset != NULL && (c->engine_type != NULL || is_early)) {
      schedule_effect(c, v, time, onset);
    } else if (is_early) {
      fb_heap_push(&c->effects, time, v);
    } else {
      start_working(c, v, time);
    }
  }
  return fb_outbreak_check_in(o);
}

fb_status fb_campaign_begin(fb_campaign* c, const fb_schedule* schedule,
                            uint64_t seed) {
  if (c->picker_type == NULL) return FB_OK;
  const uint64_t run = (uint64_t)c->outbreak->run;
  c->schedule = *schedule;
  c->engine_type = NULL;
  c->effects.count = 0;
  c->random = fb_random_stream(seed, FB_FOR_TARGETS, run);
  c->list.luck_key = fb_random_bits(&c->random);
  c->efficacy_key = fb_random_key(seed, FB_FOR_EFFICACY, run);
  if (c->picker_type->begin != NULL) c->picker_type->begin(c->picker);
  return give(c, schedule->up_front, 0);
}

// The nudge keeps ten rounds of 0.1 from falling just short of a dose.
static double due_by(const fb_schedule* s, double round) {
  return floor(round * s->per_round * (1 + 1e-12));
}

// The first round from `earliest` that has a whole dose. Past 2^52 rounds a
// double can no longer count them, and the campaign ends.
static double next_round(const fb_schedule* s, double earliest) {
  const double given = due_by(s, earliest - 1);
  const double guess = floor((given + 1) / (s->per_round * (1 + 1e-12)));
  double round = fmax(earliest, guess);
  while (round < 0x1p52 && due_by(s, round) == given) ++round;
  return round < 0x1p52 ? round : INFINITY;
}

// The step in which the last case recovers still ends with its round.
static bool is_over(const fb_outbreak* o, double time, double next,
                    double until) {
  if (o->tally.infected > 0) return next == INFINITY && until == INFINITY;
  if (o->model->can_reignite && next < INFINITY) return false;
  return o->tally.last_clear < time;
}

static double next_effect(const fb_campaign* c) {
  return c->effects.count > 0 ? c->effects.entries[0].key : INFINITY;
}

// The engine's advance(), pausing for each dose that starts or stops working.
static fb_status advance(fb_campaign* c, double until, double* next) {
  while (next_effect(c) <= until && next_effect(c) < INFINITY) {
    const fb_heap_entry effect = fb_heap_pop(&c->effects);
    FB_TRY(c->engine_type->advance(c->engine, effect.key, next));
    if (c->outbreak->marks[effect.item] & FB_VACCINATED) {
      stop_working(c, effect.item, effect.key);
    } else {
      start_working(c, effect.item, effect.key);
    }
  }
  FB_TRY(c->engine_type->advance(c->engine, until, next));
  if (next_effect(c) < *next) *next = next_effect(c);
  return FB_OK;
}

// If nobody could take a dose, nobody can until something changes.
static double idle_until(const fb_campaign* c, double next_change) {
  if (c->list.size > 0) return 0;
  if (c->picker_type->next_chance == NULL) return next_change;
  return fmin(next_change, c->picker_type->next_chance(c->picker));
}

static fb_status give_rounds(fb_campaign* c, double until) {
  const fb_schedule* s = &c->schedule;
  double round = next_round(s, 1);
  while (c->outbreak->tally.doses < s->supply) {
    const double time = s->start + round;
    if (time > until || time == INFINITY) break;
    double next;
    FB_TRY(advance(c, time, &next));
    if (is_over(c->outbreak, time, next, until)) break;
    FB_TRY(give(c, due_by(s, round) - due_by(s, round - 1), time));
    round =
        next_round(s, fmax(round + 1, ceil(idle_until(c, next) - s->start)));
  }
  return FB_OK;
}

fb_status fb_campaign_run(fb_campaign* c, const fb_engine* type, void* engine,
                          double until) {
  c->engine_type = type;
  c->engine = engine;
  if (c->picker_type != NULL && c->schedule.per_round > 0) {
    FB_TRY(give_rounds(c, until));
  }
  double next;
  return advance(c, until, &next);
}
