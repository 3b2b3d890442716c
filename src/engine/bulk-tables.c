#include "engine/bulk-tables.h"

#include <string.h>

#include "model/features.h"

// At half the size, the heads of so many arcs stay in the cache.
enum { MOST_SHORT_HEADS = 1 << 18 };

static fb_status shorten_heads(fb_arena* arena, fb_bulk_route* route) {
  const fb_graph* graph = &route->arcs.graph;
  const int32_t arcs = fb_arc_count(graph);
  if (route->arcs.alias != NULL || arcs > MOST_SHORT_HEADS ||
      graph->n > UINT16_MAX) {
    return FB_OK;
  }
  uint16_t* heads = FB_NEW(arena, uint16_t, arcs);
  if (heads == NULL) return FB_NO_MEMORY;
  for (int32_t arc = 0; arc < arcs; ++arc)
    heads[arc] = (uint16_t)graph->head[arc];
  route->short_heads = heads;
  return FB_OK;
}

static fb_status new_route(const fb_context* context, const fb_model* model,
                           int32_t index, fb_bulk_route* route) {
  const fb_transition* t = &model->transitions[index];
  *route = (fb_bulk_route){.transition = t,
                           .index = index,
                           .ceiling = fb_highest_rate(model, t->rate),
                           .log = model->logs[t->layer]};
  route->most_points = FB_MOST_MEAN_POINTS;
  if (route->log != NULL) {
    return fb_range_table_build(context, route->log, &route->ranges);
  }
  const double degree =
      fb_arc_count(&model->layers[t->layer]) / fmax(model->n, 1);
  route->most_points = fmin(8 + 3 * degree, FB_MOST_MEAN_POINTS);
  FB_TRY(fb_arc_table_build(context, &model->layers[t->layer],
                            t->rate.mask != 0 ? t->rate.value : NULL,
                            &route->arcs));
  return shorten_heads(context->arena, route);
}

static fb_status list_routes(const fb_context* context,
                             fb_bulk_tables* tables) {
  const fb_model* model = tables->model;
  fb_bulk_route* routes =
      FB_NEW(context->arena, fb_bulk_route, model->transition_count);
  if (routes == NULL) return FB_NO_MEMORY;
  tables->routes = routes;
  bool has_rivals = false, has_log = false;
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (t->from != FB_SUSCEPTIBLE) continue;
    if (tables->entry == NULL) tables->entry = t;
    has_rivals |= !fb_same_outcome(model, t, tables->entry);
    tables->leaves_unaided |= !t->induced;
    if (!t->induced) continue;
    has_log |= model->logs[t->layer] != NULL;
    FB_TRY(new_route(context, model, i, &routes[tables->route_count++]));
  }
  if (has_rivals) tables->entry = NULL;
  // Infection from outside is monotone too, but it gives everyone a distant
  // time of infection, and most of those would be taken too soon.
  tables->is_monotone = !has_rivals && !has_log && !tables->leaves_unaided &&
                        model->vaccine.waning == NULL;
  return FB_OK;
}

// Depth first, listing a state after all that it leads to.
// NOLINTNEXTLINE(misc-no-recursion): at most as deep as there are states.
static void list_after_successors(fb_bulk_tables* tables, fb_state state,
                                  bool* is_listed, int32_t* left) {
  if (is_listed[state] || !tables->is_stage[state]) return;
  is_listed[state] = true;
  const fb_transition_list clocks = tables->model->clocks[state];
  for (int32_t i = 0; i < clocks.count; ++i) {
    const fb_transition* t = fb_listed(tables->model, clocks, i);
    for (int32_t b = 0; b < t->branch_count; ++b) {
      list_after_successors(tables, t->branches[b].to, is_listed, left);
    }
  }
  tables->stages[--*left] = (fb_stage_table){
      .state = state, .counts = tables->model->infected[state]};
}

static void list_stages(fb_bulk_tables* tables) {
  const fb_model* model = tables->model;
  for (int32_t state = 1; state < model->state_count; ++state) {
    tables->is_stage[state] = model->clocks[state].count > 0;
    for (int32_t i = 0; i < tables->route_count; ++i) {
      tables->is_stage[state] |= tables->routes[i].transition->by[state];
    }
    tables->stage_count += tables->is_stage[state];
  }
  bool is_listed[FB_MAX_STATES] = {false};
  int32_t left = tables->stage_count;
  for (int32_t state = 1; state < model->state_count; ++state) {
    list_after_successors(tables, (fb_state)state, is_listed, &left);
  }
}

static fb_status list_crossings(fb_arena* arena, const fb_model* model,
                                fb_stage_table* stage) {
  fb_state* crossings = FB_NEW(arena, fb_state, model->state_count);
  if (crossings == NULL) return FB_NO_MEMORY;
  stage->crossings = crossings;
  bool follows[FB_MAX_STATES] = {false};
  const fb_transition_list clocks = model->clocks[stage->state];
  for (int32_t i = 0; i < clocks.count; ++i) {
    const fb_transition* t = fb_listed(model, clocks, i);
    for (int32_t b = 0; b < t->branch_count; ++b)
      follows[t->branches[b].to] = true;
  }
  for (int32_t state = 0; state < model->state_count; ++state) {
    if (!follows[state] || model->infected[state] == stage->counts) continue;
    crossings[stage->crossing_count++] = (fb_state)state;
  }
  return FB_OK;
}

static bool counts_twice(const fb_model* model) {
  bool will_count[FB_MAX_STATES];
  memcpy(will_count, model->infected, sizeof(will_count));
  for (bool grew = true; grew;) {
    grew = false;
    for (int32_t i = 0; i < model->transition_count; ++i) {
      const fb_transition* t = &model->transitions[i];
      if (will_count[t->from] || !fb_leads_to(t, will_count)) continue;
      grew = will_count[t->from] = true;
    }
  }
  bool counts_later[FB_MAX_STATES];
  for (int32_t state = 0; state < FB_MAX_STATES; ++state) {
    counts_later[state] = will_count[state] && !model->infected[state];
  }
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (model->infected[t->from] && fb_leads_to(t, counts_later)) return true;
  }
  return false;
}

fb_status fb_bulk_prepare(const fb_context* context, const fb_model* model,
                          const fb_bulk_tables** result) {
  fb_bulk_tables* tables = FB_NEW(context->arena, fb_bulk_tables, 1);
  if (tables == NULL) return FB_NO_MEMORY;
  tables->model = model;
  tables->no_states = FB_NEW(context->arena, uint8_t, model->n);
  FB_TRY(list_routes(context, tables));
  list_stages(tables);
  for (int32_t i = 0; i < tables->stage_count; ++i) {
    FB_TRY(list_crossings(context->arena, model, &tables->stages[i]));
  }
  tables->counts_twice = counts_twice(model);
  fb_ziggurat_init(&tables->waits);
  *result = tables;
  return FB_OK;
}
