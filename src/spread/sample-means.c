// First cases upstream of a lane's pivot all infect everyone downstream of it,
// so counting both sets gives most of the mean. The further cases of each
// outbreak are followed for a random share of the first cases, and scaled up.
// That share is set by a separate trial, so it biases nothing.

#include "spread/sample-means.h"

// Bounds on the outbreaks that are followed in each lane.
enum { FEWEST_STARTS = 200, MOST_STARTS = 4096 };

static void add_outbreak(const fb_averager* s, fb_lane_means* means, int lane,
                         double size, double harm, double weight) {
  means->mean[FB_SIZE][lane] += weight * size;
  means->mean[FB_LARGE][lane] += weight * (size >= s->large);
  means->mean[FB_HARM][lane] += weight * harm;
  means->squared_size[lane] += weight * size * size;
}

// Adds the outbreak last followed in a lane to its means, with everyone
// downstream of the pivot if it `took_off` and reached that.
static void count_outbreak(fb_averager* s, const fb_flood_direction* d,
                           fb_lane_means* means, int lane, bool took_off,
                           double weight) {
  add_outbreak(s, means, lane, s->size[lane] + took_off * d->size[lane],
               s->harm[lane] + took_off * s->pivots.harm[lane], weight);
  s->size[lane] = s->harm[lane] = 0;
}

// Each lane starts from every `stride`th vertex, at an offset of its own.
static fb_status from_each(fb_averager* s, const fb_flood_direction* d,
                           int32_t stride, fb_lane_means* means) {
  const int32_t n = s->spread->ties.n;
  int32_t offsets[FB_LANES];
  double upstream[FB_LANES];
  fb_count_lanes(s, d->upstream, upstream);
  for (int lane = 0; lane < FB_LANES; ++lane) {
    offsets[lane] = fb_random_below(&s->random, stride);
  }
  for (fb_lanes todo = FB_ALL_LANES; todo != 0;) {
    const int32_t offset = offsets[__builtin_ctzll(todo)];
    fb_lanes lanes = 0;
    for (int lane = 0; lane < FB_LANES; ++lane) {
      lanes |= (fb_lanes)(offsets[lane] == offset) << lane;
    }
    todo &= ~lanes;
    for (int64_t v = offset, i = 1; v < n; v += stride, ++i) {
      if (i % 16 == 0) FB_TRY(fb_check_in(s->worker));
      s->flood->work += FB_WORK_PER_VISIT;
      for (fb_lanes left = fb_follow_from(s, d, (int32_t)v, lanes);
           left != 0;) {
        const int lane = fb_take_lane(&left);
        const bool took_off = d->upstream[v] >> lane & 1;
        count_outbreak(s, d, means, lane, took_off, stride / s->free[lane]);
        upstream[lane] -= took_off * stride;
      }
    }
  }
  for (int lane = 0; lane < FB_LANES; ++lane) {
    count_outbreak(s, d, means, lane, true,
                   upstream[lane] / fmax(s->free[lane], 1));
    means->outbreaks += fmax(s->free[lane] / stride, 1);
  }
  return FB_OK;
}

static bool lanes_agree(const double* values, double noise) {
  double sum = 0, squares = 0;
  for (int lane = 0; lane < FB_LANES; ++lane) {
    sum += values[lane];
    squares += values[lane] * values[lane];
  }
  return squares * FB_LANES <= sum * sum * (1 + noise * noise);
}

static fb_status from_one_case(fb_averager* s, const fb_flood_direction* d,
                               double work, double noise,
                               fb_lane_means* means) {
  const int32_t n = s->spread->ties.n;
  double stride = n > 128 ? n : 1;
  while (stride > 1) {
    fb_lane_means trial = {0};
    const int64_t before = s->flood->work;
    FB_TRY(from_each(s, d, (int32_t)stride, &trial));
    const double share = (double)(s->flood->work - before) / work;
    if (stride * FEWEST_STARTS <= n &&
        lanes_agree(trial.mean[FB_SIZE], noise) &&
        lanes_agree(trial.mean[FB_HARM], noise)) {
      break;
    }
    if (share > 1.0 / 32) {
      stride = fmin(ceil(stride * share), n);
      break;
    }
    stride = ceil(stride / 16);
  }
  return from_each(s, d, (int32_t)stride, means);
}

static void seed_outbreaks(fb_averager* s) {
  const int64_t dealt =
      fb_flood_seed(s->flood, s->spread, s->spread->random_cases, s->shut,
                    &s->deck, &s->random);
  s->flood->work += FB_WORK_PER_VISIT * dealt;
}

static void from_several(fb_averager* s, const fb_flood_direction* d,
                         double weight, fb_lane_means* means) {
  fb_flood* flood = s->flood;
  seed_outbreaks(s);
  fb_lanes took_off = 0;
  const int32_t count = flood->touched_count;
  int32_t* cases = s->cases;
  for (int32_t i = 0; i < count; ++i) {
    cases[i] = flood->touched[i];
    s->case_lanes[i] = flood->reached[cases[i]];
    took_off |= s->case_lanes[i] & d->upstream[cases[i]];
  }
  fb_flood_clear(flood);
  for (int32_t i = 0; i < count; ++i) {
    fb_flood_infect(flood, cases[i],
                    s->case_lanes[i] & took_off & ~d->beyond[cases[i]]);
  }
  fb_follow_flood(s, d->batch, d->beyond);
  for (int32_t i = 0; i < count; ++i) {
    fb_flood_infect(flood, cases[i], s->case_lanes[i] & ~took_off);
  }
  fb_follow_flood(s, d->batch, s->shut);
  for (int lane = 0; lane < FB_LANES; ++lane) {
    count_outbreak(s, d, means, lane, took_off >> lane & 1, weight);
  }
}

static fb_status from_random_cases(fb_averager* s, const fb_flood_direction* d,
                                   double work, fb_lane_means* means) {
  fb_lane_means trial = {0};
  const int64_t before = s->flood->work;
  from_several(s, d, 1, &trial);
  const double each = (double)(s->flood->work - before) + 1;
  const int32_t starts = (int32_t)fmin(ceil(work / each), MOST_STARTS);
  for (int32_t i = 0; i < starts; ++i) {
    FB_TRY(fb_check_in(s->worker));
    from_several(s, d, 1.0 / starts, means);
  }
  // Outbreaks count as separate only until their first cases would have to
  // repeat.
  const double distinct = (double)s->spread->ties.n / s->spread->random_cases;
  means->outbreaks = FB_LANES * fmin(starts, ceil(distinct));
  return FB_OK;
}

static void from_known_cases(fb_averager* s, fb_lane_means* means) {
  seed_outbreaks(s);
  fb_follow_flood(s, &s->batch, s->shut);
  for (int lane = 0; lane < FB_LANES; ++lane) {
    count_outbreak(s, &(fb_flood_direction){0}, means, lane, false, 1);
  }
  means->outbreaks = FB_LANES;
}

fb_status fb_averager_outbreaks(fb_averager* s, double work, double noise,
                                fb_lane_means* means) {
  const int32_t cases = s->spread->random_cases;
  *means = (fb_lane_means){.doses = s->doses};
  s->random = fb_search_stream(s->spread, FB_DRAW_CASES, s->batch.id);
  s->flood->work = 0;
  if (cases == 0) {
    from_known_cases(s, means);
  } else {
    fb_flood_direction d;
    FB_TRY(fb_place_pivots(s, &d));
    // The more that a sample has cost, the more outbreaks are worth following.
    work += (double)s->flood->work / 2;
    FB_TRY(cases == 1 ? from_one_case(s, &d, work, noise, means)
                      : from_random_cases(s, &d, work, means));
  }
  means->work = (double)s->flood->work;
  return FB_OK;
}
