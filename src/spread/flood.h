// A flood fill that follows an outbreak in each of a batch's 64 samples at
// once. Each sample is a lane: one bit of the word that a vertex or an arc has.

#ifndef FIREBREAK_SPREAD_FLOOD_H
#define FIREBREAK_SPREAD_FLOOD_H

#include "core/shuffle.h"
#include "spread/samples.h"

// The work of visiting a vertex, besides one unit for each of its arcs.
enum { FB_WORK_PER_VISIT = 8 };

typedef struct {
  const fb_graph* ties;
  const double* harm;
  fb_lanes* reached;  // by vertex
  int32_t* touched;   // those reached in any lane
  int32_t touched_count;
  fb_lanes* pending;  // reached, and yet to be passed on
  int32_t* queue;     // a ring of those with lanes pending
  int32_t front;
  int32_t waiting;
  int64_t work;
} fb_flood;

// NULL on failure.
fb_flood* fb_flood_create(fb_arena* arena, const fb_spread* spread);

// Infects v in some lanes where it has not been reached yet.
static inline void fb_flood_infect(fb_flood* f, int32_t v, fb_lanes lanes) {
  if (lanes == 0) return;
  if (f->reached[v] == 0) f->touched[f->touched_count++] = v;
  if (f->pending[v] == 0) {
    const int64_t back = (int64_t)f->front + f->waiting++;
    f->queue[back < f->ties->n ? back : back - f->ties->n] = v;
  }
  f->reached[v] |= lanes;
  f->pending[v] |= lanes;
}

// Infects the known cases in every lane and, in each, `count` people at random
// who are not `shut` there. Returns how many were dealt from the `deck`.
int64_t fb_flood_seed(fb_flood* flood, const fb_spread* spread, int32_t count,
                      const fb_lanes* shut, fb_shuffle* deck,
                      fb_random* random);

// Spreads along open arcs, and returns the harm in all lanes. `shut` has, by
// vertex, the lanes in which it cannot be infected. It stops early once `work`
// has passed `work_limit`.
double fb_flood_run(fb_flood* flood, const fb_batch* batch,
                    const fb_lanes* shut, int64_t work_limit);

void fb_flood_clear(fb_flood* flood);

#endif
