// What an estimate is asked for, and when it knows enough to stop. Choices go
// by counted work and never by the clock, so the seed alone decides the answer.

#ifndef FIREBREAK_SPREAD_QUESTION_H
#define FIREBREAK_SPREAD_QUESTION_H

#include "spread/interval.h"
#include "spread/transmission.h"

// Work is in units of about a nanosecond. More than a day's is refused.
#define FB_MOST_WORK 1e14

// FB_LARGE is 1 for a large outbreak and 0 for any other.
typedef enum { FB_SIZE, FB_LARGE, FB_HARM, FB_OUTCOMES } fb_outcome;

// What measures cost. Only runs can tell.
typedef enum { FB_DAYS_LOST, FB_TESTS, FB_COSTS } fb_cost;

typedef struct {
  fb_spread* spread;  // not yet connected; NULL unless its samples are exact
  bool must_sample;   // even where runs would be quicker
  double precision;   // the widest margin of a 95% interval, over the mean
  double large;       // outbreaks of at least this many cases count as large

  // Optional, by outcome; NaN for none. Only the outcomes that have a goal are
  // then wanted, and only until it is plain on which side of it they lie.
  const double* goals;

  // What is known of an outbreak before any is run.
  double people;
  double first_cases;
  double most_cases;
  double most_harm;  // to one person
} fb_question;

// Totals over draws. A draw is a run, or the mean over the outbreaks that were
// followed in one sample.
typedef struct {
  fb_sums of[FB_OUTCOMES];
  double outbreaks;
  double doses;
  double work;
} fb_draws;

static inline double fb_draw_count(const fb_draws* draws) {
  return draws->of[FB_SIZE].count;
}

void fb_draws_merge(fb_draws* total, const fb_draws* part);

// The margin at which an outcome is known well enough; infinite if the outcome
// is not wanted.
double fb_tolerance(const fb_question* question, const fb_draws* draws,
                    fb_outcome outcome);

// The shape of an outcome's draws, allowing for outbreaks not yet seen.
fb_shape fb_outcome_shape(const fb_question* question, const fb_draws* draws,
                          fb_outcome outcome);

// The number of draws of this shape that brings an outcome within `tolerance`.
double fb_draws_needed(const fb_question* question, const fb_draws* draws,
                       const fb_shape* shape, double tolerance);

// How many cases above the mean an outbreak may have that has yet to come up.
double fb_unseen_cases(const fb_question* question, double mean_size);

// The number of outbreaks after which such an unseen one no longer matters.
double fb_outbreaks_needed(const fb_question* question, double mean_size);

// The least number of runs from which to trust an estimate of the variance.
static inline double fb_fewest_runs(const fb_question* question) {
  return ceil(fmax(3 / question->precision, 256));
}

typedef struct {
  double mean[FB_OUTCOMES];
  fb_margins margins[FB_OUTCOMES];
  double cost[FB_COSTS];
  fb_margins cost_margins[FB_COSTS];
  double doses;
  double count;  // of draws
  bool is_sampled;
  double refused;  // how many it would take, if that is too many; or 0
} fb_estimate;

fb_estimate fb_estimate_from(const fb_question* question,
                             const fb_draws* draws);

enum { FB_WORK_PER_RUN = 100, FB_WORK_PER_CASE = 130, FB_WORK_PER_DOSE = 12 };

static inline double fb_run_work(double cases, double doses) {
  return FB_WORK_PER_RUN + FB_WORK_PER_CASE * cases + FB_WORK_PER_DOSE * doses;
}

// The work of drawing one sample.
static inline double fb_draw_work(const fb_spread* spread) {
  return 50 + 12.0 * spread->ties.n + 0.6 * fb_arc_count(&spread->ties);
}

#endif
