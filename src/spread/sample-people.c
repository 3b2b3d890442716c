#include "spread/sample-people.h"

// A lane's first case is one of its `free` people, so each weighs one over
// that number. Influence is conditional on v being the first case (`is_given`),
// and risk is not.
static fb_status add_reaches(fb_averager* s, const fb_flood_direction* d,
                             bool is_given, fb_ratio* sums) {
  double weight[FB_LANES];
  for (int lane = 0; lane < FB_LANES; ++lane) {
    weight[lane] = 1 / fmax(s->free[lane], 1);
  }
  for (int32_t v = 0; v < s->spread->ties.n; ++v) {
    if (v % 16 == 0) FB_TRY(fb_check_in(s->worker));
    fb_follow_from(s, d, v, FB_ALL_LANES);
    fb_ratio sum = sums[v];
    for (int lane = 0; lane < FB_LANES; ++lane) {
      const double took_off = (double)(d->upstream[v] >> lane & 1);
      const double is_free = (double)(~s->shut[v] >> lane & 1);
      const double x =
          (s->size[lane] + took_off * d->size[lane]) * weight[lane];
      const double w = is_given ? is_free * weight[lane] : 1;
      sum = (fb_ratio){sum.x + x, sum.w + w, sum.xx + x * x, sum.xw + x * w,
                       sum.ww + w * w};
      s->size[lane] = s->harm[lane] = 0;
    }
    sums[v] = sum;
    s->flood->work += FB_LANES;
  }
  return FB_OK;
}

fb_status fb_averager_people(fb_averager* s, fb_ratio* risk,
                             fb_ratio* influence, double* work) {
  fb_flood_direction d;
  s->flood->work = 0;
  FB_TRY(fb_place_pivots(s, &d));
  FB_TRY(add_reaches(s, &d, true, influence));

  fb_pivots* p = &s->pivots;
  for (int32_t v = 0; v < s->spread->ties.n; ++v) {
    p->upstream[v] |= s->shut[v];
    p->shut[v] &= ~s->shut[v];
  }
  d = (fb_flood_direction){&p->reversed, p->shut, p->upstream, {0}};
  fb_count_lanes(s, d.beyond, d.size);
  FB_TRY(add_reaches(s, &d, false, risk));
  *work = (double)s->flood->work;
  return FB_OK;
}
