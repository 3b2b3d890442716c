// Vectors as wide as the registers of one instruction set, which the including
// file chooses by defining FB_VECTOR_BITS. Compilers spill wider vectors to
// memory, so anything longer is an array of these in an unrolled loop.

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

#define FB_UNROLLED _Pragma("GCC unroll 16")

typedef uint16_t fb_shorts __attribute__((vector_size(FB_VECTOR_BYTES)));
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

// Bit i says whether element i differs.
FB_KERNEL_INLINE uint32_t fb_differences(fb_shorts a, fb_shorts b) {
#if FB_VECTOR_BYTES == 64
  return _mm512_cmpneq_epi16_mask((__m512i)a, (__m512i)b);
#elif FB_VECTOR_BYTES == 32
  const __m256i differ = (__m256i)(a != b);
  return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(
      _mm256_castsi256_si128(differ), _mm256_extracti128_si256(differ, 1)));
#else
  const fb_shorts bits = {1, 2, 4, 8, 16, 32, 64, 128};
  const fb_longs halves = (fb_longs)((fb_shorts)(a != b) & bits);
  // The product adds the four elements of a half into its top one.
  const uint64_t both = (uint64_t)(halves[0] | halves[1]);
  return (uint32_t)(both * UINT64_C(0x0001000100010001) >> 48);
#endif
}

#endif
