// The kernels that draw a chunk's courses; see engine/bulk-kernels.h. They run
// to the end of the last vector, and what they write there is never used.

#ifndef FIREBREAK_ENGINE_VECTOR_COURSES_H
#define FIREBREAK_ENGINE_VECTOR_COURSES_H

#include <math.h>

#include "engine/bulk-kernels.h"
#include "engine/vector-draws.h"

FB_KERNEL_INLINE void fb_begin_courses(fb_chunk* c, int32_t shift,
                                       fb_state entry, bool counts) {
  const fb_reals zero = {0};
  for (int32_t i = 0; i < c->count; i += FB_VECTOR_WIDTH) {
    const fb_ids vertex =
        *(const fb_ids*)&c->slot[i] & (int32_t)((1U << shift) - 1);
    *(fb_ids*)&c->vertex[i] = vertex;
    *(fb_ids*)&c->first_slot[i] = *(const fb_ids*)&c->slot[i] - vertex;
    const fb_bit_vector counter =
        __builtin_convertvector(vertex, fb_bit_vector);
    FB_BITS_AT(c->key, i) =
        fb_mix_vector(FB_BITS_AT(c->key, i) + (counter + 1) * FB_GOLDEN_STEP);
    FB_LONGS_AT(c->state, i) = (fb_longs){0} + entry;
    FB_REALS_AT(c->age, i) = zero;
    FB_REALS_AT(c->infectiousness, i) = zero + 1;
    FB_REALS_AT(c->counts_from, i) =
        counts ? FB_REALS_AT(c->time, i) : zero + HUGE_VAL;
    FB_REALS_AT(c->counts_until, i) = zero + HUGE_VAL;
  }
}

FB_KERNEL_INLINE bool fb_exponential_stays(fb_chunk* c, uint64_t counter,
                                           fb_state stage, fb_state next,
                                           double rate, double horizon) {
  fb_longs any = {0};
  for (int32_t i = 0; i < c->count; i += FB_VECTOR_WIDTH) {
    const fb_longs state = FB_LONGS_AT(c->state, i);
    const fb_longs is_here =
        (state == stage) & fb_is_before(c->count - i) &
        (fb_longs)(FB_REALS_AT(c->time, i) + FB_REALS_AT(c->age, i) < horizon);
    const fb_reals stay =
        -fb_log_vector(fb_uniform_vector(&c->key[i], counter)) / rate;
    FB_REALS_AT(c->stay, i) = (fb_reals)((fb_longs)stay & is_here);
    FB_LONGS_AT(c->next, i) = (next & is_here) | (state & ~is_here);
    any |= is_here;
  }
  return fb_any_bit((fb_words)any);
}

FB_KERNEL_INLINE void fb_leave_stage(fb_chunk* c, const fb_stage_table* stage,
                                     double horizon) {
  for (int32_t i = 0; i < c->count; i += FB_VECTOR_WIDTH) {
    const fb_longs next = FB_LONGS_AT(c->next, i);
    const fb_reals age = FB_REALS_AT(c->age, i) + FB_REALS_AT(c->stay, i);
    const fb_reals time = FB_REALS_AT(c->time, i) + age;
    fb_longs crosses = {0};
    for (int32_t j = 0; j < stage->crossing_count; ++j) {
      crosses |= next == stage->crossings[j];
    }
    crosses &=
        (FB_LONGS_AT(c->state, i) == stage->state) & (fb_longs)(time < horizon);
    fb_reals* mark =
        &FB_REALS_AT(stage->counts ? c->counts_until : c->counts_from, i);
    *mark = fb_where(crosses, fb_lesser(time, *mark), *mark);
    FB_REALS_AT(c->age, i) = age;
    FB_LONGS_AT(c->state, i) = next;
  }
}

#endif
