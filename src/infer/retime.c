#include "infer/retime.h"

#include "model/course.h"

static void keep_date(fb_stage_block* block, const fb_history* history,
                      int32_t stage, fb_span date) {
  if (stage < block->first || stage > block->last) return;
  if (date.to == INFINITY) return;
  const double lag = history->time[stage] - history->time[block->first];
  block->room.from = fmax(block->room.from, date.from - lag);
  block->room.to = fmin(block->room.to, date.to - lag);
  block->is_recorded = true;
}

fb_stage_block fb_block_of(const fb_problem* problem, int32_t v,
                           const fb_history* history, int32_t first,
                           int32_t last) {
  const bool* is_rigid = problem->is_rigid;
  while (first > 0 && is_rigid[history->state[first - 1]]) --first;
  while (last + 1 < history->count && is_rigid[history->state[last]]) ++last;
  const double length = history->time[last] - history->time[first];
  fb_stage_block block = {
      .first = first,
      .last = last,
      .room = {first > 0 ? history->time[first - 1] : problem->earliest,
               history->time[last + 1] - length}};
  if (first == 0) block.room.to = fmin(block.room.to, problem->records.now);
  const fb_record* record = &problem->records.people[v];
  if (record->is_dated) {
    keep_date(&block, history, fb_onset_stage(problem, history), record->onset);
    keep_date(&block, history, fb_removal_stage(problem, history),
              record->removal);
  }
  return block;
}

static double long_stay(const fb_chain* chain, int32_t v, fb_state state) {
  const fb_model* model = chain->problem->model;
  double stay = chain->problem->long_delay[state];
  for (int32_t i = 0; i < model->clocks[state].count; ++i) {
    const fb_transition* t = fb_listed(model, model->clocks[state], i);
    if (t->delay == NULL) stay = fmin(stay, 4 / fb_rate_at(t->rate, v));
  }
  return model->infectious[state] ? stay / chain->value[FB_RECOVERY] : stay;
}

fb_stage_block fb_infection_block(const fb_chain* chain, int32_t v,
                                  const fb_history* history) {
  fb_stage_block block = fb_block_of(chain->problem, v, history, 0, 0);
  if (!block.is_recorded && block.last + 1 < history->count) {
    const double length = history->time[block.last] - history->time[0];
    const double stay = long_stay(chain, v, history->state[block.last]);
    block.room.from =
        fmax(block.room.from, history->time[block.last + 1] - length - stay);
  }
  return block;
}

bool fb_block_is_movable(const fb_stage_block* block,
                         const fb_history* history) {
  const double time = history->time[block->first];
  const double width = block->room.to - block->room.from;
  return time >= block->room.from && time <= block->room.to && width > 0 &&
         width < INFINITY;
}

double fb_block_move(const fb_chain* chain, int32_t v,
                     const fb_stage_block* block, double time,
                     fb_history* history) {
  const double speed = chain->value[FB_RECOVERY];
  const double before = fb_history_log_prior(chain->problem, v, history, speed);
  fb_history_shift(history, block->first, block->last,
                   time - history->time[block->first]);
  return fb_history_log_prior(chain->problem, v, history, speed) - before;
}

double fb_hazard_during(fb_chain* chain, int32_t v, double start,
                        fb_span* room) {
  room->from = fmax(room->from, start);
  if (!(room->from < room->to)) return 0;
  return fb_sources_during(chain, v, *room) +
         fb_outside_rate(chain) * (room->to - room->from);
}

double fb_draw_by_hazard(fb_chain* chain, fb_span room, double total) {
  double point = total * fb_chain_uniform(chain);
  const fb_source* source = fb_source_holding(chain, &point);
  const double time = source != NULL
                          ? fb_source_time(source, point)
                          : room.from + point / fb_outside_rate(chain);
  return fmax(room.from, fmin(time, room.to));
}

// Infinite if v would not be infected by now.
static double draw_infection_time(fb_chain* chain, int32_t v) {
  const fb_ziggurat* waits = &chain->problem->waits;
  const fb_span span = {chain->people[chain->first].infected,
                        chain->problem->records.now};
  double time = span.from + fb_ziggurat_exponential(waits, &chain->random) /
                                fb_outside_rate(chain);
  if (fb_sources_during(chain, v, span) > 0) {
    double gap = fb_ziggurat_exponential(waits, &chain->random);
    for (int64_t i = 0; i < chain->source_count; ++i) {
      const fb_source* source = &chain->sources[i];
      if (gap < source->hazard) {
        time = fmin(time, fb_source_time(source, gap));
        gap = fb_ziggurat_exponential(waits, &chain->random);
      } else {
        gap -= source->hazard;
      }
    }
  }
  return time > span.from && time < span.to ? time : INFINITY;
}

double fb_infection_log_density(fb_chain* chain, int32_t v) {
  const fb_person* person = &chain->people[v];
  const double outside = fb_outside_rate(chain);
  const fb_span span = {
      fb_start_time(chain),
      fb_earlier(person->infected, chain->problem->records.now)};
  const double escaped =
      fb_sources_during(chain, v, span) + outside * (span.to - span.from);
  if (person->infected == INFINITY) return -escaped;
  return fb_log_hazard(outside + person->pressure) - escaped;
}

fb_history fb_simulate_history(fb_chain* chain, int32_t v) {
  const double time = draw_infection_time(chain, v);
  if (time == INFINITY) return fb_no_history();
  return fb_history_draw(chain->problem, v, time, chain->value[FB_RECOVERY],
                         &chain->random);
}
