// A case's infectious contacts are a Poisson process: over its ties and its
// stay on a fixed layer, and along its meetings laid end to end on a log. So
// the kernels draw how many there are, and then place each uniformly. Each loop
// here makes one read that may miss the cache, so that many such reads overlap.

#include "engine/bulk-contacts.h"

#include "contact/exposure.h"
#include "engine/bulk-arrivals.h"
#include "engine/bulk-frequent.h"

// Cases that expect too many points get none, and instead draw only the first
// contact along each tie. Returns the counter for the others' points.
static uint64_t settle_means(fb_bulk* b, const fb_bulk_route* route,
                             fb_state stage, double rate) {
  fb_chunk* c = b->chunk;
  const bool any_frequent = b->kernels->scale_means(
      c, rate, route->transition->infects, route->most_points);
  for (int32_t i = 0; any_frequent && i < c->count; ++i) {
    // A mean is NaN where it is 0 times infinity.
    if (c->mean[i] <= route->most_points) continue;
    c->mean[i] = c->extent[i] = 0;
    fb_draw_frequent(b, route, stage, i);
  }
  return fb_counter(FB_USE_POINTS, stage, route->index);
}

// Another uniform draw for point i, from the bits of its place.
FB_INLINE double luck_of(const fb_points* p, int32_t i, uint64_t use) {
  return fb_bits_to_uniform(
      fb_hash((uint64_t)fb_ordered_bits(p->place[i]), use));
}

// Fixed layers ----------------------------------------------------------------

FB_INLINE void measure_ties(const fb_arc_table* arcs, bool prefetches,
                            fb_chunk* restrict c) {
  const int32_t* start = arcs->graph.start;
  for (int32_t i = 0; i < c->count; ++i) {
    const int32_t first = start[c->vertex[i]], end = start[c->vertex[i] + 1];
    if (prefetches) {
      fb_arc_table_prefetch(arcs, first);
      fb_arc_table_prefetch(arcs, end);
    }
    c->first_arc[i] = first;
    c->extent[i] = end - first;
    c->mean[i] = c->extent[i] * c->stay[i];
  }
  for (int32_t i = 0; arcs->total != NULL && i < c->count; ++i) {
    c->mean[i] = arcs->total[c->vertex[i]] * c->stay[i];
  }
}

static void find_heads(const fb_bulk* b, const fb_bulk_route* route) {
  const int32_t* first_slot = b->chunk->first_slot;
  const fb_points p = b->points;
  const fb_arc_table arcs = route->arcs;
  const uint16_t* short_heads = route->short_heads;
  if (short_heads != NULL) {
    for (int32_t i = 0; i < p.count; ++i) {
      p.slot[i] = first_slot[p.owner[i]] + short_heads[p.link[i]];
    }
    return;
  }
  for (int32_t i = 0; i < p.count; ++i) {
    const double luck = arcs.alias != NULL ? luck_of(&p, i, 0) : 0;
    p.slot[i] =
        first_slot[p.owner[i]] + fb_arc_table_head(&arcs, p.link[i], luck);
  }
}

static void draw_on_ties(fb_bulk* b, const fb_bulk_route* route,
                         fb_state stage) {
  if (route->short_heads != NULL) {
    measure_ties(&route->arcs, false, b->chunk);
  } else {
    measure_ties(&route->arcs, true, b->chunk);
  }
  const double rate = route->transition->rate.mask != 0 ? 1 : route->ceiling;
  b->kernels->draw_tie_points(b->chunk, settle_means(b, route, stage, rate),
                              &b->points);
  find_heads(b, route);
}

// Logs ------------------------------------------------------------------------

static void measure_meetings(const fb_bulk* b, fb_range_table table) {
  fb_chunk* restrict c = b->chunk;
  for (int32_t i = 0; i < c->count; ++i) {
    const double moment = b->runs[c->slot[i] >> b->shift].moment;
    fb_range_begin(&table, c->vertex[i], moment + (c->time[i] + c->age[i]),
                   c->stay[i], &c->range[i]);
  }
  for (int32_t i = 0; i < c->count; ++i) {
    const double width = fb_range_finish(&table, c->vertex[i], &c->range[i]);
    c->mean[i] = c->extent[i] = c->stay[i] > 0 ? width : 0;
  }
}

static void look_up_guide(const fb_timeline* log, fb_points p) {
  const int32_t* guide = log->guide;
  const fb_meeting* meetings = log->meetings;
  for (int32_t i = 0; i < p.count; ++i) {
    p.link[i] = guide[p.link[i]];
    __builtin_prefetch(&meetings[p.link[i] + 1]);
  }
}

// A range is a little wider than its stay, and points outside never arrive.
FB_INLINE void time_points(const fb_bulk* b, fb_log log, bool repeats) {
  const fb_chunk* c = b->chunk;
  const fb_points p = b->points;
  const double outside[] = {INFINITY, 0};
  for (int32_t i = 0; i < p.count; ++i) {
    const int32_t owner = p.owner[i], contact = p.link[i];
    double wait = log.start[contact] - c->range[owner].from;
    if (repeats) wait += p.time[i] * log.cycle;
    wait += log.weight != NULL ? p.place[i] / log.weight[contact] : p.place[i];
    p.time[i] = c->begins[owner] + wait +
                outside[(wait >= 0) & (wait < c->stay[owner])];
    __builtin_prefetch(&b->earliest[p.slot[i]]);
  }
}

static void draw_on_log(fb_bulk* b, const fb_bulk_route* route,
                        fb_state stage) {
  const fb_timeline* timeline = route->log;
  measure_meetings(b, route->ranges);
  b->kernels->draw_log_points(b->chunk,
                              settle_means(b, route, stage, route->ceiling),
                              timeline->log.cycle < INFINITY, &b->points);
  look_up_guide(timeline, b->points);
  b->kernels->find_meetings(b->chunk, timeline->meetings, &b->points);
  time_points(b, timeline->log, timeline->log.cycle < INFINITY);
}

// Arrivals --------------------------------------------------------------------

// A point on a log was drawn at the highest rate, and a point anywhere as if
// nobody had had a dose. Each is kept with the chance that makes up for that.
static void thin_points(const fb_bulk* b, const fb_bulk_route* route) {
  const fb_transition* t = route->transition;
  const bool by_person = route->log != NULL && t->rate.mask != 0;
  const bool by_dose = b->wanes != NULL || b->model->vaccine.susceptibility < 1;
  if (!by_person && !by_dose) return;
  const fb_points p = b->points;
  const double lost[] = {0, INFINITY};
  for (int32_t i = 0; i < p.count; ++i) {
    const int32_t slot = p.slot[i];
    double chance =
        by_person ? t->rate.value[fb_vertex_in(b, slot)] / route->ceiling : 1;
    if (p.time[i] <= fb_effect_ends(b, slot))
      chance *= fb_effect_on(b, slot, t);
    p.time[i] += lost[luck_of(&p, i, 1) >= chance];
  }
}

FB_INLINE void keep_earliest(fb_bulk* b, const fb_bulk_route* route,
                             bool notes_causes) {
  const fb_points p = b->points;
  double* earliest = b->earliest;
  fb_arrivals pending = b->pending;
  for (int32_t i = 0; i < p.count; ++i) {
    if (notes_causes) {
      const int32_t source = b->chunk->vertex[p.owner[i]];
      fb_note_cause(b, p.slot[i], p.time[i], (fb_cause){source, route->index});
    }
    fb_keep_if_earliest(earliest, &pending, p.slot[i], p.time[i]);
  }
  b->pending.count = pending.count;
}

fb_status fb_draw_stage_contacts(fb_bulk* b, fb_state stage, void* unused) {
  (void)unused;
  for (int32_t i = 0; i < b->tables->route_count; ++i) {
    const fb_bulk_route* route = &b->tables->routes[i];
    if (!route->transition->by[stage]) continue;
    if (route->log == NULL) {
      draw_on_ties(b, route, stage);
    } else {
      draw_on_log(b, route, stage);
    }
    thin_points(b, route);
    FB_TRY(fb_reserve_arrivals(b, b->points.count));
    if (b->cause == NULL) {
      keep_earliest(b, route, false);
    } else {
      keep_earliest(b, route, true);
    }
  }
  return fb_arena_status(b->worker->arena);
}
