// The best few plans each get a short run of exchanges, and then the best of
// them gets a long one. Where no cut is near, the best two get one run each,
// and the results are combined.

#include "search/improve.h"

// Shares of the work on exchanges: for the first round, for trying each of two
// objectives, and then for the better objective and the worse.
static const double FIRST_ROUND_SHARE = 0.2, TRY_SHARE = 0.15;
static const double WINNER_SHARE = 0.45, LOSER_SHARE = 0.05;

// Bounds on the number of outbreaks that each vertex starts, over all the
// samples. With fewer the objective is too noisy, and more would add little.
static const double FEWEST_STARTS = 2, MOST_STARTS = 64;

// Outbreaks in one sample seldom overlap while they infect less than this share
// of it.
static const double MOST_INFECTED_SHARE = 0.25;

// Where even the best plan leaves this share of its harm to one large outbreak,
// no cut is near and the doses act almost independently. Exchanges then settle
// within a share of their work. The plans also differ so little that the
// outbreak objective needs many more starts to tell them apart.
static const double LARGE_OUTBREAK_SHARE = 0.7, SETTLING_SHARE = 0.3;
static const double FEWEST_STARTS_IF_LARGE = 16;

// Samples that are nearly the same graph may always hide a cut.
static bool is_far_from_a_cut(const fb_search_state* s) {
  const fb_scored_plan* best = &s->candidates[0];
  return s->likely.variability >= FB_LOW_VARIABILITY &&
         best->replayed < (1 - LARGE_OUTBREAK_SHARE) * best->mean;
}

// Adds an improved copy of each of the first `count` plans.
static fb_status add_improved_plans(fb_search_state* s, fb_objective* objective,
                                    int32_t count, double share) {
  if (count > s->count) count = s->count;
  for (int32_t i = 0; i < count; ++i) {
    FB_TRY(fb_exchange_doses(s->context, &s->exchange, objective, s->doses,
                             share * s->limits.exchange_work / count,
                             fb_add_plan(s, s->candidates[i].plan)));
    fb_drop_if_repeat(s);
  }
  return FB_OK;
}

static double draws_for_starts(const fb_search_state* s, double starts) {
  return starts * s->spread->ties.n / s->training.count / FB_LANES;
}

// The number of random first cases to draw for each sample. Draws that fall on
// protected vertices are lost. With one first case that scales the harm of all
// plans alike, but with more it must be made up for. Small outbreaks seldom
// overlap, so a sample has room for many of them.
static double first_case_draws(const fb_search_state* s) {
  const double n = s->spread->ties.n, cases = s->spread->random_cases;
  const double left = n - (s->given + s->doses) * s->spread->efficacy;
  const double needed = 1 + (cases - 1) * (n - 1) / fmax(left - 1, 1);
  const double room =
      MOST_INFECTED_SHARE * cases * left / s->candidates[0].mean;
  return fmax(needed, fmin(room, draws_for_starts(s, MOST_STARTS)));
}

// The cluster objective is the less noisy, but ignores which way an arc points.
// Both objectives are tried on the best plan, and the one that does better gets
// most of the work that is left.
static fb_status try_both_objectives(fb_search_state* s,
                                     fb_objective* outbreaks) {
  FB_TRY(add_improved_plans(s, &s->objective, 1, TRY_SHARE));
  const fb_dose* outbreak_plan = s->candidates[s->count].plan;
  FB_TRY(add_improved_plans(s, outbreaks, 1, TRY_SHARE));
  FB_TRY(fb_validate_plans(s));

  const bool outbreaks_won = s->candidates[0].plan == outbreak_plan;
  FB_TRY(add_improved_plans(s, &s->objective, 1,
                            outbreaks_won ? LOSER_SHARE : WINNER_SHARE));
  return add_improved_plans(s, outbreaks, 1,
                            outbreaks_won ? WINNER_SHARE : LOSER_SHARE);
}

// Where a tie transmits more one way than the other, clusters can be so wrong
// that the outbreak objective is worth a try even if its outbreaks overlap.
static bool wants_outbreak_objective(const fb_search_state* s, double starts) {
  return s->spread->random_cases > 0 &&
         (s->spread->lopsided ||
          first_case_draws(s) >= draws_for_starts(s, starts));
}

static fb_status improve_by_both_objectives(fb_search_state* s) {
  const double fewest = draws_for_starts(s, FEWEST_STARTS);
  const double draws = fmax(first_case_draws(s), fewest);
  fb_arena arena = fb_arena_beside(s->context->arena);
  const fb_context brief = fb_context_in(s->context, &arena);
  fb_objective outbreaks;
  fb_status status =
      fb_outbreak_objective(&brief, s->training, draws, &outbreaks);
  if (status == FB_OK) status = try_both_objectives(s, &outbreaks);
  fb_arena_release(&arena);
  return status;
}

// Plans that differ little are better combined on more samples than on those
// which they were fitted to.
static fb_status combine_on_more_samples(fb_search_state* s) {
  const int32_t each = s->training.count;
  fb_arena arena = fb_arena_beside(s->context->arena);
  const fb_context brief = fb_context_in(s->context, &arena);
  const fb_samples both = {s->spread, FB_NEW(&arena, fb_batch, 2 * each),
                           2 * each};
  fb_status status = fb_arena_status(&arena);
  fb_objective clusters;
  if (status == FB_OK) {
    for (int32_t b = 0; b < each; ++b) {
      both.batches[b] = s->training.batches[b];
      both.batches[each + b] = s->validation.batches[b];
    }
    status = fb_cluster_objective(&brief, both, &clusters);
  }
  if (status == FB_OK) status = fb_add_combined_plan(s, &clusters);
  fb_arena_release(&arena);
  return status;
}

fb_status fb_improve_plans(fb_search_state* s) {
  if (is_far_from_a_cut(s) &&
      !wants_outbreak_objective(s, FEWEST_STARTS_IF_LARGE)) {
    FB_TRY(add_improved_plans(s, &s->objective, 2, SETTLING_SHARE));
    return combine_on_more_samples(s);
  }
  FB_TRY(
      add_improved_plans(s, &s->objective, FB_PLANS_KEPT, FIRST_ROUND_SHARE));
  FB_TRY(fb_validate_plans(s));
  return wants_outbreak_objective(s, FEWEST_STARTS)
             ? improve_by_both_objectives(s)
             : add_improved_plans(s, &s->objective, 1, 1 - FIRST_ROUND_SHARE);
}
