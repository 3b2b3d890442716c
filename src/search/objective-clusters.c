// Bond percolation with a union-find for each lane (Newman and Ziff 2001). An
// edge is open if one of its two arcs, chosen at random, is open. A cluster's
// expected harm is that of its members times the chance that it holds a first
// case. Loading takes O(64 n + open edges) a batch, and a cost O(64 + open
// edges at the vertex).
//
// Most open edges lie within one giant cluster. A flood from a pivot finds it
// in all lanes at once, which leaves few edges for the union-find. Any pivot
// gives the same clusters, and so does a flood that stops early.

#include <string.h>

#include "core/union-find.h"
#include "search/objective.h"

// Work counts every open edge, so the pivot has no effect on the plan.
enum { WORK_PER_FIND = 4 };

enum { MOST_SWEEPS = 6 };

// Vertex v in a lane is element v * FB_LANES + lane of the sets.
typedef struct {
  int32_t* sets;
  double* harm;          // of a root's set; NULL if that is its size
  fb_lanes* bonds;       // by arc, the same both ways
  fb_lanes* exposed;     // by vertex: where it is not protected
  fb_lanes* with_pivot;  // by vertex: where it is known to share its cluster
  int32_t pivot;
} batch_state;

typedef struct {
  fb_objective_type type;
  batch_state* states;  // by batch
  double* chance;       // of holding a first case, by size of cluster
  int64_t* open_edges;  // by vertex, over all the samples
} tables;

typedef struct {
  fb_lanes* counted;  // by root
  int32_t* roots;
  fb_lanes* arrived;  // by vertex, in a flood
} tally;

static void* new_tally(const fb_objective* objective, fb_arena* arena) {
  const int32_t n = objective->samples.spread->ties.n;
  tally* t = FB_NEW(arena, tally, 1);
  if (t == NULL) return NULL;
  t->counted = FB_NEW(arena, fb_lanes, n);
  t->roots = FB_NEW(arena, int32_t, n + 1);
  t->arrived = FB_NEW(arena, fb_lanes, n);
  return t;
}

FB_INLINE double root_harm(const batch_state* p, int32_t root) {
  return p->harm != NULL ? p->harm[root] : -p->sets[root];
}

FB_INLINE void join(const batch_state* p, int32_t u, int32_t v) {
  if (p->harm == NULL) {
    fb_sets_join(p->sets, u, v);
    return;
  }
  u = fb_sets_find(p->sets, u);
  v = fb_sets_find(p->sets, v);
  if (fb_sets_join(p->sets, u, v)) p->harm[u] = p->harm[v] += p->harm[u];
}

FB_INLINE int64_t edge_work(fb_lanes open) {
  return WORK_PER_FIND * (1 + (int64_t)__builtin_popcountll(open));
}

// Joins v in `lanes` to its unprotected neighbours below `end`.
FB_INLINE int64_t join_neighbours(const fb_objective* objective, int32_t b,
                                  int32_t v, fb_lanes lanes, int32_t end) {
  const fb_graph* ties = &objective->samples.spread->ties;
  const batch_state* p = &((const tables*)objective->tables)->states[b];
  int64_t work = 0;
  fb_lanes with_pivot = p->with_pivot[v];
  for (int32_t arc = ties->start[v]; arc < ties->start[v + 1]; ++arc) {
    const int32_t u = ties->head[arc];
    if (u >= end) break;
    const fb_lanes open = lanes & p->bonds[arc] & p->exposed[u];
    work += edge_work(open);
    fb_lanes left = open & ~(with_pivot & p->with_pivot[u]);
    with_pivot |= open & p->with_pivot[u];
    while (left != 0) {
      const int lane = fb_take_lane(&left);
      join(p, u * FB_LANES + lane, v * FB_LANES + lane);
    }
  }
  p->with_pivot[v] = with_pivot;
  return work;
}

// The vertex with most open edges, and without a dose if there is one.
static int32_t choose_pivot(const fb_objective* objective) {
  const int64_t* open_edges = ((const tables*)objective->tables)->open_edges;
  int32_t pivot = 0;
  int64_t most = 0;
  for (int32_t v = 0; v < objective->samples.spread->ties.n; ++v) {
    if (objective->plan[v] != FB_UNDOSED || open_edges[v] <= most) continue;
    pivot = v;
    most = open_edges[v];
  }
  return pivot;
}

static fb_status flood_from_pivot(const fb_context* worker,
                                  const fb_objective* objective, int32_t b,
                                  fb_lanes* restrict arrived) {
  const fb_graph ties = objective->samples.spread->ties;
  const batch_state* p = &((const tables*)objective->tables)->states[b];
  const fb_lanes* bonds = p->bonds;
  memset(p->with_pivot, 0, sizeof(fb_lanes) * (size_t)ties.n);
  memset(arrived, 0, sizeof(fb_lanes) * (size_t)ties.n);
  arrived[p->pivot] = FB_ALL_LANES;
  for (int sweep = 0; sweep < MOST_SWEEPS; ++sweep) {
    FB_TRY(fb_check_in(worker));
    for (int32_t v = 0; v < ties.n; ++v) {
      const fb_lanes lanes = arrived[v] & ~p->with_pivot[v] & p->exposed[v];
      if (lanes == 0) continue;
      p->with_pivot[v] |= lanes;
      for (int32_t arc = ties.start[v]; arc < ties.start[v + 1]; ++arc) {
        arrived[ties.head[arc]] |= lanes & bonds[arc];
      }
    }
  }
  return FB_OK;
}

// Those whom the flood reached share the pivot's set, and the rest are alone.
static void start_sets(const batch_state* p, const fb_spread* spread) {
  const int32_t n = spread->ties.n, roots = p->pivot * FB_LANES;
  fb_sets_reset(p->sets, n * FB_LANES);
  for (int32_t i = 0; p->harm != NULL && i < n * FB_LANES; ++i) {
    p->harm[i] = spread->harm[i / FB_LANES];
  }
  for (int32_t v = 0; v < n; ++v) {
    if (v == p->pivot) continue;
    for (fb_lanes left = p->with_pivot[v]; left != 0;) {
      const int lane = fb_take_lane(&left);
      p->sets[v * FB_LANES + lane] = roots + lane;
      --p->sets[roots + lane];
      if (p->harm != NULL) p->harm[roots + lane] += spread->harm[v];
    }
  }
}

// Keeps a sum for each lane, so that no addition waits for the one before.
static double total_harm(const tables* all, const batch_state* p, int32_t n) {
  double by_lane[FB_LANES] = {0}, total = 0;
  for (int32_t first = 0; first < n * FB_LANES; first += FB_LANES) {
    for (int lane = 0; lane < FB_LANES; ++lane) {
      const int32_t element = first + lane;
      const int64_t size = -(int64_t)p->sets[element] * (p->sets[element] < 0);
      by_lane[lane] += all->chance[size] * root_harm(p, element);
    }
  }
  for (int lane = 0; lane < FB_LANES; ++lane) total += by_lane[lane];
  return total;
}

FB_INLINE fb_status load(const fb_context* worker, fb_objective* objective,
                         void* scratch, int32_t b, double* harm) {
  const tables* all = objective->tables;
  const fb_batch* batch = &objective->samples.batches[b];
  const int32_t n = objective->samples.spread->ties.n;
  batch_state* p = &all->states[b];
  for (int32_t v = 0; v < n; ++v) {
    p->exposed[v] = ~fb_protected(batch, objective->plan, v);
  }
  p->pivot = choose_pivot(objective);
  FB_TRY(flood_from_pivot(worker, objective, b, ((tally*)scratch)->arrived));
  start_sets(p, objective->samples.spread);

  const double* own = objective->samples.spread->harm;
  int64_t work = (int64_t)n * FB_LANES;
  double spared = 0;
  for (int32_t v = 0; v < n; ++v) {
    if (v % 1024 == 0) FB_TRY(fb_check_in(worker));
    const fb_lanes lanes = p->exposed[v];
    spared += own[v] * __builtin_popcountll(~lanes);
    if (lanes != 0) work += join_neighbours(objective, b, v, lanes, v);
  }
  atomic_fetch_add(&objective->work, work);

  // Protected vertices were counted as clusters of one, but do no harm.
  *harm = total_harm(all, p, n) - spared * all->chance[1];
  return FB_OK;
}

// fb_sets_find() compresses paths, which threads cannot do at once.
FB_INLINE int32_t find_root(const batch_state* p, int32_t v, int lane) {
  int32_t element = v * FB_LANES + lane;
  while (p->sets[element] >= 0) element = p->sets[element];
  return element;
}

FB_INLINE double cost_in_batch(const fb_objective* objective, tally* t,
                               int32_t b, int32_t v, int64_t* work) {
  const tables* all = objective->tables;
  const fb_graph* ties = &objective->samples.spread->ties;
  const fb_batch* batch = &objective->samples.batches[b];
  const batch_state* p = &all->states[b];
  const fb_lanes takes = batch->takes[v];
  int32_t joined[FB_LANES] = {0};
  double joined_harm[FB_LANES] = {0};
  int32_t root_count = 0;
  double harm = 0;
  fb_lanes meets_pivot = 0;
  int64_t spent = __builtin_popcountll(takes);

  for (int32_t arc = ties->start[v]; arc < ties->start[v + 1]; ++arc) {
    const int32_t u = ties->head[arc];
    const fb_lanes open = takes & p->bonds[arc] & p->exposed[u];
    spent += edge_work(open);
    meets_pivot |= open & p->with_pivot[u];
    for (fb_lanes left = open & ~p->with_pivot[u]; left != 0;) {
      const int lane = fb_take_lane(&left);
      const int32_t element = find_root(p, u, lane), root = element / FB_LANES;
      const fb_lanes counted = t->counted[root];
      const int32_t is_new = (int32_t)(~counted >> lane & 1);
      const int32_t size = -p->sets[element] * is_new;
      const double its_harm = root_harm(p, element) * is_new;
      t->roots[root_count] = root;
      root_count += counted == 0;
      t->counted[root] = counted | (fb_lanes)1 << lane;
      joined[lane] += size;
      joined_harm[lane] += its_harm;
      harm -= its_harm * all->chance[size];
    }
  }
  const double own = objective->samples.spread->harm[v];
  for (fb_lanes left = takes; left != 0;) {
    const int lane = fb_take_lane(&left);
    const int32_t element = find_root(p, p->pivot, lane);
    const int32_t is_new =
        (int32_t)((meets_pivot & ~t->counted[element / FB_LANES]) >> lane & 1);
    const int32_t size = -p->sets[element] * is_new;
    const double its_harm = root_harm(p, element) * is_new;
    harm += (joined_harm[lane] + its_harm + own) *
                all->chance[joined[lane] + size + 1] -
            its_harm * all->chance[size];
  }
  while (root_count > 0) t->counted[t->roots[--root_count]] = 0;
  *work += spent;
  return harm;
}

FB_INLINE double cost(fb_objective* objective, void* scratch, int32_t v,
                      int64_t work_limit) {
  (void)work_limit;
  int64_t work = 0;
  double harm = 0;
  for (int32_t b = 0; b < objective->samples.count; ++b) {
    harm += cost_in_batch(objective, scratch, b, v, &work);
  }
  atomic_fetch_add(&objective->work, work);
  return harm;
}

FB_INLINE double remove_dose(fb_objective* objective, void* scratch,
                             int32_t v) {
  const tables* all = objective->tables;
  int64_t work = 0;
  double harm = 0;
  for (int32_t b = 0; b < objective->samples.count; ++b) {
    const fb_lanes lanes = objective->samples.batches[b].takes[v];
    harm += cost_in_batch(objective, scratch, b, v, &work);
    work += join_neighbours(objective, b, v, lanes, INT32_MAX);
    all->states[b].exposed[v] = FB_ALL_LANES;
  }
  atomic_fetch_add(&objective->work, work);
  return harm;
}

// The wider paths count bits in one instruction.
FB_SIMD_VARIANTS(fb_status, load,
                 (const fb_context* worker, fb_objective* objective,
                  void* scratch, int32_t b, double* harm),
                 (worker, objective, scratch, b, harm));
FB_SIMD_VARIANTS(double, cost,
                 (fb_objective * objective, void* scratch, int32_t v,
                  int64_t work_limit),
                 (objective, scratch, v, work_limit));
FB_SIMD_VARIANTS(double, remove_dose,
                 (fb_objective * objective, void* scratch, int32_t v),
                 (objective, scratch, v));

static void draw_bonds(const fb_spread* spread, const fb_batch* batch,
                       fb_lanes* bonds) {
  fb_random random = fb_search_stream(spread, FB_DRAW_DIRECTIONS, batch->id);
  for (int32_t arc = 0; arc < fb_arc_count(&spread->ties); ++arc) {
    const int32_t twin = spread->twin[arc];
    if (twin < arc) continue;
    const fb_lanes forwards = fb_random_bits(&random);
    bonds[arc] = bonds[twin] =
        (batch->open[arc] & forwards) | (batch->open[twin] & ~forwards);
  }
}

fb_status fb_cluster_objective(const fb_context* context, fb_samples samples,
                               fb_objective* objective) {
  const fb_spread* spread = samples.spread;
  const int64_t n = spread->ties.n, arcs = fb_arc_count(&spread->ties);
  if (n > INT32_MAX / FB_LANES) return FB_TOO_MANY;

  fb_arena* arena = context->arena;
  tables* all = FB_NEW(arena, tables, 1);
  batch_state* states = FB_NEW(arena, batch_state, samples.count);
  double* chance = FB_NEW(arena, double, n + 1);
  bool is_uniform = true;
  for (int32_t v = 0; v < n; ++v) is_uniform &= spread->harm[v] == 1;
  double* harm =
      is_uniform ? NULL : FB_NEW(arena, double, n* FB_LANES* samples.count);
  int32_t* sets = FB_NEW(arena, int32_t, n * FB_LANES * samples.count);
  fb_lanes* bonds = FB_NEW(arena, fb_lanes, arcs * samples.count);
  fb_lanes* exposed = FB_NEW(arena, fb_lanes, n * samples.count);
  fb_lanes* with_pivot = FB_NEW(arena, fb_lanes, n * samples.count);
  int64_t* open_edges = FB_NEW(arena, int64_t, n);
  FB_TRY(fb_arena_status(arena));

  for (int32_t size = 1; size <= n; ++size) {
    chance[size] = fb_chance_of_first_case(spread, size);
  }
  for (int32_t b = 0; b < samples.count; ++b) {
    FB_TRY(fb_check_in(context));
    states[b] =
        (batch_state){.sets = &sets[b * n * FB_LANES],
                      .harm = is_uniform ? NULL : &harm[b * n * FB_LANES],
                      .bonds = &bonds[b * arcs],
                      .exposed = &exposed[b * n],
                      .with_pivot = &with_pivot[b * n]};
    draw_bonds(spread, &samples.batches[b], states[b].bonds);
    for (int32_t arc = 0; arc < arcs; ++arc) {
      open_edges[spread->ties.head[arc]] +=
          __builtin_popcountll(states[b].bonds[arc]);
    }
  }
  const fb_simd path = context->simd;
  const fb_objective_type type = {new_tally, load_variants[path],
                                  cost_variants[path],
                                  remove_dose_variants[path]};
  *all = (tables){type, states, chance, open_edges};
  *objective =
      (fb_objective){.type = &all->type, .samples = samples, .tables = all};
  return FB_OK;
}
