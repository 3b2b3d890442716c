// A full list is a binary heap with the worst entry on top.

#include "run/shortlist.h"

#include "core/random.h"

static bool is_worse(fb_candidate a, fb_candidate b) {
  if (a.score != b.score) return a.score < b.score;
  return a.luck != b.luck ? a.luck < b.luck : a.vertex > b.vertex;
}

static void sink(fb_candidate* heap, int64_t size, int64_t hole,
                 fb_candidate entry) {
  for (int64_t child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
    if (child + 1 < size && is_worse(heap[child + 1], heap[child])) ++child;
    if (!is_worse(heap[child], entry)) break;
    heap[hole] = heap[child];
    hole = child;
  }
  heap[hole] = entry;
}

static void make_heap(fb_shortlist* list) {
  for (int32_t i = list->size / 2 - 1; i >= 0; --i) {
    sink(list->entries, list->size, i, list->entries[i]);
  }
}

void fb_shortlist_open(fb_shortlist* list, int32_t wanted) {
  list->size = 0;
  list->wanted = wanted;
  list->bar = -INFINITY;
}

void fb_shortlist_admit(fb_shortlist* list, int32_t vertex, double score) {
  const uint32_t luck = (uint32_t)fb_hash(list->luck_key, (uint64_t)vertex);
  const fb_candidate entry = {score, luck, vertex};
  if (fb_shortlist_is_full(list)) {
    if (is_worse(entry, list->entries[0])) return;
    sink(list->entries, list->size, 0, entry);
  } else {
    list->entries[list->size++] = entry;
    if (!fb_shortlist_is_full(list)) return;
    make_heap(list);
  }
  list->bar = list->entries[0].score;
}

void fb_shortlist_sort(fb_shortlist* list) {
  if (!fb_shortlist_is_full(list)) make_heap(list);
  for (int32_t last = list->size - 1; last > 0; --last) {
    const fb_candidate worst = list->entries[0];
    sink(list->entries, last, 0, list->entries[last]);
    list->entries[last] = worst;
  }
}

// Few scores reach `bar`, so testing both conditions without a branch between
// them leaves one branch that is nearly always predicted.
void fb_shortlist_best(fb_shortlist* list, const fb_outbreak* outbreak,
                       const double* score) {
  const int32_t n = outbreak->model->n;
  for (int32_t v = 0; v < n; ++v) {
    const int wanted = (score[v] >= list->bar) + fb_can_take_dose(outbreak, v);
    if (wanted == 2) fb_shortlist_admit(list, v, score[v]);
  }
  fb_shortlist_sort(list);
}
