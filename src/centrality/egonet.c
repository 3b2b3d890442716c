#include "centrality/egonet.h"

// A search of fewer vertices is too short to need a check for Ctrl-C.
enum { CHECK_IN_SIZE = 256 };

enum { UNSEEN = INT32_MAX, BARRED = INT32_MAX - 1 };

fb_egonet fb_egonet_new(fb_arena* arena, const fb_graph* graph) {
  const size_t room = (size_t)graph->n + 2;
  fb_egonet ball = {.graph = graph};
  ball.member = FB_NEW(arena, int32_t, room);
  ball.first = FB_NEW(arena, int32_t, room);
  ball.place = FB_NEW(arena, int32_t, room);
  if (ball.place == NULL) return ball;
  for (int32_t v = 0; v < graph->n; ++v) ball.place[v] = UNSEEN;
  return ball;
}

void fb_egonet_centre(fb_egonet* ball, int32_t ego) {
  for (int32_t i = 0; i < ball->size; ++i)
    ball->place[ball->member[i]] = UNSEEN;
  ball->place[ball->barred] = UNSEEN;
  ball->member[0] = ego;
  ball->place[ego] = 0;
  ball->radius = 0;
  ball->first[1] = ball->size = 1;
}

void fb_egonet_bar(fb_egonet* ball, int32_t v) {
  ball->barred = v;
  ball->place[v] = BARRED;
}

// Returns false if there is no next shell.
static bool add_shell(fb_egonet* ball) {
  const fb_graph* g = ball->graph;
  int32_t* restrict member = ball->member;
  int32_t* restrict place = ball->place;
  int32_t size = ball->size;
  for (int32_t i = ball->first[ball->radius]; i < ball->size; ++i) {
    const int32_t end = g->start[member[i] + 1];
    for (int32_t arc = g->start[member[i]]; arc < end; ++arc) {
      // No processor can guess whether a vertex is new, so there is no branch.
      const int32_t u = g->head[arc];
      const int32_t is_new = place[u] == UNSEEN;
      place[u] -= is_new * (UNSEEN - size);
      member[size] = u;
      size += is_new;
    }
  }
  if (size == ball->size) return false;
  ++ball->radius;
  ball->first[ball->radius + 1] = ball->size = size;
  return true;
}

void fb_egonet_grow_to(fb_egonet* ball, int32_t radius) {
  while (ball->radius < radius && add_shell(ball)) continue;
}

fb_status fb_egonet_search(const fb_context* context, fb_egonet* ball,
                           int32_t ego, int32_t radius) {
  fb_egonet_centre(ball, ego);
  fb_egonet_grow_to(ball, radius);
  return ball->size < CHECK_IN_SIZE ? FB_OK : fb_check_in(context);
}
