#include "modulus/walk-list.h"

#include <string.h>

#include "core/random.h"

double fb_walk_length(const fb_walks* list, int32_t i, const double* length) {
  const fb_walk* walk = fb_walk_at(list, i);
  const int32_t* ties = fb_walk_ties(list, walk);
  double sum = 0;
  for (int32_t step = 0; step < walk->size; ++step) sum += length[ties[step]];
  return sum;
}

static fb_status add_steps(fb_walks* list, fb_arena* arena, const int32_t* ties,
                           int32_t size) {
  int32_t* steps = FB_EXTEND(&list->steps, arena, int32_t, size);
  if (steps == NULL) return FB_NO_MEMORY;
  if (size > 0) memcpy(steps, ties, (size_t)size * sizeof(int32_t));
  fb_walk_at(list, fb_walk_count(list) - 1)->size += size;
  return FB_OK;
}

fb_status fb_walks_add(fb_walks* list, fb_arena* arena, const int32_t* ties,
                       int32_t size) {
  if (list->walks.count == INT32_MAX) return FB_TOO_MANY;
  fb_walk* walk = FB_EXTEND(&list->walks, arena, fb_walk, 1);
  if (walk == NULL) return FB_NO_MEMORY;
  *walk = (fb_walk){.first = list->steps.count};
  return add_steps(list, arena, ties, size);
}

fb_status fb_walks_copy(fb_walks* list, fb_arena* arena, const fb_walks* other,
                        int32_t i) {
  const fb_walk* walk = fb_walk_at(other, i);
  FB_TRY(fb_walks_add(list, arena, fb_walk_ties(other, walk), walk->size));
  fb_walk_at(list, fb_walk_count(list) - 1)->mass = walk->mass;
  return FB_OK;
}

fb_status fb_walks_continue(fb_walks* list, fb_arena* arena,
                            const fb_walks* other, int32_t i, bool backwards) {
  const fb_walk* walk = fb_walk_at(other, i);
  const size_t first = list->steps.count;
  FB_TRY(add_steps(list, arena, fb_walk_ties(other, walk), walk->size));
  if (backwards)
    fb_reverse_ties((int32_t*)list->steps.data + first, walk->size);
  return FB_OK;
}

// Files the walk's fingerprint, which ignores the order of its ties, and says
// whether it was new. A collision would only leave a walk out, and no bound
// rests on any walk being in.
static bool is_new(uint64_t* seen, size_t mask, const fb_walks* list,
                   int32_t i) {
  const fb_walk* walk = fb_walk_at(list, i);
  const int32_t* ties = fb_walk_ties(list, walk);
  uint64_t print = 1;
  for (int32_t step = 0; step < walk->size; ++step) {
    print += fb_hash(0, (uint64_t)ties[step]);
  }
  size_t slot = print & mask;
  while (seen[slot] != 0 && seen[slot] != print) slot = (slot + 1) & mask;
  const bool absent = seen[slot] == 0;
  seen[slot] = print;
  return absent;
}

fb_status fb_walks_merge(fb_walks* list, fb_arena* arena,
                         const fb_walks* others) {
  size_t slots = 2;
  while (slots < 2 * (list->walks.count + others->walks.count)) slots *= 2;
  uint64_t* seen = FB_NEW(arena, uint64_t, slots);
  if (seen == NULL) return FB_NO_MEMORY;
  for (int32_t i = 0; i < fb_walk_count(list); ++i) {
    is_new(seen, slots - 1, list, i);
  }
  for (int32_t i = 0; i < fb_walk_count(others); ++i) {
    if (is_new(seen, slots - 1, others, i)) {
      FB_TRY(fb_walks_copy(list, arena, others, i));
    }
  }
  fb_free(arena, seen);
  return FB_OK;
}

void fb_walks_retire(fb_walks* list, int32_t patience) {
  int32_t kept = 0;
  size_t steps = 0;
  for (int32_t i = 0; i < fb_walk_count(list); ++i) {
    fb_walk walk = *fb_walk_at(list, i);
    walk.idle = walk.mass > 0 ? 0 : walk.idle + 1;
    if (walk.idle > patience) continue;
    memmove((int32_t*)list->steps.data + steps, fb_walk_ties(list, &walk),
            (size_t)walk.size * sizeof(int32_t));
    walk.first = steps;
    steps += (size_t)walk.size;
    *fb_walk_at(list, kept++) = walk;
  }
  list->walks.count = (size_t)kept;
  list->steps.count = steps;
}

double fb_walks_load(const fb_walks* list, int32_t m, double* load) {
  memset(load, 0, (size_t)m * sizeof(double));
  double total = 0;
  for (int32_t i = 0; i < fb_walk_count(list); ++i) {
    const fb_walk walk = *fb_walk_at(list, i);
    const int32_t* ties = fb_walk_ties(list, &walk);
    for (int32_t step = 0; step < walk.size; ++step) {
      load[ties[step]] += walk.mass;
    }
    total += walk.mass;
  }
  return total;
}
