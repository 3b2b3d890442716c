#include "contact/timeline.h"

#include <float.h>
#include <math.h>

enum { LEAST_BLOCK = 16 };

static void file_meeting(fb_timeline* t, int32_t* cursor, int32_t contact,
                         int32_t v, int32_t other) {
  const fb_log* log = &t->log;
  const double weight = log->weight != NULL ? log->weight[contact] : 1;
  fb_meeting* m = &t->meetings[cursor[v]++];
  m->contact = contact;
  m->other = other;
  m[1].exposure =
      m->exposure + weight * (log->end[contact] - log->start[contact]);
}

static fb_status file_meetings(const fb_context* context, fb_timeline* t,
                               int32_t* cursor) {
  const fb_log* log = &t->log;
  const fb_edges* ties = &log->ties;
  for (int32_t i = 0; i < log->count; ++i) {
    FB_TRY(fb_check_in_at(context, i));
    ++cursor[(int32_t)ties->from[log->tie[i] - 1] - 1];
    cursor[(int32_t)ties->to[log->tie[i] - 1] - 1] += !ties->directed;
  }
  for (int32_t v = 0; v < ties->n; ++v) {
    const int32_t first = t->people[v].first_meeting;
    t->people[v + 1].first_meeting = first + cursor[v] + 1;
    cursor[v] = first;
  }
  for (int32_t i = 0; i < log->count; ++i) {
    FB_TRY(fb_check_in_at(context, i));
    const int32_t u = (int32_t)ties->from[log->tie[i] - 1] - 1;
    const int32_t v = (int32_t)ties->to[log->tie[i] - 1] - 1;
    file_meeting(t, cursor, i, u, v);
    if (!ties->directed) file_meeting(t, cursor, i, v, u);
  }
  return FB_OK;
}

static fb_status fill_guide(fb_timeline* t, int32_t v) {
  int32_t i = t->people[v].first_meeting;
  const int32_t end = t->people[v + 1].first_meeting - 1;
  const double total = t->meetings[end].exposure;
  if (total == INFINITY) return FB_OVERFLOW;
  const int32_t steps = (end - i) / FB_MEETINGS_PER_STEP;
  const double scale = steps / total < INFINITY ? steps / total : 0;
  t->people[v].steps_per_exposure = scale;
  int32_t* guide = fb_guide_of(t, v);
  for (int32_t step = 0; step <= steps; ++step) {
    while (i + 1 < end && t->meetings[i + 1].exposure * scale < step) ++i;
    guide[step] = i;
  }
  return FB_OK;
}

static fb_status keep_if_open(fb_timeline* t, fb_arena* arena, int32_t b,
                              int32_t i) {
  const double end = t->log.end[t->meetings[i].contact];
  if (end <= t->block_start[b]) return FB_OK;
  int32_t* kept = FB_EXTEND(&t->open, arena, int32_t, 1);
  if (kept == NULL) return FB_NO_MEMORY;
  *kept = i;
  t->blocks[b].open_until = fmax(t->blocks[b].open_until, end);
  return FB_OK;
}

static fb_status list_open(fb_timeline* t, fb_arena* arena, int32_t b) {
  const fb_block* before = &t->blocks[b - 1];
  for (size_t i = before->first_open; i < before[1].first_open; ++i) {
    FB_TRY(keep_if_open(t, arena, b, ((const int32_t*)t->open.data)[i]));
  }
  for (int32_t i = before->first_meeting; i < before[1].first_meeting; ++i) {
    FB_TRY(keep_if_open(t, arena, b, i));
  }
  return FB_OK;
}

static void start_block(fb_timeline* t, int32_t b, int32_t meeting) {
  t->blocks[b] = (fb_block){t->meetings[meeting].exposure, -INFINITY, meeting,
                            (uint32_t)t->open.count};
}

// A block is at least twice as long as its list, which bounds the lists' total.
static fb_status cut_blocks(const fb_context* context, fb_timeline* t,
                            int32_t v) {
  const fb_person_log* own = &t->people[v];
  const int32_t end = own[1].first_meeting - 1;
  int32_t b = own->first_block;
  for (int64_t i = own->first_meeting; i < end; ++b) {
    FB_TRY(fb_check_in_at(context, b));
    start_block(t, b, (int32_t)i);
    t->block_start[b] = t->log.start[t->meetings[i].contact];
    if (b > own->first_block) FB_TRY(list_open(t, context->arena, b));
    const int64_t listed = (int64_t)(t->open.count - t->blocks[b].first_open);
    i += 2 * listed > LEAST_BLOCK ? 2 * listed : LEAST_BLOCK;
  }
  start_block(t, b, end);
  t->block_start[b] = INFINITY;
  t->people[v + 1].first_block = b + 1;
  return FB_OK;
}

static void fill_block_guide(fb_timeline* t, int32_t v) {
  int32_t b = t->people[v].first_block;
  const int32_t end = t->people[v + 1].first_block - 1;
  int32_t* guide = fb_block_guide_of(t, v);
  const int32_t steps = FB_STEPS_PER_BLOCK * (end + 1 - b);
  for (int32_t step = 0; step < steps; ++step) {
    while (b + 1 < end && fb_time_step(t, v, t->block_start[b + 1]) < step) ++b;
    guide[step] = b;
  }
}

fb_status fb_timeline_build(const fb_context* context, const fb_log* log,
                            bool incoming, const fb_timeline** timeline) {
  const size_t n = (size_t)log->ties.n;
  const size_t size = (size_t)log->count * (log->ties.directed ? 1 : 2) + n;
  if (size + n >= INT32_MAX / 2) return FB_TOO_MANY;
  fb_arena* arena = context->arena;
  fb_timeline* t = FB_NEW(arena, fb_timeline, 1);
  if (t == NULL) return FB_NO_MEMORY;
  t->log = *log;
  const double latest = log->count > 0 ? log->start[log->count - 1] : 0;
  t->per_span = fmin(1 / latest, DBL_MAX);
  if (incoming) {
    t->log.ties.from = log->ties.to;
    t->log.ties.to = log->ties.from;
  }
  t->people = FB_NEW(arena, fb_person_log, n + 1);
  t->meetings = FB_NEW(arena, fb_meeting, size + FB_MEETINGS_AHEAD);
  t->guide = FB_NEW(arena, int32_t, size / FB_MEETINGS_PER_STEP + n + 1);
  t->blocks = FB_NEW(arena, fb_block, size / LEAST_BLOCK + 2 * n);
  t->block_start = FB_NEW(arena, double, size / LEAST_BLOCK + 2 * n);
  t->block_guide =
      FB_NEW(arena, int32_t, FB_STEPS_PER_BLOCK * (size / LEAST_BLOCK + 2 * n));
  int32_t* cursor = FB_NEW(arena, int32_t, n);
  FB_TRY(fb_arena_status(arena));

  FB_TRY(file_meetings(context, t, cursor));
  fb_free(arena, cursor);
  for (int32_t v = 0; v < log->ties.n; ++v) {
    FB_TRY(fill_guide(t, v));
    FB_TRY(cut_blocks(context, t, v));
    fill_block_guide(t, v);
  }
  *timeline = t;
  return FB_OK;
}

double fb_timeline_past(const fb_timeline* t, double moment) {
  if (t->log.cycle < INFINITY) return t->log.cycle;
  return fmax(moment + t->log.shift, 0);
}
