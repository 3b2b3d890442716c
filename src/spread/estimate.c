// Runs go first, for as long as they look set to finish sooner than a pilot of
// samples would. That pilot shows what both methods would cost, since a sample
// gives the variance of the outbreaks as well as their mean. Each study then
// takes the cheaper method, in rounds, until its intervals are narrow enough.

#include "spread/estimate.h"

#include "spread/run-means.h"
#include "spread/sample-means.h"

enum {
  FEWEST_BATCHES = 2,
  MOST_BATCHES = 512,  // in a round
  RUNS_BEFORE_SAMPLING = 4,
  RUNS_BEFORE_REFUSING = 256,
  WORK_PER_STEP = 3  // of a flood
};

// A pilot on a small network takes more samples, up to this much work.
static const double PILOT_WORK = 2e7;

typedef struct {
  fb_draws draws;
  double squares;  // the sum over samples of the mean squared final size
} sample_totals;

typedef struct {
  fb_runs runs;
  sample_totals samples;
  bool is_sampling;
} progress;

typedef struct {
  const fb_context* context;
  const fb_question* question;
  const fb_study* studies;
  int32_t count;
  progress* progress;

  // The round of samples in hand.
  int32_t sampling;  // the number of studies that take part
  int64_t first_batch;
  sample_totals* found;  // by batch, then study
} task;

// Samples ---------------------------------------------------------------------

static double samples_needed(const fb_question* q, const fb_draws* draws) {
  const double cheap = PILOT_WORK / fb_draw_work(q->spread);
  double needed =
      fmax(fmin(cheap, fb_fewest_runs(q)), FEWEST_BATCHES * FB_LANES);
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    const fb_shape shape = fb_outcome_shape(q, draws, outcome);
    needed = fmax(needed, fb_draws_needed(q, draws, &shape,
                                          fb_tolerance(q, draws, outcome)));
  }
  return needed;
}

// The work that whole runs would take, going by the samples. Harm is taken to
// vary as size does.
static double work_by_runs(const fb_question* q, const progress* p) {
  fb_draws as_runs = p->samples.draws;
  const double count = as_runs.outbreaks = fb_draw_count(&as_runs);
  const double size = fb_mean(&as_runs.of[FB_SIZE]);
  const double large = fb_mean(&as_runs.of[FB_LARGE]);
  const double harm = size > 0 ? fb_mean(&as_runs.of[FB_HARM]) / size : 0;
  const double variance = p->samples.squares / count - size * size;
  const double variances[] = {variance, large * (1 - large),
                              variance * harm * harm};
  double runs = fb_fewest_runs(q);
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    fb_shape shape = fb_outcome_shape(q, &as_runs, outcome);
    shape.variance = fmax(shape.variance, variances[outcome]);
    runs = fmax(runs, fb_draws_needed(q, &as_runs, &shape,
                                      fb_tolerance(q, &as_runs, outcome)));
  }
  return fmax(runs - p->runs.count, 0) *
         fb_run_work(size, as_runs.doses / count);
}

static void* new_averager(fb_context* worker, void* data) {
  const fb_question* q = ((const task*)data)->question;
  return fb_averager_create(worker, q->spread, q->large);
}

// Following outbreaks gets about as much work as drawing the samples took,
// which is never much slower than the best split between the two.
static fb_status average_study(const task* t, const fb_study* study,
                               fb_averager* averager, sample_totals* totals) {
  const fb_spread* spread = t->question->spread;
  const double drawing = FB_LANES * fb_draw_work(spread) / t->sampling;
  const double steps = drawing / WORK_PER_STEP / 2;
  // If the lanes' means differ by less than this share, the least number of
  // batches meets the precision, and following more outbreaks gains nothing.
  const double noise = 4 * t->question->precision;
  fb_lane_means m;
  FB_TRY(fb_averager_vaccinate(averager, study));
  FB_TRY(fb_averager_outbreaks(averager, steps, noise, &m));
  *totals = (sample_totals){.draws = {.outbreaks = m.outbreaks,
                                      .doses = m.doses,
                                      .work = drawing + WORK_PER_STEP * m.work +
                                              FB_WORK_PER_DOSE * m.doses}};
  for (int lane = 0; lane < FB_LANES; ++lane) {
    if (study->harm == NULL) m.mean[FB_HARM][lane] = 0;
    for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
      fb_sums_add(&totals->draws.of[outcome], m.mean[outcome][lane], 1);
    }
    totals->squares += m.squared_size[lane];
  }
  return FB_OK;
}

static fb_status average_batch(fb_context* worker, void* data, void* averager,
                               int64_t item) {
  (void)worker;
  const task* t = data;
  FB_TRY(fb_averager_draw(averager, t->first_batch + item));
  for (int32_t i = 0; i < t->count; ++i) {
    if (!t->progress[i].is_sampling) continue;
    FB_TRY(average_study(t, &t->studies[i], averager,
                         &t->found[item * t->count + i]));
  }
  return FB_OK;
}

static fb_status add_batches(task* t, int64_t batches) {
  t->found = FB_NEW(t->context->arena, sample_totals, batches * t->count);
  FB_TRY(fb_arena_status(t->context->arena));
  const fb_loop loop = {
      .size = batches, .data = t, .setup = new_averager, .work = average_batch};
  FB_TRY(fb_parallel_for(t->context, &loop));
  for (int64_t at = 0; at < batches * t->count; ++at) {
    sample_totals* totals = &t->progress[at % t->count].samples;
    fb_draws_merge(&totals->draws, &t->found[at].draws);
    totals->squares += t->found[at].squares;
  }
  fb_free(t->context->arena, t->found);
  t->first_batch += batches;
  return FB_OK;
}

// The number of samples that a study still wants. That is none if runs would be
// quicker, or if it has its estimate, which is then written.
static double samples_wanted(const fb_question* q, const progress* p,
                             fb_estimate* estimate) {
  const fb_draws* draws = &p->samples.draws;
  const double count = fb_draw_count(draws);
  if (count == 0) return FB_LANES;
  const double needed = samples_needed(q, draws);
  const double left = (needed - count) * draws->work / count;
  if (left > 0 && !q->must_sample && work_by_runs(q, p) < left) return 0;
  if (left > 0 && left <= FB_MOST_WORK) return needed - count;
  *estimate = fb_estimate_from(q, draws);
  estimate->is_sampled = true;
  estimate->refused = left > 0 ? needed : 0;
  return 0;
}

static fb_status add_samples(task* t, fb_estimate* estimates) {
  FB_TRY(fb_spread_connect(t->context, t->question->spread));
  for (;;) {
    double fewest = INFINITY;
    t->sampling = 0;
    for (int32_t i = 0; i < t->count; ++i) {
      progress* p = &t->progress[i];
      if (!p->is_sampling) continue;
      const double wanted = samples_wanted(t->question, p, &estimates[i]);
      p->is_sampling = wanted > 0;
      t->sampling += wanted > 0;
      if (wanted > 0) fewest = fmin(fewest, wanted);
    }
    if (t->sampling == 0) return FB_OK;
    const double so_far = (double)t->first_batch;
    const double batches = fmin(fmax(fewest / FB_LANES, so_far / 32),
                                fmin(3 * so_far + 1, MOST_BATCHES));
    FB_TRY(add_batches(
        t, FEWEST_BATCHES * (int64_t)ceil(batches / FEWEST_BATCHES)));
  }
}

// The choice of method --------------------------------------------------------

// Finishes studies by runs while that costs less than a pilot of samples, and
// marks the rest for sampling.
static fb_status try_runs(task* t, bool* any_left) {
  const fb_question* q = t->question;
  double allowed =
      q->must_sample ? 0
                     : FEWEST_BATCHES * FB_LANES * 2 * fb_draw_work(q->spread);
  for (int32_t i = 0; i < t->count; ++i) {
    progress* p = &t->progress[i];
    double left = 1;
    if (!*any_left && allowed > 0) {
      FB_TRY(fb_runs_add(t->context, q, &t->studies[i], RUNS_BEFORE_SAMPLING,
                         allowed, &p->runs, &left));
      allowed -= p->runs.work / 2;
    }
    p->is_sampling = left > 0;
    *any_left |= left > 0;
  }
  return FB_OK;
}

fb_status fb_estimate_outbreaks(const fb_context* context,
                                const fb_question* question,
                                const fb_study* studies, int32_t count,
                                fb_estimate* estimates) {
  task t = {.context = context,
            .question = question,
            .studies = studies,
            .count = count,
            .progress = FB_NEW(context->arena, progress, count)};
  FB_TRY(fb_arena_status(context->arena));
  for (int32_t i = 0; i < count; ++i) estimates[i] = (fb_estimate){0};

  bool any_left = false;
  if (question->spread != NULL) FB_TRY(try_runs(&t, &any_left));
  if (any_left) FB_TRY(add_samples(&t, estimates));
  for (int32_t i = 0; i < count; ++i) {
    if (!estimates[i].is_sampled) {
      fb_runs* runs = &t.progress[i].runs;
      double left;
      FB_TRY(fb_runs_add(context, question, &studies[i], RUNS_BEFORE_REFUSING,
                         FB_MOST_WORK, runs, &left));
      estimates[i] = fb_runs_estimate(question, &studies[i], runs);
    }
    if (estimates[i].refused > 0) break;
  }
  return FB_OK;
}
