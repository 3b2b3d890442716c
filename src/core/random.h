// The one source of randomness: xoshiro256++ (Blackman and Vigna 2021), with an
// independent stream for each seed, purpose and index. Work that takes its
// stream by item is the same on any thread and in any process.

#ifndef FIREBREAK_CORE_RANDOM_H
#define FIREBREAK_CORE_RANDOM_H

#include <math.h>
#include <stdint.h>

// Keeps one use of a seed from shifting the draws of another. Append only:
// the numbers decide users' results.
typedef enum {
  FB_FOR_SPREAD,
  FB_FOR_FIRST_CASES,
  FB_FOR_TARGETS,
  FB_FOR_EFFICACY,
  FB_FOR_GRAPHS,
  FB_FOR_SEARCH
} fb_purpose;

typedef struct {
  uint64_t state[4];
} fb_random;

// The output function of SplitMix64 (Steele, Lea and Flood 2014).
static inline uint64_t fb_hash(uint64_t key, uint64_t value) {
  uint64_t z = key + (value + 1) * UINT64_C(0x9e3779b97f4a7c15);
  z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
  return z ^ (z >> 31);
}

// Names a stream. fb_hash(key, i) is its draw for i, in any order of asking.
static inline uint64_t fb_random_key(uint64_t seed, fb_purpose purpose,
                                     uint64_t index) {
  return fb_hash(fb_hash(fb_hash(0, seed), (uint64_t)purpose), index);
}

static inline fb_random fb_random_stream(uint64_t seed, fb_purpose purpose,
                                         uint64_t index) {
  const uint64_t key = fb_random_key(seed, purpose, index);
  return (fb_random){
      {fb_hash(key, 0), fb_hash(key, 1), fb_hash(key, 2), fb_hash(key, 3)}};
}

static inline uint64_t fb_rotate(uint64_t bits, int by) {
  return (bits << by) | (bits >> (64 - by));
}

static inline uint64_t fb_random_bits(fb_random* random) {
  uint64_t* s = random->state;
  const uint64_t result = fb_rotate(s[0] + s[3], 23) + s[0];
  const uint64_t shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = fb_rotate(s[3], 45);
  return result;
}

// Strictly between 0 and 1, so that its logarithm is finite and not zero.
static inline double fb_bits_to_uniform(uint64_t bits) {
  return (double)(int64_t)((bits >> 11) | 1) * 0x1p-53;
}

static inline double fb_random_uniform(fb_random* random) {
  return fb_bits_to_uniform(fb_random_bits(random));
}

static inline double fb_random_exponential(fb_random* random) {
  return -log(fb_random_uniform(random));
}

// One of 0, ..., bound - 1: the top of a 96-bit product, biased by under 2^-32.
static inline int32_t fb_random_below(fb_random* random, int32_t bound) {
  const uint64_t bits = fb_random_bits(random);
  const uint64_t low = (bits & UINT32_MAX) * (uint64_t)bound;
  return (int32_t)(((bits >> 32) * (uint64_t)bound + (low >> 32)) >> 32);
}

#endif
