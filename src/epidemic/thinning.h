// Finds the next change by thinning (Cota and Ferreira 2017): pick an active
// vertex, then one of the things it does, and let a contact that nobody answers
// be a null event. Neighbours are never updated, so a draw takes O(groups)
// whatever the degrees. It is all inline because it is the simulator's hot
// loop.

#ifndef FIREBREAK_EPIDEMIC_THINNING_H
#define FIREBREAK_EPIDEMIC_THINNING_H

#include "epidemic/activity.h"
#include "epidemic/outbreak.h"

// Few enough that a product of this many uniforms cannot underflow.
enum { FB_MAX_NULL_STREAK = 16 };

// Every member is drawn at the group's bound; what it lacks is null.
typedef struct {
  double bound;
  double below;  // the total rate of the groups before it
  int32_t* members;
  int32_t size;
} fb_group;

typedef struct {
  const fb_activity* activity;
  int32_t group_count;
  fb_group* groups;
  int32_t* position;  // of each vertex in its group
} fb_thinning;

static inline void fb_thinning_init(fb_thinning* t, fb_arena* arena,
                                    const fb_activities* activities,
                                    int32_t n) {
  t->activity = activities->of_state;
  t->group_count = activities->group_count;
  t->position = FB_NEW(arena, int32_t, n);
  t->groups = FB_NEW(arena, fb_group, t->group_count);
  for (int32_t g = 0; t->groups != NULL && g < t->group_count; ++g) {
    const int64_t capacity = activities->group_capacity[g];
    t->groups[g].bound = activities->group_bound[g];
    t->groups[g].members = FB_NEW(arena, int32_t, capacity < n ? capacity : n);
  }
}

static inline void fb_thinning_enter(fb_thinning* t, int32_t v,
                                     fb_state state) {
  if (t->activity[state].group == NULL) return;
  fb_group* group = &t->groups[t->activity[state].group[v]];
  t->position[v] = group->size;
  group->members[group->size++] = v;
}

static inline void fb_thinning_leave(fb_thinning* t, int32_t v,
                                     fb_state state) {
  if (t->activity[state].group == NULL) return;
  fb_group* group = &t->groups[t->activity[state].group[v]];
  const int32_t last = group->members[--group->size];
  group->members[t->position[v]] = last;
  t->position[last] = t->position[v];
}

static inline void fb_thinning_begin(fb_thinning* t, const fb_outbreak* o) {
  for (int32_t g = 0; g < t->group_count; ++g) t->groups[g].size = 0;
  const bool everybody = t->activity[FB_SUSCEPTIBLE].group != NULL;
  for (int32_t i = 0; i < (everybody ? o->model->n : o->touched_count); ++i) {
    const int32_t v = everybody ? i : o->touched[i];
    fb_thinning_enter(t, v, o->state[v]);
  }
}

// Summed afresh from whole counts, so it cannot drift.
FB_INLINE double fb_thinning_total(fb_thinning* t) {
  double total = 0;
  for (int32_t g = 1; g < t->group_count; ++g) {
    t->groups[g].below = total;
    total += t->groups[g].bound * t->groups[g].size;
  }
  return total;
}

// Spends `*point` on the moves of v in turn; true if one of them uses it up.
FB_INLINE bool fb_try_moves(const fb_moves* moves, int32_t v, double* point,
                            fb_change* change) {
  for (int32_t i = 0; i < moves->count; ++i) {
    *point -= fb_rate_at(moves->moves[i].rate, v);
    if (*point < 0) {
      change->vertex = v;
      change->to = moves->moves[i].to;
      return true;
    }
  }
  return false;
}

// False for a null event.
FB_INLINE bool fb_thinning_draw(const fb_thinning* t, const fb_state* state,
                                double total, fb_random* random,
                                fb_change* change) {
  const double spot = fb_random_uniform(random) * total;
  int32_t g = 1;
  for (int32_t i = 2; i < t->group_count; ++i) g += t->groups[i].below <= spot;
  const fb_group* group = &t->groups[g];
  if (group->size == 0) return false;  // only by rounding
  const int32_t v = group->members[fb_random_below(random, group->size)];

  const fb_activity* activity = &t->activity[state[v]];
  double point = fb_random_uniform(random) * group->bound;
  change->source = FB_NOBODY;
  if (fb_try_moves(&activity->spontaneous, v, &point, change)) return true;

  for (int32_t i = 0; i < activity->contact_count; ++i) {
    const fb_contacts* contacts = &activity->contacts[i];
    point -= contacts->scale * fb_arc_table_total(&contacts->arcs, v);
    if (point >= 0) continue;
    const int32_t u = fb_arc_table_draw(&contacts->arcs, v, random);
    point = fb_random_uniform(random) * fb_rate_at(contacts->ceiling, u);
    change->source = v;
    return fb_try_moves(&contacts->answers[state[u]], u, &point, change);
  }
  return false;
}

// Fills in the next change after `now`, or a null one (vertex FB_NOBODY) after
// a long streak of them, and returns the number of draws. The rate is constant
// through a streak, so its waits add up to one logarithm of a product.
FB_INLINE int32_t fb_thinning_propose(fb_thinning* t, const fb_state* state,
                                      double now, fb_random* random,
                                      fb_change* change) {
  const double total = fb_thinning_total(t);
  *change = (fb_change){.time = INFINITY, .vertex = FB_NOBODY};
  if (total == 0) return 0;

  double product = 1;
  int32_t draws = 0;
  do {
    product *= fb_random_uniform(random);
    ++draws;
  } while (!fb_thinning_draw(t, state, total, random, change) &&
           draws < FB_MAX_NULL_STREAK);
  change->time = now - log(product) / total;
  return draws;
}

#endif
