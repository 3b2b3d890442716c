// Starting plans come from rankings, reverse greedy, enumeration and
// separators. A separator is a good start only where ties are likely enough to
// transmit, so a quick one is tried first.

#include "search/starts.h"

#include "search/adaptive-degree.h"
#include "search/enumerate.h"
#include "search/reverse-greedy.h"
#include "search/separator.h"

// The quick separator gets this share of the work for a full one.
static const double QUICK_SHARE = 0.2;

// The most work for an enumeration, which is enough to try every plan on a
// dozen vertices.
static const double ENUMERATION_WORK = 5e7;

static fb_status add_greedy_plan(fb_search_state* s) {
  fb_dose* plan = fb_add_plan(s, s->settled);
  for (int32_t v = 0; v < s->spread->ties.n; ++v) {
    if (fb_is_free(s->spread, plan, v)) plan[v] = FB_DOSED;
  }
  double harm;
  FB_TRY(fb_reverse_greedy(s->context, &s->objective, plan, s->doses, NULL,
                           &harm));
  fb_drop_if_repeat(s);
  return FB_OK;
}

// Exchanges can miss a pair of doses that only work together, which enumeration
// cannot.
static fb_status add_enumerated_plan(fb_search_state* s) {
  const double plans = fb_count_plans(s->spread, s->settled, s->doses);
  const double pass = fb_spread_size(s->spread) * s->training.count;
  if (plans * pass > ENUMERATION_WORK * s->request->effort) return FB_OK;
  FB_TRY(fb_try_all_plans(s->context, &s->training, s->doses,
                          fb_add_plan(s, s->settled)));
  fb_drop_if_repeat(s);
  return FB_OK;
}

// Doses that the separator does not need are given in the order of the ranking.
static fb_status add_separator(fb_search_state* s, double work) {
  fb_dose* plan = fb_add_plan(s, s->settled);
  FB_TRY(fb_find_separator(s->context, s->spread, &s->likely.graph, s->doses,
                           work, fb_random_bits(&s->random), plan));
  int32_t spare = s->doses;
  for (size_t v = 0; v < fb_plan_size(s); ++v) spare -= plan[v] == FB_DOSED;
  fb_dose_first(s, s->ranking, spare, plan);
  fb_drop_if_repeat(s);
  return FB_OK;
}

// A quick separator that is not the best plan is dropped, so that it takes no
// other candidate's place.
static fb_status try_separators(fb_search_state* s) {
  if (s->likely.variability >= FB_LOW_VARIABILITY) {
    const int32_t others = s->count;
    FB_TRY(add_separator(s, QUICK_SHARE * s->limits.separator_work));
    if (s->count == others) return FB_OK;
    FB_TRY(fb_validate_newest(s));
    if (s->candidates[others].mean >= s->candidates[0].mean) {
      s->count = others;
      return FB_OK;
    }
  }
  FB_TRY(add_separator(s, s->limits.separator_work));
  FB_TRY(fb_add_combined_plan(s, &s->objective));
  return fb_validate_plans(s);
}

fb_status fb_choose_starts(fb_search_state* s) {
  s->count = 0;
  FB_TRY(fb_adaptive_degree(s->context, s->spread, s->settled, s->ranking));
  fb_add_ranked_plan(s, s->ranking);
  for (int32_t i = 0; i < s->request->ranking_count; ++i) {
    fb_add_ranked_plan(s, &s->request->rankings[i * fb_plan_size(s)]);
  }
  FB_TRY(add_enumerated_plan(s));
  FB_TRY(add_greedy_plan(s));
  FB_TRY(fb_validate_plans(s));
  return try_separators(s);
}
