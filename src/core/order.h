#ifndef FIREBREAK_CORE_ORDER_H
#define FIREBREAK_CORE_ORDER_H

#include <stdlib.h>

static inline int fb_compare_doubles(const void* a, const void* b) {
  const double x = *(const double*)a, y = *(const double*)b;
  return (x > y) - (x < y);
}

// Sorts times and drops their repeats. Returns how many are left.
static inline size_t fb_sort_distinct(double* times, size_t count) {
  if (count == 0) return 0;
  qsort(times, count, sizeof(double), fb_compare_doubles);
  size_t kept = 1;
  for (size_t i = 1; i < count; ++i) {
    if (times[i] != times[kept - 1]) times[kept++] = times[i];
  }
  return kept;
}

#endif
