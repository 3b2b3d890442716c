// A graph with its ties numbered. A tie is an edge of the tidied graph, so both
// arcs of an undirected one share a number. Densities are arrays over ties, and
// walks are lists of them.

#ifndef FIREBREAK_MODULUS_WALK_TIES_H
#define FIREBREAK_MODULUS_WALK_TIES_H

#include "core/graph.h"

typedef struct {
  fb_graph graph;
  const int32_t* tie;  // by arc
} fb_arcs;

typedef struct {
  int32_t n;
  int32_t m;
  bool directed;
  fb_arcs out;
  fb_arcs in;
  const int32_t* tail;
  const int32_t* head;
  const double* strength;
} fb_ties;

fb_status fb_ties_build(const fb_context* context, const fb_graph* graph,
                        fb_ties* ties);

// The same ties under the same numbers, with vertex v renamed label[v].
fb_status fb_ties_relabel(const fb_context* context, const fb_ties* ties,
                          const int32_t* label, fb_ties* relabelled);

// The tie from `tail` to `head`, or -1.
int32_t fb_ties_find(const fb_ties* ties, int32_t tail, int32_t head);

// Raises each density to the rise in potential along its tie, so that no walk
// is shorter than the rise between its ends.
void fb_ties_cover_rises(const fb_ties* ties, const double* potential,
                         double* density);

#endif
