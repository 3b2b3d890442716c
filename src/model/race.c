#include "model/race.h"

#include <stdlib.h>

#include "core/order.h"

// The times at which a continuous delay is compared with its rivals.
enum { GRID_TIMES = 2000 };

static double interrupted_chance(const void* data, double rate) {
  const fb_quadrature* rule = data;
  double chance = 0;
  for (int32_t i = 0; i < rule->count; ++i) {
    const double dose = rate * rule->value[i];
    chance += rule->weight[i] * (dose < 40 ? -expm1(-dose) : 1);
  }
  return chance;
}

// `rule` has the times at which a delay wins, and the chance of each.
static fb_status tabulate_odds(const fb_context* context,
                               const fb_quadrature* rule, fb_delay_odds* odds) {
  double mean = 1e-140, longest = 1e-140;
  for (int32_t i = 0; i < rule->count; ++i) {
    if (rule->weight[i] == 0) continue;
    odds->wins += rule->weight[i];
    mean += rule->weight[i] * rule->value[i];
    longest = fmax(longest, rule->value[i]);
  }
  const double from = fmax(1e-6 / longest, 1e-300);
  return fb_curve_build(context, interrupted_chance, rule, from,
                        fmax(1e12 / mean, from), 0.1, &odds->interrupted);
}

static fb_status prepare_lone_delay(const fb_context* context,
                                    const fb_delay* delay,
                                    fb_delay_odds* odds) {
  if (!isnan(fb_delay_interrupted(delay, 1))) {
    odds->wins = 1;
    return FB_OK;
  }
  fb_quadrature rule;
  FB_TRY(fb_delay_quadrature(context->arena, delay, &rule));
  return tabulate_odds(context, &rule, odds);
}

// Each value of a discrete delay comes with the time just before it.
static fb_status add_times(fb_arena* arena, const fb_delay* delay,
                           fb_vector* grid) {
  const bool is_discrete = fb_delay_is_discrete(delay);
  const int64_t count = is_discrete ? 2 * (int64_t)delay->count : GRID_TIMES;
  double* times = FB_EXTEND(grid, arena, double, count);
  if (times == NULL) return FB_NO_MEMORY;
  if (is_discrete) {
    for (int64_t i = 0; i < delay->count; ++i) {
      times[2 * i] = nextafter(delay->parameters[i], -1);
      times[2 * i + 1] = delay->parameters[i];
    }
    return FB_OK;
  }
  const double last = fb_delay_quantile(delay, 1 - 1e-12) * (1 + 1e-9);
  const double first = fb_delay_quantile(delay, 1e-9) * (1 - 1e-9);
  const double ratio = fmax(first / last, 1e-15);
  times[0] = 0;
  for (int64_t i = 1; i < count; ++i) {
    times[i] = last * pow(ratio, (double)(i - 1) / (GRID_TIMES - 2));
  }
  return FB_OK;
}

// The chance that the delay of clock i rings after `from` and by `to`, and
// before any other delay. Of two that ring together, the one listed first wins.
static double wins_between(const fb_model* model, fb_transition_list clocks,
                           int32_t i, double from, double to) {
  const bool is_instant = nextafter(from, INFINITY) == to;
  double chance = 1;
  for (int32_t j = 0; j < clocks.count; ++j) {
    const fb_delay* delay = fb_listed(model, clocks, j)->delay;
    if (delay == NULL) continue;
    const double before = exp(fb_delay_log_survival(delay, from));
    const double after = exp(fb_delay_log_survival(delay, to));
    if (j == i) {
      chance *= fmax(before - after, 0);
    } else if (is_instant) {
      chance *= j < i ? after : before;
    } else {
      chance *= (before + after) / 2;
    }
  }
  return chance;
}

static fb_status prepare_rival_delays(const fb_context* context,
                                      const fb_model* model,
                                      fb_transition_list clocks,
                                      fb_delay_odds* odds) {
  fb_vector grid = {0};
  for (int32_t i = 0; i < clocks.count; ++i) {
    const fb_delay* delay = fb_listed(model, clocks, i)->delay;
    if (delay != NULL) FB_TRY(add_times(context->arena, delay, &grid));
  }
  if (grid.count > INT32_MAX) return FB_TOO_MANY;
  const double* times = grid.data;
  const int32_t count = (int32_t)fb_sort_distinct(grid.data, grid.count);
  fb_quadrature rule = {0, FB_NEW(context->arena, double, count),
                        FB_NEW(context->arena, double, count)};
  FB_TRY(fb_arena_status(context->arena));

  for (int32_t i = 0; i < clocks.count; ++i) {
    if (fb_listed(model, clocks, i)->delay == NULL) continue;
    rule.count = 0;
    for (int32_t k = 1; k < count; ++k) {
      FB_TRY(fb_check_in_at(context, k));
      rule.value[rule.count] = fmax((times[k - 1] + times[k]) / 2, 0);
      rule.weight[rule.count] =
          wins_between(model, clocks, i, times[k - 1], times[k]);
      rule.count += rule.weight[rule.count] > 0;
    }
    FB_TRY(tabulate_odds(context, &rule, &odds[clocks.index[i]]));
  }
  return FB_OK;
}

fb_status fb_race_prepare(const fb_context* context, const fb_model* model,
                          const fb_delay_odds** prepared) {
  fb_delay_odds* odds =
      FB_NEW(context->arena, fb_delay_odds, model->transition_count);
  if (odds == NULL) return FB_NO_MEMORY;
  for (int32_t state = 0; state < model->state_count; ++state) {
    if (!model->is_case[state] && !model->can_infect[state]) continue;
    const fb_transition_list clocks = model->clocks[state];
    int32_t delays = 0, last = 0;
    for (int32_t i = 0; i < clocks.count; ++i) {
      if (fb_listed(model, clocks, i)->delay == NULL) continue;
      ++delays;
      last = clocks.index[i];
    }
    if (delays > 1) FB_TRY(prepare_rival_delays(context, model, clocks, odds));
    if (delays != 1) continue;
    const fb_delay* delay = model->transitions[last].delay;
    FB_TRY(prepare_lone_delay(context, delay, &odds[last]));
  }
  *prepared = odds;
  return FB_OK;
}

double fb_race(const fb_model* model, const fb_delay_odds* odds, fb_state state,
               int32_t v, double hazard, double* wins) {
  const fb_transition_list clocks = model->clocks[state];
  double rate = hazard;
  bool has_delay = false;
  for (int32_t i = 0; i < clocks.count; ++i) {
    const fb_transition* t = fb_listed(model, clocks, i);
    has_delay |= t->delay != NULL;
    if (t->delay == NULL) rate += fb_rate_at(t->rate, v);
  }
  // A rate above 0 gives the right limit where nothing can interrupt a delay.
  if (rate < 1e-200) rate = 1e-200;

  double interrupted = has_delay ? 0 : 1;
  for (int32_t i = 0; i < clocks.count; ++i) {
    const fb_delay* delay = fb_listed(model, clocks, i)->delay;
    if (delay == NULL) continue;
    const fb_delay_odds* own = &odds[clocks.index[i]];
    const double lost =
        own->interrupted.logs != NULL
            ? fmin(fb_curve_at(&own->interrupted, rate), own->wins)
            : fb_delay_interrupted(delay, rate);
    wins[i] = own->wins - lost;
    interrupted += lost;
  }
  const double time = interrupted / rate;
  for (int32_t i = 0; i < clocks.count; ++i) {
    const fb_transition* t = fb_listed(model, clocks, i);
    if (t->delay == NULL) wins[i] = fb_rate_at(t->rate, v) * time;
  }
  return time;
}
