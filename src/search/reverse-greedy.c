// Lazy evaluation (Minoux 1978): costs are kept in a heap, and only those at
// its top are brought up to date. Costs can fall as well as rise, so all are
// updated whenever a quarter of the doses have gone: O(doses) costs in all.

#include "search/reverse-greedy.h"

#include "core/heap.h"

// The most costs that are updated for one removal. There are more near the end,
// where the choice matters more.
enum { EARLY_UPDATES = 2, LATE_UPDATES = 8 };

// An update of all costs may take as long as this many passes over the samples.
enum { PASSES_PER_FULL_UPDATE = 16 };

// Costs are quickest just after a plan is loaded. So it is loaded again once
// this share of the vertices have lost their doses.
static const double RELOAD_SHARE = 0.15;

typedef struct {
  fb_objective* objective;
  fb_dose* plan;
  double harm;
  int32_t held;       // doses that could still be removed
  int32_t loaded_at;  // `held` when the plan was last loaded
  int64_t work_limit;
  fb_heap heap;
  int32_t* costed_at;  // by vertex: `held` when its cost was last found
} greedy;

typedef struct {
  void* scratch;
  double harm;
} workspace;

static void* new_workspace(fb_context* worker, void* data) {
  const fb_objective* objective = ((const greedy*)data)->objective;
  workspace* b = FB_NEW(worker->arena, workspace, 1);
  if (b != NULL) {
    b->scratch = objective->type->new_scratch(objective, worker->arena);
  }
  return b;
}

static fb_status load_batch(fb_context* worker, void* data, void* scratch,
                            int64_t item) {
  fb_objective* objective = ((const greedy*)data)->objective;
  workspace* b = scratch;
  return objective->type->load(worker, objective, b->scratch, (int32_t)item,
                               &b->harm);
}

static fb_status add_harm(void* data, void* scratch) {
  ((greedy*)data)->harm += ((const workspace*)scratch)->harm;
  return FB_OK;
}

static fb_status load_plan(const fb_context* context, greedy* a) {
  const fb_loop loop = {.size = a->objective->samples.count,
                        .data = a,
                        .setup = new_workspace,
                        .work = load_batch,
                        .commit = add_harm};
  a->harm = 0;
  a->loaded_at = a->held;
  return fb_parallel_for(context, &loop);
}

// The tiny term for degree breaks ties: among doses of equal cost, those of the
// best connected vertices stay.
static double find_cost(greedy* a, void* scratch, int32_t v) {
  a->costed_at[v] = a->held;
  return a->objective->type->cost(a->objective, scratch, v, a->work_limit) +
         1e-12 * fb_degree(&a->objective->samples.spread->ties, v);
}

static fb_status cost_entry(fb_context* worker, void* data, void* scratch,
                            int64_t item) {
  (void)worker;
  greedy* a = data;
  fb_heap_entry* entry = &a->heap.entries[item];
  entry->key = find_cost(a, ((workspace*)scratch)->scratch, entry->item);
  return FB_OK;
}

static fb_status update_all_costs(const fb_context* context, greedy* a) {
  const fb_samples* samples = &a->objective->samples;
  const double pass = fb_spread_size(samples->spread) * samples->count;
  a->work_limit = (int64_t)(PASSES_PER_FULL_UPDATE * pass / a->held) +
                  (int64_t)FB_LANES * samples->count;
  fb_heap_entry* entries = a->heap.entries;
  for (int32_t v = 0, i = 0; v < samples->spread->ties.n; ++v) {
    if (a->plan[v] == FB_DOSED) entries[i++].item = v;
  }
  const fb_loop loop = {.size = a->held,
                        .grain = 4,
                        .data = a,
                        .setup = new_workspace,
                        .work = cost_entry};
  FB_TRY(fb_parallel_for(context, &loop));

  a->heap.count = 0;
  for (int32_t i = 0; i < a->held; ++i) {
    fb_heap_push(&a->heap, entries[i].key, entries[i].item);
  }
  return FB_OK;
}

// The vertex of least cost among those whose costs are up to date. It may stay
// in the heap, to be skipped later.
static int32_t cheapest(greedy* a, void* scratch, int updates) {
  fb_heap_entry best = {INFINITY, -1};
  while (updates > 0 && a->heap.count > 0 &&
         a->heap.entries[0].key < best.key) {
    fb_heap_entry next = fb_heap_pop(&a->heap);
    if (a->plan[next.item] != FB_DOSED) continue;
    if (a->costed_at[next.item] == a->held) return next.item;
    next.key = find_cost(a, scratch, next.item);
    fb_heap_push(&a->heap, next.key, next.item);
    if (next.key < best.key) best = next;
    --updates;
  }
  return best.item;
}

static fb_status remove_doses(const fb_context* context, greedy* a,
                              int32_t keep, int32_t* removed) {
  fb_objective* objective = a->objective;
  void* scratch = objective->type->new_scratch(objective, context->arena);
  a->heap.entries = FB_NEW(context->arena, fb_heap_entry, a->held);
  const int32_t n = objective->samples.spread->ties.n;
  a->costed_at = FB_NEW(context->arena, int32_t, n);
  FB_TRY(fb_arena_status(context->arena));

  for (int32_t update_at = a->held; a->held > keep; --a->held) {
    FB_TRY(fb_check_in(context));
    if (a->held <= update_at) {
      if (a->loaded_at - a->held > RELOAD_SHARE * n)
        FB_TRY(load_plan(context, a));
      FB_TRY(update_all_costs(context, a));
      update_at = a->held - a->held / 4 - 1;
    }
    const int32_t v =
        cheapest(a, scratch, a->held / 2 > keep ? EARLY_UPDATES : LATE_UPDATES);
    a->harm += objective->type->remove_dose(objective, scratch, v);
    a->plan[v] = FB_UNDOSED;
    if (removed != NULL) *removed++ = v;
  }
  return FB_OK;
}

fb_status fb_reverse_greedy(const fb_context* context, fb_objective* objective,
                            fb_dose* plan, int32_t keep, int32_t* removed,
                            double* harm) {
  greedy a = {.objective = objective};
  objective->plan = a.plan = plan;
  for (int32_t v = 0; v < objective->samples.spread->ties.n; ++v) {
    a.held += plan[v] == FB_DOSED;
  }
  FB_TRY(load_plan(context, &a));

  fb_arena arena = fb_arena_beside(context->arena);
  const fb_context brief = fb_context_in(context, &arena);
  const fb_status status = remove_doses(&brief, &a, keep, removed);
  fb_arena_release(&arena);
  *harm = a.harm;
  return status;
}
