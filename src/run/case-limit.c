#include "run/case-limit.h"

// Each step ends at the next change, or this many times later than the last.
static const double STEP_GROWTH = 1.05;

static void begin(void* self, fb_random random) {
  fb_limiter* l = self;
  l->now = 0;
  l->type->begin(l->engine, random);
}

static bool has_stopped(const fb_limiter* l) {
  return l->tally->final_size >= l->limit;
}

static fb_status advance(void* self, double until, double* next) {
  fb_limiter* l = self;
  while (!has_stopped(l)) {
    FB_TRY(l->type->advance(l->engine, l->now, next));
    if (l->now >= until) return FB_OK;
    const double later = fmax(*next, STEP_GROWTH * l->now);
    l->now = later > l->now ? fmin(later, until) : until;
  }
  *next = INFINITY;
  return FB_OK;
}

static void impose(void* self, const fb_change* change) {
  fb_limiter* l = self;
  if (!has_stopped(l)) l->type->impose(l->engine, change);
}

const fb_engine fb_limiter_engine = {
    .begin = begin, .advance = advance, .impose = impose};
