// Finds the next change by thinning (Cota and Ferreira 2017): pick an active
// vertex, then one of the things it does, and let a contact that nobody answers
// be a null event. Neighbours are never updated, so degrees do not matter.
//
// The time goes on branches that cannot be predicted, and on the loads that
// they wait for. So draws are made in batches, for seats rather than vertices:
// each group has a few more seats than members, which keeps the total rate
// constant while members come and go, and an empty seat is one more null event.
// What is here is the simulator's hot loop, and so is inline.

#ifndef FIREBREAK_EPIDEMIC_THINNING_H
#define FIREBREAK_EPIDEMIC_THINNING_H

#include "core/random.h"
#include "epidemic/activity.h"
#include "epidemic/outbreak.h"

enum { FB_MAX_BATCH = 32 };

// All that a draw needs to know of a vertex's activity. Empty seats are zero.
typedef struct {
  double spontaneous;
  double arcs_per_rate;
  int32_t vertex;
  int32_t first_arc;
  int32_t degree;
  int32_t activity;
} fb_seat;

// Every seat is drawn at the group's bound; what its member lacks is null.
typedef struct {
  double bound;
  fb_seat* seats;
  int32_t size;
  int32_t seat_count;
} fb_group;

typedef struct {
  const fb_seat* seat;
  double point;  // uniform from 0 to the group's bound
  // Of the uniforms so far: the waits add up to one logarithm of it.
  double product;
} fb_draw;

typedef struct {
  const fb_activities* activities;
  fb_group* groups;
  int32_t* position;  // in its group, by vertex and slot

  // The groups that have members, each with the total rate of those before it.
  const fb_group** open;
  double* below;

  fb_draw batch[FB_MAX_BATCH];
  int32_t next;
  int32_t end;
  double start;
  double total;
} fb_thinning;

// Failure shows in the arena.
void fb_thinning_init(fb_thinning* t, fb_arena* arena,
                      const fb_activities* activities, int32_t n);

void fb_thinning_begin(fb_thinning* t, const fb_outbreak* outbreak);

// Leaves the batch empty if nothing can happen.
void fb_thinning_refill(fb_thinning* t, double now, fb_random* random);

static inline void fb_thinning_discard(fb_thinning* t) {
  t->end = t->next;
}

FB_INLINE int32_t* fb_position(const fb_thinning* t, int32_t v, int32_t a) {
  const fb_activities* activities = t->activities;
  return &t->position[v * activities->slot_count + activities->all[a].slot];
}

FB_INLINE void fb_thinning_enter(fb_thinning* t, int32_t v, fb_state state) {
  const int32_t* first = t->activities->first;
  for (int32_t a = first[state]; a < first[state + 1]; ++a) {
    const fb_activity* activity = &t->activities->all[a];
    const fb_graph* graph = &activity->arcs.graph;
    const double contacts = fb_contact_rate(activity, v);
    const int32_t degree = contacts > 0 ? fb_degree(graph, v) : 0;
    fb_group* group = &t->groups[activity->group[v]];
    group->seats[group->size] =
        (fb_seat){.spontaneous = fb_total_rate(&activity->spontaneous, v),
                  .arcs_per_rate = contacts > 0 ? degree / contacts : 0,
                  .vertex = v,
                  .first_arc = graph->start[v],
                  .degree = degree,
                  .activity = a};
    *fb_position(t, v, a) = group->size++;
    if (group->size > group->seat_count) fb_thinning_discard(t);
  }
}

FB_INLINE void fb_thinning_leave(fb_thinning* t, int32_t v, fb_state state) {
  const int32_t* first = t->activities->first;
  for (int32_t a = first[state]; a < first[state + 1]; ++a) {
    fb_group* group = &t->groups[t->activities->all[a].group[v]];
    fb_seat* last = &group->seats[--group->size];
    const int32_t position = *fb_position(t, v, a);
    *fb_position(t, last->vertex, last->activity) = position;
    group->seats[position] = *last;
    *last = (fb_seat){0};
  }
}

// Spends `point` on the moves of v in turn; true if one of them uses it up.
FB_INLINE bool fb_try_moves(const fb_moves* moves, int32_t v, double point,
                            fb_change* change) {
  for (int32_t i = 0; i < moves->count; ++i) {
    point -= fb_rate_at(moves->moves[i].rate, v);
    if (point < 0) {
      change->vertex = v;
      change->to = moves->moves[i].to;
      return true;
    }
  }
  return false;
}

// Where a draw falls among the seat's arcs: a contact if from 0 to the degree.
FB_INLINE double fb_arc_point(const fb_draw* draw) {
  return (draw->point - draw->seat->spontaneous) * draw->seat->arcs_per_rate;
}

// False for a null event.
FB_INLINE bool fb_resolve(const fb_thinning* t, const fb_draw* draw,
                          const fb_state* state, fb_random* random,
                          fb_change* change) {
  const fb_seat* seat = draw->seat;
  const fb_activity* activity = &t->activities->all[seat->activity];
  if (draw->point < seat->spontaneous) {
    change->source = FB_NOBODY;
    return fb_try_moves(&activity->spontaneous, seat->vertex, draw->point,
                        change);
  }

  // A miss reads a harmless vertex, so that one branch can serve both tests.
  const double point = fb_arc_point(draw);
  const int32_t hit = -(int32_t)(point < seat->degree);
  int32_t u = 0;
  if (activity->arcs.alias == NULL) {
    const int32_t arc = (int32_t)(point < INT32_MAX ? point : INT32_MAX);
    u = activity->arcs.graph.head[(seat->first_arc + (arc & hit)) & hit];
  } else if (hit) {
    u = fb_alias_head(activity->arcs.alias + seat->first_arc, point);
  }
  const fb_moves* answers = &activity->answers[state[u]];
  if ((answers->count & hit) == 0) return false;

  change->source = seat->vertex;
  const double ceiling = fb_rate_at(activity->ceiling, u);
  return fb_try_moves(answers, u, fb_random_uniform(random) * ceiling, change);
}

// Fills in the next change after `now`, or a null one (vertex FB_NOBODY) at the
// end of a batch, and returns the number of draws.
FB_INLINE int32_t fb_thinning_propose(fb_thinning* t, const fb_state* state,
                                      double now, fb_random* random,
                                      fb_change* change) {
  if (t->next == t->end) fb_thinning_refill(t, now, random);
  change->vertex = FB_NOBODY;
  change->time = INFINITY;
  const int32_t first = t->next;
  int32_t next = first;
  while (next < t->end) {
    if (fb_resolve(t, &t->batch[next++], state, random, change)) {
      change->from = state[change->vertex];
      break;
    }
  }
  if (next > first) {
    change->time = t->start - log(t->batch[next - 1].product) / t->total;
  }
  t->next = next;
  return next - first;
}

#endif
