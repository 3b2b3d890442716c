// Sources that lie close together reach a vertex at nearly the same distance,
// so a sweep visits it only a few times for all of them. Clusters are grown
// breadth first, each size within the next larger, which also keeps neighbours
// close in memory. O(n + m).

#include "centrality/layout.h"

#include <string.h>

enum {
  // Clusters are cut from regions of this many vertices, which is few enough
  // that their order within a region hardly matters to the cache.
  REGION = 512,
  MOST_STEPS = 32  // longer rows count as equal
};

typedef struct {
  const fb_graph* graph;
  int32_t* order;
  int32_t count;
  int32_t limit;    // the count at which the current cluster is full
  bool* taken;      // by vertex
  int32_t* cursor;  // by vertex: its first arc that may lead to a free vertex
} clustering;

static inline void take(clustering* c, int32_t v) {
  c->order[c->count] = v;
  c->count += !c->taken[v];
  c->taken[v] = true;
}

static void take_neighbours(clustering* c, int32_t v) {
  const fb_graph* g = c->graph;
  int32_t arc = c->cursor[v];
  while (arc < g->start[v + 1] && c->count < c->limit) take(c, g->head[arc++]);
  c->cursor[v] = arc;
}

static void take_second_neighbours(clustering* c, int32_t v) {
  const fb_graph* g = c->graph;
  for (int32_t arc = g->start[v]; arc < g->start[v + 1]; ++arc) {
    take_neighbours(c, g->head[arc]);
  }
}

// Replaces `order` with clusters of `size`, seeded in the old order. A cluster
// with no free neighbours tries those two steps away, before any other.
static fb_status regroup(const fb_context* context, clustering* c,
                         int32_t* seeds, int32_t size) {
  const int32_t n = c->graph->n;
  memcpy(seeds, c->order, (size_t)n * sizeof(int32_t));
  memcpy(c->cursor, c->graph->start, (size_t)n * sizeof(int32_t));
  memset(c->taken, 0, (size_t)n * sizeof(bool));
  for (c->count = 0; c->count < n;) {
    c->limit = size < n - c->count ? c->count + size : n;
    for (int32_t near = c->count, far = c->count; c->count < c->limit;) {
      if (near < c->count) {
        if (near % 4096 == 0) FB_TRY(fb_check_in(context));
        take_neighbours(c, c->order[near++]);
      } else if (far < c->count) {
        take_second_neighbours(c, c->order[far++]);
      } else {
        take(c, *seeds++);
      }
    }
  }
  return FB_OK;
}

static fb_status order_vertices(const fb_context* context,
                                const fb_graph* graph, int32_t cluster,
                                int32_t* order) {
  clustering c = {.graph = graph, .order = order};
  c.taken = FB_NEW(context->arena, bool, graph->n);
  c.cursor = FB_NEW(context->arena, int32_t, graph->n);
  int32_t* seeds = FB_NEW(context->arena, int32_t, graph->n);
  FB_TRY(fb_arena_status(context->arena));

  for (int32_t v = 0; v < graph->n; ++v) order[v] = v;
  FB_TRY(regroup(context, &c, seeds, graph->n));
  if (cluster < REGION) FB_TRY(regroup(context, &c, seeds, REGION));
  FB_TRY(regroup(context, &c, seeds, cluster));

  fb_free(context->arena, c.taken);
  fb_free(context->arena, c.cursor);
  fb_free(context->arena, seeds);
  return FB_OK;
}

static int row_steps(const fb_graph* graph, int32_t v) {
  const int32_t steps = (fb_degree(graph, v) + FB_ROW_STEP - 1) / FB_ROW_STEP;
  return steps < MOST_STEPS ? steps : MOST_STEPS;
}

// A loop over rows is quicker when the processor can foresee where each ends.
static void sort_by_degree(const fb_graph* graph, const int32_t* from,
                           int32_t count, int32_t* to) {
  int32_t next[MOST_STEPS + 2] = {0};
  for (int32_t i = 0; i < count; ++i) ++next[row_steps(graph, from[i]) + 1];
  for (int steps = 0; steps < MOST_STEPS; ++steps)
    next[steps + 1] += next[steps];
  for (int32_t i = 0; i < count; ++i) {
    to[next[row_steps(graph, from[i])]++] = from[i];
  }
}

static fb_status size_rows(const fb_graph* graph, const int32_t* vertex,
                           int32_t* start) {
  for (int32_t i = 0; i < graph->n; ++i) {
    const int64_t arcs = (int64_t)fb_strength(graph, vertex[i]);
    const int64_t steps = (arcs + FB_ROW_STEP - 1) / FB_ROW_STEP;
    const int64_t end = start[i] + steps * FB_ROW_STEP;
    if (end > INT32_MAX) return FB_TOO_MANY;
    start[i + 1] = (int32_t)end;
  }
  return FB_OK;
}

static fb_status renumber(const fb_context* context, const fb_graph* graph,
                          const int32_t* vertex, const int32_t* position,
                          fb_graph* result) {
  int32_t* start = FB_NEW(context->arena, int32_t, (size_t)graph->n + 1);
  if (start == NULL) return FB_NO_MEMORY;
  FB_TRY(size_rows(graph, vertex, start));
  int32_t* head =
      FB_NEW(context->arena, int32_t, (size_t)start[graph->n] + FB_ARCS_AHEAD);
  if (head == NULL) return FB_NO_MEMORY;

  for (int32_t i = 0; i < graph->n; ++i) {
    if (i % 4096 == 0) FB_TRY(fb_check_in(context));
    const int32_t v = vertex[i];
    int32_t slot = start[i];
    for (int32_t arc = graph->start[v]; arc < graph->start[v + 1]; ++arc) {
      int32_t copies = graph->weight != NULL ? (int32_t)graph->weight[arc] : 1;
      while (copies-- > 0) head[slot++] = position[graph->head[arc]];
    }
    while (slot < start[i + 1]) head[slot++] = i;
  }
  *result = (fb_graph){graph->n, start, head, NULL, graph->directed};
  return FB_OK;
}

fb_status fb_layout_build(const fb_context* context, const fb_graph* graph,
                          int32_t cluster, fb_layout* layout) {
  int32_t* vertex = FB_NEW(context->arena, int32_t, graph->n);
  int32_t* position = FB_NEW(context->arena, int32_t, graph->n);
  int32_t* tour = FB_NEW(context->arena, int32_t, graph->n);
  FB_TRY(fb_arena_status(context->arena));
  FB_TRY(order_vertices(context, graph, cluster, tour));
  for (int32_t first = 0, count; first < graph->n; first += count) {
    count = fb_batch_size(graph->n, first, REGION);
    sort_by_degree(graph, tour + first, count, vertex + first);
  }
  for (int32_t i = 0; i < graph->n; ++i) position[vertex[i]] = i;
  for (int32_t i = 0; i < graph->n; ++i) tour[i] = position[tour[i]];

  *layout = (fb_layout){.n = graph->n, .vertex = vertex, .tour = tour};
  FB_TRY(renumber(context, graph, vertex, position, &layout->out));
  layout->in = layout->out;
  if (graph->directed) {
    fb_graph reverse;
    FB_TRY(fb_graph_reverse(context, graph, &reverse));
    FB_TRY(renumber(context, &reverse, vertex, position, &layout->in));
  }
  fb_free(context->arena, position);
  return FB_OK;
}
