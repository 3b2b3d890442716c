// Handing an unseen case's course of illness to someone else. Records seldom
// say which of several busy people started a cluster, and no change of one
// person at a time passes between those explanations.

#include "infer/moves.h"
#include "infer/offspring.h"

// The parts of a move's log ratio that come from its proposal and the prior.
typedef struct {
  double foreseen;  // as for fb_change_with_offspring()
  double rest;      // which the likelihood will cancel, or nearly so
} log_odds;

static int32_t degree_in(fb_pair_lists lists, int32_t v) {
  return (int32_t)(lists.start[v + 1] - lists.start[v]);
}

static int32_t draw_neighbour(fb_chain* chain, fb_pair_lists lists, int32_t v) {
  const int32_t i = fb_random_below(&chain->random, degree_in(lists, v));
  return lists.pair[lists.start[v] + i].other;
}

// A neighbour of v or someone who shares one or, since counts name nobody,
// anyone at all. It is v if there is none.
static int32_t draw_partner(fb_chain* chain, int32_t v, log_odds* odds) {
  const fb_problem* problem = chain->problem;
  fb_random* random = &chain->random;
  const int32_t steps =
      1 + fb_random_below(random, problem->records.day_count > 0 ? 3 : 2);
  if (steps == 3) return fb_random_below(random, problem->model->n);
  const fb_pairs* pairs =
      problem->routes[fb_random_below(random, problem->route_count)].pairs;
  const bool goes_out = fb_chain_uniform(chain) < 0.5;
  const fb_pair_lists there = goes_out ? pairs->out : pairs->in;
  const fb_pair_lists back = goes_out ? pairs->in : pairs->out;
  if (degree_in(there, v) == 0) return v;
  int32_t w = draw_neighbour(chain, there, v);
  if (steps == 2) w = draw_neighbour(chain, back, w);
  odds->foreseen += log((double)degree_in(there, v) /
                        degree_in(steps == 2 ? there : back, w));
  return w;
}

typedef struct {
  double total;   // during the room
  double hazard;  // at the time of infection
} hazards;

// The hazards on v, but for those from `other`, that would give the history
// its time of infection, after drawing that time if `draws`. `hazard` is 0
// if they cannot give it.
static hazards hazards_without(fb_chain* chain, int32_t v, int32_t other,
                               bool draws, fb_history* history) {
  const fb_span infectious = chain->people[other].infectious;
  chain->people[other].infectious = (fb_span){INFINITY, INFINITY};
  fb_stage_block block = fb_infection_block(chain, v, history);
  hazards found = {
      fb_hazard_during(chain, v, fb_start_time(chain), &block.room), 0};
  if (found.total > 0 && draws) {
    const double time = fb_draw_by_hazard(chain, block.room, found.total);
    fb_history_shift(history, 0, block.last, time - history->time[0]);
  }
  if (found.total > 0 && fb_block_is_movable(&block, history)) {
    found.hazard =
        fb_outside_rate(chain) + fb_sources_at(chain, v, history->time[0]);
  }
  chain->people[other].infectious = infectious;
  return found;
}

// Makes `history` a copy of that of `from` that suits `to`, and returns whether
// it could. On a log that takes a time of infection among their own contacts.
static bool pass_history(fb_chain* chain, int32_t from, int32_t to,
                         fb_history* history, log_odds* odds) {
  const fb_problem* problem = chain->problem;
  fb_history old = *history = chain->history[from];
  if (problem->has_log && old.count > 0 && from != chain->first) {
    const hazards fresh = hazards_without(chain, to, from, true, history);
    if (!(fresh.hazard > 0)) return false;
    const hazards before = hazards_without(chain, from, to, false, &old);
    if (!(before.hazard > 0)) return false;
    odds->foreseen += log(fresh.total / before.total);
    odds->rest += log(before.hazard / fresh.hazard);
  }
  const double speed = chain->value[FB_RECOVERY];
  odds->foreseen += fb_history_log_prior(problem, to, history, speed) -
                    fb_history_log_prior(problem, from, &old, speed);
  return true;
}

// What would become of v if w had this history.
static fb_history simulate_beside(fb_chain* chain, int32_t v, int32_t w,
                                  const fb_history* history) {
  const fb_history own = chain->history[w];
  const fb_span infectious = chain->people[w].infectious;
  chain->history[w] = *history;
  chain->people[w].infectious = fb_infectious_span(chain->problem, history);
  const fb_history simulated = fb_simulate_history(chain, v);
  chain->history[w] = own;
  chain->people[w].infectious = infectious;
  return simulated;
}

void fb_hand_over(fb_chain* chain, int32_t v) {
  const fb_records* records = &chain->problem->records;
  if (fb_is_listed(chain, v)) return;
  if (!(chain->people[v].infectious.from < records->now)) return;
  log_odds odds = {0, 0};
  const int32_t first = chain->first;
  const int32_t w = draw_partner(chain, v, &odds);
  if (w == v || w == first || fb_is_listed(chain, w)) return;
  fb_history handed, left;
  if (!pass_history(chain, v, w, &handed, &odds)) return;
  // A swap leaves each day's onsets as they were.
  const bool swaps = records->day_count > 0;
  if (swaps) {
    if (!pass_history(chain, w, v, &left, &odds)) return;
  } else {
    left = simulate_beside(chain, v, w, &handed);
    odds.rest += fb_infection_log_density(chain, w);
  }
  const fb_new_history changes[] = {{w, &handed, false}, {v, &left, false}};
  double log_ratio =
      odds.rest + fb_change_with_offspring(chain, changes, 2, odds.foreseen);
  if (!swaps && !isnan(log_ratio)) {
    log_ratio -= fb_infection_log_density(chain, v);
  }
  const bool keeps_first = chain->first == (first == v ? w : first);
  fb_settle_with_offspring(chain, keeps_first ? log_ratio : NAN);
}
