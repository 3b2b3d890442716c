// Brandes's (2001) accumulation from 16 sources at once, layer by layer as in
// Benning (2022, section 3.2.4). A search on bit masks finds the lanes in which
// each vertex belongs to the next layer. Its path counts are then the plain sum
// of its neighbours' rows, with no test on any arc: in those lanes, only the
// previous layer has shown its counts yet. The way back is the same sum over
// the traffic that each path carries.
//
// O(m) vector operations for each distinct distance from the batch to a vertex.

#ifndef FIREBREAK_CENTRALITY_PATH_SWEEP_H
#define FIREBREAK_CENTRALITY_PATH_SWEEP_H

#include <string.h>

#include "centrality/sweeps.h"
#include "centrality/vector.h"

enum {
  PART_LANES = FB_VECTOR_BYTES / sizeof(double),
  ROW_PARTS = FB_PATH_LANES / PART_LANES,
  SCAN_STEP = FB_VECTOR_BYTES / sizeof(uint16_t),
  SCAN_GAIN = 16  // vertices scanned in the time that it takes to list one
};

// Beyond this, the share of one path would come too close to underflow.
static const double MOST_PATHS = 1e250;

typedef struct {
  fb_reals part[ROW_PARTS];
} row;

#define FOR_ROW_PARTS(p) FB_UNROLLED for (int p = 0; (p) < ROW_PARTS; ++(p))

FB_KERNEL_INLINE row row_of(double x) {
  row r;
  FOR_ROW_PARTS(p) r.part[p] = x - (fb_reals){0};
  return r;
}

FB_KERNEL_INLINE row row_add(row a, row b) {
  FOR_ROW_PARTS(p) a.part[p] += b.part[p];
  return a;
}

FB_KERNEL_INLINE row row_multiply(row a, row b) {
  FOR_ROW_PARTS(p) a.part[p] *= b.part[p];
  return a;
}

FB_KERNEL_INLINE row row_divide(row a, row b) {
  FOR_ROW_PARTS(p) a.part[p] /= b.part[p];
  return a;
}

// `a` in the given lanes and `b` in the rest. Every product passes through here
// before it is added, which keeps compilers from fusing the two, so that all
// instruction sets round alike.
FB_KERNEL_INLINE row row_choose(uint32_t lanes, row a, row b) {
  static const int64_t lane_bits[FB_PATH_LANES] = {
      0x1,   0x2,   0x4,   0x8,   0x10,   0x20,   0x40,   0x80,
      0x100, 0x200, 0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
  FOR_ROW_PARTS(p) {
    fb_longs bits;
    memcpy(&bits, lane_bits + (size_t)p * PART_LANES, sizeof(bits));
    const fb_longs unwanted = ((bits & (int64_t)lanes) - 1) >> 63;
    a.part[p] = (fb_reals)(((fb_longs)a.part[p] & ~unwanted) |
                           ((fb_longs)b.part[p] & unwanted));
  }
  return a;
}

// Folds the row in half again and again: the same order at any vector width.
FB_KERNEL_INLINE double row_total(row r) {
  FB_UNROLLED for (int half = ROW_PARTS / 2; half > 0; half /= 2) {
    FB_UNROLLED for (int p = 0; p < half; ++p) r.part[p] += r.part[p + half];
  }
  return fb_total(r.part[0]);
}

FB_KERNEL_INLINE row sum_neighbours(const fb_graph* graph, const row* rows,
                                    int32_t v) {
  row sum = {0};
  const int32_t* end = graph->head + graph->start[v + 1];
  for (const int32_t* u = graph->head + graph->start[v]; u < end;
       u += FB_ROW_STEP) {
    sum = row_add(sum, row_add(row_add(rows[u[0]], rows[u[1]]),
                               row_add(rows[u[2]], rows[u[3]])));
  }
  return sum;
}
_Static_assert(FB_ROW_STEP == 4, "sum_neighbours() takes four arcs a step");

// A vertex, and the lanes in which it belongs to some layer.
typedef struct {
  int32_t vertex;
  uint32_t lanes;
} visit;

typedef struct {
  const fb_traffic* traffic;
  uint16_t all;  // the lanes in use

  // By vertex. A layer is worked out in `own` and only then copied to `shown`,
  // which is what neighbours read.
  row* own;
  row* shown;
  uint16_t* seen;
  uint16_t* offered;  // `seen` and the lanes of the coming layer

  visit* visits;
  visit** layer;  // by distance: its first visit
  int32_t* reached;
  int32_t reached_count;

  int64_t frontier_arcs;
  int64_t unfinished_arcs;
} path_sweep;

static void* new_path_sweep(fb_arena* arena, const fb_traffic* traffic) {
  const size_t n = (size_t)traffic->layout.n;
  path_sweep* s = FB_NEW(arena, path_sweep, 1);
  if (s == NULL) return NULL;
  s->traffic = traffic;
  s->own = FB_NEW(arena, row, n);
  s->shown = FB_NEW(arena, row, n);
  s->seen = FB_NEW(arena, uint16_t, n + SCAN_STEP);
  s->offered = FB_NEW(arena, uint16_t, n + SCAN_STEP);
  s->visits = FB_NEW(arena, visit, n * FB_PATH_LANES + 1);
  s->layer = FB_NEW(arena, visit*, n + 2);
  s->reached = FB_NEW(arena, int32_t, n + 1);
  return s;
}

// Offers a layer's lanes to its neighbours. With `listing`, also appends those
// that gain any after `end`, and returns the new end.
FB_KERNEL_INLINE visit* push_lanes(path_sweep* s, const visit* first,
                                   visit* end, bool listing) {
  const fb_graph out = s->traffic->layout.out;
  const uint16_t* seen = s->seen;
  uint16_t* offered = s->offered;
  visit* next = end;
  for (const visit* at = first; at < end; ++at) {
    const uint16_t lanes = (uint16_t)at->lanes;
    const int32_t last = out.start[at->vertex + 1];
    for (int32_t arc = out.start[at->vertex]; arc < last; arc += FB_ROW_STEP) {
      FB_UNROLLED for (int step = 0; step < FB_ROW_STEP; ++step) {
        const int32_t u = out.head[arc + step];
        const uint16_t before = offered[u];
        offered[u] = before | lanes;
        if (!listing) continue;
        next->vertex = u;
        next += (before == seen[u]) & ((before | lanes) != before);
      }
    }
  }
  return next;
}

FB_KERNEL void pull_lanes(path_sweep* s) {
  const fb_graph in = s->traffic->layout.in;
  const uint16_t* seen = s->seen;
  const uint16_t all = s->all;
  for (int32_t v = 0; v < in.n; ++v) {
    uint16_t lanes = seen[v];
    for (int32_t arc = in.start[v]; lanes != all && arc < in.start[v + 1];
         arc += FB_ROW_STEP) {
      FB_UNROLLED for (int step = 0; step < FB_ROW_STEP; ++step) {
        lanes |= seen[in.head[arc + step]];
      }
    }
    s->offered[v] = lanes;
  }
}

FB_KERNEL visit* scan_offers(const path_sweep* s, visit* next) {
  const int32_t n = s->traffic->layout.n;
  for (int64_t first = 0; first < n; first += SCAN_STEP) {
    uint32_t gaining = fb_differences(*(const fb_shorts*)(s->offered + first),
                                      *(const fb_shorts*)(s->seen + first));
    for (; gaining != 0; gaining &= gaining - 1) {
      (next++)->vertex = (int32_t)first + __builtin_ctz(gaining);
    }
  }
  return next;
}

// Appends the vertices of the layer after [first, end), and returns its end.
FB_KERNEL visit* find_layer(path_sweep* s, const visit* first, visit* end) {
  const int32_t n = s->traffic->layout.n;
  if (SCAN_GAIN * s->frontier_arcs < n) return push_lanes(s, first, end, true);
  if (s->frontier_arcs < s->unfinished_arcs / 2 + n) {
    push_lanes(s, first, end, false);
  } else {
    pull_lanes(s);
  }
  return scan_offers(s, end);
}

// Gives each visit its lanes, and marks them as seen.
FB_KERNEL void settle_layer(path_sweep* s, visit* first, const visit* end) {
  const fb_layout layout = s->traffic->layout;
  int64_t frontier_arcs = 0;
  int64_t finished_arcs = 0;
  int32_t reached = s->reached_count;
  for (visit* at = first; at < end; ++at) {
    const int32_t v = at->vertex;
    const uint16_t seen = s->seen[v];
    const uint16_t offered = s->offered[v];
    at->lanes = offered ^ seen;
    s->seen[v] = offered;
    s->reached[reached] = v;
    reached += seen == 0;
    frontier_arcs += fb_degree(&layout.out, v);
    finished_arcs += (int64_t)(offered == s->all) * fb_degree(&layout.in, v);
  }
  s->reached_count = reached;
  s->frontier_arcs = frontier_arcs;
  s->unfinished_arcs -= finished_arcs;
}

// With `as_ones`, neighbours will count parents and not paths.
FB_KERNEL void show_layer(path_sweep* s, const visit* first, const visit* end,
                          bool as_ones) {
  const row* own = s->own;
  row* shown = s->shown;
  for (const visit* at = first; at < end; ++at) {
    const int32_t v = at->vertex;
    shown[v] = row_choose(at->lanes, as_ones ? row_of(1) : own[v], shown[v]);
  }
}

FB_KERNEL void hide_all(path_sweep* s) {
  for (int32_t i = 0; i < s->reached_count; ++i) {
    s->shown[s->reached[i]] = row_of(0);
  }
}

// Returns at least the largest count.
FB_KERNEL double count_layer(path_sweep* s, const visit* first,
                             const visit* end) {
  const fb_graph in = s->traffic->layout.in;
  const row* shown = s->shown;
  row* own = s->own;
  row total = {0};
  for (const visit* at = first; at < end; ++at) {
    const row paths = sum_neighbours(&in, shown, at->vertex);
    own[at->vertex] = row_choose(at->lanes, paths, own[at->vertex]);
    total = row_add(total, paths);
  }
  return row_total(total);
}

// Replaces the layer's path counts with the traffic that each path carries.
FB_KERNEL void load_layer(path_sweep* s, const visit* first, const visit* end,
                          const row* sends, fb_tally* tally) {
  const fb_traffic traffic = *s->traffic;
  const row* shown = s->shown;
  row* own = s->own;
  fb_tally local = *tally;
  for (const visit* at = first; at < end; ++at) {
    const int32_t v = at->vertex;
    row load = sum_neighbours(&traffic.layout.out, shown, v);
    if (traffic.split == FB_SPLIT_PATHS) load = row_multiply(load, own[v]);
    load = row_choose(at->lanes, load, row_of(0));
    const row ending =
        row_choose(at->lanes, row_multiply(*sends, row_of(traffic.receives[v])),
                   row_of(0));
    const row share = row_divide(row_add(load, ending), own[v]);
    own[v] = row_choose(at->lanes, share, own[v]);
    fb_tally_add(&local, v, row_total(load));
  }
  *tally = local;
}

FB_KERNEL void start_paths(path_sweep* s, const fb_path_batch* batch) {
  hide_all(s);
  for (int32_t i = 0; i < s->reached_count; ++i) {
    s->seen[s->reached[i]] = s->offered[s->reached[i]] = 0;
  }
  s->reached_count = 0;
  s->unfinished_arcs = fb_arc_count(&s->traffic->layout.in);
  s->all = (uint16_t)((1 << batch->count) - 1);
  for (int32_t lane = 0; lane < batch->count; ++lane) {
    s->visits[lane].vertex = batch->sources[lane];
    s->offered[batch->sources[lane]] = (uint16_t)(1 << lane);
  }
  s->layer[0] = s->visits;
  s->layer[1] = s->visits + batch->count;
  settle_layer(s, s->layer[0], s->layer[1]);
  show_layer(s, s->layer[0], s->layer[1], true);
}

FB_KERNEL row lane_sends(const path_sweep* s, const fb_path_batch* batch) {
  row sends = {0};
  for (int32_t lane = 0; lane < batch->count; ++lane) {
    const row sent = row_of(s->traffic->sends[batch->sources[lane]]);
    sends = row_choose(UINT32_C(1) << lane, sent, sends);
  }
  return sends;
}

FB_KERNEL fb_status sweep_paths(const fb_context* context, void* scratch,
                                fb_path_batch* batch) {
  path_sweep* s = scratch;
  visit** layer = s->layer;
  start_paths(s, batch);
  int32_t d = 1;
  for (;; ++d) {
    layer[d + 1] = find_layer(s, layer[d - 1], layer[d]);
    if (layer[d + 1] == layer[d]) break;
    settle_layer(s, layer[d], layer[d + 1]);
    batch->overflowed = count_layer(s, layer[d], layer[d + 1]) > MOST_PATHS;
    if (batch->overflowed) return FB_OK;
    show_layer(s, layer[d], layer[d + 1], s->traffic->split == FB_SPLIT_EQUAL);
    FB_TRY(fb_check_in(context));
  }
  batch->sharing =
      (double)batch->count * s->reached_count / (double)(layer[d] - layer[0]);

  hide_all(s);
  const row sends = lane_sends(s, batch);
  while (--d > 0) {
    load_layer(s, layer[d], layer[d + 1], &sends, batch->tally);
    show_layer(s, layer[d], layer[d + 1], false);
    FB_TRY(fb_check_in(context));
  }
  return FB_OK;
}

#endif
