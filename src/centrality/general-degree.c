// General degree (Shakeri et al., equation 8). The term for shell i keeps the
// arcs on a shortest path from the ego to that shell, adds their strengths
// within each step, and puts the steps in series.
//
// A vertex is on such a path exactly when its deepest descendant in the search
// reaches shell i, so one backward pass gives every term. O(arcs in the ball +
// order^2) for each ego.

#include "centrality/general-degree.h"

typedef struct {
  const fb_graph* graph;
  int32_t order;
  const int32_t* egos;
  double* score;
} task;

typedef struct {
  int32_t* queue;
  int32_t* level;      // distance + 1, or 0 outside the ball
  int32_t* deepest;    // the last level that a vertex's descendants reach
  double* ending_at;   // by level: strength of this step's arcs that end there
  double* resistance;  // by level: of the steps so far, in series
} ball;

static void* new_ball(fb_context* worker, void* data) {
  const size_t size = (size_t)((const task*)data)->graph->n + 2;
  ball* b = FB_NEW(worker->arena, ball, 1);
  if (b == NULL) return NULL;
  b->queue = FB_NEW(worker->arena, int32_t, size);
  b->level = FB_NEW(worker->arena, int32_t, size);
  b->deepest = FB_NEW(worker->arena, int32_t, size);
  b->ending_at = FB_NEW(worker->arena, double, size);
  b->resistance = FB_NEW(worker->arena, double, size);
  return b;
}

static int32_t search(const task* t, ball* b, int32_t ego) {
  const fb_graph* g = t->graph;
  int32_t size = 0;
  b->queue[size++] = ego;
  b->level[ego] = b->deepest[ego] = 1;
  for (int32_t i = 0; i < size && b->level[b->queue[i]] <= t->order; ++i) {
    const int32_t v = b->queue[i];
    for (int32_t arc = g->start[v]; arc < g->start[v + 1]; ++arc) {
      const int32_t u = g->head[arc];
      if (b->level[u] != 0) continue;
      b->level[u] = b->deepest[u] = b->level[v] + 1;
      b->queue[size++] = u;
    }
  }
  return size;
}

static void gather_children(const fb_graph* g, ball* b, int32_t v) {
  for (int32_t arc = g->start[v]; arc < g->start[v + 1]; ++arc) {
    const int32_t u = g->head[arc];
    if (b->level[u] != b->level[v] + 1) continue;
    b->ending_at[b->deepest[u]] += fb_arc_weight(g, arc);
    if (b->deepest[u] > b->deepest[v]) b->deepest[v] = b->deepest[u];
  }
}

static fb_status score_ego(fb_context* worker, void* data, void* scratch,
                           int64_t item) {
  const task* t = data;
  ball* b = scratch;
  const int32_t size = search(t, b, t->egos[item]);
  const int32_t last = b->level[b->queue[size - 1]];

  int32_t i = size - 1;
  while (i >= 0 && b->level[b->queue[i]] == last) --i;
  for (int32_t level = last - 1; level >= 1; --level) {
    if (level % 256 == 0) FB_TRY(fb_check_in(worker));
    for (; i >= 0 && b->level[b->queue[i]] == level; --i) {
      gather_children(t->graph, b, b->queue[i]);
    }
    double strength = 0;
    for (int32_t shell = last; shell > level; --shell) {
      strength += b->ending_at[shell];
      b->ending_at[shell] = 0;
      b->resistance[shell] += 1 / strength;
    }
  }

  t->score[item] = 0;
  for (int32_t shell = 2; shell <= last; ++shell) {
    t->score[item] += 1 / b->resistance[shell];
    b->resistance[shell] = 0;
  }
  for (i = 0; i < size; ++i) b->level[b->queue[i]] = 0;
  return FB_OK;
}

fb_status fb_general_degree(const fb_context* context, const fb_graph* graph,
                            int32_t order, const int32_t* egos, int64_t count,
                            double* score) {
  task t = {.graph = graph, .order = order, .egos = egos};
  t.score = score;
  return fb_parallel_for(context, &(fb_loop){.size = count,
                                             .grain = 4,
                                             .data = &t,
                                             .setup = new_ball,
                                             .work = score_ego});
}
