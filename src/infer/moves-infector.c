// Adding and removing an unseen infector. Its course comes from the prior, and
// is placed so that the case's infection falls anywhere in its infectious span.
// On a log that infection also moves: into a contact of the two, or back to
// anywhere in its room.

#include "infer/moves.h"
#include "infer/offspring.h"

typedef struct {
  const fb_pairs* pairs;
  const fb_pair* pair;  // NULL if the person has no ties on that layer
} tie;

// Without the far end of an endless one.
static fb_span placing_span(const fb_problem* problem,
                            const fb_history* history) {
  const fb_span span = fb_infectious_span(problem, history);
  return (fb_span){span.from,
                   fmin(span.to, span.from + 20 * problem->time_scale)};
}

static double exposure_in(tie link, fb_span room) {
  return fb_exposure(link.pair, fb_phase_at(link.pairs, room.from),
                     fb_phase_at(link.pairs, room.to));
}

// A moment in the room, by the tie's exposure; NaN if it has none there.
static double draw_contact(fb_chain* chain, tie link, fb_span room) {
  const double exposure = exposure_in(link, room);
  if (!(exposure > 0)) return NAN;
  const double time = fb_exposure_reached(link.pairs, link.pair, room.from,
                                          exposure * fb_chain_uniform(chain));
  return time <= room.to ? time : NAN;
}

// The density of `time` when drawn by contact, over that when drawn evenly.
static double contact_preference(tie link, fb_span room, double time) {
  return fb_intensity(link.pair, fb_phase_at(link.pairs, time)) *
         (room.to - room.from) / exposure_in(link, room);
}

// These two return the log ratio, and leave the move to be settled.
static double add_infector(fb_chain* chain, int32_t v, tie link) {
  const int32_t infector = link.pair->other;
  fb_history own = chain->history[v];
  const fb_stage_block block = fb_infection_block(chain, v, &own);
  double log_ratio = 0;
  if (link.pairs->is_timed && fb_block_is_movable(&block, &own)) {
    const double time = draw_contact(chain, link, block.room);
    if (isnan(time)) return NAN;
    const double preference = contact_preference(link, block.room, time);
    if (!(preference > 0)) return NAN;
    log_ratio = fb_block_move(chain, v, &block, time, &own) - log(preference);
  }
  fb_history history = fb_history_draw(
      chain->problem, infector, 0, chain->value[FB_RECOVERY], &chain->random);
  const fb_span span = placing_span(chain->problem, &history);
  const double length = span.to - span.from;
  if (!(length > 0)) return NAN;
  fb_history_shift(&history, 0, history.count - 1,
                   own.time[0] - span.from - length * fb_chain_uniform(chain));
  const fb_new_history changes[] = {{infector, &history, false},
                                    {v, &own, false}};
  return log_ratio + log(length) +
         fb_change_with_offspring(chain, changes, 2, 0);
}

static double remove_infector(fb_chain* chain, int32_t v, tie link) {
  const int32_t infector = link.pair->other;
  fb_history own = chain->history[v];
  const fb_span span = placing_span(chain->problem, &chain->history[infector]);
  if (own.time[0] <= span.from || own.time[0] >= span.to) return NAN;
  double log_ratio = -log(span.to - span.from);
  const fb_stage_block block = fb_infection_block(chain, v, &own);
  if (link.pairs->is_timed && fb_block_is_movable(&block, &own)) {
    const fb_span room = block.room;
    log_ratio += log(contact_preference(link, room, own.time[0]));
    log_ratio += fb_block_move(
        chain, v, &block,
        room.from + (room.to - room.from) * fb_chain_uniform(chain), &own);
  }
  const fb_history none = fb_no_history();
  const fb_new_history changes[] = {{infector, &none, false}, {v, &own, false}};
  return log_ratio + fb_change_with_offspring(chain, changes, 2, 0);
}

static bool can_be_added(const fb_chain* chain, tie link) {
  return link.pair != NULL && chain->history[link.pair->other].count == 0 &&
         !fb_is_listed(chain, link.pair->other);
}

// One of v's ties on a random route: that to `other`, or if that is -1, one
// drawn by its weight. `*share` is the chance of such a draw.
static tie weighed_tie(fb_chain* chain, int32_t v, int32_t other,
                       double* share) {
  const fb_problem* problem = chain->problem;
  const int32_t route = fb_random_below(&chain->random, problem->route_count);
  tie link = {problem->routes[route].pairs, NULL};
  const fb_pair_lists in = link.pairs->in;
  double total = 0;
  for (int64_t i = in.start[v]; i < in.start[v + 1]; ++i) {
    total += in.pair[i].weight;
  }
  double point = total * fb_chain_uniform(chain);
  for (int64_t i = in.start[v]; i < in.start[v + 1]; ++i) {
    point -= in.pair[i].weight;
    if (other < 0 ? point >= 0 : in.pair[i].other != other) continue;
    link.pair = &in.pair[i];
    *share = in.pair[i].weight / total;
    break;
  }
  return link;
}

void fb_move_first_case(fb_chain* chain) {
  const int32_t first = chain->first;
  if (first < 0) return;
  double share = 0;
  if (fb_chain_uniform(chain) < 0.5) {
    const tie link = weighed_tie(chain, first, -1, &share);
    if (!can_be_added(chain, link)) return;
    const double log_ratio = add_infector(chain, first, link) - log(share);
    const bool can_return =
        !isnan(log_ratio) && fb_first_besides(chain, link.pair->other) == first;
    fb_settle_with_offspring(chain, can_return ? log_ratio : NAN);
  } else if (!fb_is_listed(chain, first)) {
    const int32_t second = fb_first_besides(chain, first);
    if (second < 0) return;
    const tie link = weighed_tie(chain, second, first, &share);
    if (link.pair == NULL) return;
    const double log_ratio = remove_infector(chain, second, link) + log(share);
    fb_settle_with_offspring(chain, chain->first == second ? log_ratio : NAN);
  }
}

// Finding a start -------------------------------------------------------------

// One of the ties by which v could be infected.
static tie draw_tie(fb_chain* chain, int32_t v) {
  const fb_problem* problem = chain->problem;
  const int32_t route = fb_random_below(&chain->random, problem->route_count);
  const fb_pairs* pairs = problem->routes[route].pairs;
  const int64_t first = pairs->in.start[v];
  const int32_t degree = (int32_t)(pairs->in.start[v + 1] - first);
  if (degree == 0) return (tie){pairs, NULL};
  return (tie){
      pairs, &pairs->in.pair[first + fb_random_below(&chain->random, degree)]};
}

// Moves v's infection into any contact with another case since that became
// infectious, however long v must then incubate and the other stay infectious.
static double stretch_to_meet(fb_chain* chain, int32_t v, tie link) {
  const fb_problem* problem = chain->problem;
  const int32_t infector = link.pair->other;
  fb_history own = chain->history[v], history = chain->history[infector];
  fb_stage_block block = fb_block_of(problem, v, &own, 0, 0);
  block.room.from =
      fmax(block.room.from, chain->people[infector].infectious.from);
  if (!(block.room.from < block.room.to)) return NAN;
  const double time = draw_contact(chain, link, block.room);
  if (isnan(time)) return NAN;
  double log_ratio = fb_block_move(chain, v, &block, time, &own);
  const int32_t removal = fb_removal_stage(problem, &history);
  if (history.time[removal] < time) {
    block =
        fb_block_of(problem, infector, &history, removal, history.count - 1);
    const double extra = time - history.time[removal] +
                         problem->time_scale * fb_chain_uniform(chain) / 20;
    log_ratio += fb_block_move(chain, infector, &block,
                               history.time[block.first] + extra, &history);
  }
  return log_ratio + fb_chain_replace(chain, infector, &history, false) +
         fb_chain_replace(chain, v, &own, false);
}

void fb_seek_infector(fb_chain* chain, int32_t v) {
  const tie link = draw_tie(chain, v);
  if (can_be_added(chain, link)) {
    fb_settle_with_offspring(chain, add_infector(chain, v, link));
  } else if (link.pair != NULL && chain->history[link.pair->other].count > 0 &&
             fb_chain_settle(chain, stretch_to_meet(chain, v, link))) {
    fb_open_windows(chain);
  }
}
