// Vectors as wide as the registers of one instruction set, which the including
// file chooses by defining FB_VECTOR_BITS. Compilers spill wider vectors to
// memory, so anything longer is an array of these in an unrolled loop. A type
// cannot vary within one file, which is why FB_SIMD_VARIANTS() will not serve.

#ifndef FIREBREAK_CENTRALITY_VECTOR_H
#define FIREBREAK_CENTRALITY_VECTOR_H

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
  return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
#elif FB_VECTOR_BYTES == 32
  return (x[0] + x[2]) + (x[1] + x[3]);
#else
  return x[0] + x[1];
#endif
}

// Bit i says whether element i is above zero.
FB_KERNEL_INLINE uint32_t fb_positive(fb_reals x) {
#if FB_VECTOR_BYTES == 64
  return _mm512_cmp_pd_mask(x, _mm512_setzero_pd(), _CMP_GT_OQ);
#elif FB_VECTOR_BYTES == 32
  return (uint32_t)_mm256_movemask_pd((__m256d)(x > 0));
#else
  const fb_longs bits = (fb_longs)(x > 0) & (fb_longs){1, 2};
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
