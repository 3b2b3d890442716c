#include "spread/population.h"

#include "spread/transmission.h"

fb_status fb_population_prepare(const fb_context* context, fb_population* p) {
  const fb_model* model = p->model;
  int32_t* routes = FB_NEW(context->arena, int32_t, model->contagions.count);
  if (routes == NULL) return FB_NO_MEMORY;
  p->routes = (fb_transition_list){routes, 0};
  for (int32_t i = 0; i < model->contagions.count; ++i) {
    const fb_transition* t = fb_listed(model, model->contagions, i);
    bool takes_some = false;
    for (int32_t g = 0; g < p->group_count; ++g) {
      takes_some |= fb_route_takes(t, p->groups[g].state);
    }
    if (!takes_some) continue;
    routes[p->routes.count++] = model->contagions.index[i];
    p->is_timed |= fb_route_log(model, t) != NULL;
  }
  p->route_count = fb_route_count(model, p->routes);
  for (int32_t g = 0; g < p->group_count; ++g) {
    for (int32_t v = 0; v < model->n; ++v) {
      p->first_case_weight += fb_first_case_weight(&p->groups[g], v);
    }
  }
  return fb_twin_arcs(context, &p->ties, &p->twin);
}

fb_entry fb_first_entry(const fb_population* p) {
  const fb_model* model = p->model;
  if (model->can_infect[p->first_state] || p->routes.count == 0) {
    return (fb_entry){.state = p->first_state};
  }
  return (fb_entry){.route = fb_listed(model, p->routes, 0)};
}

// Whether the arc can transmit within a strong component. On a log, every tie
// is assumed to have a contact.
static bool is_open(const fb_population* p, int32_t tail, int32_t arc) {
  const int32_t head = p->ties.head[arc];
  if (p->component != NULL && p->component[tail] != p->component[head]) {
    return false;
  }
  for (int32_t i = 0; i < p->route_count; ++i) {
    const fb_transition* route = fb_route_at(p->model, p->routes, i);
    if (fb_route_rate(p->model, route, head) == 0) continue;
    if (fb_route_log(p->model, route) == NULL &&
        fb_route_strength(p->model, route, &p->ties, tail, arc) == 0) {
      continue;
    }
    for (int32_t g = 0; g < p->group_count; ++g) {
      if (fb_can_catch(&p->groups[g], route, head)) return true;
    }
  }
  return false;
}

typedef struct {
  const fb_population* population;
  bool* open;
  int32_t* in;  // by vertex: its open arcs
  int32_t* out;
  bool* is_pending;
  int32_t* pending;  // a stack of vertices whose arcs may have to close
  int32_t pending_count;
} peeling;

static void look_again(peeling* s, int32_t v) {
  if (s->is_pending[v]) return;
  s->is_pending[v] = true;
  s->pending[s->pending_count++] = v;
}

static void close_arc(peeling* s, int32_t tail, int32_t head, int32_t arc) {
  s->open[arc] = false;
  if (--s->out[tail] <= 1) look_again(s, tail);
  if (--s->in[head] <= 1) look_again(s, head);
}

// Closes an arc out of v if infection can reach v only along the arc back, and
// likewise an arc into v if it can leave only that way.
static void peel(peeling* s, int32_t v) {
  if (s->in[v] > 1 && s->out[v] > 1) return;
  const fb_graph* ties = &s->population->ties;
  for (int32_t arc = ties->start[v]; arc < ties->start[v + 1]; ++arc) {
    const int32_t back = s->population->twin[arc], other = ties->head[arc];
    if (s->open[arc] && s->in[v] == s->open[back]) close_arc(s, v, other, arc);
    if (s->open[back] && s->out[v] == s->open[arc]) {
      close_arc(s, other, v, back);
    }
  }
}

fb_status fb_circulating_arcs(const fb_context* context, const fb_population* p,
                              const bool** circulates) {
  const fb_graph* ties = &p->ties;
  fb_arena* arena = context->arena;
  peeling s = {.population = p,
               .open = FB_NEW(arena, bool, fb_arc_count(ties)),
               .in = FB_NEW(arena, int32_t, ties->n),
               .out = FB_NEW(arena, int32_t, ties->n),
               .is_pending = FB_NEW(arena, bool, ties->n),
               .pending = FB_NEW(arena, int32_t, ties->n)};
  FB_TRY(fb_arena_status(arena));

  for (int32_t v = 0; v < ties->n; ++v) {
    FB_TRY(fb_check_in_at(context, v));
    for (int32_t arc = ties->start[v]; arc < ties->start[v + 1]; ++arc) {
      s.open[arc] = is_open(p, v, arc);
      s.out[v] += s.open[arc];
      s.in[ties->head[arc]] += s.open[arc];
    }
    look_again(&s, v);
  }
  while (s.pending_count > 0) {
    const int32_t v = s.pending[--s.pending_count];
    s.is_pending[v] = false;
    peel(&s, v);
  }
  *circulates = s.open;
  return FB_OK;
}
