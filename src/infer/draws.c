#include "infer/draws.h"

#include <string.h>

#include "infer/moves.h"

static fb_drawn_case describe_case(fb_chain* chain, int32_t v, int32_t draw) {
  const fb_history* history = &chain->history[v];
  const double now = chain->problem->records.now;
  const int32_t stage = fb_stage_at(history, fmax(now, history->time[0]));
  const fb_source* source = fb_draw_source(chain, v);
  return (fb_drawn_case){
      .draw = draw,
      .vertex = v,
      .source = source != NULL ? source->pair->other : -1,
      .state = history->state[stage],
      .next = stage + 1 < history->count ? history->state[stage + 1]
                                         : (fb_state)FB_NO_STATE,
      .leaves = history->time[stage + 1] - now,
      .infectiousness = history->infectiousness,
      .infected = history->time[0],
      .onset = history->time[fb_onset_stage(chain->problem, history)]};
}

fb_status fb_draws_add(fb_arena* arena, fb_chain* chain, fb_chain_draws* draws,
                       fb_vector* cases) {
  const size_t width = (size_t)chain->problem->parameter_count;
  const int32_t draw = draws->count++;
  memcpy(draws->values + width * (size_t)draw, chain->value,
         width * sizeof(double));
  draws->first[draw] = chain->first;
  for (int32_t v = 0; v < chain->problem->model->n; ++v) {
    if (chain->people[v].infected == INFINITY) continue;
    fb_drawn_case* row = FB_EXTEND(cases, arena, fb_drawn_case, 1);
    if (row == NULL) return FB_NO_MEMORY;
    *row = describe_case(chain, v, draw);
  }
  return FB_OK;
}

fb_status fb_draws_take_cases(fb_arena* arena, fb_chain_draws* draws,
                              fb_vector* cases) {
  fb_drawn_case* rows =
      FB_EXTEND(&draws->cases, arena, fb_drawn_case, cases->count);
  if (rows == NULL) return FB_NO_MEMORY;
  memcpy(rows, cases->data, cases->count * sizeof(fb_drawn_case));
  cases->count = 0;
  return FB_OK;
}

void fb_draws_halve(const fb_problem* problem, fb_chain_draws* draws) {
  const size_t width = (size_t)problem->parameter_count;
  draws->count /= 2;
  for (size_t i = 0; i < (size_t)draws->count; ++i) {
    draws->first[i] = draws->first[2 * i + 1];
    memcpy(draws->values + width * i, draws->values + width * (2 * i + 1),
           width * sizeof(double));
  }
  fb_drawn_case* cases = draws->cases.data;
  size_t kept = 0;
  for (size_t i = 0; i < draws->cases.count; ++i) {
    if (cases[i].draw % 2 == 0) continue;
    cases[kept] = cases[i];
    cases[kept++].draw /= 2;
  }
  draws->cases.count = kept;
}
