// Screening: people are tested in rounds, and a positive result, true or false,
// makes a noticed case. A round takes time in proportion to the outbreak and
// the false positives, not to the number tested.

#include "run/measure-kinds.h"

// The subject of the task of holding a round. Any other task is a result.
enum { ROUND = FB_NOBODY };

typedef struct {
  uint64_t key;
  double phase;  // of the first round, as a share of the time between rounds
  uint64_t rounds;
} screener;

static void* create(fb_measure* m) {
  return FB_NEW(m->outbreak->worker->arena, screener, 1);
}

static void schedule_round(fb_measure* m) {
  const screener* s = m->self;
  const fb_screening_terms* terms = m->plan->terms;
  fb_measure_schedule(m, (s->phase + (double)s->rounds) * terms->every,
                      (fb_task){.subject = ROUND});
}

// Isolation hashes the same key with each case's number, so screening hashes it
// with a number that no case has.
static void begin(fb_measure* m) {
  const uint64_t key = fb_hash(m->key, UINT64_MAX - 1);
  *(screener*)m->self = (screener){key, fb_bits_to_uniform(key), 0};
  schedule_round(m);
}

static bool is_infectious(const fb_measure* m, int32_t v) {
  const fb_screening_terms* terms = m->plan->terms;
  return terms->states[m->outbreak->state[v]];
}

static void report(fb_measure* m, int32_t v, uint64_t round_key) {
  fb_measure_delay(m, fb_hash(round_key, (uint64_t)v), (fb_task){.subject = v});
}

static void test_infectious(fb_measure* m, uint64_t round_key) {
  const fb_screening_terms* terms = m->plan->terms;
  const fb_outbreak* o = m->outbreak;
  for (int32_t i = 0; i < o->touched_count; ++i) {
    const int32_t v = o->touched[i];
    if (!is_infectious(m, v) || !terms->is_tested[v]) continue;
    const double luck = fb_bits_to_uniform(fb_hash(round_key, (uint64_t)v));
    if (luck < terms->sensitivity) report(m, v, ~round_key);
  }
}

// The gaps between false positives are geometric.
static void test_others(fb_measure* m, uint64_t round_key) {
  const fb_screening_terms* terms = m->plan->terms;
  if (terms->specificity == 1) return;
  const double hazard = -log(terms->specificity);
  fb_random random = fb_random_from(fb_hash(round_key, UINT32_MAX));
  for (int32_t i = 0;; ++i) {
    const double gap = fb_random_exponential(&random) / hazard;
    if (!(gap < terms->count - i)) return;
    i += (int32_t)gap;
    const int32_t v = terms->who[i];
    if (!is_infectious(m, v)) report(m, v, ~round_key);
  }
}

static void hold_round(fb_measure* m) {
  if (fb_measure_is_moot(m)) return;
  screener* s = m->self;
  const fb_screening_terms* terms = m->plan->terms;
  const uint64_t round_key = fb_hash(s->key, s->rounds++);
  m->outbreak->tally.tests += terms->count;
  test_infectious(m, round_key);
  test_others(m, round_key);
  schedule_round(m);
}

static void act(fb_measure* m, const fb_task* task) {
  if (task->subject == ROUND) {
    hold_round(m);
  } else {
    fb_notice_case(m, task->subject);
  }
}

const fb_measure_type fb_screening = {
    .create = create, .begin = begin, .act = act};
