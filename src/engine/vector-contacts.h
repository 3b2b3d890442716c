// The kernels that draw a chunk's contacts; see engine/bulk-kernels.h.

#ifndef FIREBREAK_ENGINE_VECTOR_CONTACTS_H
#define FIREBREAK_ENGINE_VECTOR_CONTACTS_H

#include "contact/exposure.h"
#include "engine/bulk-kernels.h"
#include "engine/vector-draws.h"

// Contacts begin just after the stay does, so that nobody is infected as early
// as their source, even where a wait is too short to add.
FB_KERNEL_INLINE bool fb_scale_means(fb_chunk* c, double rate, bool is_scaled,
                                     double most) {
  fb_longs any = {0};
  // Points are drawn for two vectors at once, so both need their means.
  const int32_t end =
      (c->count + 2 * FB_VECTOR_WIDTH - 1) & -(2 * FB_VECTOR_WIDTH);
  for (int32_t i = 0; i < end; i += FB_VECTOR_WIDTH) {
    FB_REALS_AT(c->begins, i) =
        (FB_REALS_AT(c->time, i) + FB_REALS_AT(c->age, i)) * (1 + DBL_EPSILON) +
        DBL_MIN;
    fb_reals mean = FB_REALS_AT(c->mean, i) * rate;
    if (is_scaled) mean *= FB_REALS_AT(c->infectiousness, i);
    mean = (fb_reals)((fb_longs)mean & fb_is_before(c->count - i));
    FB_REALS_AT(c->mean, i) = mean;
    any |= ~(fb_longs)(mean <= most);
  }
  return fb_any_bit((fb_words)any);
}

#define FB_STORE_VECTOR(to, vector) memcpy((to), &(vector), sizeof(vector))

// The whole part of a place is the tie, and its fraction gives the time.
FB_KERNEL_INLINE void fb_place_on_ties(const fb_chunk* c, int32_t i,
                                       fb_reals place, const fb_points* to) {
  const fb_ids arc = __builtin_convertvector(place, fb_ids) + c->first_arc[i];
  const fb_reals time =
      c->begins[i] + (place - fb_whole_part(place)) * c->stay[i];
  FB_STORE_VECTOR(to->place + to->count, place);
  FB_STORE_VECTOR(to->link + to->count, arc);
  FB_STORE_VECTOR(to->time + to->count, time);
}

// Rounding cannot carry a place outside the person's meetings.
FB_KERNEL_INLINE void fb_place_on_log(const fb_exposure_range* range,
                                      fb_reals place, bool repeats,
                                      const fb_points* to) {
  const fb_reals zero = {0};
  place += range->first;
  if (repeats) {
    const fb_reals cycles = fb_whole_part(place * (1 / range->per_cycle));
    place =
        (fb_reals)((fb_longs)(place - cycles * range->per_cycle) & INT64_MAX);
    FB_STORE_VECTOR(to->time + to->count, cycles);
  }
  place = fb_lesser(place, range->per_cycle * (1 - DBL_EPSILON) - zero);
  const fb_ids step =
      __builtin_convertvector(place * range->steps_per_exposure, fb_ids) +
      range->first_step;
  FB_STORE_VECTOR(to->place + to->count, place);
  FB_STORE_VECTOR(to->link + to->count, step);
}

typedef enum { FB_ON_TIES, FB_ON_LOG, FB_ON_REPEATING_LOG } fb_point_kind;

// Writes a whole vector of case i's points, and the next call goes over those
// past the `wanted` first. `steps` has their counters, times FB_GOLDEN_STEP.
FB_KERNEL_INLINE void fb_write_points(const fb_chunk* c, int32_t i,
                                      fb_point_kind kind, fb_bit_vector steps,
                                      int32_t wanted, fb_points* to) {
  const fb_bit_vector bits = fb_mix_vector(steps + c->key[i]);
  const fb_reals place =
      ((fb_reals)(bits >> 12 | FB_BITS_OF_ONE) - 1) * c->extent[i];
  if (kind == FB_ON_TIES) {
    fb_place_on_ties(c, i, place, to);
  } else {
    fb_place_on_log(&c->range[i], place, kind == FB_ON_REPEATING_LOG, to);
  }
  const fb_ids owner = (fb_ids){0} + i;
  FB_STORE_VECTOR(to->owner + to->count, owner);
  to->count += wanted < FB_VECTOR_WIDTH ? wanted : FB_VECTOR_WIDTH;
}

// Each round writes a vector for every case that has points left, because a
// loop for each case would end unpredictably.
FB_KERNEL_INLINE void fb_draw_points(const fb_chunk* c, fb_point_kind kind,
                                     uint64_t counter, fb_points* points) {
  _Alignas(64) uint64_t counts[FB_CHUNK];
  fb_poisson_counts(c, counter, counts);
  int32_t unfinished[FB_CHUNK];
  int32_t left = 0;
  for (int32_t i = 0; i < c->count; ++i) {
    unfinished[left] = i;
    left += counts[i] > 0;
  }
  fb_bit_vector steps =
      ((fb_bit_vector)fb_positions() + (counter + 2)) * FB_GOLDEN_STEP;
  fb_points out = *points;
  out.count = 0;
  for (int32_t done = 0; left > 0; done += FB_VECTOR_WIDTH) {
    const int32_t before = left;
    left = 0;
    for (int32_t j = 0; j < before; ++j) {
      const int32_t i = unfinished[j], wanted = (int32_t)counts[i] - done;
      fb_write_points(c, i, kind, steps, wanted, &out);
      unfinished[left] = i;
      left += wanted > FB_VECTOR_WIDTH;
    }
    steps += FB_VECTOR_WIDTH * FB_GOLDEN_STEP;
  }
  points->count = out.count;
}

FB_KERNEL_INLINE void fb_draw_tie_points(const fb_chunk* c, uint64_t counter,
                                         fb_points* points) {
  fb_draw_points(c, FB_ON_TIES, counter, points);
}

FB_KERNEL_INLINE void fb_draw_log_points(const fb_chunk* c, uint64_t counter,
                                         bool repeats, fb_points* points) {
  if (repeats) {
    fb_draw_points(c, FB_ON_REPEATING_LOG, counter, points);
  } else {
    fb_draw_points(c, FB_ON_LOG, counter, points);
  }
}

// fb_meeting_at(), but comparing FB_MEETINGS_AHEAD at once. Exposures are the
// even elements of the vectors.
FB_KERNEL_INLINE const fb_meeting* fb_scan_meetings(const fb_meeting* m,
                                                    double exposure) {
#if FB_VECTOR_BYTES == 16
  return fb_meeting_at(m, exposure);
#else
  _Static_assert(sizeof(fb_meeting) == 2 * sizeof(double), "two elements");
  for (;; m += FB_MEETINGS_AHEAD) {
    uint32_t later = 0;
    FB_UNROLLED
    for (int32_t i = 0; i < FB_MEETINGS_AHEAD; i += FB_VECTOR_WIDTH / 2) {
      fb_reals ahead;
      memcpy(&ahead, &m[i + 1], sizeof(ahead));
      later |= fb_above(ahead, exposure) << (2 * i);
    }
    later &= 0x55555555;
    if (__builtin_expect(later != 0, true))
      return m + __builtin_ctz(later) / 2U;
  }
#endif
}

FB_KERNEL_INLINE void fb_find_meetings(const fb_chunk* c,
                                       const fb_meeting* meetings,
                                       const fb_points* points) {
  const fb_points p = *points;
  for (int32_t i = 0; i < p.count; ++i) {
    const fb_meeting* m = fb_scan_meetings(&meetings[p.link[i]], p.place[i]);
    p.slot[i] = c->first_slot[p.owner[i]] + m->other;
    p.link[i] = m->contact;
    p.place[i] -= m->exposure;
  }
}

#endif
