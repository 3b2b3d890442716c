#' The expected outbreak under each strategy
#'
#' Gives the mean final size and the chance of a large outbreak for every
#' combination of network, model, strategy and doses. These are the means that
#' [compare_strategies()] tends to, but you ask for a precision in place of a
#' number of runs, and it often comes far sooner.
#'
#' @section Method:
#' Most of the noise in runs is whether an outbreak takes off. A sampled
#' transmission graph says who would infect whom, and so holds the outbreak from
#' every first case at once (Kenah and Robins 2007). All strategies and doses
#' are tried on the same samples, each with its own ties broken afresh.
#'
#' Samples are used only where they are exact: each person has at most one
#' course of illness, on a fixed network, with no `until`, no measures and no
#' random people immune at the start, and doses come before the outbreak and
#' protect fully or not at all. Everything else takes plain runs, as do
#' outbreaks so small that runs are quicker. The choice counts steps, not
#' seconds, so a seed gives the same answer on any number of threads.
#'
#' Where following outbreaks to their end is most of the work, most runs stop
#' once they have taken off, and count as the mean of those that were followed.
#' Drawing ends when the intervals of `final_size`, `harm` and the costs of
#' measures are narrow enough. That moves a mean by about `precision` squared,
#' far inside its interval.
#'
#' @section Rare outbreaks:
#' Under a good plan most outbreaks die at once, and a few large ones hold much
#' of the mean. So an interval reaches further on the side of the long tail, and
#' allows for outbreaks that have not come up: one that dies at once, one twice
#' the mean, one of 100 more cases, or one in a close-knit group that first
#' cases seldom fall in. An outbreak that is far larger than these, and too rare
#' to come up in tens of thousands of runs, can still be missed. A smaller
#' `precision` looks for longer.
#'
#' @inheritParams compare_strategies
#' @inheritParams simulate_epidemic
#' @inheritParams vaccinate
#' @param precision How far the 95% interval may reach on either side of the
#'   mean, as a share of it. Half as much takes up to four times as long.
#' @param large The share of people that an outbreak must reach to be large.
#' @return A data frame with a row for each combination: `network`, `model` and
#'   `measures` if they are named lists, `strategy`, `coverage`, `rate`, and
#'
#'   * `doses`, the mean number given;
#'   * `final_size`, `p_large` and, if it is measured, `harm`, each with the
#'     ends of its 95% interval in `_low` and `_high`;
#'   * with `measures`, the same three for `days_lost` and `tests`;
#'   * `averted_per_dose`, the fall in `final_size` from no vaccination over
#'     `doses`, or `NA` without doses.
#'
#'   It has a [plot()][autoplot.firebreak_expectation] method.
#' @references Kenah, E. and Robins, J. M. (2007). Second look at the spread of
#'   epidemics on networks. *Physical Review E*, 76, 036113.
#' @seealso [outbreak_risk()] for each person, [doses_needed()] for a target,
#'   and [compare_strategies()] for peaks, durations and single runs.
#' @export
#' @examples
#' expected <- expected_outbreak(
#'   aids_network(), model_sir(0.3, 0.1), c("random", "degree"),
#'   doses = c(0, 2, 4, 8), seed = 1
#' )
#' expected
#' plot(expected)
expected_outbreak <- function(graph, model, strategies = "none", coverage = 0,
                              doses = NULL, precision = 0.01, large = 0.1,
                              rate = 0, initial = 1, start_at = NULL,
                              until = Inf, start = 0, supply = 1, efficacy = 1,
                              eligible = NULL, harm = NULL, plan_on = NULL,
                              start_time = NULL, weights = NULL, seed = NULL,
                              threads = NULL, measures = NULL) {
  graphs <- as_graph_list(graph)
  strategies <- as_strategy_list(strategies)
  terms <- campaign_terms(
    coverage, rate, start, supply, efficacy, doses, eligible
  )
  precision <- check_precision(precision)
  large <- check_large(large)
  model <- with_first_cases(model, !missing(initial) || !is.null(start_at))
  by_network <- network_studies(
    graphs, plan_on, model, 1L, initial, start_at, until,
    campaign = terms, weights = weights, seed = as_seed(seed),
    threads = threads, harm = harm, start_time = start_time,
    measures = measures
  )
  answer_studies(by_network, strategies, function(study) {
    coverage <- cell_coverage(terms, study$network$n)
    c(
      list(
        strategy = rep(names(strategies), each = length(terms$rate)),
        coverage = rep(coverage, length(strategies)),
        rate = rep(terms$rate, length(strategies))
      ),
      expected_columns(study, strategies, precision, large)
    )
  }, class = "firebreak_expectation")
}

# A row for each strategy and cell. All those without doses share one estimate.
expected_columns <- function(study, strategies, precision, large) {
  campaign <- study$campaign
  cells <- length(campaign$up_front)
  dosed <- which(campaign$up_front > 0 | campaign$per_round > 0)
  pickers <- list(NULL)
  arm_of_row <- rep(1L, cells * length(strategies))
  givers <- if (length(dosed) > 0) which(vapply(strategies, gives_doses, TRUE))
  for (i in givers) {
    for (arm in new_arms(strategies[[i]], with_cells(study, dosed))) {
      pickers <- c(pickers, list(arm$picker))
      arm_of_row[(i - 1) * cells + dosed[arm$cells]] <- length(pickers)
    }
  }
  rows <- which(arm_of_row > 1)
  study <- with_cells(study, c(1, (rows - 1) %% cells + 1))
  study$campaign$up_front[[1]] <- 0L
  study$campaign$per_round[[1]] <- 0

  found <- estimate_by_timing(
    study, pickers, c(1L, arm_of_row[rows]), precision, large
  )
  place <- match(seq_along(arm_of_row), rows, nomatch = 0) + 1
  lapply(outcome_columns(found, study), `[`, place)
}

# Cells with doses during the outbreak need runs, so they are estimated apart
# from those that samples may serve.
estimate_by_timing <- function(study, pickers, arms, precision, large) {
  groups <- unname(split(seq_along(arms), study$campaign$per_round > 0))
  parts <- lapply(groups, function(cells) {
    part <- with_cells(study, cells)
    estimate_cells(
      part, pickers, arms[cells], new_question(part, precision, large)
    )
  })
  lapply(stack_columns(parts), `[`, order(unlist(groups)))
}

# The first cell has no doses.
outcome_columns <- function(found, study) {
  averted <- (found$final_size[[1]] - found$final_size) / found$doses
  c(
    found["doses"],
    interval_columns(found, "final_size", most = study$network$n),
    interval_columns(found, "p_large", most = 1),
    if (!is.null(study$harm)) interval_columns(found, "harm"),
    if (!is.null(study$measures)) {
      c(interval_columns(found, "days_lost"), interval_columns(found, "tests"))
    },
    list(averted_per_dose = replace(averted, found$doses == 0, NA))
  )
}

interval_columns <- function(found, outcome, most = Inf) {
  lapply(found[paste0(outcome, c("", "_low", "_high"))], function(x) {
    pmin(pmax(x, 0), most)
  })
}
