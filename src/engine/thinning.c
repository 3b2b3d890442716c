#include "engine/thinning.h"

#include <string.h>

// About the most that a group grows in one batch.
enum { MAX_SPARE_SLOTS = 16 };

// The state of more vertices than this does not stay in the cache.
enum { MOST_CACHED = 1 << 17 };

void fb_thinning_init(fb_thinning* t, const fb_context* worker,
                      const fb_activities* activities, int32_t n) {
  fb_arena* arena = worker->arena;
  const int32_t count = activities->group_count;
  t->activities = activities;
  t->simd = worker->simd;
  fb_ziggurat_init(&t->waits);
  t->n = n;
  t->looks_ahead = n > MOST_CACHED;
  t->position = FB_NEW(arena, int32_t, (int64_t)n * activities->count);
  t->open = FB_NEW(arena, const fb_group*, count);
  t->below = FB_NEW(arena, double, count);
  t->groups = FB_NEW(arena, fb_group, count);
  for (int32_t g = 0; t->groups != NULL && g < count; ++g) {
    t->groups[g].bound = activities->group_bound[g];
    // Rounding can carry a draw one past the last slot, to an empty one.
    t->groups[g].slots = FB_NEW(
        arena, fb_slot, activities->group_capacity[g] + MAX_SPARE_SLOTS + 1);
  }
}

void fb_thinning_begin(fb_thinning* t, const fb_outbreak* o,
                       fb_random* random) {
  t->outbreak = o;
  fb_random_lanes_seed(&t->lanes, random);
  for (int32_t g = 0; g < t->activities->group_count; ++g) {
    fb_group* group = &t->groups[g];
    memset(group->slots, 0, (size_t)group->size * sizeof(fb_slot));
    group->size = 0;
  }
  const int32_t* first = t->activities->first;
  const bool everybody = first[FB_SUSCEPTIBLE + 1] > first[FB_SUSCEPTIBLE];
  for (int32_t i = 0; i < (everybody ? o->model->n : o->touched_count); ++i) {
    const int32_t v = everybody ? i : o->touched[i];
    fb_thinning_enter(t, v, o->state[v]);
  }
  fb_thinning_discard(t);
}

static int32_t clamp(int32_t x, int32_t low, int32_t high) {
  return x < low ? low : x > high ? high : x;
}

typedef struct {
  int32_t groups;
  int32_t members;
  double rate;
} totals;

// The rate is summed afresh from whole counts, so it cannot drift.
static totals count_slots(fb_thinning* t) {
  totals open = {0};
  t->groups[0].slot_count = INT32_MAX;
  for (int32_t g = 1; g < t->activities->group_count; ++g) {
    fb_group* group = &t->groups[g];
    group->slot_count =
        group->size + clamp(group->size / 8, 0, MAX_SPARE_SLOTS);
    t->open[open.groups] = group;
    t->below[open.groups] = open.rate;
    open.groups += group->size > 0;
    open.members += group->size;
    open.rate += group->bound * group->slot_count;
  }
  return open;
}

// A batch's random numbers, drawn a vector at a time.
typedef struct {
  uint64_t bits[FB_MAX_BATCH];
  double point[FB_MAX_BATCH];   // uniform over the total rate
  int64_t group[FB_MAX_BATCH];  // the open group that the point is in
} randoms;

FB_INLINE void place_points(const double* below, totals open,
                            const uint64_t* restrict bits,
                            double* restrict point, int64_t* restrict group) {
  FB_VECTORISED
  for (int i = 0; i < FB_RANDOM_LANES; ++i) {
    point[i] = fb_bits_to_fraction(bits[i]) * open.rate;
    group[i] = 0;
  }
  for (int32_t g = 1; g < open.groups; ++g) {
    FB_VECTORISED
    for (int i = 0; i < FB_RANDOM_LANES; ++i) group[i] += below[g] <= point[i];
  }
}

// Also refills `r->bits`, from which the caller draws the waits.
FB_INLINE void draw_randoms(fb_thinning* t, totals open, randoms* r) {
  fb_random_lanes_fill(&t->lanes, r->bits, t->end);
  for (int32_t i = 0; i < t->end; i += FB_RANDOM_LANES) {
    place_points(t->below, open, r->bits + i, r->point + i, r->group + i);
  }
  fb_random_lanes_fill(&t->lanes, r->bits, t->end);
}
FB_SIMD_VOID_VARIANTS(draw_randoms, (fb_thinning * t, totals open, randoms* r),
                      (t, open, r));

// Short loops, one after another, let the processor overlap many draws.
void fb_thinning_refill(fb_thinning* t, double now, fb_random* random) {
  const totals open = count_slots(t);
  // A batch is void once a group outgrows its slots, which comes soon with few
  // members, so the batch is then small.
  const int32_t size =
      open.groups > 0 ? clamp(open.members / 8, 2, FB_MAX_BATCH) : 0;
  t->next = 0;
  t->end = size;
  randoms r;
  draw_randoms_variants[t->simd](t, open, &r);

  // What is left of a point gives the slot, and then the place within it.
  for (int32_t i = 0; i < size; ++i) {
    const fb_group* group = t->open[r.group[i]];
    const double slots = (r.point[i] - t->below[r.group[i]]) / group->bound;
    const int32_t slot = (int32_t)slots;
    t->batch[i].slot = &group->slots[slot];
    t->batch[i].point = (slots - slot) * group->bound;
  }
  if (t->looks_ahead) {
    for (int32_t i = -3 * FB_LEAD; i < 0; ++i) fb_look_ahead(t, i);
  } else {
    for (int32_t i = 0; i < size; ++i) fb_prefetch_arc(t, &t->batch[i]);
  }
  const double mean_wait = 1 / open.rate;
  for (int32_t i = 0; i < size; ++i) {
    now += fb_ziggurat_wait(&t->waits, r.bits[i], random) * mean_wait;
    t->batch[i].time = now;
  }
}
