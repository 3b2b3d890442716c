#include "search/state.h"

#include <string.h>

#include "search/reverse-greedy.h"

// The work of evaluating one plan, as a share of that for one budget.
static const double VALIDATION_SHARE = 0.01, TEST_SHARE = 0.04;
static const double LARGE_GRAPH_TEST_SHARE = 0.005;

fb_dose* fb_add_plan(fb_search_state* s, const fb_dose* from) {
  return memcpy(s->candidates[s->count++].plan, from, fb_plan_size(s));
}

void fb_drop_if_repeat(fb_search_state* s) {
  const fb_dose* newest = s->candidates[s->count - 1].plan;
  for (int32_t i = 0; i < s->count - 1; ++i) {
    if (memcmp(s->candidates[i].plan, newest, fb_plan_size(s)) != 0) continue;
    --s->count;
    return;
  }
}

void fb_dose_first(const fb_search_state* s, const int32_t* ranking,
                   int64_t doses, fb_dose* plan) {
  for (int32_t i = 0; doses > 0 && i < s->spread->ties.n; ++i) {
    if (!fb_is_free(s->spread, plan, ranking[i])) continue;
    plan[ranking[i]] = FB_DOSED;
    --doses;
  }
}

void fb_add_ranked_plan(fb_search_state* s, const int32_t* ranking) {
  fb_dose_first(s, ranking, s->doses, fb_add_plan(s, s->settled));
  fb_drop_if_repeat(s);
}

fb_status fb_add_combined_plan(fb_search_state* s, fb_objective* objective) {
  fb_dose* combined = fb_add_plan(s, s->settled);
  for (int32_t i = 0; i < s->count - 1; ++i) {
    for (size_t v = 0; v < fb_plan_size(s); ++v) {
      if (s->candidates[i].plan[v] == FB_DOSED) combined[v] = FB_DOSED;
    }
  }
  double harm;
  FB_TRY(fb_reverse_greedy(s->context, objective, combined, s->doses, NULL,
                           &harm));
  fb_drop_if_repeat(s);
  return FB_OK;
}

static fb_status keep_best_plans(fb_search_state* s, const fb_samples* samples,
                                 double work) {
  atomic_fetch_add(&s->context->watch->done, 1);
  FB_TRY(fb_evaluate_plans(s->context, samples, s->candidates, s->count, work));
  if (s->count > FB_PLANS_KEPT) s->count = FB_PLANS_KEPT;
  return FB_OK;
}

fb_status fb_validate_plans(fb_search_state* s) {
  return keep_best_plans(s, &s->validation,
                         VALIDATION_SHARE * s->limits.exchange_work);
}

fb_status fb_test_plans(fb_search_state* s) {
  const double share =
      s->limits.is_large_graph ? LARGE_GRAPH_TEST_SHARE : TEST_SHARE;
  return keep_best_plans(s, &s->test, share * s->limits.work);
}

fb_status fb_validate_newest(fb_search_state* s) {
  return fb_evaluate_plans(s->context, &s->validation,
                           &s->candidates[s->count - 1], 1,
                           VALIDATION_SHARE * s->limits.exchange_work);
}
