#include "infer/sweep.h"

#include "infer/moves.h"
#include "infer/offspring.h"

enum { FIRST_CASE_MOVES = 10, ANNEALINGS = 8, LEAST_ANNEALING_SWEEPS = 30 };

static fb_status move_unseen_cases(const fb_context* context, fb_chain* chain) {
  const fb_problem* problem = chain->problem;
  const int32_t n = problem->model->n;
  fb_open_windows(chain);
  for (int32_t v = 0; v < n; ++v) {
    FB_TRY(fb_check_in_at(context, 16 * (int64_t)v));
    if (!problem->records.people[v].is_dated) fb_simulate_person(chain, v);
    if (problem->can_hide_cases && fb_chain_uniform(chain) < 0.5) {
      fb_hand_over(chain, fb_random_below(&chain->random, n));
    }
  }
  if (!problem->can_hide_cases || chain->first < 0) return FB_OK;
  for (int32_t i = 0; i < FIRST_CASE_MOVES; ++i) {
    fb_hand_over(chain, chain->first);
    fb_move_first_case(chain);
    fb_move_first_case(chain);
  }
  return FB_OK;
}

static fb_status move_all_but_recovery(const fb_context* context,
                                       fb_chain* chain) {
  FB_TRY(move_unseen_cases(context, chain));
  for (int32_t v = 0; v < chain->problem->model->n; ++v) {
    FB_TRY(fb_check_in_at(context, 16 * (int64_t)v));
    fb_move_person(chain, v);
  }
  fb_move_rates(chain);
  return FB_OK;
}

fb_status fb_chain_sweep(const fb_context* context, fb_chain* chain) {
  FB_TRY(move_all_but_recovery(context, chain));
  fb_move_recovery(chain);
  return FB_OK;
}

static void seek_infectors(fb_chain* chain) {
  fb_open_windows(chain);
  for (int32_t v = 0; v < chain->problem->model->n; ++v) {
    const fb_person* person = &chain->people[v];
    if (person->infected == INFINITY || v == chain->first) continue;
    if (person->pressure == 0) fb_seek_infector(chain, v);
  }
}

// The speed of recovery is held, so that chains which start far apart in it can
// settle in different modes.
static fb_status search_sweep(const fb_context* context, fb_chain* chain,
                              double extra_imports) {
  chain->extra_imports = extra_imports;
  FB_TRY(move_all_but_recovery(context, chain));
  if (chain->value[FB_IMPORTS] == 0) seek_infectors(chain);
  chain->extra_imports = 0;
  return FB_OK;
}

// Cases start as imports, and find infectors as the rate of extra imports falls
// from one in each course of illness to nothing. If that fails more than once,
// sweeps without any imports accept an infector however unlikely.
fb_status fb_find_start(const fb_context* context, fb_chain* chain,
                        fb_conflict* conflict) {
  const fb_problem* problem = chain->problem;
  const double most = 1 / (problem->model->n * problem->time_scale);
  fb_chain_start(chain);
  for (int32_t attempt = 1; attempt <= ANNEALINGS; ++attempt) {
    const int32_t sweeps = attempt * LEAST_ANNEALING_SWEEPS;
    for (int32_t i = 0; i < sweeps; ++i) {
      FB_TRY(search_sweep(context, chain, most * exp(-10.0 * i / sweeps)));
    }
    for (int32_t i = 0; attempt > 2 && i < sweeps / 2; ++i) {
      FB_TRY(search_sweep(context, chain, 0));
    }
    *conflict = fb_find_conflict(chain);
    if (conflict->kind == FB_NO_CONFLICT) break;
  }
  return FB_OK;
}
