#ifndef FIREBREAK_CENTRALITY_GENERAL_DEGREE_H
#define FIREBREAK_CENTRALITY_GENERAL_DEGREE_H

#include "centrality/egonet.h"

// The terms of one ego's general degree, and the room to work them out.
typedef struct {
  int32_t shells;
  double* term;       // by shell, from 1
  int32_t* deepest;   // by member: the last shell that its descendants reach
  double* ending_at;  // by shell: the strength of a step's arcs that end there
} fb_degree_terms;

// Failure shows in the arena.
fb_degree_terms fb_degree_terms_new(fb_arena* arena, const fb_graph* graph);

fb_status fb_degree_terms_find(const fb_context* context, fb_egonet* ball,
                               int32_t ego, int32_t order,
                               fb_degree_terms* terms);

fb_status fb_general_degree(const fb_context* context, const fb_graph* graph,
                            int32_t order, const int32_t* egos, int64_t count,
                            double* score);

#endif
