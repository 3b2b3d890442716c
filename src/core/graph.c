#include "core/graph.h"

#include <math.h>
#include <stdlib.h>

#include "core/order.h"

// A graph under construction. While it fills, start[v + 1] is where the next
// arc of v goes, which leaves `start` right when every row is full.
typedef struct {
  int32_t n;
  int32_t* start;
  int32_t* head;
  double* weight;
} rows;

static fb_graph as_graph(const rows* r, bool directed) {
  return (fb_graph){r->n, r->start, r->head, r->weight, directed};
}

// Expects the size of row v in start[v + 1].
static fb_status open_rows(fb_arena* arena, rows* r, bool weighted) {
  int32_t arcs = 0;
  for (int32_t v = 0; v < r->n; ++v) {
    const int32_t size = r->start[v + 1];
    r->start[v + 1] = arcs;
    arcs += size;
  }
  r->head = FB_NEW(arena, int32_t, (size_t)arcs + 1);
  r->weight = weighted ? FB_NEW(arena, double, arcs) : NULL;
  return fb_arena_status(arena);
}

static inline void add_arc(rows* r, int32_t tail, int32_t head, double weight) {
  const int32_t arc = r->start[tail + 1]++;
  r->head[arc] = head;
  if (r->weight != NULL) r->weight[arc] = weight;
}

static inline bool is_tie(const fb_edges* edges, int64_t e) {
  return edges->from[e] != edges->to[e] &&
         (edges->weight == NULL || edges->weight[e] > 0);
}

// Files each edge under its head, and under its tail too if undirected.
static fb_status file_backwards(const fb_context* context,
                                const fb_edges* edges, rows* r) {
  *r = (rows){.n = edges->n};
  r->start = FB_NEW(context->arena, int32_t, (size_t)edges->n + 1);
  if (r->start == NULL) return FB_NO_MEMORY;
  for (int64_t e = 0; e < edges->m; ++e) {
    if (!is_tie(edges, e)) continue;
    ++r->start[(int32_t)edges->to[e]];
    if (!edges->directed) ++r->start[(int32_t)edges->from[e]];
  }
  FB_TRY(open_rows(context->arena, r, edges->weight != NULL));

  for (int64_t e = 0; e < edges->m; ++e) {
    FB_TRY(fb_check_in_at(context, e));
    if (!is_tie(edges, e)) continue;
    const int32_t from = (int32_t)edges->from[e] - 1;
    const int32_t to = (int32_t)edges->to[e] - 1;
    const double weight = edges->weight != NULL ? edges->weight[e] : 1;
    add_arc(r, to, from, weight);
    if (!edges->directed) add_arc(r, from, to, weight);
  }
  return FB_OK;
}

// The rows come out sorted, whatever the order within the graph's.
static fb_status transpose(const fb_context* context, const fb_graph* graph,
                           rows* r) {
  *r = (rows){.n = graph->n};
  r->start = FB_NEW(context->arena, int32_t, (size_t)graph->n + 1);
  if (r->start == NULL) return FB_NO_MEMORY;
  const int32_t arcs = fb_arc_count(graph);
  for (int32_t arc = 0; arc < arcs; ++arc) ++r->start[graph->head[arc] + 1];
  FB_TRY(open_rows(context->arena, r, graph->weight != NULL));

  for (int32_t v = 0; v < graph->n; ++v) {
    FB_TRY(fb_check_in_at(context, v));
    for (int32_t arc = graph->start[v]; arc < graph->start[v + 1]; ++arc) {
      add_arc(r, graph->head[arc], v, fb_arc_weight(graph, arc));
    }
  }
  return FB_OK;
}

static bool rows_rise_strictly(const rows* r) {
  for (int32_t v = 0; v < r->n; ++v) {
    for (int32_t arc = r->start[v] + 1; arc < r->start[v + 1]; ++arc) {
      if (r->head[arc - 1] >= r->head[arc]) return false;
    }
  }
  return true;
}

// Sorting first keeps the rounding independent of the order of the edges.
static double sum_in_order(double* values, int32_t count) {
  if (count > 2)
    qsort(values, (size_t)count, sizeof(double), fb_compare_doubles);
  double sum = 0;
  for (int32_t i = 0; i < count; ++i) sum += values[i];
  return sum;
}

static fb_status merge_parallel_arcs(fb_arena* arena, rows* r) {
  const bool weighted = r->weight != NULL;
  if (!weighted) r->weight = FB_NEW(arena, double, r->start[r->n]);
  if (r->weight == NULL) return FB_NO_MEMORY;

  int32_t kept = 0;
  int32_t arc = 0;
  for (int32_t v = 0; v < r->n; ++v) {
    while (arc < r->start[v + 1]) {
      const int32_t first = arc;
      while (arc < r->start[v + 1] && r->head[arc] == r->head[first]) ++arc;
      r->head[kept] = r->head[first];
      r->weight[kept++] =
          weighted ? sum_in_order(r->weight + first, arc - first) : arc - first;
    }
    r->start[v + 1] = kept;
  }
  return FB_OK;
}

// Strengths that are all 1 give way to none, so that the same ties always make
// the same graph.
static fb_status settle_weights(fb_arena* arena, rows* r) {
  if (r->weight == NULL) return FB_OK;
  double total = 0;
  bool all_one = true;
  for (int32_t arc = 0; arc < r->start[r->n]; ++arc) {
    total += r->weight[arc];
    all_one = all_one && r->weight[arc] == 1;
  }
  if (all_one) {
    fb_free(arena, r->weight);
    r->weight = NULL;
  }
  return isfinite(total) ? FB_OK : FB_OVERFLOW;
}

fb_status fb_graph_build(const fb_context* context, const fb_edges* edges,
                         fb_graph* graph) {
  if (edges->m > (edges->directed ? INT32_MAX : INT32_MAX / 2)) {
    return FB_TOO_MANY;
  }
  rows r;
  FB_TRY(file_backwards(context, edges, &r));

  // Undirected edges that came in order are already what we want.
  if (edges->directed || !rows_rise_strictly(&r)) {
    const fb_graph backwards = as_graph(&r, edges->directed);
    FB_TRY(transpose(context, &backwards, &r));
    fb_free(context->arena, backwards.start);
    fb_free(context->arena, backwards.head);
    fb_free(context->arena, backwards.weight);
    if (!rows_rise_strictly(&r))
      FB_TRY(merge_parallel_arcs(context->arena, &r));
  }
  FB_TRY(settle_weights(context->arena, &r));
  *graph = as_graph(&r, edges->directed);
  return FB_OK;
}

fb_status fb_graph_reverse(const fb_context* context, const fb_graph* graph,
                           fb_graph* reverse) {
  if (!graph->directed) {
    *reverse = *graph;
    return FB_OK;
  }
  rows r;
  FB_TRY(transpose(context, graph, &r));
  *reverse = as_graph(&r, true);
  return FB_OK;
}

int32_t fb_graph_find_arc(const fb_graph* graph, int32_t tail, int32_t head) {
  int32_t low = graph->start[tail];
  int32_t high = graph->start[tail + 1];
  while (low < high) {
    const int32_t middle = low + (high - low) / 2;
    if (graph->head[middle] == head) return middle;
    if (graph->head[middle] < head) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return -1;
}

double fb_strength(const fb_graph* graph, int32_t v) {
  if (graph->weight == NULL) return fb_degree(graph, v);
  double sum = 0;
  for (int32_t arc = graph->start[v]; arc < graph->start[v + 1]; ++arc) {
    sum += graph->weight[arc];
  }
  return sum;
}
