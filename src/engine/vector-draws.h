// Keyed random draws, a vector at a time. The logarithm and exponential are
// series in plain arithmetic, so that every instruction set rounds alike.

#ifndef FIREBREAK_ENGINE_VECTOR_DRAWS_H
#define FIREBREAK_ENGINE_VECTOR_DRAWS_H

#include <string.h>

#include "core/random.h"
#include "core/vector.h"
#include "engine/bulk-chunk.h"

typedef uint64_t fb_bit_vector __attribute__((vector_size(FB_VECTOR_BYTES)));

typedef int32_t fb_ids __attribute__((vector_size(FB_VECTOR_BYTES / 2)));

enum { FB_VECTOR_WIDTH = FB_VECTOR_BYTES / 8 };

// The vector that starts at element i of an aligned array.
#define FB_REALS_AT(array, i) (*(fb_reals*)&(array)[i])
#define FB_LONGS_AT(array, i) (*(fb_longs*)&(array)[i])
#define FB_BITS_AT(array, i) (*(fb_bit_vector*)&(array)[i])

// 0, 1, 2 and so on.
FB_KERNEL_INLINE fb_longs fb_positions(void) {
  static const int64_t positions[] = {0, 1, 2, 3, 4, 5, 6, 7};
  fb_longs first;
  memcpy(&first, positions, sizeof(first));
  return first;
}

// All ones in the first `count` elements, and zeros in the rest.
FB_KERNEL_INLINE fb_longs fb_is_before(int32_t count) {
  return fb_positions() < count;
}

FB_KERNEL_INLINE fb_reals fb_where(fb_longs mask, fb_reals yes, fb_reals no) {
  return (fb_reals)(((fb_longs)yes & mask) | ((fb_longs)no & ~mask));
}

// Takes `b` wherever `a` is NaN.
FB_KERNEL_INLINE fb_reals fb_lesser(fb_reals a, fb_reals b) {
#if FB_VECTOR_BYTES == 64
  return _mm512_min_pd(a, b);
#elif FB_VECTOR_BYTES == 32
  return _mm256_min_pd(a, b);
#else
  return fb_where((fb_longs)(a < b), a, b);
#endif
}

// Rounds towards zero, for values that fit 32 bits.
FB_KERNEL_INLINE fb_reals fb_whole_part(fb_reals x) {
#if FB_VECTOR_BYTES == 64
  return _mm512_roundscale_pd(x, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
#elif FB_VECTOR_BYTES == 32
  return _mm256_round_pd(x, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
#else
  return __builtin_convertvector(__builtin_convertvector(x, fb_ids), fb_reals);
#endif
}

#define FB_LOG_2 0.693147180559945309417
#define FB_BITS_OF_ONE (UINT64_C(0x3ff) << 52)

// Adding this to a small number rounds it, and leaves it in the low bits.
#define FB_ROUNDER 0x1.8p52

FB_KERNEL_INLINE fb_bit_vector fb_mix_vector(fb_bit_vector z) {
  z = (z ^ (z >> 30)) * FB_MIX_FIRST;
  z = (z ^ (z >> 27)) * FB_MIX_SECOND;
  return z ^ (z >> 31);
}

// Strictly between 0 and 1.
FB_KERNEL_INLINE fb_reals fb_uniform_vector(const uint64_t* key,
                                            uint64_t counter) {
  const fb_bit_vector bits = fb_mix_vector(*(const fb_bit_vector*)key +
                                           (counter + 1) * FB_GOLDEN_STEP);
  return (fb_reals)(bits >> 12 | FB_BITS_OF_ONE) - (1 - 0x1p-53);
}

// With x = 2^e m and m within a factor of sqrt(2) of 1, log m is
// 2 atanh((m - 1) / (m + 1)).
FB_KERNEL_INLINE fb_reals fb_log_vector(fb_reals x) {
  const uint64_t root_half = UINT64_C(0x3fe6a09e667f3bcd);
  const fb_bit_vector shifted = (fb_bit_vector)x + (FB_BITS_OF_ONE - root_half);
  const fb_reals e =
      (fb_reals)(shifted >> 52 | UINT64_C(0x433) << 52) - (0x1p52 + 1023);
  const fb_reals m = (fb_reals)((shifted << 12 >> 12) + root_half);
  const fb_reals s = (m - 1) / (m + 1);
  const fb_reals s2 = s * s, s4 = s2 * s2;
  const fb_reals low = (2 + s2 * (2.0 / 3)) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
  const fb_reals high =
      (2.0 / 9 + s2 * (2.0 / 11)) + s4 * (2.0 / 13 + s2 * (2.0 / 15));
  return e * FB_LOG_2 + s * (low + s4 * s4 * high);
}

// For x from -700 to 0: a power of two, times Taylor's series for the rest.
FB_KERNEL_INLINE fb_reals fb_exp_vector(fb_reals x) {
  const fb_reals rounded = x * (1 / FB_LOG_2) + FB_ROUNDER;
  const fb_reals r = x - (rounded - FB_ROUNDER) * FB_LOG_2;
  const fb_reals r2 = r * r, r4 = r2 * r2;
  const fb_reals low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  const fb_reals middle =
      (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const fb_reals high = (1.0 / 40320 + r * (1.0 / 362880)) +
                        r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
  const fb_reals series = low + r4 * (middle + r4 * high);
  return (fb_reals)((fb_bit_vector)series + ((fb_bit_vector)rounded << 52));
}

// Goes on from the first term of Poisson's distribution function until the sum
// passes a uniform, for two vectors at once since each term waits for the last.
// `first_gap` is that term less the uniform, and stays negative until then.
FB_KERNEL_INLINE void fb_poisson_pair(const double* inverses,
                                      const fb_reals* mean,
                                      const fb_reals* first_term,
                                      const fb_reals* first_gap,
                                      fb_bit_vector* counts) {
  fb_reals term[2] = {first_term[0], first_term[1]};
  fb_reals gap[2] = {first_gap[0], first_gap[1]};
  fb_bit_vector count[2] = {{0}};
  for (int32_t k = 1; k <= FB_MOST_POINTS; k += 4) {
    FB_UNROLLED
    for (int32_t step = 0; step < 4; ++step) {
      const double inverse = inverses[k + step];
      FB_UNROLLED
      for (int32_t j = 0; j < 2; ++j) {
        count[j] += (fb_bit_vector)gap[j] >> 63;
        term[j] *= mean[j] * inverse;
        gap[j] += term[j];
      }
    }
    const fb_bit_vector signs = (fb_bit_vector)gap[0] | (fb_bit_vector)gap[1];
    if (!fb_any_bit((fb_words)(signs >> 63))) break;
  }
  counts[0] = count[0];
  counts[1] = count[1];
}

// A Poisson count for each case's `mean`, by inversion. The exponentials have a
// loop of their own, where no unpredictable branch holds them up.
FB_KERNEL_INLINE void fb_poisson_counts(const fb_chunk* c, uint64_t counter,
                                        uint64_t* counts) {
  fb_reals term[FB_CHUNK / FB_VECTOR_WIDTH], gap[FB_CHUNK / FB_VECTOR_WIDTH];
  const fb_reals* mean = (const fb_reals*)c->mean;
  const int64_t pairs =
      (c->count + 2 * FB_VECTOR_WIDTH - 1) / (2 * FB_VECTOR_WIDTH);
  for (int64_t i = 0; i < 2 * pairs; ++i) {
    term[i] = fb_exp_vector(-mean[i]);
    gap[i] = term[i] - fb_uniform_vector(&c->key[i * FB_VECTOR_WIDTH], counter);
  }
  for (int64_t i = 0; i < 2 * pairs; i += 2) {
    fb_poisson_pair(c->inverses, mean + i, term + i, gap + i,
                    (fb_bit_vector*)counts + i);
  }
}

#endif
