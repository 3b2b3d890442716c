#' Summarise a comparison
#'
#' @param object The result of [compare_strategies()], or some of its rows.
#' @param ... Not used.
#' @return A data frame with a row for each `network`, `strategy`, `coverage`
#'   and `rate`. It has the number of `runs`; the mean `final_size`, with a 95%
#'   t interval from `final_size_low` to `final_size_high`; the same three for
#'   `peak`; and the mean number of `doses`.
#' @export
#' @examples
#' summary(compare_strategies(
#'   aids_network(), model_sir(0.3, 0.1), c("none", "random", "degree"),
#'   coverage = 0.1, seed = 1
#' ))
summary.firebreak_comparison <- function(object, ...) {
  # Without its columns, a subset is only a data frame.
  if (!all(c(combination, "final_size", "peak") %in% names(object))) {
    return(NextMethod())
  }
  check_no_dots(...)
  groups <- group_rows(object, combination)
  columns <- first_rows(object, groups, combination)
  columns$runs <- lengths(groups)
  for (outcome in c("final_size", "peak")) {
    columns[paste0(outcome, c("", "_low", "_high"))] <-
      group_intervals(object[[outcome]], groups)
  }
  if (!is.null(object[["doses"]])) {
    columns$doses <- group_intervals(object$doses, groups)$mean
  }
  new_frame(columns)
}

combination <- c("network", "strategy", "coverage", "rate")

# A cell holds the strategies that can be compared with each other.
cell_keys <- setdiff(combination, "strategy")

group_intervals <- function(x, groups) {
  intervals <- vapply(groups, function(i) mean_interval(x[i]), numeric(3))
  list(mean = intervals[1, ], low = intervals[2, ], high = intervals[3, ])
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
  numeric <- names(results)[vapply(results, is.numeric, TRUE)]
  outcomes <- setdiff(numeric, c(combination, "vertices", "run"))
  outcome <- check_choice(check_string(outcome), outcomes, arg = "outcome")
  check_numbers(results[[outcome]], arg = outcome)
}
