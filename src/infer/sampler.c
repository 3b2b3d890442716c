#include "infer/sampler.h"

#include "infer/mixing.h"
#include "infer/sweep.h"

// Draws are meant to be this share of an autocorrelation time apart, which is
// also about the share of them that is effective. They are spaced more widely
// if they turn out to be closer than the least.
static const double USUAL_SPACING = 0.45, LEAST_SPACING = 0.3;

static const double MOST_WARM_UP = 0.25;  // of the work

enum { FIRST_BATCH_SWEEPS = 15 };

typedef struct {
  const fb_problem* problem;
  const fb_sampling* sampling;
  fb_chain* chains;
  fb_sweep_batch* batches;  // two for each chain
  int64_t batch_sweeps;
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

static double mixing_time(const job* j) {
  return fb_mixing_time(j->problem, j->batches, 2 * j->sampling->chains);
}

static fb_status run_sweeps(const fb_context* worker, fb_chain* chain,
                            int64_t sweeps, fb_sweep_batch* batch) {
  for (int64_t i = 0; i < sweeps; ++i) {
    const int64_t before = chain->work;
    FB_TRY(fb_chain_sweep(worker, chain));
    fb_sweep_batch_add(chain, batch);
    atomic_fetch_add(&worker->watch->done, chain->work - before);
  }
  return FB_OK;
}

static fb_status warm_chain(fb_context* worker, void* data, void* scratch,
                            int64_t index) {
  (void)scratch;
  const job* j = data;
  for (int64_t half = 0; half < 2; ++half) {
    fb_sweep_batch* batch = &j->batches[2 * index + half];
    fb_sweep_batch_clear(j->problem, batch);
    FB_TRY(run_sweeps(worker, &j->chains[index], j->batch_sweeps, batch));
  }
  return FB_OK;
}

// Doubles the batches until they are long enough to measure the mixing, and
// sets the thinning by that and by the work that is left.
static fb_status warm_up(const fb_context* context, job* j) {
  const fb_sampling* sampling = j->sampling;
  for (j->batch_sweeps = FIRST_BATCH_SWEEPS;; j->batch_sweeps *= 2) {
    const double before = work_done(j), sweeps = (double)j->batch_sweeps;
    FB_TRY(for_each_chain(context, j, (fb_loop){.work = warm_chain}));
    const double done = work_done(j), spent = done - before;
    const double time = mixing_time(j);
    const bool is_measured = 2 * time <= sweeps;
    if (!is_measured &&
        done + 2 * spent <= MOST_WARM_UP * sampling->most_work) {
      continue;
    }
    const double wanted = is_measured ? ceil(USUAL_SPACING * time) : INFINITY;
    const double affordable =
        (sampling->most_work - done) / spent * 2 * sweeps / sampling->draws;
    j->thinning = (int64_t)fmax(fmin(wanted, affordable), 1);
    return FB_OK;
  }
}

// Drawing ---------------------------------------------------------------------

// A chain's new cases wait in its worker's arena.
typedef struct {
  fb_chain_draws* draws;
  fb_vector cases;
} new_cases;

static void* new_scratch(fb_context* worker, void* data) {
  (void)data;
  return FB_NEW(worker->arena, new_cases, 1);
}

// Its first batch has the first half of the draws, and its second the rest.
static fb_status draw_chain(fb_context* worker, void* data, void* scratch,
                            int64_t index) {
  const job* j = data;
  const int32_t wanted = j->sampling->draws;
  fb_chain* chain = &j->chains[index];
  fb_chain_draws* draws = &j->results[index];
  fb_sweep_batch* batches = &j->batches[2 * index];
  if (draws->count == 0) {
    fb_sweep_batch_clear(j->problem, &batches[0]);
  } else {
    fb_draws_halve(j->problem, draws);
    fb_sweep_batch_merge(j->problem, &batches[0], &batches[1]);
  }
  fb_sweep_batch_clear(j->problem, &batches[1]);
  new_cases* waiting = scratch;
  waiting->draws = draws;
  while (draws->count < wanted) {
    FB_TRY(run_sweeps(worker, chain, j->thinning,
                      &batches[draws->count >= wanted / 2]));
    FB_TRY(fb_draws_add(worker->arena, chain, draws, &waiting->cases));
  }
  return FB_OK;
}

static fb_status keep_cases(void* data, void* scratch) {
  const job* j = data;
  new_cases* waiting = scratch;
  return fb_draws_take_cases(j->arena, waiting->draws, &waiting->cases);
}

// A short warm-up can miss the slowest changes. If the draws show any, the
// chains go on for as long again, and every second draw is kept.
static fb_status draw(const fb_context* context, job* j) {
  const fb_loop loop = {
      .setup = new_scratch, .work = draw_chain, .commit = keep_cases};
  const double before = work_done(j);
  for (;; j->thinning *= 2) {
    FB_TRY(for_each_chain(context, j, loop));
    if ((double)j->thinning >= LEAST_SPACING * mixing_time(j) ||
        2 * work_done(j) - before > j->sampling->most_work) {
      return FB_OK;
    }
  }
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
  context->watch->total = (int64_t)sampling->most_work;
  FB_TRY(for_each_chain(&whole, &j, (fb_loop){.work = start_chain}));
  if (!share_start(&j)) return FB_OK;
  FB_TRY(warm_up(&whole, &j));
  return draw(&whole, &j);
}
