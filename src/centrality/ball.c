#include "centrality/ball.h"

// A smaller search is over too soon to be worth a look at the clock.
enum { CHECK_IN_SIZE = 256 };

fb_ball fb_ball_new(fb_arena* arena, int32_t n) {
  fb_ball ball = {0};
  ball.member = FB_NEW(arena, int32_t, n);
  ball.first = FB_NEW(arena, int32_t, (size_t)n + 1);
  ball.inside = FB_NEW(arena, bool, n);
  return ball;
}

fb_status fb_ball_search(const fb_context* context, const fb_graph* graph,
                         int32_t centre, int32_t depth, fb_ball* ball) {
  const int32_t* start = graph->start;
  const int32_t* head = graph->head;
  int32_t* member = ball->member;
  bool* inside = ball->inside;
  for (int32_t i = fb_ball_size(ball); i > 0; --i)
    inside[member[i - 1]] = false;

  int32_t size = 0;
  int32_t layers = 0;
  member[size++] = centre;
  inside[centre] = true;
  for (int32_t i = 0; i < size;) {
    const int32_t end = size;
    ball->first[++layers] = end;
    if (layers > depth) break;
    for (; i < end; ++i) {
      if (i % 4096 == 4095) FB_TRY(fb_check_in(context));
      const int32_t last = start[member[i] + 1];
      for (int32_t arc = start[member[i]]; arc < last; ++arc) {
        const int32_t u = head[arc];
        if (inside[u]) continue;
        member[size++] = u;
        inside[u] = true;
      }
    }
  }
  ball->layers = layers;
  return size < CHECK_IN_SIZE ? FB_OK : fb_check_in(context);
}
