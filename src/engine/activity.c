#include "engine/activity.h"

#include <float.h>
#include <math.h>
#include <string.h>

// A band is half of an octave: a double's exponent, and the next bit.
enum { BANDS = 4096 };

typedef struct {
  const fb_context* context;
  const fb_model* model;
  fb_arc_table* plain;  // by layer, built on first use and shared by states
  fb_vector activities;
} builder;

// With layer -1, the spontaneous moves out of `from`.
static fb_moves list_moves(const builder* b, int32_t from, int32_t layer,
                           int32_t inducer) {
  const fb_model* model = b->model;
  fb_vector moves = {0};
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    const bool applies =
        t->induced ? t->layer == layer && t->by[inducer] : layer < 0;
    if (t->from != from || !applies) continue;
    fb_move* move = FB_EXTEND(&moves, b->context->arena, fb_move, 1);
    if (move != NULL) *move = (fb_move){t->rate, t->to};
  }
  return (fb_moves){(int32_t)moves.count, moves.data};
}

static fb_status set_ceiling(const builder* b, fb_activity* activity,
                             int32_t mask) {
  const int32_t size = mask != 0 ? b->model->n : 1;
  double* ceiling = FB_NEW(b->context->arena, double, size);
  if (ceiling == NULL) return FB_NO_MEMORY;
  for (int32_t s = 0; s < b->model->state_count; ++s) {
    if (activity->answers[s].count == 0) continue;
    for (int32_t v = 0; v < size; ++v) {
      ceiling[v] = fmax(ceiling[v], fb_total_rate(&activity->answers[s], v));
    }
  }
  activity->ceiling = (fb_rate){ceiling, mask};
  return FB_OK;
}

// Rates that differ by vertex are folded into the arcs, so that a few very
// receptive vertices do not make every other contact a wasted one.
static fb_status set_arcs(const builder* b, fb_activity* activity,
                          int32_t layer) {
  const fb_graph* graph = &b->model->layers[layer];
  if (activity->ceiling.mask != 0) {
    activity->scale = 1;
    return fb_arc_table_build(b->context, graph, activity->ceiling.value,
                              &activity->arcs);
  }
  if (b->plain[layer].graph.start == NULL) {
    FB_TRY(fb_arc_table_build(b->context, graph, NULL, &b->plain[layer]));
  }
  activity->scale = fb_rate_at(activity->ceiling, 0);
  activity->arcs = b->plain[layer];
  return FB_OK;
}

// Appends an activity without moves or contacts. NULL on failure.
static fb_activity* add_activity(builder* b) {
  fb_arena* arena = b->context->arena;
  fb_activity* activity = FB_EXTEND(&b->activities, arena, fb_activity, 1);
  if (activity == NULL) return NULL;
  *activity = (fb_activity){.arcs.graph = b->model->layers[0]};
  activity->answers = FB_NEW(arena, fb_moves, b->model->state_count);
  activity->group = FB_NEW(arena, uint16_t, b->model->n);
  return arena->failed ? NULL : activity;
}

static fb_status describe_state(builder* b, int32_t state) {
  const fb_model* model = b->model;
  const size_t first = b->activities.count;
  for (int32_t layer = 0; layer < model->layer_count; ++layer) {
    bool induces = false;
    int32_t mask = 0;
    for (int32_t i = 0; i < model->transition_count; ++i) {
      const fb_transition* t = &model->transitions[i];
      if (t->layer != layer || !t->by[state]) continue;
      induces = true;
      mask |= t->rate.mask;
    }
    if (!induces) continue;

    fb_activity* activity = add_activity(b);
    if (activity == NULL) return FB_NO_MEMORY;
    int32_t answers = 0;
    for (int32_t s = 0; s < model->state_count; ++s) {
      activity->answers[s] = list_moves(b, s, layer, state);
      answers += activity->answers[s].count;
    }
    // With rates by vertex no answer is certain, since rounding in the alias
    // table could reach a vertex whose rate is zero.
    activity->has_one_answer = answers == 1 && mask == 0;
    FB_TRY(set_ceiling(b, activity, mask));
    FB_TRY(set_arcs(b, activity, layer));
  }

  const fb_moves spontaneous = list_moves(b, state, -1, 0);
  if (spontaneous.count > 0) {
    if (b->activities.count == first && add_activity(b) == NULL) {
      return FB_NO_MEMORY;
    }
    ((fb_activity*)b->activities.data)[first].spontaneous = spontaneous;
  }
  return fb_arena_status(b->context->arena);
}

// Zero alone gets band 0.
static uint16_t band_of(double rate) {
  uint64_t bits;
  memcpy(&bits, &rate, sizeof(bits));
  return rate > 0 ? (uint16_t)((bits >> 51) + 1) : 0;
}

// Files each vertex by band, then numbers the bands that are in use.
static fb_status form_groups(const builder* b, fb_activities* a) {
  const fb_model* model = b->model;
  const int32_t count = a->count;
  if ((int64_t)model->n * count > INT32_MAX / 2) return FB_TOO_MANY;
  for (int32_t i = 1; i < count; ++i) {
    FB_TRY(fb_check_in(b->context));
    const fb_activity* activity = &a->all[i];
    for (int32_t v = 0; v < model->n; ++v) {
      const double rate = fb_total_rate(&activity->spontaneous, v) +
                          fb_contact_rate(activity, v);
      if (!(rate * model->n * count < DBL_MAX / 4)) return FB_OVERFLOW;
      const uint16_t band = activity->group[v] = band_of(rate);
      a->group_bound[band] = fmax(a->group_bound[band], rate);
      ++a->group_capacity[band];
    }
  }

  uint16_t number[BANDS] = {0};
  a->group_count = 1;
  for (int32_t band = 1; band < BANDS; ++band) {
    if (a->group_capacity[band] == 0) continue;
    const int32_t group = a->group_count++;
    number[band] = (uint16_t)group;
    a->group_bound[group] = a->group_bound[band];
    a->group_capacity[group] = a->group_capacity[band];
  }
  for (int32_t i = 1; i < count; ++i) {
    uint16_t* group = a->all[i].group;
    for (int32_t v = 0; v < model->n; ++v) group[v] = number[group[v]];
  }
  return FB_OK;
}

fb_status fb_activities_build(const fb_context* context, const fb_model* model,
                              fb_activities* activities) {
  fb_arena* arena = context->arena;
  builder b = {.context = context,
               .model = model,
               .plain = FB_NEW(arena, fb_arc_table, model->layer_count)};
  activities->group_bound = FB_NEW(arena, double, BANDS);
  activities->group_capacity = FB_NEW(arena, int64_t, BANDS);
  if (add_activity(&b) == NULL) return FB_NO_MEMORY;

  activities->first[0] = 1;
  for (int32_t s = 0; s < model->state_count; ++s) {
    FB_TRY(describe_state(&b, s));
    activities->first[s + 1] = (int32_t)b.activities.count;
  }
  activities->all = b.activities.data;
  activities->count = (int32_t)b.activities.count;
  return form_groups(&b, activities);
}
