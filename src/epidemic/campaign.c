#include "epidemic/campaign.h"

void fb_campaign_init(fb_campaign* c, fb_outbreak* outbreak,
                      const fb_picker* picker) {
  *c = (fb_campaign){.outbreak = outbreak, .picker_type = picker->type};
  if (picker->type == NULL) return;
  c->list.entries =
      FB_NEW(outbreak->worker->arena, fb_candidate, outbreak->model->n);
  c->picker = picker->type->create(picker->plan, outbreak);
}

// Whether a dose takes depends on the run and the vertex, not on the strategy.
static bool dose_takes(const fb_campaign* c, int32_t v) {
  const uint64_t bits = fb_hash(c->efficacy_key, (uint64_t)v);
  return fb_bits_to_uniform(bits) < c->schedule.efficacy;
}

// Before the outbreak there is no engine to tell.
static fb_status give(fb_campaign* c, double doses, double time,
                      const fb_engine* type, void* engine) {
  fb_outbreak* o = c->outbreak;
  const int32_t left = c->schedule.supply - o->tally.doses;
  fb_shortlist_open(&c->list, doses < left ? (int32_t)doses : left);
  if (c->list.wanted == 0) return FB_OK;
  c->list.time = time;
  FB_TRY(c->picker_type->pick(c->picker, &c->list, &c->random));

  o->tally.doses += c->list.size;
  for (int32_t i = 0; i < c->list.size; ++i) {
    const int32_t v = c->list.entries[i].vertex;
    fb_outbreak_mark(o, v, FB_NO_DOSE);
    if (!dose_takes(c, v)) continue;
    const fb_change change = fb_change_to(o, time, v, o->model->vaccinated);
    if (type != NULL) {
      type->impose(engine, &change);
    } else {
      fb_outbreak_apply(o, &change);
    }
  }
  return fb_outbreak_check_in(o);
}

fb_status fb_campaign_begin(fb_campaign* c, const fb_schedule* schedule,
                            uint64_t seed) {
  if (c->picker_type == NULL) return FB_OK;
  const uint64_t run = (uint64_t)c->outbreak->run;
  c->schedule = *schedule;
  c->random = fb_random_stream(seed, FB_FOR_TARGETS, run);
  c->list.luck_key = fb_random_bits(&c->random);
  c->efficacy_key = fb_random_key(seed, FB_FOR_EFFICACY, run);
  if (c->picker_type->begin != NULL) c->picker_type->begin(c->picker);
  return give(c, schedule->up_front, 0, NULL, NULL);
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

fb_status fb_campaign_roll(fb_campaign* c, const fb_engine* type, void* engine,
                           double until) {
  const fb_schedule* s = &c->schedule;
  if (c->picker_type == NULL || s->per_round == 0) return FB_OK;

  double round = next_round(s, 1);
  while (c->outbreak->tally.doses < s->supply) {
    const double time = s->start + round;
    if (time > until || time == INFINITY) break;
    double next;
    FB_TRY(type->advance(engine, time, &next));
    if (is_over(c->outbreak, time, next, until)) break;
    FB_TRY(
        give(c, due_by(s, round) - due_by(s, round - 1), time, type, engine));

    // If nobody could take a dose, nobody can until something changes.
    const bool idle = c->list.size == 0 && !c->picker_type->watches_clock;
    round = next_round(s, fmax(round + 1, idle ? ceil(next - s->start) : 0));
  }
  return FB_OK;
}
