// The spanning trees of an undirected graph. Each tree found is one run of
// Kruskal's algorithm, O(m log m).

#include <math.h>

#include "core/random.h"
#include "core/union-find.h"
#include "modulus/family.h"

enum { MOST_TREES = 32 };

// The most that a tree adds to the tolls, in shortfalls of the shortest.
static const double TOLL = 8;

// Ties that are next to each other in order of length.
typedef struct {
  int32_t end;
  int32_t joins;  // how many of them the shortest tree takes
  double strength;
} tier;

typedef struct {
  const fb_ties* ties;
  fb_random random;
  fb_heap heap;
  int32_t* sets;
  int32_t* tree;
  int32_t* order;
  double* toll;
  tier* tiers;
} trees;

static fb_status prepare(const fb_context* context, const fb_ties* ties,
                         const fb_family* family, void** state) {
  (void)family;
  fb_arena* arena = context->arena;
  trees* t = *state = FB_NEW(arena, trees, 1);
  if (t == NULL) return FB_NO_MEMORY;
  t->ties = ties;
  t->random = fb_random_stream(0, FB_FOR_SEARCH, 0);
  t->heap.entries = FB_NEW(arena, fb_heap_entry, ties->m);
  t->sets = FB_NEW(arena, int32_t, ties->n);
  t->tree = FB_NEW(arena, int32_t, ties->n);
  t->order = FB_NEW(arena, int32_t, ties->m);
  t->toll = FB_NEW(arena, double, ties->m);
  t->tiers = FB_NEW(arena, tier, ties->m);
  return fb_arena_status(arena);
}

static void start_kruskal(trees* t, const double* length) {
  fb_sets_reset(t->sets, t->ties->n);
  t->heap.count = 0;
  for (int32_t e = 0; e < t->ties->m; ++e) fb_heap_push(&t->heap, length[e], e);
}

static bool joins(trees* t, int32_t e) {
  return fb_sets_join(t->sets, t->ties->tail[e], t->ties->head[e]);
}

// Takes the tree that is cheapest in tolls, and returns its length.
static double cheapest_tree(trees* t, const double* length) {
  start_kruskal(t, t->toll);
  int32_t size = 0;
  double total = 0;
  while (size < t->ties->n - 1 && t->heap.count > 0) {
    const int32_t e = fb_heap_pop(&t->heap).item;
    if (!joins(t, e)) continue;
    t->tree[size++] = e;
    total += length[e];
  }
  return size > 0 && size == t->ties->n - 1 ? total : INFINITY;
}

// Sends the next tree along other ties. As under a load, weak ties rise most.
static void raise_tolls(trees* t, double rise) {
  const double* strength = t->ties->strength;
  const int32_t size = t->ties->n - 1;
  double resistance = 0;
  for (int32_t i = 0; i < size; ++i) resistance += 1 / strength[t->tree[i]];
  for (int32_t i = 0; i < size; ++i) {
    const double share = 1 / (strength[t->tree[i]] * resistance);
    t->toll[t->tree[i]] += rise * share * fb_random_uniform(&t->random);
  }
}

static fb_status find_trees(const fb_context* context, void* state,
                            fb_search* search) {
  trees* t = state;
  for (int32_t e = 0; e < t->ties->m; ++e) t->toll[e] = search->length[e];
  double length = cheapest_tree(t, search->length);
  search->shortest = fmin(search->shortest, length);

  const double rise = TOLL * (search->goal - search->shortest);
  for (int32_t i = 0; i < search->wanted && i < MOST_TREES; ++i) {
    if (length >= search->goal) break;
    FB_TRY(fb_check_in(context));
    FB_TRY(
        fb_walks_add(&search->found, context->arena, t->tree, t->ties->n - 1));
    raise_tolls(t, rise);
    length = cheapest_tree(t, search->length);
  }
  return FB_OK;
}

static double crowding(const tier* t) {
  return t->joins / t->strength;
}

// Pools adjacent ties until crowding rises from tier to tier.
static int32_t pool_tiers(trees* t, const double* length) {
  start_kruskal(t, length);
  int32_t count = 0;
  for (int32_t i = 0; i < t->ties->m; ++i) {
    const int32_t e = t->order[i] = fb_heap_pop(&t->heap).item;
    tier next = {i + 1, joins(t, e), t->ties->strength[e]};
    while (count > 0 && crowding(&t->tiers[count - 1]) >= crowding(&next)) {
      --count;
      next.joins += t->tiers[count].joins;
      next.strength += t->tiers[count].strength;
    }
    t->tiers[count++] = next;
  }
  return count;
}

// The best density that keeps the ties in their order of length, by isotonic
// regression. It is the extremal one as soon as that order is right.
static bool mend(void* state, const fb_search* search, double p,
                 double* density) {
  trees* t = state;
  const int32_t count = pool_tiers(t, search->length);
  const double most = crowding(&t->tiers[count - 1]);
  double shortest = 0;
  for (int32_t j = 0, i = 0; j < count; ++j) {
    const double level = pow(crowding(&t->tiers[j]) / most, 1 / (p - 1));
    shortest += level * t->tiers[j].joins;
    for (; i < t->tiers[j].end; ++i) density[t->order[i]] = level;
  }
  for (int32_t e = 0; e < t->ties->m; ++e) {
    density[e] *= search->goal / shortest;
  }
  return true;
}

const fb_family_kind fb_family_spanning_trees = {"spanning_trees", prepare,
                                                 find_trees, mend, NULL};
