// To rule out an unseen outbreak of everyone would take hundreds of runs for
// each person. So intervals allow for the unseen outbreaks that networks give
// rise to, which fb_unseen_cases() lists.

#include "spread/question.h"

// Luck alone, such as a superspreader or a crowded hour in a log, may bring an
// outbreak of this many cases anywhere.
static const double LUCKY_CASES = 100;

// The least chance that a first case in a close-knit group infects the group.
static const double GROUP_TAKE_OFF = 0.05;

// Runs in which fewer than this share of the cases were infected by others say
// little about what spread leads to.
static const double TELLING_SPREAD = 0.2;

void fb_draws_merge(fb_draws* total, const fb_draws* part) {
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    fb_sums_merge(&total->of[outcome], &part->of[outcome]);
  }
  total->outbreaks += part->outbreaks;
  total->doses += part->doses;
  total->work += part->work;
}

static double tolerance_at(const fb_question* q, fb_outcome outcome,
                           double mean) {
  if (q->goals == NULL) {
    return outcome == FB_LARGE ? INFINITY : q->precision * fabs(mean);
  }
  const double goal = q->goals[outcome];
  if (isnan(goal)) return INFINITY;
  return fmax(q->precision * fmax(mean, goal), fabs(mean - goal) / 2);
}

double fb_tolerance(const fb_question* q, const fb_draws* draws,
                    fb_outcome outcome) {
  return tolerance_at(q, outcome, fb_mean(&draws->of[outcome]));
}

double fb_unseen_cases(const fb_question* q, double mean_size) {
  // Where little has spread, the allowance grows with a precision coarser than
  // 0.01, so that asking for less does not cut the number of runs.
  const double spread =
      fmax(mean_size - q->first_cases, 0) / fmax(mean_size, 1);
  const double caution = fmin(TELLING_SPREAD / spread, q->precision / 0.01);
  const double by_luck = LUCKY_CASES * fmax(caution, 1);

  // A group of s people is hit by a share s / people of random first cases, so
  // it adds in proportion to s^2 to the mean. This is the smallest group that
  // matters, and any larger one comes up sooner.
  double tolerance = tolerance_at(q, FB_SIZE, mean_size);
  if (tolerance == INFINITY) tolerance = q->precision * mean_size;
  const double in_a_group =
      sqrt(q->people * tolerance / (GROUP_TAKE_OFF * fmax(q->first_cases, 1)));

  // An outbreak may also cross into a second community as large as the first.
  const double cases = fmax(fmax(by_luck, in_a_group), mean_size);
  return fmax(fmin(cases, q->most_cases - mean_size), 0);
}

double fb_outbreaks_needed(const fb_question* q, double mean_size) {
  return ceil(FB_UNSEEN_EVENTS * fb_unseen_cases(q, mean_size) /
              (q->precision * fmax(mean_size, 1)));
}

// After this many outbreaks, anyone who can be a first case has been one.
static double outbreaks_to_meet_all(const fb_question* q, double mean_size) {
  return fmax(8 * q->people / fmax(mean_size, 1),
              fb_outbreaks_needed(q, mean_size));
}

// The harm of an unseen outbreak: that of many more cases, or of the one person
// with most to lose. That person may be protected and never come up, so the
// allowance is capped to end once everyone has had the chance to be a case.
static double unseen_harm(const fb_question* q, double mean_size, double mean) {
  if (mean == 0) return q->most_cases > 0 ? q->most_harm : 0;
  const double worth_waiting_for = q->precision * mean *
                                   outbreaks_to_meet_all(q, mean_size) /
                                   FB_UNSEEN_EVENTS;
  return fmax(fb_unseen_cases(q, mean_size) * mean / mean_size,
              fmin(q->most_harm, worth_waiting_for));
}

fb_shape fb_outcome_shape(const fb_question* q, const fb_draws* draws,
                          fb_outcome outcome) {
  const double size = fb_mean(&draws->of[FB_SIZE]);
  const double mean = fb_mean(&draws->of[outcome]);
  double outbreaks_each = draws->outbreaks / fb_draw_count(draws);
  fb_margins unseen = {mean, 1 - mean};
  if (outcome == FB_SIZE) {
    unseen =
        (fb_margins){fmax(size - q->first_cases, 0), fb_unseen_cases(q, size)};
  } else if (outcome == FB_HARM) {
    unseen.above = unseen_harm(q, size, mean);
  } else if (mean * (1 - mean) < 1e-12) {
    // The outbreaks of one sample may be large all together, or not at all.
    outbreaks_each = 1;
  }
  return fb_shape_of(&draws->of[outcome],
                     (fb_margins){unseen.below / outbreaks_each,
                                  unseen.above / outbreaks_each});
}

double fb_draws_needed(const fb_question* q, const fb_draws* draws,
                       const fb_shape* shape, double tolerance) {
  if (tolerance == INFINITY) return 0;
  if (tolerance > 0) return fb_count_needed(shape, tolerance);
  // A mean of 0 has no relative precision, so draws go on until everyone has
  // had the chance to be a case.
  if (shape->unseen.above == 0) return 0;
  return ceil(outbreaks_to_meet_all(q, fb_mean(&draws->of[FB_SIZE])) *
              fb_draw_count(draws) / draws->outbreaks);
}

fb_estimate fb_estimate_from(const fb_question* q, const fb_draws* draws) {
  const double count = fb_draw_count(draws);
  fb_estimate estimate = {.doses = draws->doses / count, .count = count};
  for (fb_outcome outcome = FB_SIZE; outcome < FB_OUTCOMES; ++outcome) {
    const fb_shape shape = fb_outcome_shape(q, draws, outcome);
    estimate.mean[outcome] = fb_mean(&draws->of[outcome]);
    estimate.margins[outcome] = fb_margins_of(&shape, count);
  }
  return estimate;
}
