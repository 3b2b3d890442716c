#include "modulus/walk-ties.h"

#include <math.h>

// Completes ties that have their ends, given the graph that those ends make.
static fb_status number_arcs(const fb_context* context, const fb_graph* graph,
                             fb_ties* ties) {
  fb_graph reverse;
  FB_TRY(fb_graph_reverse(context, graph, &reverse));
  const int32_t arcs = fb_arc_count(graph);
  int32_t* out = FB_NEW(context->arena, int32_t, arcs);
  int32_t* in = graph->directed ? FB_NEW(context->arena, int32_t, arcs) : out;
  FB_TRY(fb_arena_status(context->arena));
  for (int32_t e = 0; e < ties->m; ++e) {
    if (e % 65536 == 0) FB_TRY(fb_check_in(context));
    out[fb_graph_find_arc(graph, ties->tail[e], ties->head[e])] = e;
    in[fb_graph_find_arc(&reverse, ties->head[e], ties->tail[e])] = e;
  }
  ties->out = (fb_arcs){*graph, out};
  ties->in = (fb_arcs){reverse, in};
  return FB_OK;
}

fb_status fb_ties_build(const fb_context* context, const fb_graph* graph,
                        fb_ties* ties) {
  const int32_t m = fb_arc_count(graph) / (graph->directed ? 1 : 2);
  int32_t* tail = FB_NEW(context->arena, int32_t, m);
  int32_t* head = FB_NEW(context->arena, int32_t, m);
  double* strength = FB_NEW(context->arena, double, m);
  FB_TRY(fb_arena_status(context->arena));

  int32_t e = 0;
  for (int32_t v = 0; v < graph->n; ++v) {
    for (int32_t arc = graph->start[v]; arc < graph->start[v + 1]; ++arc) {
      if (!graph->directed && graph->head[arc] < v) continue;
      tail[e] = v;
      head[e] = graph->head[arc];
      strength[e++] = fb_arc_weight(graph, arc);
    }
  }
  *ties = (fb_ties){.n = graph->n,
                    .m = m,
                    .directed = graph->directed,
                    .tail = tail,
                    .head = head,
                    .strength = strength};
  return number_arcs(context, graph, ties);
}

fb_status fb_ties_relabel(const fb_context* context, const fb_ties* ties,
                          const int32_t* label, fb_ties* relabelled) {
  int32_t* tail = FB_NEW(context->arena, int32_t, ties->m);
  int32_t* head = FB_NEW(context->arena, int32_t, ties->m);
  double* from = FB_NEW(context->arena, double, ties->m);
  double* to = FB_NEW(context->arena, double, ties->m);
  FB_TRY(fb_arena_status(context->arena));
  for (int32_t e = 0; e < ties->m; ++e) {
    tail[e] = label[ties->tail[e]];
    head[e] = label[ties->head[e]];
    from[e] = tail[e] + 1;
    to[e] = head[e] + 1;
  }

  const fb_edges edges = {ties->n, ties->m, from, to, NULL, ties->directed};
  fb_graph graph;
  FB_TRY(fb_graph_build(context, &edges, &graph));
  fb_free(context->arena, from);
  fb_free(context->arena, to);
  *relabelled = *ties;
  relabelled->tail = tail;
  relabelled->head = head;
  return number_arcs(context, &graph, relabelled);
}

int32_t fb_ties_find(const fb_ties* ties, int32_t tail, int32_t head) {
  const int32_t arc = fb_graph_find_arc(&ties->out.graph, tail, head);
  return arc < 0 ? -1 : ties->out.tie[arc];
}

void fb_ties_cover_rises(const fb_ties* ties, const double* potential,
                         double* density) {
  for (int32_t e = 0; e < ties->m; ++e) {
    const double rise = potential[ties->head[e]] - potential[ties->tail[e]];
    density[e] = fmax(density[e], ties->directed ? rise : fabs(rise));
  }
}
