// Distance layers of 512 sources at once (after Benning 2022, section 3.2.2,
// and the multi-source search of Then et al. 2014). Each vertex has one cache
// line of bits: the sources that have reached it. A small frontier pushes its
// new bits to its neighbours; past that, every unfinished vertex pulls from its
// own. Adding up the new bits lane by lane gives each source its layer's size.
//
// O(m) vector operations for each distinct distance from a vertex to the batch.

#ifndef FIREBREAK_CENTRALITY_LAYER_SWEEP_H
#define FIREBREAK_CENTRALITY_LAYER_SWEEP_H

#include <string.h>

#include "centrality/sweeps.h"
#include "centrality/vector.h"

enum {
  SET_PARTS = FB_LAYER_LANES / 8 / FB_VECTOR_BYTES,
  SET_WORDS = FB_LAYER_LANES / 32,
  PUSH_COST = 3  // of an arc, in pulls
};

// Lane i is bit i / SET_WORDS of word i % SET_WORDS.
typedef struct {
  fb_words part[SET_PARTS];
} bitset;

#define FOR_SET_PARTS(p) FB_UNROLLED for (int p = 0; (p) < SET_PARTS; ++(p))

FB_KERNEL_INLINE bitset set_union(bitset a, bitset b) {
  FOR_SET_PARTS(p) a.part[p] |= b.part[p];
  return a;
}

FB_KERNEL_INLINE bitset set_minus(bitset a, bitset b) {
  FOR_SET_PARTS(p) a.part[p] &= ~b.part[p];
  return a;
}

FB_KERNEL_INLINE bool set_is_empty(bitset a) {
  fb_words any = {0};
  FOR_SET_PARTS(p) any |= a.part[p];
  return !fb_any_bit(any);
}

FB_KERNEL_INLINE bitset set_of(int32_t lane) {
  uint32_t words[SET_WORDS] = {0};
  words[lane % SET_WORDS] = UINT32_C(1) << (lane / SET_WORDS);
  bitset set;
  memcpy(&set, words, sizeof(set));
  return set;
}

// A full adder in every lane: adds two bits to `digit` and returns the carry.
FB_KERNEL_INLINE bitset set_add(bitset* digit, bitset a, bitset b) {
  bitset carry;
  FOR_SET_PARTS(p) {
    const fb_words odd = a.part[p] ^ b.part[p];
    carry.part[p] = (a.part[p] & b.part[p]) | (odd & digit->part[p]);
    digit->part[p] ^= odd;
  }
  return carry;
}

typedef enum { UNREACHED, REACHED, FINISHED } progress;

typedef struct {
  bitset all;  // the lanes in use
  const fb_layout* layout;

  bitset* seen;       // by vertex
  bitset* offered;    // by vertex: what has been pushed to it
  bool* listed;       // by vertex: whether it is in `candidates`
  uint8_t* progress;  // by vertex
  int32_t* candidates;
  int32_t* reached;
  int32_t reached_count;

  int32_t* frontier;
  bitset* fresh;  // by place in the frontier: the lanes that have just arrived
  int32_t width;

  int64_t frontier_arcs;
  int64_t unfinished_arcs;
} layer_sweep;

static void* new_layer_sweep(fb_arena* arena, const fb_layout* layout) {
  const size_t size = (size_t)layout->n + 1;
  layer_sweep* s = FB_NEW(arena, layer_sweep, 1);
  if (s == NULL) return NULL;
  s->layout = layout;
  s->seen = FB_NEW(arena, bitset, size);
  s->offered = FB_NEW(arena, bitset, size);
  s->listed = FB_NEW(arena, bool, size);
  s->progress = FB_NEW(arena, uint8_t, size);
  s->candidates = FB_NEW(arena, int32_t, size);
  s->reached = FB_NEW(arena, int32_t, size);
  s->frontier = FB_NEW(arena, int32_t, size);
  s->fresh = FB_NEW(arena, bitset, size);
  return s;
}

// Puts v at `width` in the frontier if it is offered anything new, and returns
// the new width.
FB_KERNEL_INLINE int32_t admit(layer_sweep* s, int32_t width, int32_t v,
                               bitset offer) {
  const bitset fresh = set_minus(offer, s->seen[v]);
  s->frontier[width] = v;
  s->fresh[width] = fresh;
  return width + !set_is_empty(fresh);
}

FB_KERNEL void push_sets(layer_sweep* s) {
  const fb_graph out = s->layout->out;
  bitset* offered = s->offered;
  bool* listed = s->listed;
  int32_t* candidates = s->candidates;
  int32_t count = 0;
  for (int32_t i = 0; i < s->width; ++i) {
    const bitset fresh = s->fresh[i];
    const int32_t end = out.start[s->frontier[i] + 1];
    for (int32_t arc = out.start[s->frontier[i]]; arc < end;
         arc += FB_ROW_STEP) {
      FB_UNROLLED for (int step = 0; step < FB_ROW_STEP; ++step) {
        const int32_t u = out.head[arc + step];
        offered[u] = set_union(offered[u], fresh);
        candidates[count] = u;
        count += !listed[u];
        listed[u] = true;
      }
    }
  }
  int32_t width = 0;
  for (int32_t i = 0; i < count; ++i) {
    listed[candidates[i]] = false;
    width = admit(s, width, candidates[i], offered[candidates[i]]);
  }
  s->width = width;
}

FB_KERNEL void pull_sets(layer_sweep* s) {
  const fb_graph in = s->layout->in;
  const bitset* seen = s->seen;
  int32_t width = 0;
  for (int32_t v = 0; v < in.n; ++v) {
    if (s->progress[v] == FINISHED) continue;
    bitset offer = {0};
    for (int32_t arc = in.start[v]; arc < in.start[v + 1]; arc += FB_ROW_STEP) {
      FB_UNROLLED for (int step = 0; step < FB_ROW_STEP; ++step) {
        offer = set_union(offer, seen[in.head[arc + step]]);
      }
    }
    width = admit(s, width, v, offer);
  }
  s->width = width;
}

FB_KERNEL void settle_frontier(layer_sweep* s) {
  const fb_layout layout = *s->layout;
  int64_t frontier_arcs = 0;
  int64_t finished_arcs = 0;
  int32_t reached = s->reached_count;
  for (int32_t i = 0; i < s->width; ++i) {
    const int32_t v = s->frontier[i];
    const bitset seen = set_union(s->seen[v], s->fresh[i]);
    const bool finished = set_is_empty(set_minus(s->all, seen));
    s->seen[v] = seen;
    s->reached[reached] = v;
    reached += s->progress[v] == UNREACHED;
    s->progress[v] = (uint8_t)(REACHED + finished);
    frontier_arcs += fb_degree(&layout.out, v);
    finished_arcs += (int64_t)finished * fb_degree(&layout.in, v);
  }
  s->reached_count = reached;
  s->frontier_arcs = frontier_arcs;
  s->unfinished_arcs -= finished_arcs;
}

// Counts the frontier's bits in each lane, in binary: digit[d] holds bit d of
// every count. Eight sets at a time go through a tree of carry-save adders.
FB_KERNEL void count_lanes(const layer_sweep* s, fb_layer_batch* batch,
                           bitset* digit, int digits) {
  int64_t visits = 0;
  for (int64_t first = 0; first < s->width; first += 8) {
    bitset sets[8];
    FB_UNROLLED for (int j = 0; j < 8; ++j) {
      const int64_t i = first + j;
      const bool counts = i < s->width && (batch->counted == NULL ||
                                           batch->counted[s->frontier[i]]);
      sets[j] = counts ? s->fresh[i] : (bitset){0};
      visits += counts;
    }
    FB_UNROLLED for (int d = 0; d < 3; ++d) {
      FB_UNROLLED for (size_t j = 0; j < (size_t)4 >> d; ++j) {
        sets[j] = set_add(&digit[d], sets[2 * j], sets[2 * j + 1]);
      }
    }
    for (int d = 3; d < digits; ++d) {
      sets[0] = set_add(&digit[d], sets[0], (bitset){0});
    }
  }
  batch->visits += visits;
}

FB_KERNEL void record_layer(const layer_sweep* s, fb_layer_batch* batch,
                            int32_t distance) {
  bitset digit[32] = {0};
  int digits = 32 - __builtin_clz((uint32_t)s->width);
  count_lanes(s, batch, digit, digits);
  while (digits > 0 && set_is_empty(digit[digits - 1])) --digits;

  for (int first = 0; first < batch->count; first += SET_WORDS) {
    bitset counts = {0};
    for (int d = 0; d < digits; ++d) {
      FOR_SET_PARTS(p) {
        counts.part[p] |= (digit[d].part[p] >> (first / SET_WORDS) & 1) << d;
      }
    }
    int32_t size[SET_WORDS];
    memcpy(size, &counts, sizeof(size));
    for (int i = 0; i < SET_WORDS && first + i < batch->count; ++i) {
      fb_reach_add(&batch->reach[first + i], distance, size[i]);
    }
  }
}

FB_KERNEL void start_layers(layer_sweep* s, const fb_layer_batch* batch) {
  for (int32_t i = 0; i < s->reached_count; ++i) {
    const int32_t v = s->reached[i];
    s->seen[v] = s->offered[v] = (bitset){0};
    s->progress[v] = UNREACHED;
  }
  s->reached_count = 0;
  s->unfinished_arcs = fb_arc_count(&s->layout->in);
  s->all = (bitset){0};
  s->width = batch->count;
  for (int32_t lane = 0; lane < batch->count; ++lane) {
    s->frontier[lane] = batch->sources[lane];
    s->fresh[lane] = set_of(lane);
    s->all = set_union(s->all, s->fresh[lane]);
  }
}

FB_KERNEL fb_status sweep_layers(const fb_context* context, void* scratch,
                                 fb_layer_batch* batch) {
  layer_sweep* s = scratch;
  start_layers(s, batch);
  for (int32_t distance = 0; s->width > 0; ++distance) {
    settle_frontier(s);
    record_layer(s, batch, distance);
    if (distance == batch->depth) break;
    FB_TRY(fb_check_in(context));
    if (PUSH_COST * s->frontier_arcs < s->unfinished_arcs + s->layout->n) {
      push_sets(s);
    } else {
      pull_sets(s);
    }
  }
  return FB_OK;
}

#endif
