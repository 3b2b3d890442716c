#include "infer/sampler.h"

#include <string.h>

#include "infer/mixing.h"
#include "infer/moves.h"
#include "infer/sweep.h"

// Draws are this share of an autocorrelation time apart, so it is also about
// the share of them that is effective.
static const double DRAW_SPACING = 0.45;

// Of the work, and of the progress bar.
static const double MOST_WARM_UP = 0.3;

enum { FIRST_BATCH_SWEEPS = 15, PROGRESS_STEPS = 1 << 30 };

typedef struct {
  const fb_problem* problem;
  const fb_sampling* sampling;
  fb_chain* chains;
  fb_sweep_batch* batches;  // two for each chain
  int32_t batch_sweeps;
  int64_t thinning;
  fb_chain_draws* results;
  fb_arena* arena;  // the caller's
} job;

static fb_status for_each_chain(const fb_context* context, job* j,
                                fb_loop loop) {
  loop.size = j->sampling->chains;
  loop.data = j;
  return fb_parallel_for(context, &loop);
}

static double work_done(const job* j) {
  double work = 0;
  for (int32_t i = 0; i < j->sampling->chains; ++i) {
    work += (double)j->chains[i].work;
  }
  return work;
}

// Starting --------------------------------------------------------------------

static fb_status new_chain(job* j, int32_t index) {
  const fb_problem* problem = j->problem;
  const int32_t draws = j->sampling->draws;
  j->results[index] = (fb_chain_draws){
      .values =
          FB_NEW(j->arena, double, (int64_t)draws * problem->parameter_count),
      .first = FB_NEW(j->arena, int32_t, draws)};
  // The complement keeps these streams apart from those of runs from the fit.
  const uint64_t key =
      ~fb_random_key(j->sampling->seed, FB_FOR_POSTERIOR, (uint64_t)index);
  fb_chain* chain = &j->chains[index];
  FB_TRY(fb_chain_init(j->arena, problem, fb_random_from(key), chain));
  for (int32_t i = 0; i < problem->parameter_count; ++i) {
    chain->value[i] = problem->parameters[i].start[index];
  }
  fb_sweep_batch* batches = j->batches + 2 * (ptrdiff_t)index;
  FB_TRY(fb_sweep_batch_init(j->arena, problem, &batches[0]));
  return fb_sweep_batch_init(j->arena, problem, &batches[1]);
}

static fb_status start_chain(fb_context* worker, void* data, void* scratch,
                             int64_t index) {
  (void)scratch;
  const job* j = data;
  return fb_find_start(worker, &j->chains[index], &j->results[index].conflict);
}

// One possible state shows that the records are possible, so chains that found
// none go on from it. Returns whether there is one.
static bool share_start(job* j) {
  const int32_t count = j->sampling->chains;
  int32_t found = 0;
  while (found < count && j->results[found].conflict.kind != FB_NO_CONFLICT) {
    ++found;
  }
  for (int32_t i = 0; found < count && i < count; ++i) {
    if (j->results[i].conflict.kind == FB_NO_CONFLICT) continue;
    fb_chain_copy_state(&j->chains[i], &j->chains[found]);
    j->results[i].conflict.kind = FB_NO_CONFLICT;
  }
  return found < count;
}

// Warming up ------------------------------------------------------------------

static fb_status run_batches(fb_context* worker, void* data, void* scratch,
                             int64_t index) {
  (void)scratch;
  const job* j = data;
  for (int64_t half = 0; half < 2; ++half) {
    fb_sweep_batch* batch = &j->batches[2 * index + half];
    fb_sweep_batch_clear(j->problem, batch);
    while (batch->sweeps < j->batch_sweeps) {
      FB_TRY(fb_chain_sweep(worker, &j->chains[index]));
      fb_sweep_batch_add(&j->chains[index], batch);
    }
  }
  return FB_OK;
}

// Doubles the batches until they are long enough to measure the mixing, and
// sets the thinning by that and by the work that is left.
static fb_status warm_up(const fb_context* context, job* j) {
  const fb_sampling* sampling = j->sampling;
  const double allowed = MOST_WARM_UP * sampling->most_work;
  for (j->batch_sweeps = FIRST_BATCH_SWEEPS;; j->batch_sweeps *= 2) {
    const double before = work_done(j);
    FB_TRY(for_each_chain(context, j, (fb_loop){.work = run_batches}));
    const double done = work_done(j), spent = done - before;
    atomic_store(
        &context->watch->done,
        (int64_t)(PROGRESS_STEPS * MOST_WARM_UP * fmin(done / allowed, 1)));
    const double time =
        fb_mixing_time(j->problem, j->batches, 2 * sampling->chains);
    if (2 * time > j->batch_sweeps && done + 2 * spent <= allowed &&
        j->batch_sweeps < INT32_MAX / 4) {
      continue;
    }
    const double affordable = (sampling->most_work - done) / spent * 2 *
                              j->batch_sweeps / sampling->draws;
    const bool is_measured = 2 * time <= j->batch_sweeps;
    const double wanted = ceil(DRAW_SPACING * time * (is_measured ? 1 : 2));
    j->thinning = (int64_t)fmax(fmin(wanted, affordable), 1);
    return FB_OK;
  }
}

// Drawing ---------------------------------------------------------------------

static fb_drawn_case describe_case(fb_chain* chain, int32_t v, int32_t draw) {
  const fb_history* history = &chain->history[v];
  const double now = chain->problem->records.now;
  const int32_t stage = fb_stage_at(history, fmax(now, history->time[0]));
  const fb_source* source = fb_draw_source(chain, v);
  return (fb_drawn_case){
      .draw = draw,
      .vertex = v,
      .source = source != NULL ? source->pair->other : -1,
      .state = history->state[stage],
      .next = stage + 1 < history->count ? history->state[stage + 1]
                                         : (fb_state)FB_NO_STATE,
      .leaves = history->time[stage + 1] - now,
      .infectiousness = history->infectiousness,
      .infected = history->time[0],
      .onset = history->time[fb_onset_stage(chain->problem, history)]};
}

static fb_status record_draw(fb_arena* arena, fb_chain* chain, int32_t draw,
                             fb_chain_draws* result) {
  const size_t count = (size_t)chain->problem->parameter_count;
  memcpy(result->values + count * (size_t)draw, chain->value,
         count * sizeof(double));
  result->first[draw] = chain->first;
  for (int32_t v = 0; v < chain->problem->model->n; ++v) {
    if (chain->people[v].infected == INFINITY) continue;
    fb_drawn_case* row = FB_EXTEND(&result->cases, arena, fb_drawn_case, 1);
    if (row == NULL) return FB_NO_MEMORY;
    *row = describe_case(chain, v, draw);
  }
  return FB_OK;
}

typedef struct {
  fb_chain_draws* result;
} finished_chain;

static void* new_scratch(fb_context* worker, void* data) {
  (void)data;
  return FB_NEW(worker->arena, finished_chain, 1);
}

static fb_status draw_chain(fb_context* worker, void* data, void* scratch,
                            int64_t index) {
  const job* j = data;
  const fb_sampling* sampling = j->sampling;
  fb_chain_draws* result = &j->results[index];
  ((finished_chain*)scratch)->result = result;
  const double progress =
      PROGRESS_STEPS * (1 - MOST_WARM_UP) / sampling->chains / sampling->draws;
  for (int32_t draw = 0; draw < sampling->draws; ++draw) {
    for (int64_t i = 0; i < j->thinning; ++i) {
      FB_TRY(fb_chain_sweep(worker, &j->chains[index]));
    }
    FB_TRY(record_draw(worker->arena, &j->chains[index], draw, result));
    atomic_fetch_add(&worker->watch->done, (int64_t)progress);
  }
  return FB_OK;
}

// Moves a chain's cases out of its worker's arena.
static fb_status keep_cases(void* data, void* scratch) {
  const job* j = data;
  fb_vector* cases = &((finished_chain*)scratch)->result->cases;
  fb_drawn_case* kept = FB_NEW(j->arena, fb_drawn_case, cases->count);
  if (kept == NULL) return FB_NO_MEMORY;
  if (cases->count > 0) {
    memcpy(kept, cases->data, cases->count * sizeof(fb_drawn_case));
  }
  *cases = (fb_vector){kept, cases->count, cases->count};
  return FB_OK;
}

fb_status fb_sample_posterior(const fb_context* context,
                              const fb_problem* problem,
                              const fb_sampling* sampling,
                              fb_chain_draws* results) {
  fb_arena* arena = context->arena;
  job j = {.problem = problem,
           .sampling = sampling,
           .chains = FB_NEW(arena, fb_chain, sampling->chains),
           .batches = FB_NEW(arena, fb_sweep_batch, 2 * sampling->chains),
           .results = results,
           .arena = arena};
  FB_TRY(fb_arena_status(arena));
  for (int32_t i = 0; i < sampling->chains; ++i) FB_TRY(new_chain(&j, i));
  // The loops below are parts of one task, and must not restart its progress.
  fb_context whole = *context;
  whole.in_loop = true;
  context->watch->total = PROGRESS_STEPS;
  FB_TRY(for_each_chain(&whole, &j, (fb_loop){.work = start_chain}));
  if (!share_start(&j)) return FB_OK;
  FB_TRY(warm_up(&whole, &j));
  atomic_store(&context->watch->done, (int64_t)(PROGRESS_STEPS * MOST_WARM_UP));
  return for_each_chain(
      &whole, &j,
      (fb_loop){
          .setup = new_scratch, .work = draw_chain, .commit = keep_cases});
}
