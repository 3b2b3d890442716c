#include "infer/replace.h"

static void save_pressure(fb_chain* chain, int32_t v) {
  fb_journal* journal = &chain->journal;
  if (v < 0 || journal->is_saved[v]) return;
  journal->is_saved[v] = true;
  journal->pressures[journal->pressure_count++] =
      (fb_old_pressure){v, chain->people[v].pressure};
}

static double count_onset(fb_chain* chain, int32_t v, int32_t change) {
  const int32_t day = fb_counted_day(chain->problem, v, &chain->history[v]);
  if (day < 0) return 0;
  const fb_records* records = &chain->problem->records;
  const int32_t before = chain->onsets[day];
  chain->onsets[day] += change;
  return fb_count_log_likelihood(records, day, before + change) -
         fb_count_log_likelihood(records, day, before);
}

// Returns the change in the log-likelihood of the counts.
static double install(fb_chain* chain, int32_t v, const fb_history* history) {
  const double change = count_onset(chain, v, -1);
  chain->history[v] = *history;
  chain->people[v].infected = history->time[0];
  chain->people[v].infectious = fb_infectious_span(chain->problem, history);
  return change + count_onset(chain, v, 1);
}

// Returns the hazard that the spell adds to those who were still susceptible.
static double add_spell(fb_chain* chain, int32_t v, fb_spell spell) {
  const fb_route* route = spell.route;
  const fb_span span = spell.span;
  const fb_pairs* pairs = route->pairs;
  const fb_phase from = fb_phase_at(pairs, span.from);
  const fb_phase to = fb_phase_at(pairs, span.to);
  const double factor = spell.gain * chain->value[route->parameter];
  const fb_pair* pair = pairs->out.pair + pairs->out.start[v];
  const fb_pair* const end = pairs->out.pair + pairs->out.start[v + 1];
  chain->work += 4 * (end - pair + 1);
  double hazard = 0;
  for (; pair < end; ++pair) {
    fb_person* other = &chain->people[pair->other];
    if (other->infected <= span.from) continue;
    const double rate =
        factor * fb_rate_at(route->transition->rate, pair->other);
    if (other->infected > span.to) {
      hazard += rate * fb_exposure(pair, from, to);
      continue;
    }
    const fb_phase infected = fb_phase_at(pairs, other->infected);
    hazard += rate * fb_exposure(pair, from, infected);
    const double pressure = rate * fb_intensity(pair, infected);
    if (pressure == 0) continue;
    save_pressure(chain, pair->other);
    other->pressure += pressure;
  }
  return hazard;
}

static double strength_in(const fb_history* history, int32_t stage,
                          const fb_route* route) {
  const bool infects =
      stage >= 0 && route->transition->by[history->state[stage]];
  return infects ? history->infectiousness : 0;
}

double fb_sum_spells(fb_chain* chain, int32_t v, const fb_history* old,
                     const fb_history* fresh, fb_spell_visitor visit) {
  const fb_problem* problem = chain->problem;
  const double now = problem->records.now;
  double sum = 0;
  int32_t i = -1, j = -1;
  for (double from = -INFINITY; from < now;) {
    const double to =
        fb_earlier(fb_earlier(old->time[i + 1], fresh->time[j + 1]), now);
    for (int32_t r = 0; r < problem->route_count && to > from; ++r) {
      const fb_route* route = &problem->routes[r];
      const double gain =
          strength_in(fresh, j, route) - strength_in(old, i, route);
      if (gain == 0) continue;
      sum += visit(chain, v, (fb_spell){route, {from, to}, gain});
    }
    i += old->time[i + 1] <= to;
    j += fresh->time[j + 1] <= to;
    from = to;
  }
  return sum;
}

// The hazard that v escapes by being infected at `fresh` and not at `old`.
static double hazard_escaped(fb_chain* chain, int32_t v, double old,
                             double fresh) {
  const double now = chain->problem->records.now;
  const fb_span span = {fb_earlier(fb_earlier(old, fresh), now),
                        fb_earlier(fb_later(old, fresh), now)};
  const double hazard = fb_sources_during(chain, v, span) +
                        fb_outside_rate(chain) * (span.to - span.from);
  return fresh > old ? hazard : -hazard;
}

// Makes v the first case, or finds another, and returns the hazard from outside
// that this adds.
static double update_first(fb_chain* chain, int32_t v, double old_start) {
  const int32_t other = fb_first_besides(chain, v);
  const double rival = other < 0 ? INFINITY : chain->people[other].infected;
  const double own = chain->people[v].infected;
  const int32_t first = own < rival ? v : other;
  if (first != chain->first) {
    save_pressure(chain, chain->first);
    save_pressure(chain, first);
    chain->first = first;
  }
  return fb_outside_rate(chain) * chain->problem->model->n *
         (old_start - fb_start_time(chain));
}

static double log_infection(const fb_chain* chain, bool is_caught,
                            double pressure) {
  return is_caught ? fb_log_hazard(fb_outside_rate(chain) + pressure) : 0;
}

static double replace(fb_chain* chain, int32_t v, const fb_history* history,
                      bool is_forward) {
  fb_journal* journal = &chain->journal;
  if (journal->count == 0) journal->first = chain->first;
  journal->vertex[journal->count] = v;
  fb_history* old = &journal->history[journal->count++];
  *old = chain->history[v];
  const int64_t first_saved = journal->pressure_count;
  const int32_t old_first = chain->first;
  const double old_start = fb_start_time(chain);

  double change = install(chain, v, history);
  change -= fb_sum_spells(chain, v, old, history, add_spell);
  if (history->time[0] != old->time[0]) {
    save_pressure(chain, v);
    chain->people[v].pressure =
        history->count > 0 ? fb_sources_at(chain, v, history->time[0]) : 0;
    change -= update_first(chain, v, old_start);
    change += FB_IMPOSSIBLE * ((chain->first < 0) - (old_first < 0));
    if (!is_forward) {
      change -= hazard_escaped(chain, v, old->time[0], history->time[0]);
    }
  }
  for (int64_t i = first_saved; i < journal->pressure_count; ++i) {
    const int32_t w = journal->pressures[i].vertex;
    const double before = journal->pressures[i].pressure;
    fb_person* person = &chain->people[w];
    journal->is_saved[w] = false;
    if (w == v && is_forward) continue;
    // Subtracting a case's only source leaves rounding error, and not 0.
    if (w != v && person->pressure < 1e-6 * before) {
      person->pressure = fb_sources_at(chain, w, person->infected);
    }
    const bool was_case = w != v || old->count > 0;
    const bool is_case = w != v || history->count > 0;
    change +=
        log_infection(chain, is_case && w != chain->first, person->pressure) -
        log_infection(chain, was_case && w != old_first, before);
  }
  return change;
}

double fb_record_change(const fb_chain* chain, int32_t v,
                        const fb_history* history) {
  return fb_record_log_likelihood(chain->problem, v, history) -
         fb_record_log_likelihood(chain->problem, v, &chain->history[v]);
}

double fb_chain_replace(fb_chain* chain, int32_t v, const fb_history* history,
                        bool is_forward) {
  const double change = fb_record_change(chain, v, history);
  return change + replace(chain, v, history, is_forward);
}

bool fb_chain_settle(fb_chain* chain, double log_ratio) {
  fb_journal* journal = &chain->journal;
  const bool accepts =
      log_ratio >= 0 || log_ratio > log(fb_chain_uniform(chain));
  if (!accepts && journal->count > 0) {
    for (int64_t i = journal->pressure_count - 1; i >= 0; --i) {
      const fb_old_pressure old = journal->pressures[i];
      chain->people[old.vertex].pressure = old.pressure;
    }
    for (int32_t i = journal->count - 1; i >= 0; --i) {
      install(chain, journal->vertex[i], &journal->history[i]);
    }
    chain->first = journal->first;
  }
  journal->count = 0;
  journal->pressure_count = 0;
  return accepts;
}

// On a log, most times of infection that ignore the contacts have none to speak
// of. Judging by that first spares the rest of the work (delayed acceptance;
// Christen and Fox 2005). Returns the log ratio that was judged, or infinity if
// the move has failed.
static double judge_infection_time(fb_chain* chain, int32_t v, double time) {
  const fb_person* person = &chain->people[v];
  const double outside = fb_outside_rate(chain);
  if (!chain->problem->has_log || chain->first == v ||
      time == person->infected || time <= fb_start_time(chain) ||
      outside + person->pressure == 0) {
    return 0;
  }
  const double ratio =
      (outside + fb_sources_at(chain, v, time)) / (outside + person->pressure);
  return fb_chain_uniform(chain) < ratio ? log(ratio) : INFINITY;
}

bool fb_chain_propose(fb_chain* chain, int32_t v, const fb_history* history,
                      double log_ratio, bool is_forward) {
  chain->work += 40;
  log_ratio += fb_record_change(chain, v, history);
  if (!(log_ratio > FB_IMPOSSIBLE / 2)) return false;
  if (!is_forward)
    log_ratio -= judge_infection_time(chain, v, history->time[0]);
  if (log_ratio == -INFINITY) return false;
  return fb_chain_settle(chain,
                         log_ratio + replace(chain, v, history, is_forward));
}
