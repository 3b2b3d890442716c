// Vectors as wide as the registers of one instruction set, which the including
// file chooses by defining FB_VECTOR_BITS. Compilers spill wider vectors to
// memory, so anything longer is an array of these in an unrolled loop. A type
// cannot vary within one file, which is why FB_SIMD_VARIANTS() will not serve.

#ifndef FIREBREAK_CORE_VECTOR_H
#define FIREBREAK_CORE_VECTOR_H

#include <stdbool.h>
#include <stdint.h>

#include "core/simd.h"

#if FB_HAVE_AVX && FB_VECTOR_BITS == 512
#define FB_VECTOR_BYTES 64
#define FB_TARGET FB_TARGET_AVX512
#elif FB_HAVE_AVX && FB_VECTOR_BITS == 256
#define FB_VECTOR_BYTES 32
#define FB_TARGET FB_TARGET_AVX2
#else
#define FB_VECTOR_BYTES 16
#define FB_TARGET
#endif

#if FB_VECTOR_BYTES > 16
#include <immintrin.h>
#endif

// Every function that touches a vector is one or the other.
#define FB_KERNEL FB_TARGET static
#define FB_KERNEL_INLINE FB_TARGET FB_INLINE

typedef uint32_t fb_words __attribute__((vector_size(FB_VECTOR_BYTES)));
typedef int64_t fb_longs __attribute__((vector_size(FB_VECTOR_BYTES)));
typedef double fb_reals __attribute__((vector_size(FB_VECTOR_BYTES)));

// At most 16 of them, which is all that a path sweep has lanes for.
typedef uint16_t fb_shorts
    __attribute__((vector_size(FB_VECTOR_BYTES < 32 ? FB_VECTOR_BYTES : 32)));

// As many of `x` as fill a vector of doubles.
FB_KERNEL_INLINE fb_reals fb_widen(const uint16_t* x) {
#if FB_VECTOR_BYTES == 64
  const __m128i packed = _mm_loadu_si128((const void*)x);
  return _mm512_cvtepi32_pd(_mm256_cvtepu16_epi32(packed));
#elif FB_VECTOR_BYTES == 32
  const __m128i packed = _mm_loadl_epi64((const void*)x);
  return _mm256_cvtepi32_pd(_mm_cvtepu16_epi32(packed));
#else
  return (fb_reals){x[0], x[1]};
#endif
}

FB_KERNEL_INLINE bool fb_any_bit(fb_words x) {
#if FB_VECTOR_BYTES == 64
  return _mm512_test_epi32_mask((__m512i)x, (__m512i)x) != 0;
#elif FB_VECTOR_BYTES == 32
  return !_mm256_testz_si256((__m256i)x, (__m256i)x);
#else
  return (((fb_longs)x)[0] | ((fb_longs)x)[1]) != 0;
#endif
}

// Adds the upper half to the lower until one element is left.
FB_KERNEL_INLINE double fb_total(fb_reals x) {
#if FB_VECTOR_BYTES == 64
  const __m256d four = _mm512_castpd512_pd256(x) + _mm512_extractf64x4_pd(x, 1);
  const __m128d two =
      _mm256_castpd256_pd128(four) + _mm256_extractf128_pd(four, 1);
#elif FB_VECTOR_BYTES == 32
  const __m128d two = _mm256_castpd256_pd128(x) + _mm256_extractf128_pd(x, 1);
#else
  const fb_reals two = x;
#endif
  return two[0] + two[1];
}

// Bit i says whether element i is above `value`.
FB_KERNEL_INLINE uint32_t fb_above(fb_reals x, double value) {
#if FB_VECTOR_BYTES == 64
  return _mm512_cmp_pd_mask(x, _mm512_set1_pd(value), _CMP_GT_OQ);
#elif FB_VECTOR_BYTES == 32
  return (uint32_t)_mm256_movemask_pd((__m256d)(x > value));
#else
  const fb_longs bits = (fb_longs)(x > value) & (fb_longs){1, 2};
  return (uint32_t)(bits[0] | bits[1]);
#endif
}

// Element i comes from `a` if bit i is set, and otherwise from `b`.
FB_KERNEL_INLINE fb_reals fb_choose(uint32_t bits, fb_reals a, fb_reals b) {
#if FB_VECTOR_BYTES == 64
  return _mm512_mask_blend_pd((__mmask8)bits, b, a);
#else
#if FB_VECTOR_BYTES == 32
  const fb_longs mask = (fb_longs)(((fb_longs){1, 2, 4, 8} & bits) != 0);
#else
  static const fb_longs masks[] = {{0, 0}, {-1, 0}, {0, -1}, {-1, -1}};
  const fb_longs mask = masks[bits & 3];
#endif
  return (fb_reals)(((fb_longs)a & mask) | ((fb_longs)b & ~mask));
#endif
}

#endif
