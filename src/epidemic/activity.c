#include "epidemic/activity.h"

#include <float.h>
#include <string.h>

// One for each binary exponent of a double.
enum { OCTAVES = 2048 };

typedef struct {
  const fb_context* context;
  const fb_model* model;
  fb_arc_table* plain;  // by layer, built on first use and shared by states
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

static double total_rate(const fb_moves* moves, int32_t v) {
  double total = 0;
  for (int32_t i = 0; i < moves->count; ++i) {
    total += fb_rate_at(moves->moves[i].rate, v);
  }
  return total;
}

static fb_status set_ceiling(const builder* b, fb_contacts* contacts,
                             int32_t mask) {
  const int32_t size = mask != 0 ? b->model->n : 1;
  double* ceiling = FB_NEW(b->context->arena, double, size);
  if (ceiling == NULL) return FB_NO_MEMORY;
  for (int32_t s = 0; s < b->model->state_count; ++s) {
    if (contacts->answers[s].count == 0) continue;
    for (int32_t v = 0; v < size; ++v) {
      ceiling[v] = fmax(ceiling[v], total_rate(&contacts->answers[s], v));
    }
  }
  contacts->ceiling = (fb_rate){ceiling, mask};
  return FB_OK;
}

// Rates that differ by vertex are folded into the arcs, so that a few very
// receptive vertices do not make every other contact a wasted one.
static fb_status set_arcs(const builder* b, fb_contacts* contacts,
                          int32_t layer) {
  const fb_graph* graph = &b->model->layers[layer];
  if (contacts->ceiling.mask != 0) {
    contacts->scale = 1;
    return fb_arc_table_build(b->context, graph, contacts->ceiling.value,
                              &contacts->arcs);
  }
  if (b->plain[layer].graph.start == NULL) {
    FB_TRY(fb_arc_table_build(b->context, graph, NULL, &b->plain[layer]));
  }
  contacts->scale = fb_rate_at(contacts->ceiling, 0);
  contacts->arcs = b->plain[layer];
  return FB_OK;
}

static fb_status add_contacts(const builder* b, fb_activity* activity,
                              int32_t inducer, int32_t layer) {
  const fb_model* model = b->model;
  bool induces = false;
  int32_t mask = 0;
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (!t->induced || t->layer != layer || !t->by[inducer]) continue;
    induces = true;
    mask |= t->rate.mask;
  }
  if (!induces) return FB_OK;

  fb_contacts* contacts = &activity->contacts[activity->contact_count++];
  contacts->answers = FB_NEW(b->context->arena, fb_moves, model->state_count);
  if (contacts->answers == NULL) return FB_NO_MEMORY;
  for (int32_t s = 0; s < model->state_count; ++s) {
    contacts->answers[s] = list_moves(b, s, layer, inducer);
  }
  FB_TRY(set_ceiling(b, contacts, mask));
  return set_arcs(b, contacts, layer);
}

static fb_status describe_state(const builder* b, fb_activity* activity,
                                int32_t state) {
  fb_arena* arena = b->context->arena;
  activity->spontaneous = list_moves(b, state, -1, 0);
  activity->contacts = FB_NEW(arena, fb_contacts, b->model->layer_count);
  FB_TRY(fb_arena_status(arena));
  for (int32_t layer = 0; layer < b->model->layer_count; ++layer) {
    FB_TRY(add_contacts(b, activity, state, layer));
  }
  if (activity->spontaneous.count + activity->contact_count > 0) {
    activity->group = FB_NEW(arena, uint16_t, b->model->n);
  }
  return fb_arena_status(arena);
}

static double vertex_rate(const fb_activity* activity, int32_t v) {
  double rate = total_rate(&activity->spontaneous, v);
  for (int32_t i = 0; i < activity->contact_count; ++i) {
    const fb_contacts* contacts = &activity->contacts[i];
    rate += contacts->scale * fb_arc_table_total(&contacts->arcs, v);
  }
  return rate;
}

// Zero alone gets octave 0.
static uint16_t octave_of(double rate) {
  uint64_t bits;
  memcpy(&bits, &rate, sizeof(bits));
  return rate > 0 ? (uint16_t)((bits >> 52) + 1) : 0;
}

// Files each vertex by octave, then numbers the octaves that are in use.
static fb_status form_groups(const builder* b, fb_activities* a) {
  const fb_model* model = b->model;
  for (int32_t s = 0; s < model->state_count; ++s) {
    FB_TRY(fb_check_in(b->context));
    const fb_activity* activity = &a->of_state[s];
    for (int32_t v = 0; activity->group != NULL && v < model->n; ++v) {
      const double rate = vertex_rate(activity, v);
      if (!(rate * model->n < DBL_MAX / 4)) return FB_OVERFLOW;
      const uint16_t octave = activity->group[v] = octave_of(rate);
      a->group_bound[octave] = fmax(a->group_bound[octave], rate);
      ++a->group_capacity[octave];
    }
  }

  uint16_t number[OCTAVES] = {0};
  a->group_count = 1;
  for (int32_t octave = 1; octave < OCTAVES; ++octave) {
    if (a->group_capacity[octave] == 0) continue;
    const int32_t group = a->group_count++;
    number[octave] = (uint16_t)group;
    a->group_bound[group] = a->group_bound[octave];
    a->group_capacity[group] = a->group_capacity[octave];
  }
  for (int32_t s = 0; s < model->state_count; ++s) {
    uint16_t* group = a->of_state[s].group;
    for (int32_t v = 0; group != NULL && v < model->n; ++v) {
      group[v] = number[group[v]];
    }
  }
  return FB_OK;
}

fb_status fb_activities_build(const fb_context* context, const fb_model* model,
                              fb_activities* activities) {
  fb_arena* arena = context->arena;
  const builder b = {context, model,
                     FB_NEW(arena, fb_arc_table, model->layer_count)};
  activities->of_state = FB_NEW(arena, fb_activity, model->state_count);
  activities->group_bound = FB_NEW(arena, double, OCTAVES);
  activities->group_capacity = FB_NEW(arena, int64_t, OCTAVES);
  FB_TRY(fb_arena_status(arena));
  for (int32_t s = 0; s < model->state_count; ++s) {
    FB_TRY(describe_state(&b, &activities->of_state[s], s));
  }
  return form_groups(&b, activities);
}
