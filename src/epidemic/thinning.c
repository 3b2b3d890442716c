#include "epidemic/thinning.h"

#include <string.h>

// About the most that a group grows in one batch.
enum { MAX_SPARE_SEATS = 12 };

void fb_thinning_init(fb_thinning* t, fb_arena* arena,
                      const fb_activities* activities, int32_t n) {
  const int32_t count = activities->group_count;
  t->activities = activities;
  t->position = FB_NEW(arena, int32_t, (int64_t)n * activities->slot_count);
  t->open = FB_NEW(arena, const fb_group*, count);
  t->below = FB_NEW(arena, double, count);
  t->groups = FB_NEW(arena, fb_group, count);
  for (int32_t g = 0; t->groups != NULL && g < count; ++g) {
    t->groups[g].bound = activities->group_bound[g];
    t->groups[g].seats =
        FB_NEW(arena, fb_seat, activities->group_capacity[g] + MAX_SPARE_SEATS);
  }
}

void fb_thinning_begin(fb_thinning* t, const fb_outbreak* o) {
  for (int32_t g = 0; g < t->activities->group_count; ++g) {
    fb_group* group = &t->groups[g];
    memset(group->seats, 0, (size_t)group->size * sizeof(fb_seat));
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

// The total is summed afresh from whole counts, so it cannot drift. Returns the
// number of open groups.
static int32_t set_out_seats(fb_thinning* t, int32_t* members) {
  int32_t open = 0;
  double total = 0;
  t->groups[0].seat_count = INT32_MAX;
  for (int32_t g = 1; g < t->activities->group_count; ++g) {
    fb_group* group = &t->groups[g];
    group->seat_count =
        group->size + clamp(group->size / 8, 0, MAX_SPARE_SEATS);
    t->open[open] = group;
    t->below[open] = total;
    open += group->size > 0;
    total += group->bound * group->seat_count;
    *members += group->size;
  }
  t->total = total;
  return open;
}

static void prefetch_arc(const fb_thinning* t, const fb_draw* draw) {
  const fb_seat* seat = draw->seat;
  const fb_arc_table* arcs = &t->activities->all[seat->activity].arcs;
  const double point = fb_arc_point(draw);
  const double above = point > 0 ? point : 0;
  const double degree = seat->degree;
  const int32_t arc =
      seat->first_arc + (int32_t)(above < degree ? above : degree);
  if (arcs->alias != NULL) {
    __builtin_prefetch(arcs->alias + arc);
  } else {
    __builtin_prefetch(arcs->graph.head + arc);
  }
}

void fb_thinning_refill(fb_thinning* t, double now, fb_random* random) {
  int32_t members = 0;
  const int32_t open = set_out_seats(t, &members);
  // With few members, a group soon outgrows its seats and the rest is wasted.
  const int32_t size = open > 0 ? clamp(members / 8, 2, FB_MAX_BATCH) : 0;
  t->start = now;
  t->next = 0;
  t->end = size;

  fb_random local = *random;
  const double total = t->total;
  double product = 1;
  for (int32_t i = 0; i < size; ++i) {
    const double spot = fb_random_uniform(&local) * total;
    int32_t g = 0;
    for (int32_t j = 1; j < open; ++j) g += t->below[j] <= spot;
    const fb_group* group = t->open[g];

    // What is left of the spot is uniform over the group's seats.
    const int32_t seat = (int32_t)((spot - t->below[g]) / group->bound);
    const double point = fb_random_uniform(&local) * group->bound;
    product *= fb_random_uniform(&local);
    t->batch[i] = (fb_draw){&group->seats[seat < group->seat_count ? seat : 0],
                            point, product};
  }
  *random = local;
  for (int32_t i = 0; i < size; ++i) prefetch_arc(t, &t->batch[i]);
}
