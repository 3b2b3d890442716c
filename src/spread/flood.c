// A breadth-first search that queues a vertex again when more lanes reach it.
// It costs at most as much as 64 searches, and about six when outbreaks are
// large.

#include "spread/flood.h"

fb_flood* fb_flood_create(fb_arena* arena, const fb_spread* spread) {
  const fb_graph* ties = &spread->ties;
  fb_flood* flood = FB_NEW(arena, fb_flood, 1);
  if (flood == NULL) return NULL;
  flood->ties = ties;
  flood->harm = spread->harm;
  flood->reached = FB_NEW(arena, fb_lanes, ties->n);
  flood->touched = FB_NEW(arena, int32_t, ties->n);
  flood->pending = FB_NEW(arena, fb_lanes, ties->n);
  flood->queue = FB_NEW(arena, int32_t, ties->n);
  return arena->failed ? NULL : flood;
}

int64_t fb_flood_seed(fb_flood* flood, const fb_spread* spread, int32_t count,
                      const fb_lanes* shut, fb_shuffle* deck,
                      fb_random* random) {
  const int32_t n = spread->ties.n;
  for (int32_t i = 0; i < spread->known_count; ++i) {
    fb_flood_infect(flood, spread->known_cases[i], FB_ALL_LANES);
  }
  int64_t dealt = 0;
  for (int lane = 0; lane < FB_LANES; ++lane) {
    fb_shuffle_reset(deck);
    for (int32_t left = count; left > 0 && deck->dealt < n;) {
      const int32_t v = fb_shuffle_deal(deck, n, random);
      const fb_lanes open = ~shut[v] & (fb_lanes)1 << lane;
      fb_flood_infect(flood, v, open);
      left -= open != 0;
    }
    dealt += deck->dealt;
  }
  return dealt;
}

double fb_flood_run(fb_flood* f, const fb_batch* batch, const fb_lanes* shut,
                    int64_t work_limit) {
  const fb_graph ties = *f->ties;
  double harm = 0;
  while (f->waiting > 0) {
    const int32_t u = f->queue[f->front];
    f->front = f->front + 1 < ties.n ? f->front + 1 : 0;
    --f->waiting;
    const fb_lanes lanes = f->pending[u];
    f->pending[u] = 0;
    harm += f->harm[u] * __builtin_popcountll(lanes);
    if (f->work > work_limit) continue;

    f->work += FB_WORK_PER_VISIT + fb_degree(&ties, u);
    for (int32_t arc = ties.start[u]; arc < ties.start[u + 1]; ++arc) {
      const fb_lanes open = lanes & batch->open[arc];
      if (open == 0) continue;
      const int32_t v = ties.head[arc];
      fb_flood_infect(f, v, open & ~(shut[v] | f->reached[v]));
    }
  }
  return harm;
}

void fb_flood_clear(fb_flood* f) {
  while (f->touched_count > 0) {
    const int32_t v = f->touched[--f->touched_count];
    f->reached[v] = f->pending[v] = 0;
  }
  f->waiting = 0;
}
