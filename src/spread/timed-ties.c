#include "spread/timed-ties.h"

#include <float.h>
#include <string.h>

#include "spread/passage.h"

enum { FEWEST_COURSES = 48, INFECTIOUSNESS_LEVELS = 1024 };

// The number of courses is cut to keep within this many visits to channels.
static const double MOST_VISITS = 1e8;

struct fb_timed_ties {
  const fb_timetable* timetable;
  double* courses;         // by person
  double* infectiousness;  // equally likely values; NULL without dispersion
  fb_ziggurat waits;
  atomic_bool gave_up;
};

// The last level stands for the tail, and gives the levels their true mean.
static fb_status list_infectiousness(fb_arena* arena, const fb_delay* delay,
                                     fb_timed_ties* t) {
  t->infectiousness = FB_NEW(arena, double, INFECTIOUSNESS_LEVELS);
  if (t->infectiousness == NULL) return FB_NO_MEMORY;
  double left = INFECTIOUSNESS_LEVELS * fb_delay_mean(delay);
  for (int32_t i = 0; i + 1 < INFECTIOUSNESS_LEVELS; ++i) {
    t->infectiousness[i] =
        fb_delay_quantile(delay, (i + 0.5) / INFECTIOUSNESS_LEVELS);
    left -= t->infectiousness[i];
  }
  t->infectiousness[INFECTIOUSNESS_LEVELS - 1] = left;
  return FB_OK;
}

fb_status fb_timed_ties_create(const fb_context* context, const fb_timetable* s,
                               double courses, const double* weight,
                               fb_timed_ties** timed) {
  const fb_model* model = s->population->model;
  fb_timed_ties* t = FB_NEW(context->arena, fb_timed_ties, 1);
  double* each = FB_NEW(context->arena, double, model->n);
  FB_TRY(fb_arena_status(context->arena));
  double total = DBL_MIN, visits = DBL_MIN;
  for (int32_t v = 0; v < model->n; ++v) {
    const int64_t channels = s->first_channel[v + 1] - s->first_channel[v];
    each[v] = channels == 0 ? 0 : weight != NULL ? weight[v] : 1;
    total += each[v];
    visits += each[v] * (double)channels;
  }
  const double unit = fmin(courses / total, MOST_VISITS / visits);
  for (int32_t v = 0; v < model->n; ++v) {
    if (each[v] > 0) each[v] = fmax(each[v] * unit, FEWEST_COURSES);
  }
  t->timetable = s;
  t->courses = each;
  fb_ziggurat_init(&t->waits);
  *timed = t;
  if (model->dispersion == NULL) return FB_OK;
  return list_infectiousness(context->arena, model->dispersion, t);
}

bool fb_timed_gave_up(const fb_timed_ties* t) {
  return atomic_load(&t->gave_up);
}

// Sampling --------------------------------------------------------------------

typedef struct {
  fb_timed_ties* timed;
  double scale;
  const fb_timed_sorts* sorts;
  double* infected;  // by person, as a first case
} sampling;

typedef struct {
  fb_passage* passage;
  double* chances;  // by channel of the person
} sampler;

static void* new_sampler(fb_context* worker, void* data) {
  const sampling* job = data;
  const fb_timetable* timetable = job->timed->timetable;
  sampler* s = FB_NEW(worker->arena, sampler, 1);
  if (s == NULL) return NULL;
  s->passage = fb_passage_create(worker->arena, timetable, &job->timed->waits,
                                 job->scale);
  s->chances = FB_NEW(worker->arena, double, fb_most_channels(timetable));
  return s;
}

// The moment by which `share` of the arrivals' exposure has passed.
static double moment_at(const fb_arrival* arrivals, int64_t count,
                        double share) {
  const double wanted = share * arrivals[count - 1].exposure;
  int64_t i = 0;
  for (int64_t left = count; left > 1; left -= left / 2) {
    if (arrivals[i + left / 2 - 1].exposure <= wanted) i += left / 2;
  }
  const double before = i > 0 ? arrivals[i - 1].exposure : 0;
  const double part =
      fmin((wanted - before) / (arrivals[i].exposure - before), 1);
  return arrivals[i].start + part * (arrivals[i].end - arrivals[i].start);
}

static double step_around(double point, double step) {
  return point + step < 1 ? point + step : point + step - 1;
}

// Sets the sampler's chances to their means over `count` courses of v. Moments
// and infectiousness follow a Kronecker sequence, which covers them evenly.
// More courses only add to the sample, so a slight change of effort changes
// little.
static fb_status sample_sort(const fb_context* worker, fb_timed_ties* t,
                             const sampler* s, int32_t v,
                             const fb_case_sort* sort,
                             const fb_arrival* arrivals, fb_entry entry,
                             double count) {
  const fb_population* p = t->timetable->population;
  const int64_t first = t->timetable->first_channel[v];
  const int64_t channels = t->timetable->first_channel[v + 1] - first;
  memset(s->chances, 0, sizeof(double) * (size_t)channels);
  fb_random random =
      fb_random_at(fb_hash((uint64_t)v, (uint64_t)sort->group), sort->cell);
  double moment = fb_random_uniform(&random);
  double level = fb_random_uniform(&random);
  const int64_t courses = count > 1 ? llround(count) : 1;
  for (int64_t i = 0; i < courses && !fb_timed_gave_up(t); ++i) {
    FB_TRY(fb_check_in_at(worker, i + 1));
    moment = step_around(moment, 0.41421356237309503);
    level = step_around(level, 0.61803398874989490);
    double factor = p->groups[sort->group].infectiousness;
    if (t->infectiousness != NULL) {
      factor *= t->infectiousness[(int32_t)(level * INFECTIOUSNESS_LEVELS)];
    }
    const double time = moment_at(arrivals, sort->arrival_count, moment);
    if (!fb_passage_follow(s->passage, entry, time, factor, &random,
                           s->chances)) {
      atomic_store(&t->gave_up, true);
    }
  }
  for (int64_t c = 0; c < channels; ++c) {
    const fb_channel* channel = &t->timetable->channels[first + c];
    const fb_rate share = p->groups[channel->group].share;
    s->chances[c] *=
        fb_rate_at(share, p->ties.head[channel->arc]) / (double)courses;
  }
  return FB_OK;
}

static fb_status sample_people(const fb_context* context, sampling* job,
                               fb_status (*work)(fb_context*, void*, void*,
                                                 int64_t)) {
  const int32_t n = job->timed->timetable->population->ties.n;
  const fb_loop loop = {
      .size = n, .data = job, .setup = new_sampler, .work = work};
  return fb_parallel_for(context, &loop);
}

// A first case falls at any moment of the cycle, or of a log played once.
static fb_status sample_first_case(fb_context* worker, void* data,
                                   void* scratch, int64_t person) {
  const sampling* job = data;
  const sampler* s = scratch;
  const fb_timetable* timetable = job->timed->timetable;
  const fb_population* p = timetable->population;
  const int32_t v = (int32_t)person;
  if (job->timed->courses[v] == 0) return FB_OK;
  const fb_arrival season = {0, p->cycle < INFINITY ? p->cycle : p->span, 1};
  fb_passage_visit(s->passage, v);
  for (int32_t g = 0; g < p->group_count; ++g) {
    const double weight = fb_first_case_weight(&p->groups[g], v);
    if (weight == 0) continue;
    const fb_case_sort sort = {.group = g, .arrival_count = 1};
    FB_TRY(sample_sort(worker, job->timed, s, v, &sort, &season,
                       fb_first_entry(p), job->timed->courses[v]));
    const int64_t* own = timetable->first_channel + v;
    for (int64_t c = 0; c < own[1] - own[0]; ++c) {
      job->infected[v] += weight / p->first_case_weight * s->chances[c];
    }
  }
  return FB_OK;
}

fb_status fb_timed_first_case(const fb_context* context, fb_timed_ties* t,
                              double scale, double* infected) {
  const int32_t n = t->timetable->population->ties.n;
  sampling job = {t, scale, NULL, FB_NEW(context->arena, double, n)};
  if (job.infected == NULL) return FB_NO_MEMORY;
  FB_TRY(sample_people(context, &job, sample_first_case));
  *infected = 0;
  for (int32_t v = 0; v < n; ++v) *infected += job.infected[v];
  fb_free(context->arena, job.infected);
  return FB_OK;
}

static fb_entry group_entry(const fb_population* p, int32_t group) {
  int32_t i = 0;
  while (fb_listed(p->model, p->routes, i)->from != p->groups[group].state) ++i;
  return (fb_entry){.route = fb_listed(p->model, p->routes, i)};
}

// A person's courses are shared among their sorts by exposure.
static fb_status sample_later_cases(fb_context* worker, void* data,
                                    void* scratch, int64_t v) {
  const sampling* job = data;
  const sampler* s = scratch;
  fb_timed_ties* t = job->timed;
  if (t->courses[v] == 0) return FB_OK;
  const fb_lineage* l = &job->sorts->lineage;
  const fb_case_sort* sorts = job->sorts->sorts + l->first_sort[v];
  const int64_t count = l->first_sort[v + 1] - l->first_sort[v];
  const int64_t* own = t->timetable->first_channel + v;
  double exposure = DBL_MIN;
  for (int64_t i = 0; i < count; ++i) exposure += sorts[i].exposure;
  fb_passage_visit(s->passage, (int32_t)v);
  for (int64_t i = 0; i < count; ++i) {
    FB_TRY(sample_sort(worker, t, s, (int32_t)v, &sorts[i],
                       job->sorts->arrivals + sorts[i].first_arrival,
                       group_entry(t->timetable->population, sorts[i].group),
                       t->courses[v] * (sorts[i].exposure / exposure)));
    double* chances = l->chance + l->first_chance[v] + i;
    for (int64_t c = own[0]; c < own[1]; ++c) {
      chances[(job->sorts->position[c] - own[0]) * count] =
          s->chances[c - own[0]];
    }
  }
  return FB_OK;
}

fb_status fb_timed_chances(const fb_context* context, fb_timed_ties* t,
                           double scale, fb_timed_sorts* sorts) {
  return sample_people(context, &(sampling){t, scale, sorts, NULL},
                       sample_later_cases);
}
