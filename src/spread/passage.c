#include "spread/passage.h"

#include <string.h>

#include "model/course.h"

enum { MOST_STAGES = 500 };

// A person's exposure of others while in one infectious state.
typedef struct {
  double* exposure;       // by channel, over its whole cell
  double* chance;         // that this exposure infects
  double* link_exposure;  // by link, over a whole cycle
} state_exposures;

struct fb_passage {
  const fb_timetable* timetable;
  const fb_model* model;
  const fb_ziggurat* waits;
  double scale;
  state_exposures exposures[FB_MAX_STATES];

  // The person in hand.
  int32_t v;
  const fb_channel* channels;
  int32_t links;
  int32_t* first_in_cell;  // and one more

  // The course in hand.
  fb_state state;
  double factor;
  double* escape;  // by link: the chance that it has not transmitted yet
  double* after;   // by link: the same after some whole cycles
  double* chances;
};

int64_t fb_most_channels(const fb_timetable* s) {
  int64_t most = 0;
  for (int32_t v = 0; v < s->population->ties.n; ++v) {
    const int64_t count = s->first_channel[v + 1] - s->first_channel[v];
    if (count > most) most = count;
  }
  return most;
}

fb_passage* fb_passage_create(fb_arena* arena, const fb_timetable* s,
                              const fb_ziggurat* waits, double scale) {
  const fb_population* population = s->population;
  const int64_t channels = fb_most_channels(s);
  int64_t links = 0;
  for (int32_t v = 0; v < population->ties.n; ++v) {
    const int64_t degree = fb_degree(&population->ties, v);
    if (degree > links) links = degree;
  }
  links *= population->group_count;
  fb_passage* p = FB_NEW(arena, fb_passage, 1);
  if (p == NULL) return NULL;
  p->timetable = s;
  p->model = population->model;
  p->waits = waits;
  p->scale = scale;
  p->first_in_cell = FB_NEW(arena, int32_t, s->cell_count + 1);
  p->escape = FB_NEW(arena, double, links);
  p->after = FB_NEW(arena, double, links);
  for (int32_t state = 0; state < p->model->state_count; ++state) {
    if (!p->model->infectious[state]) continue;
    p->exposures[state] = (state_exposures){FB_NEW(arena, double, channels),
                                            FB_NEW(arena, double, channels),
                                            FB_NEW(arena, double, links)};
  }
  return p;
}

static double exposure_between(const fb_passage* p, int32_t c, double from,
                               double to) {
  const fb_transition_list routes = p->timetable->population->routes;
  double exposure = 0;
  for (int64_t i = p->channels[c].first_piece;
       i < p->channels[c + 1].first_piece; ++i) {
    const fb_stretch* piece = &p->timetable->pieces[i];
    const double start = piece->start > from ? piece->start : from;
    const double end = piece->end < to ? piece->end : to;
    if (end > start &&
        fb_listed(p->model, routes, piece->route)->by[p->state]) {
      exposure += piece->hazard * (end - start);
    }
  }
  // Finite, so that it can be added to others and multiplied by 0.
  return p->scale * exposure < 1e250 ? p->scale * exposure : 1e250;
}

void fb_passage_visit(fb_passage* p, int32_t v) {
  const fb_timetable* s = p->timetable;
  const int64_t count = s->first_channel[v + 1] - s->first_channel[v];
  p->v = v;
  p->channels = s->channels + s->first_channel[v];
  p->links = fb_degree(&s->population->ties, v) * s->population->group_count;
  for (int32_t cell = 0, c = 0; cell <= s->cell_count; ++cell) {
    while (c < count && p->channels[c].cell < cell) ++c;
    p->first_in_cell[cell] = c;
  }
  for (int32_t state = 0; state < p->model->state_count; ++state) {
    if (!p->model->infectious[state]) continue;
    const state_exposures* exposures = &p->exposures[state];
    p->state = (fb_state)state;
    memset(exposures->link_exposure, 0, sizeof(double) * (size_t)p->links);
    for (int32_t c = 0; c < count; ++c) {
      exposures->exposure[c] = exposure_between(p, c, 0, INFINITY);
      exposures->chance[c] = -expm1(-exposures->exposure[c]);
      exposures->link_exposure[p->channels[c].link] += exposures->exposure[c];
    }
  }
}

// Most exposures are small, and then the series is good to nine digits.
static inline double chance_of_exposure(double x) {
  if (x > 1.0 / 64) return -expm1(-x);
  return x * (1 - x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24))));
}

static inline void expose(const fb_passage* p, int32_t c, double chance) {
  double* escape = &p->escape[p->channels[c].link];
  const double infected = chance * *escape;
  p->chances[c] += infected;
  *escape -= infected;
}

static void pass_part_of_cell(const fb_passage* p, int32_t cell, double from,
                              double to) {
  for (int32_t c = p->first_in_cell[cell]; c < p->first_in_cell[cell + 1];
       ++c) {
    expose(p, c,
           chance_of_exposure(p->factor * exposure_between(p, c, from, to)));
  }
}

static void pass_cells(const fb_passage* p, int32_t first_cell,
                       int32_t end_cell) {
  const state_exposures* exposures = &p->exposures[p->state];
  const int32_t end = p->first_in_cell[end_cell];
  for (int32_t c = p->first_in_cell[first_cell]; c < end; ++c) {
    expose(p, c,
           p->factor == 1
               ? exposures->chance[c]
               : chance_of_exposure(p->factor * exposures->exposure[c]));
  }
}

// Transmission between two times within one cycle.
static void pass_between(const fb_passage* p, double from, double to) {
  const int32_t first = fb_timetable_cell(p->timetable, from);
  const int32_t last = fb_timetable_cell(p->timetable, to);
  pass_part_of_cell(p, first, from, to);
  if (last <= first) return;
  pass_cells(p, first + 1, last);
  pass_part_of_cell(p, last, from, to);
}

// Each whole cycle repeats the first on the links that have not transmitted
// yet, which gives a geometric series.
static void pass_cycles(const fb_passage* p, double cycles) {
  for (int32_t link = 0; link < p->links; ++link) {
    const double exposure =
        p->factor * p->exposures[p->state].link_exposure[link];
    p->after[link] = p->escape[link];
    if (exposure == 0) continue;
    const double infected = chance_of_exposure(exposure * cycles);
    p->after[link] *= 1 - infected;
    p->escape[link] *= infected / chance_of_exposure(exposure);
  }
  pass_cells(p, 0, p->timetable->cell_count);
  memcpy(p->escape, p->after, sizeof(double) * (size_t)p->links);
}

static void pass_stage(fb_passage* p, fb_stage stage) {
  const double cycle = p->timetable->cycle;
  const double begun = floor(stage.begins / cycle) * cycle;
  p->state = stage.state;
  pass_between(p, stage.begins - begun, stage.ends - begun);
  const double left = stage.ends - begun - cycle;
  if (!(left > 0) || cycle == FB_ENDLESS_CYCLE) return;
  const double cycles = floor(left / cycle);
  if (cycles == 1) pass_cells(p, 0, p->timetable->cell_count);
  if (cycles > 1) pass_cycles(p, cycles);
  if (cycles < INFINITY) pass_between(p, 0, left - cycles * cycle);
}

bool fb_passage_follow(fb_passage* p, fb_entry entry, double time,
                       double factor, fb_random* random, double* chances) {
  p->factor = factor;
  p->chances = chances;
  for (int32_t link = 0; link < p->links; ++link) p->escape[link] = 1;
  const fb_state first = entry.route != NULL
                             ? fb_draw_branch(entry.route, p->v, random)
                             : entry.state;
  fb_course course = fb_course_from(first, time);
  for (int stages = 0; stages < MOST_STAGES; ++stages) {
    if (!fb_next_stage(p->model, p->v, p->waits, random, &course)) return true;
    if (p->model->infectious[course.stage.state]) pass_stage(p, course.stage);
  }
  return false;
}
