// Holds the memory of the runs in hand, from their start until they are
// cleared.

#include "engine/bulk.h"

#include "engine/bulk-arrivals.h"
#include "engine/bulk-cases.h"
#include "engine/bulk-order.h"

enum {
  SLOTS_FOR_WINDOWS = 1 << 15,
  SLOTS_FOR_STEPS = 1 << 17,
  FEWEST_RUNS_IN_STEP = 8
};

static int64_t whole_nodes(int64_t count) {
  return (count + FB_TREE_ARITY - 1) / FB_TREE_ARITY * FB_TREE_ARITY;
}

static int32_t shift_for(int32_t n) {
  int32_t shift = 4;
  while (((int64_t)1 << shift) < n) ++shift;
  return shift;
}

int32_t fb_bulk_best_capacity(const fb_bulk_tables* tables) {
  const int32_t shift = shift_for(tables->model->n);
  const int32_t fewest =
      tables->is_monotone || shift > 20 ? 1 : FEWEST_RUNS_IN_STEP;
  const int32_t fit =
      (tables->is_monotone ? SLOTS_FOR_WINDOWS : SLOTS_FOR_STEPS) >> shift;
  return fit < fewest ? fewest : fit > FB_MOST_RUNS ? FB_MOST_RUNS : fit;
}

// A node for each of `count` things in each run, all at the horizon.
static double* new_level(const fb_bulk* b, int64_t count, int64_t stride) {
  const int64_t used = whole_nodes(count);
  double* nodes =
      FB_NEW(b->worker->arena, double, (b->capacity - 1) * stride + used);
  for (int32_t run = 0; nodes != NULL && run < b->capacity; ++run) {
    for (int64_t i = 0; i < used; ++i) nodes[run * stride + i] = b->horizon;
  }
  return nodes;
}

static void build_trees(fb_bulk* b) {
  fb_time_trees* trees = &b->trees;
  *trees = (fb_time_trees){1, {b->earliest}, {(int64_t)1 << b->shift}};
  for (int64_t count = whole_nodes(b->model->n); count > FB_TREE_ARITY;) {
    count = whole_nodes(count / FB_TREE_ARITY);
    trees->stride[trees->levels] = count;
    trees->nodes[trees->levels++] = new_level(b, count, count);
  }
}

static void new_slots(fb_bulk* b, bool notes_causes) {
  fb_arena* arena = b->worker->arena;
  const fb_vaccine* vaccine = &b->model->vaccine;
  const int64_t slots =
      (int64_t)fb_slot_of(b, b->capacity - 1, 0) + b->model->n;
  b->earliest = new_level(b, b->model->n, (int64_t)1 << b->shift);
  if (notes_causes || b->tables->entry == NULL) {
    b->cause = FB_NEW(arena, fb_cause, slots);
  }
  if (vaccine->waning != NULL) b->wanes = FB_NEW(arena, double, slots);
  if (vaccine->waning != NULL || vaccine->susceptibility < 1 ||
      vaccine->infectiousness < 1 || vaccine->harm < 1) {
    b->effect = FB_NEW(arena, uint8_t, slots);
  }
  if (!b->tables->is_monotone) build_trees(b);
}

fb_bulk* fb_bulk_create(fb_context* worker, const fb_bulk_tables* tables,
                        const fb_bulk_settings* settings) {
  static const fb_bulk_kernels* const kernels[FB_SIMD_PATHS] = {
      &fb_bulk_kernels_portable, &fb_bulk_kernels_avx2,
      &fb_bulk_kernels_avx512};
  fb_arena* arena = worker->arena;
  fb_bulk* b = FB_NEW(arena, fb_bulk, 1);
  if (b == NULL) return NULL;
  const size_t points = (size_t)FB_CHUNK * FB_MOST_POINTS + FB_BULK_PADDING;
  *b = (fb_bulk){.tables = tables,
                 .model = tables->model,
                 .kernels = kernels[worker->simd],
                 .worker = worker,
                 .horizon = nextafter(settings->until, INFINITY),
                 .case_limit = settings->case_limit,
                 .runs = FB_NEW(arena, fb_bulk_run, settings->capacity),
                 .capacity = settings->capacity,
                 .shift = shift_for(tables->model->n),
                 .chunk = FB_NEW(arena, fb_chunk, 1),
                 .points = {.owner = FB_NEW(arena, int32_t, points),
                            .place = FB_NEW(arena, double, points),
                            .link = FB_NEW(arena, int32_t, points),
                            .slot = FB_NEW(arena, int32_t, points),
                            .time = FB_NEW(arena, double, points)}};
  for (int32_t k = 1; b->chunk != NULL && k <= FB_MOST_POINTS; ++k)
    b->chunk->inverses[k] = 1.0 / k;
  new_slots(b, settings->notes_causes);
  fb_reserve_arrivals(b, FB_MOST_RUNS);
  return b;
}

// Protection that will wane leaves its person open to arrivals.
static bool will_wane(const fb_bulk* b, const fb_bulk_start* start) {
  return b->wanes != NULL && start->state == b->model->vaccinated &&
         (start->marks & FB_VACCINATED);
}

fb_status fb_bulk_add(fb_bulk* b, const fb_outbreak* o, const fb_heap* waning,
                      uint64_t key) {
  const int32_t position = b->run_count++;
  fb_bulk_run* run = &b->runs[position];
  run->number = o->run;
  run->key = key;
  run->moment = o->moment;
  run->tally = o->tally;
  run->next_count = b->case_limit > 0 ? (size_t)b->case_limit : SIZE_MAX;
  run->is_stopped = false;
  fb_bulk_start* starts = FB_EXTEND(&run->starts, b->worker->arena,
                                    fb_bulk_start, o->touched_count);
  if (starts == NULL) return FB_NO_MEMORY;
  for (int32_t i = 0; i < o->touched_count; ++i) {
    const int32_t v = o->touched[i], slot = fb_slot_of(b, position, v);
    starts[i] = (fb_bulk_start){v, o->state[v], o->marks[v]};
    const bool is_waning = will_wane(b, &starts[i]);
    const double open[] = {NAN, b->horizon};
    b->earliest[slot] = open[(o->state[v] == FB_SUSCEPTIBLE) | is_waning];
    if (b->effect != NULL && (o->marks[v] & FB_VACCINATED)) {
      b->effect[slot] = is_waning ? FB_FULLY_PROTECTED : FB_PART_PROTECTED;
    }
  }
  for (size_t i = 0; b->wanes != NULL && i < waning->count; ++i) {
    b->wanes[fb_slot_of(b, position, waning->entries[i].item)] =
        waning->entries[i].key;
  }
  return FB_OK;
}

fb_status fb_bulk_solve(fb_bulk* b) {
  FB_TRY(fb_draw_first_cases(b));
  FB_TRY(b->tables->is_monotone ? fb_solve_in_windows(b) : fb_solve_in_step(b));
  fb_close_case_lists(b);
  return FB_OK;
}

void fb_bulk_clear(fb_bulk* b) {
  for (int32_t position = 0; position < b->run_count; ++position) {
    fb_bulk_run* run = &b->runs[position];
    const fb_bulk_start* starts = run->starts.data;
    for (size_t i = 0; i < run->starts.count; ++i) {
      const int32_t slot = fb_slot_of(b, position, starts[i].vertex);
      b->earliest[slot] = b->horizon;
      if (b->effect != NULL) b->effect[slot] = FB_NO_EFFECT;
    }
    run->starts.count = run->cases.count = 0;
  }
  b->run_count = 0;
}
