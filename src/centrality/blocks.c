// A path between two biconnected blocks must pass through the cut vertices that
// lie between them, so betweenness can be found block by block, with each cut
// vertex standing in for all that lies behind it (Puzis et al. 2012). Blocks
// come from the low points of a depth-first search (Hopcroft and Tarjan 1973).
// O(n + m).

#include "centrality/blocks.h"

enum { NONE = -1 };

typedef struct {
  int32_t rank;  // in the search, from 1
  int32_t low;   // the lowest rank that its subtree has an edge to
  int32_t parent;
  int32_t next_arc;
  int32_t first;   // the first vertex of the block that holds the parent edge
  bool has_cycle;  // of a first vertex: whether its block is more than a bridge
  int32_t gate;    // in the block that holds the parent edge
  int32_t parent_gate;  // of a first vertex: its parent's gate in that block
  fb_demand below;      // its subtree
  fb_demand inner;      // the part of that reached through the same block
  fb_demand behind;     // the other part: itself and the blocks hanging from it
  fb_demand above;      // the rest of the component
} node;

typedef struct {
  const fb_graph* graph;
  node* nodes;
  int32_t* order;  // by rank - 1
  int32_t count;
} forest;

static fb_demand join(fb_demand a, fb_demand b) {
  return (fb_demand){a.sends + b.sends, a.receives + b.receives};
}

static double between(fb_demand a, fb_demand b) {
  return a.sends * b.receives + b.sends * a.receives;
}

static void enter(forest* f, int32_t v, int32_t parent) {
  f->order[f->count++] = v;
  f->nodes[v] = (node){.rank = f->count,
                       .low = f->count,
                       .parent = parent,
                       .next_arc = f->graph->start[v]};
}

// Adds a block to those that hang from v, and scores v for the traffic between
// it and the earlier ones.
static void hang_block(forest* f, int32_t v, fb_demand block, double* score) {
  score[v] += between(block, f->nodes[v].behind);
  f->nodes[v].behind = join(f->nodes[v].behind, block);
}

// Leaves are common, so each is added to its neighbour at once, and gets no
// rank.
static fb_status search_component(const fb_context* context, forest* f,
                                  int32_t root, const fb_gate* own,
                                  double* score) {
  const fb_graph* g = f->graph;
  enter(f, root, NONE);
  for (int32_t v = root; v != NONE;) {
    node* at = &f->nodes[v];
    int32_t lowest = at->low;
    if (at->next_arc == g->start[v + 1]) {
      v = at->parent;
      if (v != NONE && lowest < f->nodes[v].low) f->nodes[v].low = lowest;
      continue;
    }
    if (at->next_arc % 65536 == 0) FB_TRY(fb_check_in(context));
    const int32_t u = g->head[at->next_arc++];
    if (fb_degree(g, u) == 1) {
      hang_block(f, v, own[u].behind, score);
    } else if (f->nodes[u].rank == 0) {
      enter(f, u, v);
      v = u;
    } else if (f->nodes[u].rank < lowest) {
      at->low = f->nodes[u].rank;
    }
  }
  return FB_OK;
}

static bool opens_block(const forest* f, const node* at) {
  return at->parent != NONE && at->low >= f->nodes[at->parent].rank;
}

// From the leaves up. Meanwhile `above` holds the subtrees of later siblings,
// and `behind` leaves out the vertex itself.
static void gather_demands(forest* f, const fb_gate* own, double* score) {
  for (int32_t i = f->count - 1; i >= 0; --i) {
    const int32_t v = f->order[i];
    node* at = &f->nodes[v];
    at->below = join(own[v].behind, join(at->behind, at->inner));
    if (at->parent == NONE) continue;
    node* parent = &f->nodes[at->parent];
    at->above = join(parent->behind, parent->inner);
    if (opens_block(f, at)) {
      hang_block(f, at->parent, at->below, score);
    } else {
      parent->inner = join(parent->inner, at->below);
    }
  }
}

// From the roots down. Demands are only ever added, as a difference could lose
// a small one. `below` becomes all that is outside the children still to come.
static void spread_demands(forest* f, const fb_gate* own, double* score) {
  for (int32_t i = 0; i < f->count; ++i) {
    const int32_t v = f->order[i];
    node* at = &f->nodes[v];
    at->first = v;
    if (at->parent != NONE) {
      node* parent = &f->nodes[at->parent];
      at->above = join(at->above, parent->below);
      parent->below = join(parent->below, at->below);
      if (!opens_block(f, at)) {
        at->first = parent->first;
        f->nodes[at->first].has_cycle = true;
      }
    }
    score[v] += between(at->behind, join(at->above, at->inner));
    at->behind = join(at->behind, own[v].behind);
    at->below = join(at->above, own[v].behind);
  }
}

static bool is_in_cycle(const forest* f, int32_t v) {
  return fb_degree(f->graph, v) > 1 && f->nodes[f->nodes[v].first].has_cycle;
}

// Returns their number.
static int32_t make_gates(forest* f, fb_gate* gates) {
  int32_t count = 0;
  for (int32_t v = 0; v < f->graph->n; ++v) {
    node* at = &f->nodes[v];
    if (!is_in_cycle(f, v)) continue;
    at->gate = count;
    gates[count++] = (fb_gate){v, at->behind};
    if (at->first != v) continue;
    at->parent_gate = count;
    gates[count++] = (fb_gate){at->parent, at->above};
  }
  return count;
}

// An edge belongs to the same block as the parent edge of its deeper end.
static fb_status join_gates(const fb_context* context, const forest* f,
                            int32_t gates, fb_graph* result) {
  const fb_graph* g = f->graph;
  const int32_t most = fb_arc_count(g) / 2;
  double* from = FB_NEW(context->arena, double, most);
  double* to = FB_NEW(context->arena, double, most);
  double* weight =
      g->weight != NULL ? FB_NEW(context->arena, double, most) : NULL;
  FB_TRY(fb_arena_status(context->arena));

  fb_edges edges = {.n = gates, .from = from, .to = to, .weight = weight};
  for (int32_t v = 0; v < g->n; ++v) {
    const node* at = &f->nodes[v];
    if (v % 4096 == 0) FB_TRY(fb_check_in(context));
    if (!is_in_cycle(f, v)) continue;
    const node* first = &f->nodes[at->first];
    for (int32_t arc = g->start[v]; arc < g->start[v + 1]; ++arc) {
      const int32_t u = g->head[arc];
      if (f->nodes[u].rank == 0 || f->nodes[u].rank > at->rank) continue;
      from[edges.m] = 1 + at->gate;
      to[edges.m] =
          1 + (u == first->parent ? first->parent_gate : f->nodes[u].gate);
      if (weight != NULL) weight[edges.m] = g->weight[arc];
      ++edges.m;
    }
  }
  FB_TRY(fb_graph_build(context, &edges, result));
  fb_free(context->arena, from);
  fb_free(context->arena, to);
  fb_free(context->arena, weight);
  return FB_OK;
}

fb_status fb_cut_into_blocks(const fb_context* context, fb_graph_blocks* blocks,
                             double* score) {
  const fb_graph graph = blocks->graph;
  forest f = {.graph = &graph};
  f.nodes = FB_NEW(context->arena, node, graph.n);
  f.order = FB_NEW(context->arena, int32_t, graph.n);
  FB_TRY(fb_arena_status(context->arena));

  for (int32_t v = 0; v < graph.n; ++v) {
    if (fb_degree(&graph, v) < 2 || f.nodes[v].rank != 0) continue;
    FB_TRY(search_component(context, &f, v, blocks->gates, score));
  }
  gather_demands(&f, blocks->gates, score);
  spread_demands(&f, blocks->gates, score);
  // A block with a cycle has two vertices of its own and one more gate.
  const int64_t most_gates = (int64_t)f.count + f.count / 2;
  if (most_gates > INT32_MAX) return FB_TOO_MANY;
  fb_gate* gates = FB_NEW(context->arena, fb_gate, most_gates);
  if (gates == NULL) return FB_NO_MEMORY;
  FB_TRY(join_gates(context, &f, make_gates(&f, gates), &blocks->graph));
  blocks->gates = gates;

  fb_free(context->arena, f.nodes);
  fb_free(context->arena, f.order);
  return FB_OK;
}
