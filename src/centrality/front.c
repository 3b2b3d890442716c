// A search that changes direction (Beamer, Asanovic and Patterson 2012).
// Pulling is cheaper by the arc, and the unfinished neighbours of reached
// vertices are cheap to keep track of, as each vertex is reached only once.
// Pushing takes over when they have far more arcs than the last layer, so that
// no layer costs more than a few times its own arcs, or one quick scan.

#include "centrality/front.h"

#include <string.h>

enum {
  SCAN_STEP = sizeof(uint64_t),
  SCAN_GAIN = 32  // vertices scanned in the time of pushing along one arc
};

fb_front fb_front_new(fb_arena* arena, const fb_layout* layout) {
  const size_t size = (size_t)layout->n + SCAN_STEP;
  fb_front front = {.layout = layout};
  front.is_reached = FB_NEW(arena, bool, size);
  front.is_finished = FB_NEW(arena, bool, size);
  front.is_near = FB_NEW(arena, bool, size);
  front.is_listed = FB_NEW(arena, bool, size);
  front.reached = FB_NEW(arena, int32_t, size);
  front.candidates = FB_NEW(arena, int32_t, size);
  return front;
}

void fb_front_reset(fb_front* front) {
  const fb_front f = *front;
  for (int32_t i = 0; i < f.reached_count; ++i) {
    f.is_reached[f.reached[i]] = f.is_finished[f.reached[i]] = false;
  }
  if (f.marked > 0) memset(f.is_near, 0, (size_t)f.layout->n);
  front->reached_count = front->marked = 0;
  front->reached_arcs = front->marked_arcs = 0;
}

void fb_front_advance(fb_front* front, const int32_t* layer, int32_t width) {
  const fb_graph out = front->layout->out;
  fb_front f = *front;
  f.layer_arcs = 0;
  for (int32_t i = 0; i < width; ++i) {
    const int32_t v = layer[i];
    const int64_t arcs = fb_degree(&out, v);
    const bool is_new = !f.is_reached[v];
    f.is_reached[v] = true;
    f.reached[f.reached_count] = v;
    f.reached_count += is_new;
    f.reached_arcs += is_new * arcs;
    f.layer_arcs += arcs;
  }
  *front = f;
}

static void list_neighbours(fb_front* front, const int32_t* layer,
                            int32_t width) {
  const fb_graph out = front->layout->out;
  const fb_front f = *front;
  int32_t count = 0;
  for (int32_t i = 0; i < width; ++i) {
    const int32_t end = out.start[layer[i] + 1];
    for (int32_t arc = out.start[layer[i]]; arc < end; ++arc) {
      const int32_t u = out.head[arc];
      f.candidates[count] = u;
      count += !(f.is_listed[u] | f.is_finished[u]);
      f.is_listed[u] = !f.is_finished[u];
    }
  }
  for (int32_t i = 0; i < count; ++i) f.is_listed[f.candidates[i]] = false;
  front->candidate_count = count;
}

static void mark_near(fb_front* front) {
  const fb_graph out = front->layout->out;
  const fb_front f = *front;
  for (int32_t i = f.marked; i < f.reached_count; ++i) {
    FB_FOR_ROW(u, &out, f.reached[i]) {
      FB_FOR_ROW_STEP(j) f.is_near[u[j]] = true;
    }
  }
  front->marked = f.reached_count;
  front->marked_arcs = f.reached_arcs;
}

// Lists the unfinished vertices, or those of them that are near, in order.
// Returns the number of arcs into them.
static int64_t list_unfinished(fb_front* front, bool only_near) {
  const fb_graph in = front->layout->in;
  const fb_front f = *front;
  int32_t count = 0;
  for (int64_t first = 0; first < in.n; first += SCAN_STEP) {
    uint64_t near = UINT64_C(0x0101010101010101);
    uint64_t finished;
    if (only_near) memcpy(&near, f.is_near + first, SCAN_STEP);
    memcpy(&finished, f.is_finished + first, SCAN_STEP);
    const uint64_t wanted = near & ~finished;
    if (wanted == 0) continue;
    uint8_t is_wanted[SCAN_STEP];
    memcpy(is_wanted, &wanted, SCAN_STEP);
    FB_UNROLLED for (int j = 0; j < SCAN_STEP; ++j) {
      f.candidates[count] = (int32_t)(first + j);
      count += is_wanted[j] & (first + j < in.n);
    }
  }
  int64_t arcs = 0;
  for (int32_t i = 0; i < count; ++i) arcs += fb_degree(&in, f.candidates[i]);
  front->candidate_count = count;
  return arcs;
}

fb_direction fb_front_plan(fb_front* front, const int32_t* layer,
                           int32_t width) {
  if (SCAN_GAIN * front->layer_arcs < front->layout->n) {
    list_neighbours(front, layer, width);
    return FB_PUSH;
  }
  // Marking can save only the arcs of vertices that are still unreached.
  const int64_t all_arcs = fb_arc_count(&front->layout->out);
  const bool marking = 2 * (front->reached_arcs - front->marked_arcs) <
                       all_arcs - front->reached_arcs;
  if (marking) mark_near(front);
  const int64_t arcs = list_unfinished(front, marking);
  return arcs > FB_PUSH_COST * front->layer_arcs ? FB_PUSH : FB_PULL;
}
