// In a sample, a dose keeps those who could reach its taker from infecting
// those whom the taker could reach. Rather than wait for a first case to fall
// among the former, each dose draws one from them, and weighs it by their
// number. Pivots stand in for the large part of either set, so a dose costs a
// few small floods.
//
// Of c random first cases, c - 1 are drawn once for all doses. An outbreak with
// m of its first cases upstream of the taker could have been drawn in m ways,
// and so counts 1 / m. Without the dose there is also one more person to be a
// first case, which takes a little chance from everyone else.

#include <string.h>

#include "spread/pivot.h"
#include "spread/withhold.h"

enum { WORK_PER_STEP = 4, STEPS_PER_DOSE = 4 * FB_LANES };

// A set of people in each lane, and one of them at random.
typedef struct {
  double size[FB_LANES];
  int32_t member[FB_LANES];
  fb_lanes lanes;  // where it is not empty
} group;

typedef struct {
  fb_context* worker;
  const fb_dosing* dosing;
  const fb_spread* spread;
  fb_sampler* sampler;
  fb_batch batch;
  fb_flood* flood;
  fb_pivots pivots;
  fb_shuffle deck;
  fb_random random;
  int32_t* everyone;

  // By vertex.
  fb_lanes* shut;        // not susceptible at the start
  fb_lanes* first;       // among the first cases that all doses share
  fb_lanes* infected;    // by those first cases
  fb_lanes* downstream;  // of the pivot
  fb_lanes* immune;      // shut or infected
  fb_lanes* immune_or_downstream;
  fb_lanes* shut_or_upstream;

  // By lane.
  group upstream;
  double first_upstream[FB_LANES];
  double harm_downstream[FB_LANES];  // of those not yet infected
  double chance_first[FB_LANES];     // for someone whose dose is withheld
  double displaced[FB_LANES];        // the harm that they would then replace
} scratch;

static void* create(fb_context* worker, const fb_dosing* dosing) {
  fb_arena* arena = worker->arena;
  const fb_spread* spread = dosing->spread;
  const int32_t n = spread->ties.n;
  scratch* s = FB_NEW(arena, scratch, 1);
  if (s == NULL) return NULL;
  *s = (scratch){.worker = worker, .dosing = dosing, .spread = spread};
  s->sampler = fb_sampler_create(arena, spread);
  s->batch.open = FB_NEW(arena, fb_lanes, fb_arc_count(&spread->ties));
  s->flood = fb_flood_create(arena, spread);
  s->pivots = fb_pivots_new(arena, &spread->ties);
  fb_shuffle_init(&s->deck, arena, n);
  fb_lanes** sets[] = {&s->batch.takes,
                       &s->shut,
                       &s->first,
                       &s->infected,
                       &s->downstream,
                       &s->immune,
                       &s->immune_or_downstream,
                       &s->shut_or_upstream};
  for (size_t i = 0; i < sizeof sets / sizeof *sets; ++i) {
    *sets[i] = FB_NEW(arena, fb_lanes, n);
  }
  s->everyone = FB_NEW(arena, int32_t, n);
  for (int32_t v = 0; v < n && s->everyone != NULL; ++v) s->everyone[v] = v;
  return s;
}

static void add_to_lanes(double* totals, fb_lanes lanes, double amount) {
  while (lanes != 0) totals[fb_take_lane(&lanes)] += amount;
}

// In each lane, the group of those `people` whose bit in `words` is set, or is
// clear if `flip` has all lanes.
static group draw_group(scratch* s, const int32_t* people, int32_t count,
                        const fb_lanes* words, fb_lanes flip) {
  group g = {0};
  int32_t place[FB_LANES];
  for (int32_t i = 0; i < count; ++i) {
    add_to_lanes(g.size, words[people[i]] ^ flip, 1);
  }
  for (int lane = 0; lane < FB_LANES; ++lane) {
    place[lane] = fb_random_below(&s->random, (int32_t)g.size[lane]);
    s->flood->work += (int64_t)g.size[lane] / 2;
  }
  for (int32_t i = 0; i < count; ++i) {
    for (fb_lanes left = (words[people[i]] ^ flip) & ~g.lanes; left != 0;) {
      const int lane = fb_take_lane(&left);
      g.member[lane] = people[i];
      g.lanes |= (fb_lanes)(place[lane]-- == 0) << lane;
    }
  }
  return g;
}

// The lanes in which one of v's arcs is open, and leads into a set.
static fb_lanes leads_to(scratch* s, const fb_batch* batch, int32_t v,
                         const fb_lanes* set) {
  const fb_graph* ties = &s->spread->ties;
  fb_lanes lanes = 0;
  for (int32_t arc = ties->start[v]; arc < ties->start[v + 1]; ++arc) {
    lanes |= batch->open[arc] & set[ties->head[arc]];
  }
  s->flood->work += fb_degree(ties, v);
  return lanes;
}

// Following outbreaks ---------------------------------------------------------

// Floods from each lane's member of a group, unless that has been done or they
// are shut. Returns the lanes that reach the pivot, where the flood leaves out
// what is downstream.
static fb_lanes follow_members(scratch* s, const group* g, fb_lanes lanes) {
  fb_lanes large = 0;
  for (fb_lanes left = lanes; left != 0;) {
    const int lane = fb_take_lane(&left);
    large |= s->pivots.upstream[g->member[lane]] & (fb_lanes)1 << lane;
  }
  for (int is_large = 0; is_large < 2; ++is_large) {
    const fb_lanes* shut = is_large ? s->immune_or_downstream : s->immune;
    for (fb_lanes left = is_large ? large : lanes & ~large; left != 0;) {
      const int lane = fb_take_lane(&left);
      const int32_t v = g->member[lane];
      fb_flood_infect(s->flood, v, ~shut[v] & (fb_lanes)1 << lane);
    }
    fb_flood_run(s->flood, &s->batch, shut, INT64_MAX);
  }
  return large;
}

// Floods from v, stopping at `large_shut` in the `large` lanes and at
// `small_shut` in the others.
static void follow_one(scratch* s, const fb_batch* batch, int32_t v,
                       fb_lanes lanes, fb_lanes large,
                       const fb_lanes* large_shut, const fb_lanes* small_shut) {
  fb_flood_infect(s->flood, v, lanes & large);
  fb_flood_run(s->flood, batch, large_shut, INT64_MAX);
  fb_flood_infect(s->flood, v, lanes & ~large);
  fb_flood_run(s->flood, batch, small_shut, INT64_MAX);
}

// The harm to those in the flood and, in the `large` lanes, those downstream.
static void measure(scratch* s, fb_lanes large, double* harm) {
  fb_flood* f = s->flood;
  for (int lane = 0; lane < FB_LANES; ++lane) {
    harm[lane] = large >> lane & 1 ? s->harm_downstream[lane] : 0;
  }
  for (int32_t i = 0; i < f->touched_count; ++i) {
    const int32_t v = f->touched[i];
    const fb_lanes lanes = f->reached[v] & ~(large & s->downstream[v]);
    add_to_lanes(harm, lanes, f->harm[v]);
  }
  f->work += f->touched_count;
}

// Adds what v would add to the outbreak from each lane's member of a group,
// once for everyone in the group.
static void add_further_harm(scratch* s, int32_t v, const group* g,
                             fb_lanes lanes, double* total) {
  if (lanes == 0) return;
  double before[FB_LANES], after[FB_LANES];
  fb_lanes large = follow_members(s, g, lanes);
  measure(s, large, before);
  large |= lanes & leads_to(s, &s->batch, v, s->pivots.upstream);
  follow_one(s, &s->batch, v, lanes, large, s->immune_or_downstream, s->immune);
  measure(s, large, after);
  fb_flood_clear(s->flood);
  while (lanes != 0) {
    const int lane = fb_take_lane(&lanes);
    total[lane] += g->size[lane] * (after[lane] - before[lane]);
  }
}

// What all doses share --------------------------------------------------------

static void mark_protected(scratch* s) {
  for (int32_t v = 0; v < s->spread->ties.n; ++v) {
    s->shut[v] = fb_is_known(s->spread, v) ? FB_ALL_LANES : 0;
  }
  for (int32_t i = 0; i < s->dosing->count; ++i) {
    const int32_t v = s->dosing->people[i];
    s->shut[v] = s->batch.takes[v];
  }
}

// Follows the known cases, or all the random ones but the last.
static void follow_shared_cases(scratch* s) {
  const int32_t n = s->spread->ties.n;
  s->flood->work +=
      fb_flood_seed(s->flood, s->spread, s->spread->random_cases - 1, s->shut,
                    &s->deck, &s->random);
  memcpy(s->first, s->flood->reached, sizeof(fb_lanes) * (size_t)n);
  fb_flood_run(s->flood, &s->batch, s->shut, INT64_MAX);
  memcpy(s->infected, s->flood->reached, sizeof(fb_lanes) * (size_t)n);
  fb_flood_clear(s->flood);

  memset(s->first_upstream, 0, sizeof s->first_upstream);
  memset(s->harm_downstream, 0, sizeof s->harm_downstream);
  for (int32_t v = 0; v < n; ++v) {
    s->downstream[v] = s->pivots.shut[v] & ~s->shut[v];
    s->immune[v] = s->shut[v] | s->infected[v];
    s->immune_or_downstream[v] = s->immune[v] | s->downstream[v];
    s->shut_or_upstream[v] = s->shut[v] | s->pivots.upstream[v];
    add_to_lanes(s->first_upstream, s->first[v] & s->pivots.upstream[v], 1);
    add_to_lanes(s->harm_downstream, s->downstream[v] & ~s->infected[v],
                 s->spread->harm[v]);
  }
}

// What the last random first case adds to the others, on average.
static void average_last_case(scratch* s) {
  const int32_t n = s->spread->ties.n;
  const double cases = s->spread->random_cases;
  s->upstream = draw_group(s, s->everyone, n, s->pivots.upstream, 0);
  const group rest =
      draw_group(s, s->everyone, n, s->shut_or_upstream, FB_ALL_LANES);
  double from_upstream[FB_LANES], from_rest[FB_LANES];
  measure(s, follow_members(s, &s->upstream, s->upstream.lanes), from_upstream);
  fb_flood_clear(s->flood);
  measure(s, follow_members(s, &rest, rest.lanes), from_rest);
  fb_flood_clear(s->flood);
  for (int lane = 0; lane < FB_LANES; ++lane) {
    const double open = s->upstream.size[lane] + rest.size[lane];
    const double total = s->upstream.size[lane] * from_upstream[lane] +
                         rest.size[lane] * from_rest[lane];
    s->chance_first[lane] = fmin(cases / (open + 1), 1);
    s->displaced[lane] = open >= cases ? total / (open - cases + 1) : 0;
  }
}

// One dose, in the lanes where it protects ------------------------------------

static void from_known_cases(scratch* s, int32_t v, double* added) {
  const fb_lanes exposed =
      s->shut[v] & leads_to(s, &s->pivots.reversed, v, s->infected);
  const fb_lanes large =
      exposed & leads_to(s, &s->batch, v, s->pivots.upstream);
  follow_one(s, &s->batch, v, exposed, large, s->immune_or_downstream,
             s->immune);
  measure(s, large, added);
  fb_flood_clear(s->flood);
}

static void from_random_cases(scratch* s, int32_t v, double* added) {
  fb_flood* f = s->flood;
  const fb_batch* reversed = &s->pivots.reversed;
  const fb_lanes takes = s->shut[v];
  const fb_lanes from_pivot = takes & leads_to(s, reversed, v, s->downstream);
  follow_one(s, reversed, v, takes, from_pivot, s->shut_or_upstream, s->shut);
  const group near = draw_group(s, f->touched, f->touched_count, f->reached, 0);
  double others[FB_LANES] = {0}, total[FB_LANES] = {0};
  for (int32_t i = 0; i < f->touched_count; ++i) {
    const int32_t u = f->touched[i];
    add_to_lanes(others, f->reached[u] & s->first[u], 1);
  }
  fb_flood_clear(f);

  add_further_harm(s, v, &near, takes, total);
  add_further_harm(s, v, &s->upstream, from_pivot, total);
  for (int lane = 0; lane < FB_LANES; ++lane) {
    if (from_pivot >> lane & 1) others[lane] += s->first_upstream[lane];
    const double gain = total[lane] / (1 + others[lane]) - s->displaced[lane];
    added[lane] = takes >> lane & 1 ? s->chance_first[lane] * gain : 0;
  }
}

static double count_infected(const scratch* s) {
  int64_t cases = 0;
  for (int32_t v = 0; v < s->spread->ties.n; ++v) {
    cases += __builtin_popcountll(s->infected[v]);
  }
  return (double)cases;
}

static double work_done(const scratch* s) {
  return FB_LANES * fb_draw_work(s->spread) +
         WORK_PER_STEP * (double)s->flood->work;
}

static fb_status try_batch(void* self, int64_t item, fb_trial_totals* totals) {
  scratch* s = self;
  const bool by_chance = s->spread->random_cases > 0;
  s->batch.id = item;
  s->random = fb_search_stream(s->spread, FB_DRAW_CASES, item);
  s->flood->work = 0;
  FB_TRY(fb_batch_draw(s->worker, s->sampler, &s->batch));
  mark_protected(s);
  FB_TRY(fb_pivots_choose(s->worker, s->spread, &s->batch, s->shut, s->flood,
                          &s->pivots));
  follow_shared_cases(s);
  if (by_chance) average_last_case(s);
  if (!by_chance) totals->cases += count_infected(s);

  for (int32_t i = 0; i < s->dosing->count; ++i) {
    FB_TRY(fb_check_in(s->worker));
    if (work_done(s) > s->dosing->most_work) {
      totals->is_cut_short = true;
      break;
    }
    double added[FB_LANES];
    (by_chance ? from_random_cases : from_known_cases)(s, s->dosing->people[i],
                                                       added);
    for (int lane = 0; lane < FB_LANES; ++lane) {
      fb_add_difference(totals, i, added[lane]);
    }
    s->flood->work += STEPS_PER_DOSE;
  }
  totals->work += work_done(s);
  return FB_OK;
}

const fb_withholder fb_withhold_in_samples = {FB_LANES, create, try_batch};
