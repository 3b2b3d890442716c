#ifndef FIREBREAK_CENTRALITY_NEIGHBORHOODS_H
#define FIREBREAK_CENTRALITY_NEIGHBORHOODS_H

#include "centrality/layers.h"

// Lists the vertices within the query's depth of each source, by distance and
// then by id. Those of source i go in rows first_row[i] onwards, for which
// fb_layers() gives the room needed.
fb_status fb_neighborhoods(const fb_context* context, const fb_graph* graph,
                           const fb_layer_query* query,
                           const int32_t* first_row, int32_t* member,
                           int32_t* distance);

#endif
