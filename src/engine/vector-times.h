// The kernels that compare many times, without branches; see
// engine/bulk-kernels.h.

#ifndef FIREBREAK_ENGINE_VECTOR_TIMES_H
#define FIREBREAK_ENGINE_VECTOR_TIMES_H

#include "engine/bulk-kernels.h"
#include "engine/vector-draws.h"

enum { FB_VECTORS_PER_NODE = FB_TREE_ARITY / FB_VECTOR_WIDTH };

FB_KERNEL_INLINE void fb_take_until(fb_arrivals* pending, double time,
                                    fb_arrivals* taken) {
  const fb_arrivals from = *pending, to = *taken;
  int64_t kept = 0, moved = 0, i = 0;
#if FB_VECTOR_BYTES == 64
  for (; i + 8 <= from.count; i += 8) {
    const __m512d times = _mm512_load_pd(from.time + i);
    const __m256i slots = _mm256_load_si256((const __m256i*)(from.slot + i));
    const __mmask8 due =
        _mm512_cmp_pd_mask(times, _mm512_set1_pd(time), _CMP_LE_OQ);
    const __mmask8 later = (__mmask8)~due;
    _mm512_storeu_pd(to.time + moved,
                     _mm512_mask_compress_pd(times, due, times));
    _mm256_storeu_si256((__m256i*)(to.slot + moved),
                        _mm256_mask_compress_epi32(slots, due, slots));
    _mm512_storeu_pd(from.time + kept,
                     _mm512_mask_compress_pd(times, later, times));
    _mm256_storeu_si256((__m256i*)(from.slot + kept),
                        _mm256_mask_compress_epi32(slots, later, slots));
    moved += __builtin_popcount(due);
    kept = i + 8 - moved;
  }
#endif
  for (; i < from.count; ++i) {
    const double own = from.time[i];
    to.time[moved] = from.time[kept] = own;
    to.slot[moved] = from.slot[kept] = from.slot[i];
    moved += own <= time;
    kept = i + 1 - moved;
  }
  pending->count = kept;
  taken->count = moved;
}

FB_KERNEL_INLINE double fb_least(fb_reals x) {
#if FB_VECTOR_BYTES == 64
  return _mm512_reduce_min_pd(x);
#else
#if FB_VECTOR_BYTES == 32
  x = fb_lesser(x, _mm256_permute2f128_pd(x, x, 1));
#endif
  return x[0] < x[1] ? x[0] : x[1];
#endif
}

// Bit i says whether element i is `value`.
FB_KERNEL_INLINE uint32_t fb_equal_to(fb_reals x, double value) {
#if FB_VECTOR_BYTES == 64
  return _mm512_cmp_pd_mask(x, _mm512_set1_pd(value), _CMP_EQ_OQ);
#elif FB_VECTOR_BYTES == 32
  return (uint32_t)_mm256_movemask_pd((__m256d)(x == value));
#else
  const fb_longs bits = (fb_longs)(x == value) & (fb_longs){1, 2};
  return (uint32_t)(bits[0] | bits[1]);
#endif
}

// The least of a node's children, but for those whose bits are in `left_out`.
FB_KERNEL_INLINE double fb_least_child(const double* children,
                                       uint32_t left_out, double horizon) {
  fb_reals least = (fb_reals){0} + horizon;
  FB_UNROLLED
  for (int32_t j = 0; j < FB_VECTORS_PER_NODE; ++j) {
    least = fb_choose(left_out >> (j * FB_VECTOR_WIDTH), least,
                      fb_lesser(((const fb_reals*)children)[j], least));
  }
  return fb_least(least);
}

// The first child whose time is `time`, or else the last.
FB_KERNEL_INLINE int32_t fb_child_at(const double* children, double time) {
  uint32_t equal = 1U << (FB_TREE_ARITY - 1);
  FB_UNROLLED
  for (int32_t j = 0; j < FB_VECTORS_PER_NODE; ++j) {
    equal |= fb_equal_to(((const fb_reals*)children)[j], time)
             << (j * FB_VECTOR_WIDTH);
  }
  return __builtin_ctz(equal);
}

// Goes a level at a time for all the trees, so that their reads overlap.
FB_KERNEL_INLINE void fb_take_earliest(const fb_time_trees* trees,
                                       const int32_t* runs, int32_t count,
                                       double horizon, double* time,
                                       int32_t* leaf) {
  const int32_t top = trees->levels - 1;
  for (int32_t i = 0; i < count; ++i) {
    const double* children = trees->nodes[top] + runs[i] * trees->stride[top];
    time[i] = fb_least_child(children, 0, horizon);
    leaf[i] = 0;
  }
  for (int32_t level = top; level >= 0; --level) {
    const double* nodes = trees->nodes[level];
    const int64_t stride = trees->stride[level];
    for (int32_t i = 0; i < count; ++i) {
      const int32_t first = leaf[i] * FB_TREE_ARITY;
      const int32_t child =
          fb_child_at(nodes + runs[i] * stride + first, time[i]);
      leaf[i] = (first + child) & -(time[i] < horizon);
    }
  }
  for (int32_t i = 0; i < count; ++i) {
    if (!(time[i] < horizon)) continue;
    double least = horizon;
    double replacement = NAN;
    uint32_t node = (uint32_t)leaf[i];
    for (int32_t level = 0; level < top; ++level, node /= FB_TREE_ARITY) {
      double* nodes = trees->nodes[level] + runs[i] * trees->stride[level];
      const uint32_t child = node % FB_TREE_ARITY;
      const double others =
          fb_least_child(nodes + (node - child), 1U << child, horizon);
      nodes[node] = replacement;
      replacement = least = others < least ? others : least;
    }
    trees->nodes[top][runs[i] * trees->stride[top] + node] = replacement;
  }
}

// Adds 1 to the count of each of `times` that is no earlier than `time`.
FB_KERNEL_INLINE fb_longs fb_count_if_reached(fb_longs count, fb_reals times,
                                              double time) {
#if FB_VECTOR_BYTES == 64
  const __mmask8 reached =
      _mm512_cmp_pd_mask(times, _mm512_set1_pd(time), _CMP_GE_OQ);
  return (fb_longs)_mm512_mask_add_epi64((__m512i)count, reached,
                                         (__m512i)count, _mm512_set1_epi64(1));
#else
  return count - (fb_longs)(times >= time);
#endif
}

// Two vectors at a time, since each count waits for the last.
FB_KERNEL_INLINE void fb_count_levels(const double* rises, int32_t rise_count,
                                      const double* falls, int32_t fall_count,
                                      int64_t* level) {
  for (int32_t i = 0; i < rise_count; i += 2 * FB_VECTOR_WIDTH) {
    const fb_reals* times = (const fb_reals*)(rises + i);
    fb_longs up[2] = {{0}}, down[2] = {{0}};
    for (int32_t j = 0; j < rise_count; ++j) {
      up[0] = fb_count_if_reached(up[0], times[0], rises[j]);
      up[1] = fb_count_if_reached(up[1], times[1], rises[j]);
    }
    for (int32_t j = 0; j < fall_count; ++j) {
      down[0] = fb_count_if_reached(down[0], times[0], falls[j]);
      down[1] = fb_count_if_reached(down[1], times[1], falls[j]);
    }
    FB_LONGS_AT(level, i) = up[0] - down[0];
    FB_LONGS_AT(level, i + FB_VECTOR_WIDTH) = up[1] - down[1];
  }
}

FB_KERNEL_INLINE void fb_find_range(const double* times, int32_t count,
                                    double* range) {
  const fb_reals first = (fb_reals){0} + times[0];
  fb_reals least = first, least_negated = -first;
  for (int32_t i = 0; i < count; i += FB_VECTOR_WIDTH) {
    const fb_reals x =
        fb_where(fb_is_before(count - i), *(const fb_reals*)(times + i), first);
    least = fb_lesser(x, least);
    least_negated = fb_lesser(-x, least_negated);
  }
  range[0] = fb_least(least);
  range[1] = -fb_least(least_negated);
}

FB_KERNEL_INLINE void fb_find_bins(const fb_bins* bins, const double* times,
                                   int32_t count, int32_t* bin) {
  const fb_bins b = *bins;
  const fb_reals zero = {0};
  for (int32_t i = 0; i < count; i += FB_VECTOR_WIDTH) {
    const fb_reals place =
        (*(const fb_reals*)(times + i) - b.origin) * b.per_time;
    const fb_reals within =
        -fb_lesser(-fb_lesser(place, zero + (double)b.count), zero);
    *(fb_ids*)(bin + i) = __builtin_convertvector(within, fb_ids);
  }
}

FB_KERNEL_INLINE int32_t fb_keep_bins(const int32_t* bin, int32_t first,
                                      int32_t last, double* times,
                                      int32_t count) {
  int32_t kept = 0, i = 0;
#if FB_VECTOR_BYTES == 64
  for (; i + 8 <= count; i += 8) {
    const __mmask8 within =
        _mm256_cmple_epu32_mask((__m256i)(*(const fb_ids*)(bin + i) - first),
                                _mm256_set1_epi32(last - first));
    const __m512d own = _mm512_load_pd(times + i);
    _mm512_storeu_pd(times + kept, _mm512_mask_compress_pd(own, within, own));
    kept += __builtin_popcount(within);
  }
#endif
  for (; i < count; ++i) {
    times[kept] = times[i];
    kept += (uint32_t)(bin[i] - first) <= (uint32_t)(last - first);
  }
  return kept;
}

#endif
