#include "spread/risk.h"

#include <string.h>

#include "spread/sample-people.h"

// Influence takes at least this many runs a person, so that everyone who can be
// the first case has been.
enum { FEWEST_STARTS = 32 };

typedef struct {
  const fb_question* question;
  const fb_study* study;
  fb_ratio* risk;
  fb_ratio* influence;
  double count;  // runs or samples
  double work;
} task;

// Runs ------------------------------------------------------------------------

// Whole numbers, so the order in which runs add to them changes nothing.
typedef struct {
  atomic_llong infected;
  atomic_llong started;
  atomic_llong cases;
  atomic_llong squares;
} counter;

typedef struct {
  counter* counters;
  const fb_outbreak* outbreak;
} recorder;

static void* new_recorder(void* counters, const fb_outbreak* outbreak) {
  recorder* r = FB_NEW(outbreak->worker->arena, recorder, 1);
  if (r != NULL) *r = (recorder){counters, outbreak};
  return r;
}

static void add(atomic_llong* total, int64_t amount) {
  atomic_fetch_add_explicit(total, amount, memory_order_relaxed);
}

static void end_run(void* self, int64_t item, double duration) {
  (void)item;
  (void)duration;
  const recorder* r = self;
  const fb_outbreak* o = r->outbreak;
  const int64_t size = o->tally.final_size;
  // The first case is placed before any random people who start immune.
  bool has_first = false;
  for (int32_t i = 0; i < o->touched_count; ++i) {
    const int32_t v = o->touched[i];
    if (o->marks[v] & FB_WAS_INFECTED) add(&r->counters[v].infected, 1);
    if (has_first || !(o->marks[v] & FB_RANDOM_START)) continue;
    has_first = true;
    add(&r->counters[v].started, 1);
    add(&r->counters[v].cases, size);
    add(&r->counters[v].squares, size * size);
  }
}

static void add_counts(fb_ratio* r, double x, double xx, double count) {
  *r = (fb_ratio){r->x + x, r->w + count, r->xx + xx, r->xw + x, r->ww + count};
}

static fb_status add_runs(const fb_context* context, task* t, double runs) {
  static const fb_recorder type = {
      .create = new_recorder, .end = end_run, .detail = FB_MARKS};
  fb_study study = *t->study;
  const int32_t n = study.model->n;
  // A round has so few runs that the sums of squares cannot overflow.
  runs = floor(fmin(runs, fmax(0x1p62 / n / n, 1)));
  study.first_run = (int64_t)t->count;
  study.runs = (int64_t)runs;
  counter* counters = FB_NEW(context->arena, counter, n);
  FB_TRY(fb_arena_status(context->arena));
  FB_TRY(fb_simulate(context, &study, &type, counters));

  double cases = 0;
  for (int32_t v = 0; v < n; ++v) {
    const counter* c = &counters[v];
    const double infected = (double)c->infected;
    add_counts(&t->risk[v], infected, infected, runs);
    add_counts(&t->influence[v], (double)c->cases, (double)c->squares,
               (double)c->started);
    cases += infected;
  }
  t->count += runs;
  t->work += runs * fb_run_work(cases / runs, study.schedules->up_front);
  return FB_OK;
}

// Samples ---------------------------------------------------------------------

typedef struct {
  fb_averager* averager;
  fb_ratio* risk;
  fb_ratio* influence;
  double work;
} sample_worker;

static void* new_sample_worker(fb_context* worker, void* data) {
  const fb_spread* spread = ((const task*)data)->question->spread;
  sample_worker* s = FB_NEW(worker->arena, sample_worker, 1);
  if (s == NULL) return NULL;
  s->averager = fb_averager_create(worker, spread, INFINITY);
  s->risk = FB_NEW(worker->arena, fb_ratio, spread->ties.n);
  s->influence = FB_NEW(worker->arena, fb_ratio, spread->ties.n);
  return s;
}

static fb_status average_batch(fb_context* worker, void* data, void* scratch,
                               int64_t item) {
  (void)worker;
  const task* t = data;
  sample_worker* s = scratch;
  double work;
  FB_TRY(fb_averager_draw(s->averager, (int64_t)t->count / FB_LANES + item));
  FB_TRY(fb_averager_vaccinate(s->averager, t->study));
  FB_TRY(fb_averager_people(s->averager, s->risk, s->influence, &work));
  s->work += 2 * work + FB_LANES * fb_draw_work(t->question->spread);
  return FB_OK;
}

static void move_sums(fb_ratio* to, fb_ratio* from, int32_t n) {
  for (int32_t v = 0; v < n; ++v) {
    const fb_ratio a = to[v], b = from[v];
    to[v] =
        (fb_ratio){a.x + b.x, a.w + b.w, a.xx + b.xx, a.xw + b.xw, a.ww + b.ww};
  }
  memset(from, 0, sizeof(fb_ratio) * (size_t)n);
}

static fb_status commit(void* data, void* scratch) {
  task* t = data;
  sample_worker* s = scratch;
  move_sums(t->risk, s->risk, t->study->model->n);
  move_sums(t->influence, s->influence, t->study->model->n);
  t->work += s->work;
  s->work = 0;
  return FB_OK;
}

static fb_status add_samples(const fb_context* context, task* t,
                             double samples) {
  const int64_t batches = (int64_t)ceil(samples / FB_LANES);
  const fb_loop loop = {.size = batches,
                        .grain = batches < 1024 ? batches / 64 : 16,
                        .data = t,
                        .setup = new_sample_worker,
                        .work = average_batch,
                        .commit = commit};
  FB_TRY(fb_parallel_for(context, &loop));
  t->count += (double)batches * FB_LANES;
  return FB_OK;
}

// Either method --------------------------------------------------------------

// Writes the means, and returns how many runs or samples they need in all.
static double write_means(const task* t, const fb_ratio* sums, double* means) {
  if (means == NULL) return 0;
  double people = 0, total = 0, variance = 0;
  for (int32_t v = 0; v < t->study->model->n; ++v) {
    const fb_ratio r = sums[v];
    const double mean = means[v] = r.w > 0 ? r.x / r.w : NAN;
    if (r.w == 0) continue;
    people += 1;
    total += mean;
    variance += (r.xx - 2 * mean * r.xw + mean * mean * r.ww) / (r.w * r.w);
  }
  if (total == 0) return 0;
  const double ratio =
      fb_critical_value(t->count) / (t->question->precision * total / people);
  return t->count * ratio * ratio * variance / people;
}

// People's risks add up to the mean final size.
static double mean_size(const task* t) {
  double cases = 0;
  for (int32_t v = 0; v < t->study->model->n; ++v) cases += t->risk[v].x;
  return cases / t->count;
}

static double fewest_draws(const task* t, const fb_people* people) {
  const double fewest = fb_fewest_runs(t->question);
  if (t->question->spread != NULL) return fewest;
  const double starts = people->influence != NULL ? FEWEST_STARTS : 0;
  return fmax(fmax(fewest, starts * t->study->model->n),
              fb_outbreaks_needed(t->question, mean_size(t)));
}

static fb_status add_round(const fb_context* context, task* t, double count) {
  fb_arena arena = fb_arena_beside(context->arena);
  const fb_context round = fb_context_in(context, &arena);
  const fb_status status = t->question->spread != NULL
                               ? add_samples(&round, t, count)
                               : add_runs(&round, t, count);
  fb_arena_release(&arena);
  return status;
}

fb_status fb_estimate_people(const fb_context* context,
                             const fb_question* question, const fb_study* study,
                             double most_work, fb_people* people) {
  const int32_t n = study->model->n;
  task t = {.question = question,
            .study = study,
            .risk = FB_NEW(context->arena, fb_ratio, n),
            .influence = FB_NEW(context->arena, fb_ratio, n)};
  FB_TRY(fb_arena_status(context->arena));
  if (question->spread != NULL) {
    FB_TRY(fb_spread_connect(context, question->spread));
    most_work = INFINITY;
  }

  for (double more = 2 * FB_LANES;;) {
    FB_TRY(add_round(context, &t, more));
    const double for_risk = write_means(&t, t.risk, people->risk);
    const double for_influence =
        write_means(&t, t.influence, people->influence);
    const double affordable = most_work / t.work * t.count;
    const double needed = fmax(fmax(fewest_draws(&t, people), for_risk),
                               fmin(for_influence, affordable));
    if (needed <= t.count) {
      if (for_influence > t.count) {
        people->precision = question->precision * sqrt(for_influence / t.count);
      }
      return FB_OK;
    }
    if (needed * t.work / t.count > FB_MOST_WORK) {
      people->refused = ceil(needed);
      return FB_OK;
    }
    more = ceil(fmin(needed - t.count + t.count / 64, 7 * t.count));
  }
}
