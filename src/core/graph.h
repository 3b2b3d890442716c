// The one graph: compressed sparse rows. Building it drops self-loops and ties
// of strength zero, adds parallel edges together and sorts each row, so no
// kernel meets an odd graph or depends on the order of the edges.

#ifndef FIREBREAK_CORE_GRAPH_H
#define FIREBREAK_CORE_GRAPH_H

#include "core/parallel.h"

// Edges as igraph hands them over: ids from 1, in doubles.
typedef struct {
  int32_t n;
  int64_t m;
  const double* from;
  const double* to;
  const double* weight;  // NULL when all are 1
  bool directed;
} fb_edges;

// The arcs of v are start[v], ..., start[v + 1] - 1; ids count from 0. An
// undirected edge is an arc each way. head[0] can be read even without arcs.
typedef struct {
  int32_t n;
  const int32_t* start;
  const int32_t* head;
  const double* weight;  // NULL when all are 1; unweighted, the multiplicity
  bool directed;
} fb_graph;

// O(n + m), in the context's arena.
fb_status fb_graph_build(const fb_context* context, const fb_edges* edges,
                         fb_graph* graph);

// Every arc turned round. An undirected graph shares its arrays with its
// reverse.
fb_status fb_graph_reverse(const fb_context* context, const fb_graph* graph,
                           fb_graph* reverse);

// The arc from `tail` to `head`, or -1. O(log degree).
int32_t fb_graph_find_arc(const fb_graph* graph, int32_t tail, int32_t head);

static inline int32_t fb_arc_count(const fb_graph* graph) {
  return graph->start[graph->n];
}

static inline int32_t fb_degree(const fb_graph* graph, int32_t v) {
  return graph->start[v + 1] - graph->start[v];
}

static inline double fb_arc_weight(const fb_graph* graph, int32_t arc) {
  return graph->weight != NULL ? graph->weight[arc] : 1;
}

double fb_strength(const fb_graph* graph, int32_t v);

#endif
