#include "spread/timetable.h"

#include "core/order.h"

enum { MOST_CELLS = 128, SAMPLED_CONTACTS = 2048 };

// The most chances of transmission that a lineage may hold: half a gigabyte.
static const double MOST_CHANCES = 6e7;

// The diary -------------------------------------------------------------------

typedef struct {
  const fb_population* population;
  const bool* open;
  double cycle;
  double latest_shift;
  fb_arena* arena;
  fb_vector stretches;
} diary_writer;

// On entry the stretch's `hazard` holds the contact's strength, without the
// rate.
static fb_status add_stretch(diary_writer* w, fb_stretch stretch) {
  const fb_population* p = w->population;
  if (stretch.arc < 0 || (w->open != NULL && !w->open[stretch.arc])) {
    return FB_OK;
  }
  const fb_transition* route = fb_route_at(p->model, p->routes, stretch.route);
  stretch.hazard *= fb_route_rate(p->model, route, p->ties.head[stretch.arc]);
  stretch.end = fmin(stretch.end, w->cycle);
  if (stretch.hazard == 0 || stretch.end <= stretch.start) return FB_OK;
  if (stretch.hazard > 1e50 * FB_CERTAIN_RATE) return FB_OVERFLOW;
  fb_stretch* added = FB_EXTEND(&w->stretches, w->arena, fb_stretch, 1);
  if (added == NULL) return FB_NO_MEMORY;
  *added = stretch;
  return FB_OK;
}

// A meeting that the shift to the common clock moves past the end of the cycle
// wraps round to its start.
static fb_status add_meetings(diary_writer* w, const fb_timeline* t, int32_t v,
                              int32_t route) {
  const fb_log* log = &t->log;
  const double delay = fmod(w->latest_shift - log->shift, log->cycle);
  const fb_meeting* meetings = t->meetings + t->people[v].first_meeting;
  for (int32_t i = 0; i < fb_meeting_count(t, v); ++i) {
    const int32_t contact = meetings[i].contact;
    fb_stretch stretch = {
        fb_graph_find_arc(&w->population->ties, v, meetings[i].other), route,
        log->start[contact] + delay, log->end[contact] + delay,
        log->weight != NULL ? log->weight[contact] : 1};
    FB_TRY(add_stretch(w, stretch));
    if (stretch.end <= log->cycle) continue;
    stretch.start = fmax(stretch.start - log->cycle, 0);
    stretch.end -= log->cycle;
    FB_TRY(add_stretch(w, stretch));
  }
  return FB_OK;
}

static fb_status add_contacts(diary_writer* w, int32_t v, int32_t i) {
  const fb_population* p = w->population;
  const fb_transition* route = fb_route_at(p->model, p->routes, i);
  const fb_timeline* log = fb_route_log(p->model, route);
  if (log != NULL) return add_meetings(w, log, v, i);
  for (int32_t arc = p->ties.start[v]; arc < p->ties.start[v + 1]; ++arc) {
    const double strength =
        fb_route_strength(p->model, route, &p->ties, v, arc);
    FB_TRY(add_stretch(w, (fb_stretch){arc, i, 0, w->cycle, strength}));
  }
  return FB_OK;
}

fb_status fb_diary_build(const fb_context* context, const fb_population* p,
                         const bool* open, fb_diary* diary) {
  diary_writer w = {.population = p,
                    .open = open,
                    .cycle = fmin(p->cycle, FB_ENDLESS_CYCLE),
                    .latest_shift = -INFINITY,
                    .arena = context->arena};
  for (int32_t layer = 0; layer < p->model->layer_count; ++layer) {
    const fb_timeline* t = p->model->logs[layer];
    if (t != NULL) w.latest_shift = fmax(w.latest_shift, t->log.shift);
  }
  int64_t* first = FB_NEW(context->arena, int64_t, (int64_t)p->ties.n + 1);
  if (first == NULL) return FB_NO_MEMORY;
  for (int32_t v = 0; v < p->ties.n; ++v) {
    FB_TRY(fb_check_in(context));
    for (int32_t i = 0; i < p->route_count; ++i) FB_TRY(add_contacts(&w, v, i));
    first[v + 1] = (int64_t)w.stretches.count;
  }
  *diary = (fb_diary){p, w.cycle, first, w.stretches.data};
  return FB_OK;
}

// Cells -----------------------------------------------------------------------

static bool is_kept(const double* weight, int32_t v) {
  return weight == NULL || weight[v] > 0;
}

// About the sum over people of their sorts of case times their channels.
static double count_chances(const fb_diary* d, const double* weight,
                            double cells) {
  const fb_population* p = d->population;
  double total = 0;
  for (int32_t v = 0; v < p->ties.n; ++v) {
    if (!is_kept(weight, v)) continue;
    double pieces = 0;
    for (int64_t i = d->first[v]; i < d->first[v + 1]; ++i) {
      const double length = d->stretches[i].end - d->stretches[i].start;
      pieces += 1 + cells * (length < p->span ? length / p->span : 1);
    }
    total += fmin(pieces, cells) * fmin(pieces, cells * fb_degree(&p->ties, v));
  }
  return total * p->group_count * p->group_count;
}

// Half the edges are evenly spaced. The others follow the contacts, so that a
// short log is cut wherever anything changes.
static fb_status cut_cells(fb_arena* arena, const fb_diary* d, int32_t half,
                           fb_timetable* s) {
  const int64_t count = d->first[d->population->ties.n];
  const int64_t sampled = count < SAMPLED_CONTACTS ? count : SAMPLED_CONTACTS;
  double* moments = FB_NEW(arena, double, 2 * sampled);
  double* edges = FB_NEW(arena, double, 2 * half + 2);
  FB_TRY(fb_arena_status(arena));
  for (int64_t i = 0; i < sampled; ++i) {
    moments[2 * i] = d->stretches[i * count / sampled].start;
    moments[2 * i + 1] = d->stretches[i * count / sampled].end;
  }
  const int64_t found = (int64_t)fb_sort_distinct(moments, 2 * (size_t)sampled);
  edges[0] = 0;
  edges[1] = d->cycle;
  for (int64_t i = 1; i <= half; ++i) {
    edges[2 * i] = fmin(d->population->span, d->cycle) * (double)i / half;
    if (found > 0) edges[2 * i + 1] = moments[(i * found - 1) / half];
  }
  s->cell_count = (int32_t)fb_sort_distinct(edges, 2 * (size_t)half + 2) - 1;
  s->edges = edges;
  return FB_OK;
}

// Channels --------------------------------------------------------------------

typedef struct {
  int32_t cell;
  int32_t link;
  int64_t stretch;
} piece_key;

static int compare_keys(const void* a, const void* b) {
  const piece_key *x = a, *y = b;
  if (x->cell != y->cell) return x->cell - y->cell;
  if (x->link != y->link) return x->link - y->link;
  return (x->stretch > y->stretch) - (x->stretch < y->stretch);
}

typedef struct {
  const fb_diary* diary;
  const fb_timetable* timetable;
  fb_arena* arena;
  fb_vector keys;  // of one person
  fb_vector channels;
  fb_vector pieces;
} timetable_writer;

static fb_status add_keys(timetable_writer* w, int32_t v, int64_t i) {
  const fb_timetable* s = w->timetable;
  const fb_population* p = s->population;
  const fb_stretch* stretch = &w->diary->stretches[i];
  const fb_transition* route = fb_route_at(p->model, p->routes, stretch->route);
  for (int32_t g = 0; g < p->group_count; ++g) {
    if (!fb_can_catch(&p->groups[g], route, p->ties.head[stretch->arc])) {
      continue;
    }
    const int32_t link = (stretch->arc - p->ties.start[v]) * p->group_count + g;
    for (int32_t cell = fb_timetable_cell(s, stretch->start);
         s->edges[cell] < stretch->end; ++cell) {
      piece_key* key = FB_EXTEND(&w->keys, w->arena, piece_key, 1);
      if (key == NULL) return FB_NO_MEMORY;
      *key = (piece_key){cell, link, i};
    }
  }
  return FB_OK;
}

static fb_status add_channel(timetable_writer* w, fb_channel channel) {
  fb_channel* added = FB_EXTEND(&w->channels, w->arena, fb_channel, 1);
  if (added == NULL) return FB_NO_MEMORY;
  *added = channel;
  added->first_piece = (int64_t)w->pieces.count;
  return FB_OK;
}

static fb_status add_channels(timetable_writer* w) {
  if (w->keys.count == 0) return FB_OK;
  const fb_timetable* s = w->timetable;
  piece_key* keys = w->keys.data;
  qsort(keys, w->keys.count, sizeof(piece_key), compare_keys);
  for (size_t i = 0; i < w->keys.count; ++i) {
    const piece_key key = keys[i];
    const fb_stretch* whole = &w->diary->stretches[key.stretch];
    const int32_t group = key.link % s->population->group_count;
    if (i == 0 || key.cell != keys[i - 1].cell ||
        key.link != keys[i - 1].link) {
      FB_TRY(add_channel(
          w, (fb_channel){whole->arc, group, key.cell, key.link, 0}));
    }
    fb_stretch* piece = FB_EXTEND(&w->pieces, w->arena, fb_stretch, 1);
    if (piece == NULL) return FB_NO_MEMORY;
    *piece = (fb_stretch){
        whole->arc, whole->route, fmax(whole->start, s->edges[key.cell]),
        fmin(whole->end, s->edges[key.cell + 1]),
        whole->hazard * s->population->groups[group].susceptibility};
  }
  return FB_OK;
}

fb_status fb_timetable_build(const fb_context* context, const fb_diary* d,
                             const double* weight, double chances,
                             int32_t fewest, fb_timetable* s) {
  const fb_graph* ties = &d->population->ties;
  int32_t cells = MOST_CELLS;
  while (cells > 2 && count_chances(d, weight, cells) >
                          (cells > fewest ? chances : MOST_CHANCES)) {
    cells /= 2;
  }
  *s = (fb_timetable){
      .population = d->population,
      .cycle = d->cycle,
      .first_channel = FB_NEW(context->arena, int64_t, (int64_t)ties->n + 1)};
  FB_TRY(cut_cells(context->arena, d, cells / 2, s));

  timetable_writer w = {.diary = d, .timetable = s, .arena = context->arena};
  for (int32_t v = 0; v < ties->n; ++v) {
    FB_TRY(fb_check_in(context));
    w.keys.count = 0;
    for (int64_t i = d->first[v]; i < d->first[v + 1]; ++i) {
      if (is_kept(weight, v) &&
          is_kept(weight, ties->head[d->stretches[i].arc])) {
        FB_TRY(add_keys(&w, v, i));
      }
    }
    FB_TRY(add_channels(&w));
    s->first_channel[v + 1] = (int64_t)w.channels.count;
  }
  FB_TRY(add_channel(&w, (fb_channel){0}));
  s->channels = w.channels.data;
  s->pieces = w.pieces.data;
  return FB_OK;
}
