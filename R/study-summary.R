#' Summarise a comparison
#'
#' Gives the mean of each outcome over the runs of each combination, with its
#' 95% interval.
#'
#' @section Scenarios:
#' To set studies side by side, give each a column that says what differs, and
#' join them with [rbind()]. Summaries, contrasts, rankings and plots then keep
#' the scenarios apart. A column that measures each run, such as an attack rate,
#' is not taken for a scenario. Runs that repeat with nothing to tell them apart
#' are an error.
#'
#' @param object The result of [compare_strategies()], some of its rows, or
#'   several results bound together.
#' @param ... Not used.
#' @param by The names of added columns that tell scenarios apart. By default
#'   they are found.
#' @param large The share of people that makes an outbreak large.
#' @return A data frame with a row for each `network`, `strategy`, `coverage`,
#'   `rate` and scenario. It has the number of `runs`; the mean `final_size`,
#'   with a 95% t interval from `final_size_low` to `final_size_high`; the same
#'   three for `peak`; the mean number of `doses`; the three for each of `harm`,
#'   `days_lost` and `tests` that the result has; and the three for `p_large`,
#'   the chance of a large outbreak, with Wilson's interval.
#' @export
#' @examples
#' study <- function(infection) {
#'   results <- compare_strategies(
#'     aids_network(), model_sir(infection, 0.1), c("none", "random", "degree"),
#'     coverage = 0.1, seed = 1
#'   )
#'   results$infection <- infection
#'   results
#' }
#' summary(study(0.3))
#' summary(rbind(study(0.1), study(0.3)))
summary.firebreak_comparison <- function(object, ..., by = NULL, large = 0.1) {
  # Without its columns, a subset is only a data frame.
  if (!all(c(combination, "final_size", "peak") %in% names(object))) {
    return(NextMethod())
  }
  check_no_dots(...)
  keys <- result_keys(object, by, "object")
  groups <- group_rows(object, keys)
  columns <- list(runs = lengths(groups))
  outcomes <- c("final_size", "peak", "doses", "harm", "days_lost", "tests")
  for (outcome in intersect(outcomes, names(object))) {
    columns[paste0(outcome, c("", "_low", "_high"))] <-
      group_intervals(object[[outcome]], groups)
  }
  columns[c("doses_low", "doses_high")] <- NULL
  large <- check_number(large, min = 0, max = 1)
  if ("vertices" %in% names(object)) {
    is_large <- object$final_size >= large * object$vertices * (1 - 1e-12)
    hits <- vapply(groups, function(rows) sum(is_large[rows]), 0)
    columns[paste0("p_large", c("", "_low", "_high"))] <-
      wilson_interval(hits, lengths(groups))
  }
  keyed_frame(first_rows(object, groups, keys), columns)
}

group_intervals <- function(x, groups) {
  intervals <- vapply(groups, function(i) mean_interval(x[i]), numeric(3))
  list(mean = intervals[1, ], low = intervals[2, ], high = intervals[3, ])
}

# The share of `trials` that are `hits`, and the two ends of its 95% interval.
wilson_interval <- function(hits, trials) {
  share <- hits / trials
  shrink <- stats::qnorm(0.975)^2 / trials
  centre <- (share + shrink / 2) / (1 + shrink)
  margin <- sqrt(shrink * share * (1 - share) + shrink^2 / 4) / (1 + shrink)
  list(
    share, pmin(pmax(centre - margin, 0), share),
    pmax(pmin(centre + margin, 1), share)
  )
}

mean_interval <- function(x) {
  t_interval(mean(x), stats::var(x) / length(x), length(x) - 1)
}

t_interval <- function(estimate, variance, df) {
  margin <- if (is.na(variance) || variance == 0) {
    variance
  } else {
    stats::qt(0.975, df) * sqrt(variance)
  }
  estimate + c(0, -margin, margin)
}

# Returns the column that `outcome` names.
check_outcome <- function(results, outcome, arg = "results") {
  check_columns(results, combination, arg)
  if (nrow(results) == 0) abort("{.arg {arg}} has no rows.")
  outcomes <- measured_columns(results)
  outcome <- check_choice(check_string(outcome), outcomes, arg = "outcome")
  check_numbers(results[[outcome]], arg = outcome)
}
