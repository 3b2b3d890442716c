// A growing list of walks. Start from {0}, and always pass the same arena.

#ifndef FIREBREAK_MODULUS_WALK_LIST_H
#define FIREBREAK_MODULUS_WALK_LIST_H

#include "core/arena.h"

typedef struct {
  size_t first;  // where its ties begin among the list's steps
  int32_t size;
  int32_t idle;  // the solver's: rounds in a row without mass
  double mass;   // the solver's: the walk's dual variable
} fb_walk;

typedef struct {
  fb_vector walks;
  fb_vector steps;
} fb_walks;

static inline int32_t fb_walk_count(const fb_walks* list) {
  return (int32_t)list->walks.count;
}

static inline fb_walk* fb_walk_at(const fb_walks* list, int32_t i) {
  return (fb_walk*)list->walks.data + i;
}

static inline int32_t* fb_walk_ties(const fb_walks* list, const fb_walk* walk) {
  return (int32_t*)list->steps.data + walk->first;
}

static inline void fb_walks_clear(fb_walks* list) {
  list->walks.count = list->steps.count = 0;
}

static inline void fb_reverse_ties(int32_t* ties, int32_t size) {
  for (int32_t i = 0, j = size - 1; i < j; ++i, --j) {
    const int32_t tie = ties[i];
    ties[i] = ties[j];
    ties[j] = tie;
  }
}

double fb_walk_length(const fb_walks* list, int32_t i, const double* length);

// Adds a walk along `ties`, without mass.
fb_status fb_walks_add(fb_walks* list, fb_arena* arena, const int32_t* ties,
                       int32_t size);

// Adds walk i of another list, with its mass.
fb_status fb_walks_copy(fb_walks* list, fb_arena* arena, const fb_walks* other,
                        int32_t i);

// Carries the newest walk on along walk i of another list.
fb_status fb_walks_continue(fb_walks* list, fb_arena* arena,
                            const fb_walks* other, int32_t i, bool backwards);

// Adds those of `others` that use the ties in a way that no walk here does.
fb_status fb_walks_merge(fb_walks* list, fb_arena* arena,
                         const fb_walks* others);

// Drops the walks that have now had no mass more than `patience` times running.
void fb_walks_retire(fb_walks* list, int32_t patience);

// The mass on each of m ties, counting every crossing. Returns the total mass.
double fb_walks_load(const fb_walks* list, int32_t m, double* load);

#endif
