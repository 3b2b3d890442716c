#include "infer/offspring.h"

static void open_window(fb_chain* chain, int32_t v) {
  fb_infection_window* window = &chain->windows.of[v];
  const fb_history* history = &chain->history[v];
  window->is_open = false;
  if (history->count == 0 || v == chain->first) return;
  if (chain->problem->model->infectious[history->state[0]]) return;
  const fb_stage_block block = fb_infection_block(chain, v, history);
  if (block.last > 0 || !fb_block_is_movable(&block, history)) return;
  window->is_open = true;
  window->room = block.room;
  window->hazard = fb_sources_during(chain, v, block.room);
}

void fb_open_windows(fb_chain* chain) {
  for (int32_t v = 0; v < chain->problem->model->n; ++v) open_window(chain, v);
}

static double outside_hazard(const fb_chain* chain,
                             const fb_infection_window* window) {
  return fb_outside_rate(chain) * (window->room.to - window->room.from);
}

static bool is_affected(const fb_infection_window* window) {
  return window->lost + window->gained > 0;
}

// From contacts. Taking away the only source leaves rounding error, and not 0.
static double new_hazard(const fb_infection_window* window) {
  const double kept = window->hazard - window->lost;
  return (kept > 1e-9 * window->hazard ? kept : 0) + window->gained;
}

// Estimating the log ratio ----------------------------------------------------

// `part` is a spell's hazard within w's window; it is negative for a loss.
static void affect_window(fb_chain* chain, int32_t w, fb_source part,
                          fb_span span) {
  fb_infection_windows* windows = &chain->windows;
  fb_infection_window* window = &windows->of[w];
  if (!is_affected(window)) {
    windows->affected[windows->affected_count++] = w;
  }
  if (part.hazard > 0) {
    window->gained += part.hazard;
    if (window->gained == part.hazard ||
        window->gained * fb_chain_uniform(chain) < part.hazard) {
      window->gain = part;
    }
    return;
  }
  window->lost -= part.hazard;
  const double infected = chain->people[w].infected;
  if (infected <= span.from || infected > span.to) return;
  window->lost_pressure -=
      part.rate *
      fb_intensity(part.pair, fb_phase_at(part.route->pairs, infected));
}

// Notes what a spell does to the windows. Returns about how much more hazard
// people must have escaped, taking a case to escape half of that in its window.
static double survey_spell(fb_chain* chain, int32_t v, fb_spell spell) {
  const fb_route* route = spell.route;
  const fb_pairs* pairs = route->pairs;
  const fb_span span = spell.span;
  const fb_phase from = fb_phase_at(pairs, span.from);
  const fb_phase to = fb_phase_at(pairs, span.to);
  const double factor = spell.gain * chain->value[route->parameter];
  const fb_pair* pair = pairs->out.pair + pairs->out.start[v];
  const fb_pair* const end = pairs->out.pair + pairs->out.start[v + 1];
  const int32_t* changed = chain->windows.changed;
  chain->work += 4 * (end - pair + 1);
  double escaped = 0;
  for (; pair < end; ++pair) {
    const int32_t w = pair->other;
    const fb_infection_window* window = &chain->windows.of[w];
    const double infected = chain->people[w].infected;
    const fb_span room =
        window->is_open ? window->room : (fb_span){infected, infected};
    if (room.to <= span.from || w == changed[0] || w == changed[1]) continue;
    const double rate = factor * fb_rate_at(route->transition->rate, w);
    if (room.from >= span.to) {
      escaped += rate * fb_exposure(pair, from, to);
      continue;
    }
    fb_phase opens = from;
    if (room.from > span.from) {
      opens = fb_phase_at(pairs, room.from);
      escaped += rate * fb_exposure(pair, from, opens);
    }
    if (!window->is_open) continue;
    const fb_phase closes =
        room.to < span.to ? fb_phase_at(pairs, room.to) : to;
    const double exposure = fb_exposure(pair, opens, closes);
    if (!(fabs(rate) * exposure > 0)) continue;
    const fb_source part = {route, pair, fb_later(room.from, span.from), rate,
                            rate * exposure};
    escaped += part.hazard / 2;
    affect_window(chain, w, part, span);
  }
  return escaped;
}

static double log_window_ratio(const fb_chain* chain) {
  const fb_infection_windows* windows = &chain->windows;
  double sum = 0;
  for (int32_t i = 0; i < windows->affected_count; ++i) {
    const fb_infection_window* window = &windows->of[windows->affected[i]];
    const double outside = outside_hazard(chain, window);
    const double before = outside + window->hazard;
    const double after = outside + new_hazard(window);
    sum += before > 0 ? fb_log_hazard(after / before) : -FB_IMPOSSIBLE;
  }
  return sum;
}

// Drawing times of infection --------------------------------------------------

// Its present time if w keeps its source, and NaN if it can have none.
static double draw_new_time(fb_chain* chain, int32_t w) {
  const fb_infection_window* window = &chain->windows.of[w];
  const fb_span room = window->room;
  const double outside = outside_hazard(chain, window);
  if (window->lost_pressure >= window->old_pressure * fb_chain_uniform(chain)) {
    const double total = fb_sources_during(chain, w, room) + outside;
    return total > 0 ? fb_draw_by_hazard(chain, room, total) : NAN;
  }
  if (window->gained <=
      (outside + new_hazard(window)) * fb_chain_uniform(chain)) {
    return chain->people[w].infected;
  }
  const double time = fb_source_time(
      &window->gain, window->gain.hazard * fb_chain_uniform(chain));
  return fb_later(room.from, fb_earlier(time, room.to));
}

// Returns the change in the log posterior, less that in the logarithms of the
// pressures, which the proposal's density cancels.
static double retime_offspring(fb_chain* chain) {
  const fb_infection_windows* windows = &chain->windows;
  const fb_stage_block latency = {0};
  double log_ratio = 0;
  for (int32_t i = 0, retimed = 0; i < windows->affected_count; ++i) {
    const int32_t w = windows->affected[i];
    const double time = draw_new_time(chain, w);
    if (isnan(time)) return NAN;
    if (time != chain->people[w].infected) {
      if (++retimed > FB_MAX_RETIMED) return NAN;
      fb_history history = chain->history[w];
      log_ratio += fb_block_move(chain, w, &latency, time, &history);
      log_ratio += fb_chain_replace(chain, w, &history, false);
    }
    const double pressure = fb_outside_rate(chain) + chain->people[w].pressure;
    if (!(pressure > 0)) return NAN;
    log_ratio += fb_log_hazard(windows->of[w].old_pressure) - log(pressure);
  }
  if (chain->first < 0) return NAN;
  return is_affected(&windows->of[chain->first]) ? NAN : log_ratio;
}

// A whole move ----------------------------------------------------------------

double fb_change_with_offspring(fb_chain* chain, const fb_new_history* changes,
                                int32_t count, double foreseen) {
  fb_infection_windows* windows = &chain->windows;
  chain->work += 40;
  double estimate = foreseen;
  for (int32_t i = 0; i < FB_MAX_CHANGES; ++i) {
    windows->changed[i] = i < count ? changes[i].vertex : -1;
    if (i >= count) continue;
    estimate += fb_record_change(chain, changes[i].vertex, changes[i].history);
  }
  if (!(estimate > FB_IMPOSSIBLE / 2)) return NAN;
  for (const fb_new_history* c = changes; c < changes + count; ++c) {
    estimate -= fb_sum_spells(chain, c->vertex, &chain->history[c->vertex],
                              c->history, survey_spell);
  }
  const double by_windows = log_window_ratio(chain);
  estimate += by_windows;
  if (!(estimate >= 0 || estimate > log(fb_chain_uniform(chain)))) return NAN;

  for (int32_t i = 0; i < windows->affected_count; ++i) {
    const int32_t w = windows->affected[i];
    windows->of[w].old_pressure =
        fb_outside_rate(chain) + chain->people[w].pressure;
  }
  double log_ratio = foreseen + by_windows - estimate;
  for (const fb_new_history* c = changes; c < changes + count; ++c) {
    log_ratio += fb_chain_replace(chain, c->vertex, c->history, c->is_forward);
  }
  return log_ratio + retime_offspring(chain);
}

void fb_settle_with_offspring(fb_chain* chain, double log_ratio) {
  fb_infection_windows* windows = &chain->windows;
  const bool accepts = fb_chain_settle(chain, log_ratio);
  for (int32_t i = 0; i < windows->affected_count; ++i) {
    fb_infection_window* window = &windows->of[windows->affected[i]];
    if (accepts) window->hazard = new_hazard(window);
    window->lost = window->gained = window->lost_pressure = 0;
  }
  windows->affected_count = 0;
  for (int32_t i = 0; accepts && i < FB_MAX_CHANGES; ++i) {
    if (windows->changed[i] >= 0) open_window(chain, windows->changed[i]);
  }
}
