// Draws an arc of a vertex in proportion to its weight, in constant time.

#ifndef FIREBREAK_EPIDEMIC_ARC_TABLE_H
#define FIREBREAK_EPIDEMIC_ARC_TABLE_H

#include "core/random.h"
#include "epidemic/model.h"

typedef struct {
  double keep;
  int32_t head[2];  // its own, and its alias
} fb_alias;

// Both arrays are NULL when all arcs weigh 1.
typedef struct {
  fb_graph graph;
  const double* total;
  const fb_alias* alias;
} fb_arc_table;

// An arc weighs its strength, times `factor` at its head unless that is NULL.
fb_status fb_arc_table_build(const fb_context* context, const fb_graph* graph,
                             const double* factor, fb_arc_table* table);

static inline double fb_arc_table_total(const fb_arc_table* table, int32_t v) {
  return table->total != NULL ? table->total[v] : fb_degree(&table->graph, v);
}

// Returns the arc's head.
static inline int32_t fb_arc_table_draw(const fb_arc_table* table, int32_t v,
                                        fb_random* random) {
  const int32_t arc = table->graph.start[v] +
                      fb_random_below(random, fb_degree(&table->graph, v));
  if (table->alias == NULL) return table->graph.head[arc];
  const fb_alias* alias = &table->alias[arc];
  return alias->head[fb_random_uniform(random) >= alias->keep];
}

#endif
