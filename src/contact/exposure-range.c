#include "contact/exposure-range.h"

static void fill_periods(const fb_range_table* table, int32_t v,
                         fb_period* periods) {
  const fb_timeline* t = table->timeline;
  const fb_meeting* meetings = &t->meetings[t->people[v].first_meeting];
  const int32_t meeting_count = fb_meeting_count(t, v);
  const int32_t count = fb_first_period(t, v + 1) - fb_first_period(t, v);
  for (int32_t i = 0; i < count; ++i) {
    periods[i].low = meetings[meeting_count].exposure;
  }
  for (int32_t i = 0; i < meeting_count; ++i) {
    const double start = t->log.start[meetings[i].contact];
    periods[fb_period_at(table, count, start)].high = meetings[i + 1].exposure;
  }
  for (int32_t i = meeting_count - 1; i >= 0; --i) {
    const double end = t->log.end[meetings[i].contact];
    periods[fb_period_at(table, count, end)].low = meetings[i].exposure;
  }
  for (int32_t i = 1, j = count - 2; i < count; ++i, --j) {
    const double high = periods[i - 1].high, low = periods[j + 1].low;
    periods[i].high = high > periods[i].high ? high : periods[i].high;
    periods[j].low = low < periods[j].low ? low : periods[j].low;
  }
}

fb_status fb_range_table_build(const fb_context* context,
                               const fb_timeline* timeline,
                               fb_range_table* table) {
  const fb_log* log = &timeline->log;
  fb_period* periods =
      FB_NEW(context->arena, fb_period, fb_first_period(timeline, log->ties.n));
  if (periods == NULL) return FB_NO_MEMORY;
  const double origin = log->count > 0 ? log->start[0] : 0;
  const double span = log->count > 0 ? log->start[log->count - 1] - origin : 0;
  *table = (fb_range_table){timeline, periods, origin, fmin(1 / span, DBL_MAX)};
  for (int32_t v = 0; v < log->ties.n; ++v) {
    FB_TRY(fb_check_in_at(context, v));
    fill_periods(table, v, periods + fb_first_period(timeline, v));
  }
  return FB_OK;
}
