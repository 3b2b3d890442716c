// Preparing takes O(routes * arcs * log degree).

#include "spread/transmission.h"

#include <string.h>

#include "model/chance.h"
#include "model/course.h"

// A case that keeps relapsing is followed for this many stages.
enum { MAX_STAGES = 256 };

// The length of an endless stage. It is finite, so that a hazard of 0 times it
// is still 0.
static const double FOR_EVER = 1e300;

static const fb_transition* route_of(const fb_spread* s, int32_t route) {
  return fb_route_at(s->model, s->model->routes, route);
}

// The route is drawn in proportion to its rate.
static fb_state draw_first_state(const fb_spread* s, int32_t v,
                                 fb_random* random) {
  if (fb_is_known(s, v)) return (fb_state)s->start_state[v];
  const fb_transition* taken = route_of(s, 0);
  double total = fb_rate_at(route_of(s, 0)->rate, v);
  for (int32_t route = 1; route < s->route_count; ++route) {
    const double rate = fb_rate_at(route_of(s, route)->rate, v);
    total += rate;
    if (fb_random_uniform(random) * total < rate) taken = route_of(s, route);
  }
  return fb_draw_branch(taken, v, random);
}

static void draw_course(const fb_spread* s, int32_t v, fb_random* random,
                        double* time) {
  fb_course course = fb_course_from(draw_first_state(s, v, random), 0);
  for (int stages = 0; stages < MAX_STAGES &&
                       fb_next_stage(s->model, v, s->waits, random, &course);
       ++stages) {
    const fb_stage stage = course.stage;
    const double stay =
        stage.ends < FOR_EVER ? stage.ends - stage.begins : FOR_EVER;
    for (int32_t route = 0; route < s->route_count; ++route) {
      if (route_of(s, route)->by[stage.state]) {
        time[(int64_t)route * FB_LANES] += stay;
      }
    }
  }
}

void fb_draw_courses(const fb_spread* s, int32_t v, fb_random* random,
                     double* time) {
  if (s->route_count == 0) return;
  memset(time, 0, sizeof(double) * FB_LANES * (size_t)s->route_count);
  for (int lane = 0; lane < FB_LANES; ++lane) {
    if (s->model->is_discrete) {
      time[lane] = fb_rate_at(s->model->duration, v);
    } else {
      draw_course(s, v, random, &time[lane]);
    }
    if (s->model->dispersion == NULL) continue;
    const double infectiousness = fb_draw_infectiousness(s->model, random);
    for (int64_t i = lane; i < (int64_t)s->route_count * FB_LANES;
         i += FB_LANES) {
      time[i] = fmin(time[i] * infectiousness, FOR_EVER);
    }
  }
}

// Nothing infects a vertex whose state is known.
static double route_hazard(const fb_spread* s, const fb_transition* route,
                           int32_t tail, int32_t arc) {
  const int32_t head = s->ties.head[arc];
  const double strength =
      fb_route_strength(s->model, route, &s->ties, tail, arc);
  if (strength == 0 || fb_is_known(s, head)) return 0;
  return fmin(s->pace * fb_route_rate(s->model, route, head) * strength,
              FOR_EVER);
}

fb_status fb_twin_arcs(const fb_context* context, const fb_graph* ties,
                       const int32_t** twins) {
  int32_t* twin = FB_NEW(context->arena, int32_t, fb_arc_count(ties));
  int32_t* next = FB_NEW(context->arena, int32_t, ties->n);
  FB_TRY(fb_arena_status(context->arena));
  // Rows are sorted, so the arcs into a vertex come in the order of its own.
  memcpy(next, ties->start, sizeof(int32_t) * (size_t)ties->n);
  for (int32_t arc = 0; arc < fb_arc_count(ties); ++arc) {
    FB_TRY(fb_check_in_at(context, arc));
    twin[arc] = next[ties->head[arc]]++;
  }
  fb_free(context->arena, next);
  *twins = twin;
  return FB_OK;
}

fb_status fb_spread_connect(const fb_context* context, fb_spread* s) {
  s->route_count = fb_route_count(s->model, s->model->routes);
  const fb_graph* ties = &s->ties;
  const int64_t arcs = fb_arc_count(ties), routes = s->route_count;
  fb_ziggurat* waits = FB_NEW(context->arena, fb_ziggurat, 1);
  double* hazard = FB_NEW(context->arena, double, routes* arcs);
  FB_TRY(fb_arena_status(context->arena));

  fb_ziggurat_init(waits);
  for (int32_t route = 0; route < routes; ++route) {
    const fb_transition* t = route_of(s, route);
    for (int32_t v = 0; v < ties->n; ++v) {
      FB_TRY(fb_check_in_at(context, v));
      for (int32_t arc = ties->start[v]; arc < ties->start[v + 1]; ++arc) {
        hazard[arc * routes + route] = route_hazard(s, t, v, arc);
      }
    }
  }
  s->waits = waits;
  s->hazard = hazard;
  return fb_twin_arcs(context, ties, &s->twin);
}

// The known state of v, or else the route with the highest rate.
static fb_entry likeliest_entry(const fb_spread* s, int32_t v) {
  fb_entry entry = {.state = (fb_state)s->start_state[v]};
  if (fb_is_known(s, v)) return entry;
  for (int32_t i = 0; i < s->model->routes.count; ++i) {
    const fb_transition* route = route_of(s, i);
    if (entry.route == NULL ||
        fb_rate_at(route->rate, v) > fb_rate_at(entry.route->rate, v)) {
      entry.route = route;
    }
  }
  return entry;
}

fb_status fb_spread_prepare(const fb_context* context, fb_spread* s) {
  FB_TRY(fb_spread_connect(context, s));
  // The chances leave out dispersion, which would cost far more and hardly
  // change their order.
  fb_model uniform = *s->model;
  uniform.dispersion = NULL;
  const fb_chances* chances;
  FB_TRY(fb_chances_prepare(context, &uniform, &chances));
  const fb_graph* ties = &s->ties;
  fb_chance_work* work = fb_chance_work_create(context->arena, chances);
  double* chance = FB_NEW(context->arena, double, fb_arc_count(ties));
  FB_TRY(fb_arena_status(context->arena));

  fb_tie_exposure exposure = {.routes = uniform.routes, .scale = 1, .cut = 1};
  for (int32_t v = 0; v < ties->n; ++v) {
    FB_TRY(fb_check_in_at(context, v));
    const int64_t first = ties->start[v];
    exposure.entry = likeliest_entry(s, v);
    fb_tie_chances(work, &exposure, v, s->hazard + first * s->route_count,
                   fb_degree(ties, v), chance + first, 1);
  }
  for (int32_t arc = 0; arc < fb_arc_count(ties); ++arc) {
    s->lopsided |= chance[arc] != chance[s->twin[arc]];
  }
  s->chance = chance;
  return FB_OK;
}
