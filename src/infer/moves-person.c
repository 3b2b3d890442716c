#include "infer/moves.h"
#include "infer/offspring.h"
#include "model/course.h"

void fb_simulate_person(fb_chain* chain, int32_t v) {
  if (chain->first == v || chain->first < 0) return;
  const fb_history history = fb_simulate_history(chain, v);
  if (history.time[0] == chain->people[v].infected) return;
  const fb_new_history change = {v, &history, true};
  fb_settle_with_offspring(chain,
                           fb_change_with_offspring(chain, &change, 1, 0));
}

// On a log, few times drawn from the latent period fall within a contact.
static void move_infection_by_hazard(fb_chain* chain, int32_t v) {
  if (chain->first == v) return;
  fb_history history = chain->history[v];
  fb_stage_block block = fb_infection_block(chain, v, &history);
  const double start = chain->people[chain->first].infected;
  block.room.from = fmax(block.room.from, start);
  if (!fb_block_is_movable(&block, &history)) return;
  const double total = fb_hazard_during(chain, v, start, &block.room);
  if (!(total > 0)) return;
  const double time = fb_draw_by_hazard(chain, block.room, total);
  const double outside = fb_outside_rate(chain);
  const double before = outside + chain->people[v].pressure;
  double log_ratio = fb_block_move(chain, v, &block, time, &history);
  log_ratio += fb_chain_replace(chain, v, &history, false);
  // A case without any source has no way back, and needs none.
  if (before > 0) {
    log_ratio += log(before / (outside + chain->people[v].pressure));
  }
  const bool has_source = outside + chain->people[v].pressure > 0;
  fb_chain_settle(chain, has_source ? log_ratio : -INFINITY);
}

static void shift_stages(fb_chain* chain, int32_t v, int32_t first,
                         int32_t last) {
  fb_history history = chain->history[v];
  const fb_stage_block block =
      fb_block_of(chain->problem, v, &history, first, last);
  const fb_span room = block.room;
  if (!(room.from < room.to)) return;
  double time = fb_chain_uniform(chain);
  if (block.is_recorded) {
    time = room.from + time * (room.to - room.from);
  } else {
    const double step =
        chain->problem->time_scale / (1 << fb_random_below(&chain->random, 4));
    time = history.time[block.first] + step * (2 * time - 1);
  }
  if (time <= room.from || time >= room.to) return;
  const double log_ratio = fb_block_move(chain, v, &block, time, &history);
  fb_chain_propose(chain, v, &history, log_ratio, false);
}

// Draws from the prior all that follows the entry into `state`.
static void redraw_after(fb_chain* chain, int32_t v, fb_state state) {
  const int32_t stage = fb_stage_in(&chain->history[v], state);
  if (stage + 1 >= chain->history[v].count) return;
  fb_history history = chain->history[v];
  fb_history_redraw(chain->problem, v, stage, chain->value[FB_RECOVERY],
                    &chain->random, &history);
  fb_chain_propose(chain, v, &history, 0, false);
}

// Draws from the prior all that leads up to the entry into `state`.
static void redraw_before(fb_chain* chain, int32_t v, fb_state state) {
  const fb_history* old = &chain->history[v];
  const int32_t stage = fb_stage_in(old, state);
  const bool has_one_start =
      chain->problem->routes[0].transition->branch_count == 1;
  if (stage == old->count || (stage == 0 && has_one_start)) return;
  fb_history history = fb_history_draw(
      chain->problem, v, 0, chain->value[FB_RECOVERY], &chain->random);
  const int32_t joint = fb_stage_in(&history, state);
  const int32_t kept = old->count - stage;
  if (joint == history.count || joint + kept > FB_MAX_STAGES) return;
  fb_history_shift(&history, 0, joint, old->time[stage] - history.time[joint]);
  for (int32_t k = 0; k < kept; ++k) {
    history.state[joint + k] = old->state[stage + k];
    history.exit[joint + k] = old->exit[stage + k];
    history.time[joint + k] = old->time[stage + k];
  }
  history.count = joint + kept;
  history.time[history.count] = INFINITY;
  history.infectiousness = old->infectiousness;
  fb_chain_propose(chain, v, &history, 0, false);
}

// Draws a whole course with the same onset or removal, which lets a case change
// to a branch that shares no state with its own.
static void redraw_around_report(fb_chain* chain, int32_t v) {
  const fb_problem* problem = chain->problem;
  fb_history history =
      fb_history_draw(problem, v, 0, chain->value[FB_RECOVERY], &chain->random);
  const double shift = fb_report_time(problem, &chain->history[v]) -
                       fb_report_time(problem, &history);
  if (!isfinite(shift)) return;
  fb_history_shift(&history, 0, history.count - 1, shift);
  fb_chain_propose(chain, v, &history, 0, false);
}

// Draws from the prior are seldom as high as a superspreader needs, so half the
// proposals are steps on the logarithm.
static void move_infectiousness(fb_chain* chain, int32_t v) {
  const fb_model* model = chain->problem->model;
  fb_history history = chain->history[v];
  const double old = history.infectiousness;
  double log_ratio = 0;
  if (fb_chain_uniform(chain) < 0.5) {
    history.infectiousness = fb_draw_infectiousness(model, &chain->random);
  } else {
    const double step = 3 * (fb_chain_uniform(chain) - 0.5);
    history.infectiousness *= exp(step);
    log_ratio = step - fb_delay_log_density(model->dispersion, old) +
                fb_delay_log_density(model->dispersion, history.infectiousness);
  }
  fb_chain_propose(chain, v, &history, log_ratio, false);
}

void fb_move_person(fb_chain* chain, int32_t v) {
  const fb_problem* problem = chain->problem;
  const fb_model* model = problem->model;
  fb_random* random = &chain->random;
  if (chain->history[v].count == 0) return;

  move_infection_by_hazard(chain, v);
  const int32_t count = chain->history[v].count;
  const int32_t stage = fb_random_below(random, count + 1);
  shift_stages(chain, v, stage % count, stage < count ? stage : count - 1);
  for (int32_t state = 1; state < model->state_count; ++state) {
    redraw_after(chain, v, (fb_state)state);
  }
  const int32_t joint = fb_random_below(random, model->state_count);
  if (joint > 0) {
    redraw_before(chain, v, (fb_state)joint);
  } else {
    redraw_around_report(chain, v);
  }
  if (model->dispersion != NULL) move_infectiousness(chain, v);
}
