#include <string.h>

#include "infer/moves.h"

// Keeps a factor far enough from 0 to divide by.
static const double LEAST_FACTOR = 1e-100;

// Leaves in `point` how far beyond the contacts the draw fell.
static const fb_source* draw_source(fb_chain* chain, int32_t v, double* point) {
  const double pressure = fb_sources_at(chain, v, chain->people[v].infected);
  *point = (pressure + fb_outside_rate(chain)) * fb_chain_uniform(chain);
  return fb_source_holding(chain, point);
}

const fb_source* fb_draw_source(fb_chain* chain, int32_t v) {
  double point = 0;
  return draw_source(chain, v, &point);
}

// Given who infected whom, a rate has a gamma distribution, whose shape grows
// by 1 with each infection. So each adds an exponential to a draw of the prior.
static void tally_infection(fb_chain* chain, int32_t v, double* gammas) {
  double point = 0;
  const fb_source* source = draw_source(chain, v, &point);
  if (source == NULL && !(point < chain->value[FB_IMPORTS])) return;
  gammas[source != NULL ? source->route->parameter : FB_IMPORTS] +=
      fb_ziggurat_exponential(&chain->problem->waits, &chain->random);
}

static void tally_exposure(fb_chain* chain, int32_t v, double* exposures) {
  const fb_span at_risk = {
      chain->people[chain->first].infected,
      fmin(chain->people[v].infected, chain->problem->records.now)};
  fb_sources_during(chain, v, at_risk);
  for (int64_t i = 0; i < chain->source_count; ++i) {
    const int32_t parameter = chain->sources[i].route->parameter;
    exposures[parameter] += chain->sources[i].hazard / chain->value[parameter];
  }
}

void fb_move_rates(fb_chain* chain) {
  if (chain->first < 0) return;
  const fb_problem* problem = chain->problem;
  const int32_t count = problem->parameter_count;
  double* gammas = chain->tallies;
  double* exposures = chain->tallies + count;
  memset(chain->tallies, 0, 2 * sizeof(double) * (size_t)count);
  exposures[FB_IMPORTS] = fb_days_at_risk(chain);
  for (int32_t v = 0; v < problem->model->n; ++v) {
    if (v == chain->first) continue;
    tally_exposure(chain, v, exposures);
    if (chain->people[v].infected < INFINITY) tally_infection(chain, v, gammas);
  }
  for (int32_t i = 0; i < count; ++i) {
    const fb_parameter* prior = &problem->parameters[i];
    if (!prior->is_estimated || i == FB_RECOVERY) continue;
    const double gamma =
        gammas[i] + fb_delay_draw(&prior->unit_gamma, &chain->random);
    chain->value[i] = fmax(gamma / (prior->rate + exposures[i]), LEAST_FACTOR);
  }
  for (int32_t v = 0; v < problem->model->n; ++v) {
    fb_person* person = &chain->people[v];
    if (person->infected == INFINITY) continue;
    person->pressure = fb_sources_at(chain, v, person->infected);
  }
}

// Multiplies by `stretch` the infectious time that lies after now, and returns
// the number of stays that this changes.
static int32_t stretch_future(const fb_problem* problem, double stretch,
                              fb_history* history) {
  const double now = problem->records.now;
  int32_t stays = 0;
  for (int32_t k = 0; k + 1 < history->count; ++k) {
    const double ahead = history->time[k + 1] - fmax(history->time[k], now);
    if (!problem->model->infectious[history->state[k]] || ahead <= 0) continue;
    fb_history_shift(history, k + 1, history->count - 1, ahead * (stretch - 1));
    ++stays;
  }
  return stays;
}

// A step on the logarithm of the speed. No record bears on the future, which
// would only hold the speed back, so it is stretched to match.
static void step_recovery(fb_chain* chain, double step) {
  const fb_problem* problem = chain->problem;
  const fb_parameter* prior = &problem->parameters[FB_RECOVERY];
  const double old = chain->value[FB_RECOVERY], speed = old * exp(step);
  if (speed < LEAST_FACTOR) return;
  double log_ratio = prior->shape * step - prior->rate * (speed - old);
  for (int32_t v = 0; v < problem->model->n; ++v) {
    if (chain->people[v].infected == INFINITY) continue;
    fb_history history = chain->history[v];
    log_ratio -= fb_history_log_prior(problem, v, &history, old);
    log_ratio -= step * stretch_future(problem, old / speed, &history);
    log_ratio += fb_history_log_prior(problem, v, &history, speed);
    chain->work += 30;
  }
  if (!fb_chain_settle(chain, log_ratio)) return;
  chain->value[FB_RECOVERY] = speed;
  for (int32_t v = 0; v < problem->model->n; ++v) {
    if (chain->people[v].infected == INFINITY) continue;
    stretch_future(problem, old / speed, &chain->history[v]);
    chain->people[v].infectious =
        fb_infectious_span(problem, &chain->history[v]);
  }
}

void fb_move_recovery(fb_chain* chain) {
  const fb_problem* problem = chain->problem;
  if (!problem->parameters[FB_RECOVERY].is_estimated) return;
  const double cases = 1 + fb_case_count(chain);
  for (int32_t size = 1; size <= 4; size *= 2) {
    step_recovery(chain,
                  (fb_chain_uniform(chain) - 0.5) * 2 * size / sqrt(cases));
  }
}
