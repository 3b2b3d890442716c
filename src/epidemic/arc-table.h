// Draws an arc of a vertex in proportion to its weight, in constant time.

#ifndef FIREBREAK_EPIDEMIC_ARC_TABLE_H
#define FIREBREAK_EPIDEMIC_ARC_TABLE_H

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

// The head that a point, uniform from 0 to the vertex's degree, selects.
static inline int32_t fb_alias_head(const fb_alias* row, double point) {
  const int32_t arc = (int32_t)point;
  return row[arc].head[point - arc >= row[arc].keep];
}

#endif
