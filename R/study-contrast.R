#' Test strategies against a baseline
#'
#' Compares each strategy with the baseline on the same network, coverage and
#' rate, as Shakeri et al. do in their Figure 9.
#'
#' The interval uses the differences within runs, which share their random
#' numbers. If the two strategies do not have the same runs, it is Welch's. The
#' Mann-Whitney test compares whole distributions, so it can disagree with the
#' interval when a strategy makes outbreaks rarer but larger.
#'
#' @param results The result of [compare_strategies()].
#' @param baseline The label of the strategy to compare with.
#' @param outcome The column to compare, such as `"final_size"` or `"peak"`.
#' @return A data frame with `network`, `strategy`, `coverage`, `rate`,
#'   `baseline`, `outcome` and
#'   * `difference`: the strategy's mean less the baseline's, so that below zero
#'     is better, with a 95% interval from `low` to `high`
#'   * `p_value`: from a two-sided Mann-Whitney test
#'   * `p_adjusted`: by Holm's method, over all the rows
#'
#'   It can be [plotted][autoplot.firebreak_contrast].
#' @export
#' @examples
#' results <- compare_strategies(
#'   aids_network(), model_sir(0.3, 0.1), c("random", "degree", "eigenvector"),
#'   coverage = c(0.05, 0.1), seed = 1
#' )
#' contrast_strategies(results, baseline = "degree")
contrast_strategies <- function(results, baseline, outcome = "final_size") {
  values <- check_outcome(results, outcome)
  if (inherits(baseline, "firebreak_strategy")) baseline <- baseline$label
  labels <- as.character(unique(results$strategy))
  baseline <- check_choice(check_string(baseline), labels, arg = "baseline")

  groups <- group_rows(results, combination)
  heads <- new_frame(first_rows(results, groups, combination))
  partner <- baseline_groups(heads, baseline)
  others <- which(heads$strategy != baseline)
  tests <- vapply(others, function(i) {
    ours <- groups[[i]]
    theirs <- groups[[partner[[i]]]]
    paired <- !is.null(results[["run"]]) &&
      identical(results$run[ours], results$run[theirs])
    compare_samples(values[ours], values[theirs], paired)
  }, numeric(4))

  new_frame(
    c(lapply(heads, `[`, others), list(
      baseline = rep(baseline, length(others)),
      outcome = rep(outcome, length(others)),
      difference = tests[1, ], low = tests[2, ], high = tests[3, ],
      p_value = tests[4, ], p_adjusted = stats::p.adjust(tests[4, ], "holm")
    )),
    class = "firebreak_contrast"
  )
}

# For each combination, the one that has the baseline in the same cell.
baseline_groups <- function(heads, baseline) {
  partner <- integer(nrow(heads))
  for (rows in group_rows(heads, cell_keys)) {
    found <- rows[heads$strategy[rows] == baseline]
    if (length(found) == 0) {
      abort(
        "{.arg results} has no runs of the baseline {describe(baseline)} on
         {describe(as.character(cell$network))} at coverage {cell$coverage} and
         rate {cell$rate}.",
        cell = heads[rows[[1]], ]
      )
    }
    partner[rows] <- found
  }
  partner
}

compare_samples <- function(x, y, paired) {
  interval <- if (paired) {
    mean_interval(x - y)
  } else {
    sizes <- c(length(x), length(y))
    variances <- c(stats::var(x), stats::var(y)) / sizes
    df <- sum(variances)^2 / sum(variances^2 / (sizes - 1))
    t_interval(mean(x) - mean(y), sum(variances), df)
  }
  all_tied <- all(c(x, y) == x[[1]])
  p <- if (all_tied) 1 else stats::wilcox.test(x, y, exact = FALSE)$p.value
  c(interval, p)
}
