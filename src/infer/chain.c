#include "infer/chain.h"

#include <string.h>

fb_status fb_chain_init(fb_arena* arena, const fb_problem* problem,
                        fb_random random, fb_chain* chain) {
  const int32_t n = problem->model->n;
  // A new time of infection changes the case's pressure, and the first case.
  const int64_t most_pressures =
      (int64_t)FB_MAX_CHANGES * n + 3 * (int64_t)FB_MAX_RETIMED;
  *chain = (fb_chain){
      .problem = problem,
      .random = random,
      .value = FB_NEW(arena, double, problem->parameter_count),
      .history = FB_NEW(arena, fb_history, n),
      .people = FB_NEW(arena, fb_person, n),
      .first = -1,
      .onsets = FB_NEW(arena, int32_t, problem->records.day_count),
      .sources = FB_NEW(arena, fb_source, problem->most_sources + 1),
      .near = FB_NEW(arena, const fb_pair*, problem->most_sources + 1),
      .tallies = FB_NEW(arena, double, 2 * problem->parameter_count),
      .journal = {.pressures = FB_NEW(arena, fb_old_pressure, most_pressures),
                  .is_saved = FB_NEW(arena, bool, n)},
      .windows = {.of = FB_NEW(arena, fb_infection_window, n),
                  .affected = FB_NEW(arena, int32_t, n)}};
  FB_TRY(fb_arena_status(arena));
  for (int32_t v = 0; v < n; ++v) {
    chain->history[v] = fb_no_history();
    chain->people[v] = (fb_person){INFINITY, {INFINITY, INFINITY}, 0};
  }
  return FB_OK;
}

void fb_chain_copy_state(fb_chain* chain, const fb_chain* from) {
  const fb_problem* problem = chain->problem;
  const size_t n = (size_t)problem->model->n;
  memcpy(chain->value, from->value,
         (size_t)problem->parameter_count * sizeof(double));
  memcpy(chain->history, from->history, n * sizeof(fb_history));
  memcpy(chain->people, from->people, n * sizeof(fb_person));
  memcpy(chain->onsets, from->onsets,
         (size_t)problem->records.day_count * sizeof(int32_t));
  chain->first = from->first;
}

// Who could infect a person ---------------------------------------------------

// Lists in `chain->near` the pairs on a route who may meet during the span
// while the other is infectious. Few do, at random, so this is done without
// branches.
FB_INLINE int64_t list_near(fb_chain* chain, const fb_pairs* pairs, int32_t v,
                            fb_span span, uint64_t cells) {
  const fb_pair* pair = pairs->in.pair + pairs->in.start[v];
  const fb_pair* const end = pairs->in.pair + pairs->in.start[v + 1];
  const fb_person* people = chain->people;
  const fb_pair** near = chain->near;
  int64_t count = 0;
  chain->work += end - pair + 4;
  for (; pair < end; ++pair) {
    const fb_span infectious = people[pair->other].infectious;
    near[count] = pair;
    count += (infectious.from < span.to) & (infectious.to >= span.from) &
             ((pair->busy & cells) != 0);
  }
  chain->work += 4 * count;
  return count;
}

// Someone infects from just after a stage begins to the moment that it ends.
FB_INLINE double list_sources(fb_chain* chain, int32_t v, fb_span span,
                              bool is_moment) {
  const fb_problem* problem = chain->problem;
  fb_source* next = chain->sources;
  double total = 0;
  for (int32_t r = 0; r < problem->route_count; ++r) {
    const fb_route* route = &problem->routes[r];
    const fb_pairs* pairs = route->pairs;
    const double rate =
        chain->value[route->parameter] * fb_rate_at(route->transition->rate, v);
    const fb_phase moment = fb_phase_at(pairs, span.to);
    const int64_t count = list_near(
        chain, pairs, v, span,
        is_moment ? moment.cell
                  : fb_cells_between(fb_phase_at(pairs, span.from), moment));
    for (int64_t i = 0; i < count; ++i) {
      const fb_pair* pair = chain->near[i];
      const fb_history* h = &chain->history[pair->other];
      for (int32_t k = 0; k < h->count && h->time[k] < span.to; ++k) {
        if (!route->transition->by[h->state[k]]) continue;
        if (h->time[k + 1] < span.from) continue;
        const double from = fb_later(span.from, h->time[k]);
        const double to = fb_earlier(span.to, h->time[k + 1]);
        const double contact = is_moment
                                   ? fb_intensity(pair, moment)
                                   : fb_exposure(pair, fb_phase_at(pairs, from),
                                                 fb_phase_at(pairs, to));
        const double own_rate = rate * h->infectiousness;
        *next = (fb_source){route, pair, from, own_rate, own_rate * contact};
        total += next->hazard;
        next += next->hazard > 0;
      }
    }
  }
  chain->source_count = next - chain->sources;
  return total;
}

double fb_sources_during(fb_chain* chain, int32_t v, fb_span span) {
  return list_sources(chain, v, span, false);
}

double fb_sources_at(fb_chain* chain, int32_t v, double time) {
  return list_sources(chain, v, (fb_span){time, time}, true);
}

const fb_source* fb_source_holding(const fb_chain* chain, double* point) {
  for (int64_t i = 0; i < chain->source_count; ++i) {
    if (*point < chain->sources[i].hazard) return &chain->sources[i];
    *point -= chain->sources[i].hazard;
  }
  return NULL;
}

double fb_source_time(const fb_source* source, double hazard) {
  return fb_exposure_reached(source->route->pairs, source->pair, source->from,
                             hazard / source->rate);
}

int32_t fb_first_besides(const fb_chain* chain, int32_t v) {
  if (chain->first != v) return chain->first;
  int32_t first = -1;
  double time = INFINITY;
  for (int32_t w = 0; w < chain->problem->model->n; ++w) {
    if (w == v || chain->people[w].infected >= time) continue;
    first = w;
    time = chain->people[w].infected;
  }
  return first;
}

int32_t fb_case_count(const fb_chain* chain) {
  int32_t count = 0;
  for (int32_t v = 0; v < chain->problem->model->n; ++v) {
    count += chain->people[v].infected < INFINITY;
  }
  return count;
}

double fb_start_time(const fb_chain* chain) {
  return chain->first < 0 ? chain->problem->records.now
                          : chain->people[chain->first].infected;
}

double fb_days_at_risk(const fb_chain* chain) {
  const double start = fb_start_time(chain), now = chain->problem->records.now;
  double days = 0;
  for (int32_t v = 0; v < chain->problem->model->n; ++v) {
    days += fb_earlier(chain->people[v].infected, now) - start;
  }
  return days;
}
