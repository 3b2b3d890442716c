// Common random numbers: plans are evaluated on the same samples and, where
// they can be, the same first cases, so most of the noise cancels. Most of what
// is left comes from the choice of first cases. The chance that they reach the
// pivot is known, so the harm downstream of it is averaged exactly. For the
// rest, a sample is replayed from as many first cases as there is time for.

#include "search/evaluate.h"

#include <stdlib.h>

#include "spread/pivot.h"

// More replays of a sample than this, for each vertex, would add little.
enum { REPLAYS_PER_VERTEX = 1 };

// On fewer vertices than this, replays are too quick for pivots to save time.
enum { FEWEST_FOR_PIVOTS = 32 };

// No plan gets more than this many times the work of the cheapest.
enum { MOST_WORK_RATIO = 2 };

typedef struct {
  const fb_samples* samples;
  fb_scored_plan* candidates;
  int32_t count;
} comparison;

typedef struct {
  fb_flood* cases;  // holds the first cases, and is never run
  fb_flood* flood;
  fb_lanes* shut;
  fb_pivots pivots;
  fb_scored_plan* candidate;
  double downstream_harm;  // these two are totals over the lanes
  double replayed_harm;
} workspace;

static void* new_workspace(fb_context* worker, void* data) {
  const fb_spread* spread = ((const comparison*)data)->samples->spread;
  const fb_graph* ties = &spread->ties;
  workspace* c = FB_NEW(worker->arena, workspace, 1);
  if (c == NULL) return NULL;
  c->cases = fb_flood_create(worker->arena, spread);
  c->flood = fb_flood_create(worker->arena, spread);
  c->pivots = fb_pivots_new(worker->arena, ties);
  c->shut = FB_NEW(worker->arena, fb_lanes, ties->n);
  return c;
}

// Each lane takes the first susceptible vertices in an order of its own.
static void place_cases(const fb_spread* spread, const fb_lanes* shut,
                        uint64_t key, fb_flood* flood) {
  for (int32_t i = 0; i < spread->known_count; ++i) {
    fb_flood_infect(flood, spread->known_cases[i], FB_ALL_LANES);
  }
  for (int lane = 0; lane < FB_LANES; ++lane) {
    const fb_lanes bit = (fb_lanes)1 << lane;
    uint64_t bits = fb_hash(key, (uint64_t)lane);
    for (int32_t left = spread->random_cases; left > 0;) {
      flood->work += FB_WORK_PER_VISIT;
      bits = fb_hash(bits, 0);
      const int32_t v = (int32_t)(fb_bits_to_uniform(bits) * spread->ties.n);
      if (fb_is_known(spread, v) ||
          ((shut[v] | flood->reached[v]) & bit) != 0) {
        continue;
      }
      fb_flood_infect(flood, v, bit);
      --left;
    }
  }
}

static double flood_harm(workspace* c, const fb_batch* batch,
                         const fb_lanes* shut, fb_lanes lanes) {
  for (int32_t i = 0; i < c->cases->touched_count; ++i) {
    const int32_t v = c->cases->touched[i];
    fb_flood_infect(c->flood, v, c->cases->reached[v] & lanes & ~shut[v]);
  }
  const double harm = fb_flood_run(c->flood, batch, shut, INT64_MAX);
  fb_flood_clear(c->flood);
  return harm;
}

// Returns the harm that the placed first cases lead to, and clears them. If
// they reach the pivot, the harm downstream of it is left out.
static double count_harm(workspace* c, const fb_batch* batch) {
  fb_lanes large = 0;
  for (int32_t i = 0; i < c->cases->touched_count; ++i) {
    const int32_t v = c->cases->touched[i];
    large |= c->cases->reached[v] & c->pivots.upstream[v];
  }
  const double harm = flood_harm(c, batch, c->shut, ~large) +
                      flood_harm(c, batch, c->pivots.shut, large);
  fb_flood_clear(c->cases);
  return harm;
}

// The chance that `draws` from `among`, without replacement, miss all of
// `some`.
static double chance_of_missing(int32_t some, int32_t among, int32_t draws) {
  double chance = 1;
  for (int32_t i = 0; i < draws && chance > 0; ++i) {
    chance *= 1 - (double)some / (among - i);
  }
  return chance;
}

// What count_harm() leaves out, as a mean over every choice of first cases.
static double mean_downstream_harm(const fb_spread* spread,
                                   const workspace* c) {
  int32_t upstream[FB_LANES] = {0}, excluded[FB_LANES] = {0};
  for (int32_t v = 0; v < spread->ties.n; ++v) {
    fb_lanes out = fb_is_known(spread, v) ? FB_ALL_LANES : c->shut[v];
    fb_lanes up = c->pivots.upstream[v] & ~out;
    while (up != 0) ++upstream[fb_take_lane(&up)];
    while (out != 0) ++excluded[fb_take_lane(&out)];
  }
  fb_lanes certain = 0;
  for (int32_t i = 0; i < spread->known_count; ++i) {
    certain |= c->pivots.upstream[spread->known_cases[i]];
  }
  double harm = 0;
  for (int lane = 0; lane < FB_LANES; ++lane) {
    const double missed = chance_of_missing(
        upstream[lane], spread->ties.n - excluded[lane], spread->random_cases);
    harm += c->pivots.harm[lane] * (certain >> lane & 1 ? 1 : 1 - missed);
  }
  return harm;
}

static fb_status measure(fb_context* worker, void* data, void* scratch,
                         int64_t item) {
  const comparison* t = data;
  const fb_spread* spread = t->samples->spread;
  const fb_batch* batch = &t->samples->batches[item / t->count];
  workspace* c = scratch;
  c->candidate = &t->candidates[item % t->count];
  const fb_dose* plan = c->candidate->plan;
  for (int32_t v = 0; v < spread->ties.n; ++v) {
    c->shut[v] = fb_protected(batch, plan, v);
  }

  c->downstream_harm = c->replayed_harm = 0;
  if (spread->random_cases > 0 && spread->ties.n >= FEWEST_FOR_PIVOTS) {
    FB_TRY(
        fb_pivots_choose(worker, spread, batch, c->shut, c->flood, &c->pivots));
    c->downstream_harm = mean_downstream_harm(spread, c);
  }

  fb_random random = fb_search_stream(spread, FB_DRAW_CASES, batch->id);
  c->cases->work = c->flood->work = 0;
  for (int32_t replay = 0; replay < c->candidate->replays; ++replay) {
    FB_TRY(fb_check_in(worker));
    place_cases(spread, c->shut, fb_random_bits(&random), c->cases);
    c->replayed_harm += count_harm(c, batch);
  }
  return FB_OK;
}

static fb_status record(void* data, void* scratch) {
  const workspace* c = scratch;
  const double lanes =
      (double)((const comparison*)data)->samples->count * FB_LANES;
  const double replayed = c->replayed_harm / c->candidate->replays / lanes;
  c->candidate->mean += c->downstream_harm / lanes + replayed;
  c->candidate->replayed += replayed;
  c->candidate->work += (double)(c->cases->work + c->flood->work);
  return FB_OK;
}

static fb_status measure_all(const fb_context* context, comparison* t) {
  for (int32_t i = 0; i < t->count; ++i) {
    fb_scored_plan* candidate = &t->candidates[i];
    candidate->mean = candidate->replayed = candidate->work = 0;
  }
  const fb_loop loop = {.size = (int64_t)t->count * t->samples->count,
                        .data = t,
                        .setup = new_workspace,
                        .work = measure,
                        .commit = record};
  return fb_parallel_for(context, &loop);
}

// The largest share of any plan's harm that only replays can measure.
static double replayed_share(const comparison* t) {
  double share = 0;
  for (int32_t i = 0; i < t->count; ++i) {
    const fb_scored_plan* candidate = &t->candidates[i];
    if (candidate->mean == 0) return 1;
    share = fmax(share, candidate->replayed / candidate->mean);
  }
  return share;
}

// Plans get the same number of replays. The exception is a plan whose outbreaks
// are so much larger that it cannot be the best, which gets fewer.
static void choose_replays(const comparison* t, double work) {
  double least = INFINITY;
  for (int32_t i = 0; i < t->count; ++i) {
    least = fmin(least, t->candidates[i].work);
  }
  const double most = (double)REPLAYS_PER_VERTEX * t->samples->spread->ties.n;
  for (int32_t i = 0; i < t->count; ++i) {
    const double each = fmax(least, t->candidates[i].work / MOST_WORK_RATIO);
    t->candidates[i].replays = (int32_t)fmax(1, fmin(work / each, most));
  }
}

static int compare_plans(const void* first, const void* second) {
  const fb_scored_plan *a = first, *b = second;
  if (a->mean == b->mean) return a->position - b->position;
  return a->mean < b->mean ? -1 : 1;
}

fb_status fb_evaluate_plans(const fb_context* context,
                            const fb_samples* samples,
                            fb_scored_plan* candidates, int32_t count,
                            double work) {
  comparison t = {samples, candidates, count};
  for (int32_t i = 0; i < count; ++i) {
    candidates[i] = (fb_scored_plan){
        .plan = candidates[i].plan, .position = i, .replays = 1};
  }
  if (samples->spread->random_cases > 0) {
    fb_samples pilot = *samples;
    pilot.count = 1;
    FB_TRY(measure_all(context, &(comparison){&pilot, candidates, count}));
    choose_replays(&t, replayed_share(&t) * work / samples->count);
  }
  FB_TRY(measure_all(context, &t));
  qsort(candidates, (size_t)count, sizeof(fb_scored_plan), compare_plans);
  return FB_OK;
}
