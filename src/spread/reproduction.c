#include "spread/reproduction.h"

#include <float.h>

#include "core/order.h"
#include "model/course.h"
#include "spread/fixed-ties.h"
#include "spread/timed-ties.h"

// A reproduction number as a function of the factor on the rates.
typedef struct {
  fb_fixed_ties* fixed;  // one of these two
  fb_timed_ties* timed;
  fb_lineage* lineage;  // NULL for the first case
  fb_timed_sorts* sorts;
  double residual;   // allowed in the eigenvector
  double tolerance;  // allowed in the logarithm of the value
  double slope;      // of the logarithms, as last seen
  bool has_slope;    // and not just a guess at it
} number;

// The number of evaluations is not known beforehand, so each moves the progress
// bar by a share of what is left.
enum { PROGRESS_TOTAL = 1000, PROGRESS_DIVISOR = 6 };

static void advance_progress(fb_watch* watch) {
  const int64_t left = PROGRESS_TOTAL - atomic_load(&watch->done);
  atomic_fetch_add(&watch->done, left / PROGRESS_DIVISOR);
}

static fb_status evaluate(const fb_context* context, const number* r,
                          double scale, fb_reproduction* found) {
  advance_progress(context->watch);
  found->scale = scale;
  if (r->lineage == NULL) {
    return r->timed != NULL
               ? fb_timed_first_case(context, r->timed, scale, &found->value)
               : fb_fixed_first_case(context, r->fixed, scale, &found->value);
  }
  FB_TRY(r->timed != NULL
             ? fb_timed_chances(context, r->timed, scale, r->sorts)
             : fb_fixed_chances(context, r->fixed, scale, r->lineage));
  FB_TRY(fb_lineage_growth(context, r->lineage, r->residual));
  found->value = r->lineage->growth.value;
  found->residual = r->lineage->growth.residual;
  return FB_OK;
}

// For the growth on a log, a step this short in the logarithm of the factor is
// not checked. It errs by far less than the sample does.
static const double LAST_STEP = 0.02;

// The secant method on logarithmic axes, where the curve rises with a slope of
// about 1 and then levels off. Steps are limited until the root is bracketed,
// and then stay within the bracket.
static fb_status solve(const fb_context* context, number* r, double target,
                       fb_reproduction* found) {
  const double limit = log(FB_CERTAIN_RATE);
  double low = -INFINITY, high = INFINITY, longest = 3;
  double x = fmin(fmax(log(found->scale), -limit), limit);
  double last_x = NAN, last_y = NAN;
  bool is_reachable = false;
  found->out_of_reach = false;
  for (int step = 0; step < 100; ++step) {
    FB_TRY(evaluate(context, r, exp(x), found));
    const double y = log(fmax(found->value, DBL_MIN) / target);
    const double slope = (y - last_y) / (x - last_x);
    if (!isnan(slope)) {
      r->slope = fmax(slope, 1e-12);
      r->has_slope = true;
    }
    const fb_reproduction here = *found;

    // A curve that levels off may never get there.
    is_reachable |= y > 1e-9;
    if (!is_reachable && (r->slope < 0.05 || found->value == 0)) {
      FB_TRY(evaluate(context, r, FB_CERTAIN_RATE, found));
      found->out_of_reach = target >= found->value * (1 - 1e-9);
      if (found->out_of_reach) return FB_OK;
      is_reachable = true;
      *found = here;
    }
    // An error in the value is a larger one in the factor where it is level.
    if (fabs(y) <= r->tolerance * fmin(fmax(r->slope, 1e-3), 1)) break;
    if (r->sorts != NULL && r->has_slope &&
        fabs(y) <= LAST_STEP * fmin(r->slope, 1)) {
      found->scale *= exp(-y / r->slope);
      found->value = target;
      break;
    }
    *(y < 0 ? &low : &high) = x;
    last_x = x;
    last_y = y;
    x -= fmin(fmax(y / r->slope, -longest), longest);
    if (x <= low || x >= high) x = (low + high) / 2;
    x = fmin(fmax(x, -limit), limit);
    if (fabs(x - last_x) < 1e-12) break;
    longest = fmin(2 * longest, limit);
  }
  return FB_OK;
}

static fb_status answer(const fb_context* context, number* r,
                        fb_reproduction_request request,
                        fb_reproduction* found) {
  FB_TRY(request.target > 0 ? solve(context, r, request.target, found)
                            : evaluate(context, r, request.scale, found));
  found->gave_up = r->timed != NULL && fb_timed_gave_up(r->timed);
  return FB_OK;
}

// A large network settles for four or five digits of its growth.
static fb_status on_fixed_ties(const fb_context* context,
                               const fb_population* p, const bool* open,
                               fb_reproduction_request request,
                               fb_reproduction* found) {
  fb_lineage lineage;
  number r = {.residual = 1e-11, .tolerance = 1e-10, .slope = 1};
  FB_TRY(fb_fixed_ties_create(context, p, open, &r.fixed));
  if (request.by_generation) {
    FB_TRY(fb_fixed_lineage(context, r.fixed, &lineage));
    r.lineage = &lineage;
    if (lineage.channels > 200000) {
      r.residual = 2e-5;
      r.tolerance = 1e-4;
    }
  }
  return answer(context, &r, request, found);
}

// Logs ------------------------------------------------------------------------

typedef struct {
  double courses;
  double chances;  // as fb_timetable_build() takes these two
  int32_t fewest_cells;
  double residual;  // as a number has these two
  double tolerance;
} effort;

static const effort FIRST_CASE = {2e5, 0, 16, 0, 1e-5};
static const effort PILOT = {2e4, 3e5, 8, 2e-5, 2e-2};
static const effort FOCUSED = {1.5e5, 1.5e6, 32, 1e-4, 5e-4};

// People with less than this share of the most infections are left out after
// the pilot. The growth changes by about its square.
static const double NEGLIGIBLE = 2e-3;

typedef struct {
  fb_timetable timetable;
  fb_timed_sorts sorts;
  number number;
} sample;

static fb_status answer_by_sample(const fb_context* context,
                                  const fb_diary* diary, effort work,
                                  const double* weight,
                                  fb_reproduction_request request, sample* s,
                                  fb_reproduction* found) {
  number* r = &s->number;
  r->residual = work.residual;
  r->tolerance = work.tolerance;
  FB_TRY(fb_timetable_build(context, diary, weight, work.chances,
                            work.fewest_cells, &s->timetable));
  FB_TRY(fb_timed_ties_create(context, &s->timetable, work.courses, weight,
                              &r->timed));
  if (request.by_generation) {
    FB_TRY(fb_timed_sorts_build(context, &s->timetable, &s->sorts));
    r->sorts = &s->sorts;
    r->lineage = &s->sorts.lineage;
  }
  return answer(context, r, request, found);
}

// The square root of each person's share of the infections, or 0.
static void weigh_people(const fb_lineage* l, double* weight) {
  double most = DBL_MIN;
  for (int32_t arc = 0; arc < fb_arc_count(l->ties); ++arc) {
    double* own = &weight[l->ties->head[arc]];
    for (int64_t c = l->first_channel[arc]; c < l->first_channel[arc + 1];
         ++c) {
      *own += l->flow[c];
    }
    most = fmax(most, *own);
  }
  for (int32_t v = 0; v < l->ties->n; ++v) {
    weight[v] = weight[v] > NEGLIGIBLE * most ? sqrt(weight[v] / most) : 0;
  }
}

// Roughly the median time for which a case is infectious.
static double usual_infectious_time(const fb_population* p) {
  enum { COURSES = 101, STAGES = 500 };
  fb_ziggurat waits;
  fb_ziggurat_init(&waits);
  fb_random random = fb_random_from(0);
  double times[COURSES] = {0};
  for (int64_t i = 0; i < COURSES; ++i) {
    const int32_t v = (int32_t)(i * p->model->n / COURSES);
    const fb_transition* route = fb_listed(p->model, p->routes, 0);
    fb_course course = fb_course_from(fb_draw_branch(route, v, &random), 0);
    for (int k = 0;
         k < STAGES && fb_next_stage(p->model, v, &waits, &random, &course);
         ++k) {
      if (!p->model->infectious[course.stage.state]) continue;
      times[i] += course.stage.ends - course.stage.begins;
    }
  }
  qsort(times, COURSES, sizeof(double), fb_compare_doubles);
  int32_t never = 0;
  while (never + 1 < COURSES && times[never] == 0) ++never;
  return times[(never + COURSES) / 2];
}

// The growth belongs to the part of the log where it is fastest. One sample
// spread over many parts would favour whichever was lucky. So a pilot finds the
// people who matter, and a fresh, larger sample of those gives the number.
static fb_status growth_on_logs(const fb_context* context,
                                const fb_diary* diary,
                                fb_reproduction_request request, sample* s,
                                fb_reproduction* found) {
  const fb_population* p = diary->population;
  double* weight = FB_NEW(context->arena, double, p->ties.n);
  if (weight == NULL) return FB_NO_MEMORY;
  fb_arena pilot_arena = fb_arena_beside(context->arena);
  const fb_context pilot = fb_context_in(context, &pilot_arena);
  const fb_status status =
      answer_by_sample(&pilot, diary, PILOT, NULL, request, s, found);
  const bool grows = status == FB_OK && found->value > 0;
  if (grows) weigh_people(&s->sorts.lineage, weight);
  fb_arena_release(&pilot_arena);
  if (status != FB_OK || found->gave_up) return status;

  if (found->out_of_reach) found->scale = request.scale;
  FB_TRY(answer_by_sample(context, diary, FOCUSED, grows ? weight : NULL,
                          request, s, found));
  const double moment = fmin(usual_infectious_time(p), p->cycle) / 20;
  return fb_find_flares(context, &s->sorts, moment, &found->flares);
}

fb_status fb_find_reproduction(const fb_context* caller, const fb_population* p,
                               fb_reproduction_request request,
                               fb_reproduction* found) {
  // The work is an unknown number of short loops, none of which should be shown
  // as the progress of the whole.
  fb_context whole = *caller;
  whole.in_loop = true;
  whole.watch->total = PROGRESS_TOTAL;
  atomic_store(&whole.watch->done, 0);
  const fb_context* context = &whole;
  *found = (fb_reproduction){.scale = request.scale};
  const bool* open = NULL;
  if (request.by_generation) FB_TRY(fb_circulating_arcs(context, p, &open));
  if (!p->is_timed) return on_fixed_ties(context, p, open, request, found);

  fb_diary diary;
  FB_TRY(fb_diary_build(context, p, open, &diary));
  sample s = {.number = {.slope = 1}};
  if (request.by_generation) {
    return growth_on_logs(context, &diary, request, &s, found);
  }
  return answer_by_sample(context, &diary, FIRST_CASE, NULL, request, &s,
                          found);
}
