// A binary min-heap over an array that the caller has made large enough. There
// is no decrease-key: push the item again and skip its stale entries.

#ifndef FIREBREAK_CORE_HEAP_H
#define FIREBREAK_CORE_HEAP_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  double key;
  int32_t item;
} fb_heap_entry;

typedef struct {
  fb_heap_entry* entries;
  size_t count;
} fb_heap;

static inline void fb_heap_lift(fb_heap* heap, size_t hole,
                                fb_heap_entry entry) {
  while (hole > 0 && entry.key < heap->entries[(hole - 1) / 2].key) {
    heap->entries[hole] = heap->entries[(hole - 1) / 2];
    hole = (hole - 1) / 2;
  }
  heap->entries[hole] = entry;
}

static inline void fb_heap_push(fb_heap* heap, double key, int32_t item) {
  fb_heap_lift(heap, heap->count++, (fb_heap_entry){key, item});
}

// Sinks the hole to a leaf before filling it, which needs no branch that the
// processor could guess wrongly.
static inline fb_heap_entry fb_heap_pop(fb_heap* heap) {
  fb_heap_entry* entries = heap->entries;
  const fb_heap_entry least = entries[0];
  const size_t last = --heap->count;
  size_t hole = 0;
  for (size_t child = 1; child < last; child = 2 * hole + 1) {
    child += entries[child + 1].key < entries[child].key;
    entries[hole] = entries[child];
    hole = child;
  }
  fb_heap_lift(heap, hole, entries[last]);
  return least;
}

#endif
