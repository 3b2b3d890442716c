// Most of the variance of runs is whether an outbreak takes off, and most of
// their cost is following it afterwards. So where it pays, most runs stop at a
// limit of cases, and stand for the mean of the whole runs that reached it.
// This is double sampling for stratification (Neyman 1938). Its error has two
// independent parts: that of all runs, with this mean in place of each outbreak
// that reached the limit, and that of the mean itself.

#include "spread/run-means.h"

#include "run/simulate.h"

enum {
  FIRST_RUNS = 4,
  MOST_RUNS = 1 << 18,  // in a round
  FEWEST_AT_LIMIT = 100,
  NO_LIMIT = FB_SIZE_CLASSES
};

// The share of the squared margin that is left to the mean beyond the limit. It
// is small so that a limit adds few runs, each of which has to choose its
// doses.
static const double SHARE_BEYOND = 1.0 / 6;

// Watching for a limit slows small runs, so it must promise to cut the counted
// work to this share.
static const double WORTH_A_LIMIT = 0.7;

// Strata ----------------------------------------------------------------------

typedef struct {
  fb_draws all;     // with the mean of `beyond` for each that reached the limit
  fb_draws beyond;  // the whole runs that reached it
  double share;     // of all runs that did
  double short_work;  // of a run that stops there
} strata;

static strata split_at(const fb_runs* runs, int limit_class) {
  strata s = {0};
  for (int k = 0; k < FB_SIZE_CLASSES; ++k) {
    fb_draws_merge(k < limit_class ? &s.all : &s.beyond, &runs->whole[k]);
  }
  const double whole = fb_draw_count(&s.beyond);
  if (whole == 0) return s;

  const double reached = whole + runs->stopped;
  const double cases = s.all.of[FB_SIZE].sum + ldexp(reached, limit_class);
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    fb_sums_add(&s.all.of[outcome], fb_mean(&s.beyond.of[outcome]), reached);
  }
  s.all.outbreaks += reached;
  s.all.doses += reached * s.beyond.doses / whole;
  s.share = reached / runs->count;
  s.short_work = fb_run_work(cases / runs->count, s.all.doses / runs->count);
  return s;
}

// What the mean beyond the limit adds to an outcome's margins.
static fb_margins margins_beyond(const fb_question* q, const strata* s,
                                 fb_outcome outcome) {
  if (s->share == 0) return (fb_margins){0, 0};
  const fb_shape shape = fb_outcome_shape(q, &s->beyond, outcome);
  const fb_margins m = fb_margins_of(&shape, fb_draw_count(&s->beyond));
  return (fb_margins){s->share * m.below, s->share * m.above};
}

// Costs -----------------------------------------------------------------------

// Whether a cost has an error to estimate. A hold without end makes its mean
// infinite for certain.
static bool is_uncertain(const fb_sums* cost) {
  return cost->sum > 0 && cost->cubes < INFINITY;
}

// An outbreak that has yet to come up is taken to cost as much a case as those
// that have, beyond what every run costs.
static fb_shape cost_shape(const fb_question* q, const fb_draws* all,
                           const fb_sums* cost) {
  const double size = fb_mean(&all->of[FB_SIZE]);
  const double extra = fmax(fb_mean(cost) - cost->least, 0);
  const double unseen = fb_unseen_cases(q, size) * extra / fmax(size, 1);
  return fb_shape_of(cost, (fb_margins){extra, unseen});
}

static double runs_for_costs(const fb_question* q, const fb_draws* all,
                             const fb_runs* runs) {
  double needed = 0;
  for (fb_cost i = FB_DAYS_LOST; i < FB_COSTS && q->goals == NULL; ++i) {
    const fb_sums* cost = &runs->costs[i];
    if (!is_uncertain(cost)) continue;
    const fb_shape shape = cost_shape(q, all, cost);
    needed =
        fmax(needed, fb_count_needed(&shape, q->precision * fb_mean(cost)));
  }
  return needed;
}

static void estimate_costs(const fb_question* q, const fb_draws* all,
                           const fb_runs* runs, fb_estimate* estimate) {
  for (fb_cost i = FB_DAYS_LOST; i < FB_COSTS; ++i) {
    const fb_sums* cost = &runs->costs[i];
    estimate->cost[i] = cost->sum / runs->count;
    if (!is_uncertain(cost)) continue;
    const fb_shape shape = cost_shape(q, all, cost);
    estimate->cost_margins[i] = fb_margins_of(&shape, cost->count);
  }
}

// Plans -----------------------------------------------------------------------

// The runs that are still wanted.
typedef struct {
  int limit_class;
  double whole;
  double limited;
  double work;
} plan;

static plan plan_with(const fb_question* q, const fb_runs* runs,
                      int limit_class) {
  const strata s = split_at(runs, limit_class);
  const double share_beyond = s.share > 0 ? SHARE_BEYOND : 0;
  double all = fmax(fb_fewest_runs(q), runs_for_costs(q, &s.all, runs));
  double beyond = FEWEST_AT_LIMIT;
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    const double tolerance = fb_tolerance(q, &s.all, outcome);
    fb_shape shape = fb_outcome_shape(q, &s.all, outcome);
    all = fmax(all, fb_draws_needed(q, &s.all, &shape,
                                    tolerance * sqrt(1 - share_beyond)));
    if (s.share == 0) continue;
    shape = fb_outcome_shape(q, &s.beyond, outcome);
    beyond =
        fmax(beyond, fb_draws_needed(q, &s.beyond, &shape,
                                     tolerance * sqrt(share_beyond) / s.share));
  }

  plan p = {.limit_class = limit_class, .whole = fmax(all - runs->count, 0)};
  if (s.share > 0) {
    const double more = p.whole;
    p.whole = ceil(fmax(beyond - fb_draw_count(&s.beyond), 0) / s.share);
    p.limited = fmax(more - p.whole, 0);
  }
  p.work = p.limited * s.short_work +
           p.whole * fb_run_work(fb_mean(&s.all.of[FB_SIZE]),
                                 s.all.doses / runs->count);
  return p;
}

// The limit may change until the first run has stopped at it.
static plan best_plan(const fb_question* q, const fb_study* study,
                      const fb_runs* runs) {
  if (runs->count == 0) return (plan){NO_LIMIT, fb_fewest_runs(q), 0, 0};
  if (runs->stopped > 0) return plan_with(q, runs, runs->limit_class);
  plan best = plan_with(q, runs, NO_LIMIT);
  // Doses in rounds and the costs of measures are known only from whole runs.
  if (study->schedules->per_round > 0 || fb_has_measures(study)) return best;
  double most_work = WORTH_A_LIMIT * best.work, reached = 0;
  for (int k = FB_SIZE_CLASSES - 1; k > 0; --k) {
    reached += fb_draw_count(&runs->whole[k]);
    if (reached < FEWEST_AT_LIMIT / 4.0) continue;
    const plan p = plan_with(q, runs, k);
    if (p.work >= most_work) continue;
    best = p;
    most_work = p.work;
  }
  return best;
}

// Runs ------------------------------------------------------------------------

static int size_class(int32_t cases) {
  return 31 - __builtin_clz((uint32_t)cases | 1);
}

static fb_status record_runs(const fb_context* context, const fb_question* q,
                             const fb_study* study, int limit_class,
                             fb_runs* runs) {
  fb_arena* arena = context->arena;
  const int64_t count = study->runs;
  fb_summaries s = {
      .final_size = FB_NEW(arena, int32_t, count),
      .doses = FB_NEW(arena, int32_t, count),
      .harm = study->harm != NULL ? FB_NEW(arena, double, count) : NULL};
  if (fb_has_measures(study)) {
    s.days_lost = FB_NEW(arena, double, count);
    s.tests = FB_NEW(arena, double, count);
  }
  FB_TRY(fb_arena_status(arena));
  fb_study limited = *study;
  limited.case_limit = limit_class == NO_LIMIT ? 0 : 1 << limit_class;
  FB_TRY(fb_simulate(context, &limited, &fb_size_recorder, &s));

  for (int64_t i = 0; i < count; ++i) {
    const int32_t size = s.final_size[i];
    runs->work += fb_run_work(size, s.doses[i]);
    if (size_class(size) >= limit_class) {
      runs->stopped += 1;
      runs->limit_class = limit_class;
      continue;
    }
    fb_draws* d = &runs->whole[size_class(size)];
    fb_sums_add(&d->of[FB_SIZE], size, 1);
    fb_sums_add(&d->of[FB_LARGE], size >= q->large, 1);
    fb_sums_add(&d->of[FB_HARM], s.harm != NULL ? s.harm[i] : 0, 1);
    d->outbreaks += 1;
    d->doses += s.doses[i];
    if (s.days_lost == NULL) continue;
    fb_sums_add(&runs->costs[FB_DAYS_LOST], s.days_lost[i], 1);
    fb_sums_add(&runs->costs[FB_TESTS], s.tests[i], 1);
  }
  runs->count += (double)count;
  return FB_OK;
}

// Whole runs come first, since they show which limit is best. A round asks for
// a little more than is wanted, lest many small ones follow.
static fb_status add_round(const fb_context* context, const fb_question* q,
                           const fb_study* study, const plan* p, double pilot,
                           fb_runs* runs) {
  const bool is_whole = p->whole > 0;
  const double wanted = is_whole ? p->whole + (runs->count - runs->stopped) / 64
                                 : p->limited + runs->count / 64;
  const double most = fmax(3 * runs->count, fmax(pilot, FIRST_RUNS));
  fb_study part = *study;
  part.first_run = (int64_t)runs->count;
  part.runs = (int64_t)fmin(fmin(ceil(wanted), most), MOST_RUNS);

  fb_arena arena = fb_arena_beside(context->arena);
  const fb_context round = fb_context_in(context, &arena);
  const fb_status status =
      record_runs(&round, q, &part, is_whole ? NO_LIMIT : p->limit_class, runs);
  fb_arena_release(&arena);
  return status;
}

fb_status fb_runs_add(const fb_context* context, const fb_question* q,
                      const fb_study* study, double pilot, double allowed,
                      fb_runs* runs, double* work_left) {
  for (;;) {
    const plan p = best_plan(q, study, runs);
    *work_left = p.work;
    if (p.whole + p.limited == 0) return FB_OK;
    if (runs->count >= pilot && p.work > allowed) return FB_OK;
    FB_TRY(add_round(context, q, study, &p, pilot, runs));
  }
}

fb_estimate fb_runs_estimate(const fb_question* q, const fb_study* study,
                             const fb_runs* runs) {
  const plan p = best_plan(q, study, runs);
  const strata s = split_at(runs, p.limit_class);
  fb_estimate estimate = fb_estimate_from(q, &s.all);
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    const fb_margins more = margins_beyond(q, &s, outcome);
    fb_margins* m = &estimate.margins[outcome];
    *m = (fb_margins){hypot(m->below, more.below), hypot(m->above, more.above)};
  }
  estimate_costs(q, &s.all, runs, &estimate);
  const double wanted = p.whole + p.limited;
  estimate.refused = wanted > 0 ? runs->count + wanted : 0;
  return estimate;
}
