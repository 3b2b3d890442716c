#include "core/simd.h"

fb_simd fb_simd_best(void) {
#if FB_HAVE_AVX
  // These also ask whether the operating system saves the wide registers.
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) {
    return FB_PORTABLE;
  }
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl")) {
    return FB_AVX512;
  }
  return FB_AVX2;
#else
  return FB_PORTABLE;
#endif
}
