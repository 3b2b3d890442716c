// Wiring to given degrees. A stub is one end of an edge to be: a vertex appears
// in a list of stubs once for each edge that it needs.

#ifndef FIREBREAK_GENERATE_STUBS_H
#define FIREBREAK_GENERATE_STUBS_H

#include "generate/edge-list.h"

typedef struct {
  fb_random* random;
  fb_edge_list* edges;
  fb_edge_set present;
  const int32_t* group;  // if not NULL, edges join different groups only
} fb_wiring;

// Pairs stubs at random into new edges, with no self-loop or repeat. The stubs
// that find no partner are left at the front, and `count` becomes their number.
fb_status fb_pair_stubs(const fb_context* context, fb_wiring* wiring,
                        int32_t* stubs, int32_t* count);

#endif
