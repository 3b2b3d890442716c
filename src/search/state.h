// What the stages of the search share: the samples, and the candidate plans for
// one budget.

#ifndef FIREBREAK_SEARCH_STATE_H
#define FIREBREAK_SEARCH_STATE_H

#include "search/evaluate.h"
#include "search/exchange.h"
#include "search/likely-ties.h"
#include "search/work-limits.h"

// The number of plans kept after each comparison. A stage may add as many
// again.
enum { FB_PLANS_KEPT = 3 };

typedef struct {
  const fb_context* context;
  const fb_spread* spread;
  const fb_search_request* request;
  fb_work_limits limits;

  fb_samples training;
  fb_samples validation;
  fb_samples test;
  fb_likely_ties likely;
  fb_objective objective;
  fb_exchange exchange;
  fb_random random;

  fb_dose* settled;
  int32_t given;
  int32_t doses;  // to add to those given
  int32_t* ranking;
  fb_scored_plan* candidates;
  int32_t count;
} fb_search_state;

static inline size_t fb_plan_size(const fb_search_state* s) {
  return (size_t)s->spread->ties.n;
}

// Adds a copy of `from` to the candidates, and returns it to be changed.
fb_dose* fb_add_plan(fb_search_state* s, const fb_dose* from);

// Removes the newest candidate if it is the same as another.
void fb_drop_if_repeat(fb_search_state* s);

// Gives doses to the first free vertices of the ranking.
void fb_dose_first(const fb_search_state* s, const int32_t* ranking,
                   int64_t doses, fb_dose* plan);

void fb_add_ranked_plan(fb_search_state* s, const int32_t* ranking);

// Reverse greedy from the doses of all the plans keeps the best cuts of each.
fb_status fb_add_combined_plan(fb_search_state* s, fb_objective* objective);

// Both evaluate the candidates and keep the best, in order. The validation
// samples are used many times. The test samples are used once, for the final
// choice, so that no plan has been fitted to them.
fb_status fb_validate_plans(fb_search_state* s);
fb_status fb_test_plans(fb_search_state* s);

// Evaluates the newest candidate on the validation samples, and leaves it last.
fb_status fb_validate_newest(fb_search_state* s);

#endif
