#ifndef FIREBREAK_CENTRALITY_GENERAL_DEGREE_H
#define FIREBREAK_CENTRALITY_GENERAL_DEGREE_H

#include "core/graph.h"

fb_status fb_general_degree(const fb_context* context, const fb_graph* graph,
                            int32_t order, const int32_t* egos, int64_t count,
                            double* score);

#endif
