// The members of k-neighbourhoods (Benning 2022, section 3.2.1), by a search
// from each source. O(arcs in the ball + members log members) for each.

#include "centrality/neighborhoods.h"

#include <stdlib.h>

#include "centrality/egonet.h"

// A ball with this share of the graph is quicker to sort by a pass over the
// ids.
static const double LARGE_SHARE = 1.0 / 32;

typedef struct {
  const fb_graph* graph;
  const fb_layer_query* query;
  const int32_t* first_row;
  int32_t* member;
  int32_t* distance;
} task;

typedef struct {
  fb_egonet ball;
  int32_t* distance;  // by vertex
  int32_t* filled;    // by distance
} workspace;

static void* new_workspace(fb_context* worker, void* data) {
  const int32_t n = ((const task*)data)->graph->n;
  workspace* w = FB_NEW(worker->arena, workspace, 1);
  if (w == NULL) return NULL;
  w->ball = fb_egonet_new(worker->arena, ((const task*)data)->graph);
  w->distance = FB_NEW(worker->arena, int32_t, n);
  w->filled = FB_NEW(worker->arena, int32_t, n);
  return w;
}

static int compare_ids(const void* a, const void* b) {
  return *(const int32_t*)a - *(const int32_t*)b;
}

static void sort_layers(workspace* w, int32_t n) {
  fb_egonet* ball = &w->ball;
  if (ball->size < LARGE_SHARE * n) {
    for (int32_t d = 1; d <= ball->radius; ++d) {
      const size_t size = (size_t)(ball->first[d + 1] - ball->first[d]);
      qsort(ball->member + ball->first[d], size, sizeof(int32_t), compare_ids);
    }
    return;
  }
  for (int32_t d = 0; d <= ball->radius; ++d) w->filled[d] = ball->first[d];
  for (int32_t v = 0; v < n; ++v) {
    if (ball->place[v] < ball->size)
      ball->member[w->filled[w->distance[v]]++] = v;
  }
}

static fb_status list_members(fb_context* worker, void* data, void* scratch,
                              int64_t item) {
  const task* t = data;
  workspace* w = scratch;
  const fb_egonet* ball = &w->ball;
  FB_TRY(fb_egonet_search(worker, &w->ball, t->query->sources[item],
                          t->query->depth));
  const int32_t row = t->first_row[item];
  for (int32_t d = 0; d <= ball->radius; ++d) {
    for (int32_t i = ball->first[d]; i < ball->first[d + 1]; ++i) {
      t->distance[row + i] = w->distance[ball->member[i]] = d;
    }
  }
  sort_layers(w, t->graph->n);
  for (int32_t i = 0; i < ball->size; ++i) {
    t->member[row + i] = ball->member[i];
  }
  return FB_OK;
}

fb_status fb_neighborhoods(const fb_context* context, const fb_graph* graph,
                           const fb_layer_query* query,
                           const int32_t* first_row, int32_t* member,
                           int32_t* distance) {
  task t = {.graph = graph, .query = query, .first_row = first_row};
  t.member = member;
  t.distance = distance;
  return fb_parallel_for(context, &(fb_loop){.size = query->count,
                                             .grain = 64,
                                             .data = &t,
                                             .setup = new_workspace,
                                             .work = list_members});
}
