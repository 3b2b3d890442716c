// General degree (Shakeri et al., equation 8). The term for shell i keeps the
// arcs on a shortest path from the ego to that shell, adds their strengths
// within each step, and puts the steps in series.
//
// A vertex is on such a path exactly when its deepest descendant in the search
// reaches shell i, so one backward pass gives every term. O(arcs in the ball +
// order^2) for each ego.

#include "centrality/general-degree.h"

fb_degree_terms fb_degree_terms_new(fb_arena* arena, const fb_graph* graph) {
  const size_t room = (size_t)graph->n + 2;
  fb_degree_terms terms = {0};
  terms.term = FB_NEW(arena, double, room);
  terms.deepest = FB_NEW(arena, int32_t, room);
  terms.ending_at = FB_NEW(arena, double, room);
  return terms;
}

// The step out of the ball. Returns its strength.
static double gather_outflow(const fb_egonet* ball, fb_degree_terms* terms) {
  double strength = 0;
  for (int32_t i = ball->first[ball->radius]; i < ball->size; ++i) {
    const double outflow = fb_egonet_outflow(ball, i);
    terms->deepest[i] = ball->radius + (outflow > 0);
    strength += outflow;
  }
  return strength;
}

// The step from an inner shell to the next.
static void gather_children(const fb_egonet* ball, int32_t shell,
                            fb_degree_terms* terms) {
  const fb_graph* g = ball->graph;
  const int32_t first_child = ball->first[shell + 1];
  for (int32_t i = ball->first[shell]; i < first_child; ++i) {
    const int32_t v = ball->member[i];
    int32_t deepest = shell;
    for (int32_t arc = g->start[v]; arc < g->start[v + 1]; ++arc) {
      const int32_t child = ball->place[g->head[arc]];
      if (child < first_child) continue;
      const int32_t reach = terms->deepest[child];
      terms->ending_at[reach] += fb_arc_weight(g, arc);
      if (reach > deepest) deepest = reach;
    }
    terms->deepest[i] = deepest;
  }
}

// Adds the step out of `shell` to the resistance of every later one.
static void add_in_series(int32_t shell, fb_degree_terms* terms) {
  double strength = 0;
  terms->term[shell + 1] = 0;
  for (int32_t later = terms->shells; later > shell; --later) {
    strength += terms->ending_at[later];
    terms->ending_at[later] = 0;
    terms->term[later] += 1 / strength;
  }
}

fb_status fb_degree_terms_find(const fb_context* context, fb_egonet* ball,
                               int32_t ego, int32_t order,
                               fb_degree_terms* terms) {
  fb_egonet_centre(ball, ego);
  fb_egonet_grow_to(ball, order - 1);
  const double outflow = gather_outflow(ball, terms);
  terms->shells = ball->radius + (outflow > 0);
  terms->ending_at[ball->radius + 1] = outflow;
  add_in_series(ball->radius, terms);

  for (int32_t shell = ball->radius - 1; shell >= 0; --shell) {
    if (shell % 256 == 255) FB_TRY(fb_check_in(context));
    gather_children(ball, shell, terms);
    add_in_series(shell, terms);
  }
  for (int32_t k = 1; k <= terms->shells; ++k) {
    terms->term[k] = 1 / terms->term[k];
  }
  return FB_OK;
}

typedef struct {
  const fb_graph* graph;
  int32_t order;
  const int32_t* egos;
  double* score;
} task;

typedef struct {
  fb_egonet ball;
  fb_degree_terms terms;
} workspace;

static void* new_workspace(fb_context* worker, void* data) {
  const task* t = data;
  workspace* w = FB_NEW(worker->arena, workspace, 1);
  if (w == NULL) return NULL;
  w->ball = fb_egonet_new(worker->arena, t->graph);
  w->terms = fb_degree_terms_new(worker->arena, t->graph);
  return w;
}

static fb_status score_ego(fb_context* worker, void* data, void* scratch,
                           int64_t item) {
  const task* t = data;
  workspace* w = scratch;
  FB_TRY(fb_degree_terms_find(worker, &w->ball, t->egos[item], t->order,
                              &w->terms));
  double score = 0;
  for (int32_t k = 1; k <= w->terms.shells; ++k) score += w->terms.term[k];
  t->score[item] = score;
  return FB_OK;
}

fb_status fb_general_degree(const fb_context* context, const fb_graph* graph,
                            int32_t order, const int32_t* egos, int64_t count,
                            double* score) {
  task t = {.graph = graph, .order = order, .egos = egos};
  t.score = score;
  return fb_parallel_for(context, &(fb_loop){.size = count,
                                             .grain = 16,
                                             .data = &t,
                                             .setup = new_workspace,
                                             .work = score_ego});
}
