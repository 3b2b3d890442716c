// Disjoint sets in one array, with union by size and path halving. A root holds
// minus the size of its set; any other element holds its parent.

#ifndef FIREBREAK_CORE_UNION_FIND_H
#define FIREBREAK_CORE_UNION_FIND_H

#include <stdbool.h>
#include <stdint.h>

static inline void fb_sets_reset(int32_t* sets, int32_t n) {
  for (int32_t v = 0; v < n; ++v) sets[v] = -1;
}

static inline int32_t fb_sets_find(int32_t* sets, int32_t v) {
  while (sets[v] >= 0) {
    if (sets[sets[v]] >= 0) sets[v] = sets[sets[v]];
    v = sets[v];
  }
  return v;
}

// False if the two were already together.
static inline bool fb_sets_join(int32_t* sets, int32_t u, int32_t v) {
  u = fb_sets_find(sets, u);
  v = fb_sets_find(sets, v);
  if (u == v) return false;
  const int32_t larger = sets[u] <= sets[v] ? u : v;
  const int32_t smaller = larger == u ? v : u;
  sets[larger] += sets[smaller];
  sets[smaller] = larger;
  return true;
}

#endif
