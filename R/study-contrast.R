#' Test strategies against a baseline
#'
#' Compares each strategy with the baseline on the same network, coverage, rate
#' and scenario. If the baseline is one of a named list of `measures` or of
#' models, it compares those instead, under each strategy.
#'
#' Runs with the same number share their random numbers, so the interval and
#' the test use the differences within runs, whatever the order of the rows. If
#' the two strategies do not have the same runs, both are Welch's.
#'
#' `test = "mann_whitney"` is the test of Shakeri et al.'s Figure 9. It ignores
#' the pairing and compares whole distributions, so it can miss a clear
#' difference in the mean.
#'
#' @param results The result of [compare_strategies()].
#' @param baseline The label of the strategy, measures or model to compare with.
#'   If two of them share it, say which, as in `c(measures = "none")`.
#' @param outcome The column to compare, such as `"final_size"`, `"peak"`,
#'   `"harm"` or `"days_lost"`.
#' @param test `"t"` tests the difference in means that the interval shows.
#' @inheritParams summary.firebreak_comparison
#' @return A data frame with `network`, `strategy`, `coverage`, `rate`, any
#'   [scenario][summary.firebreak_comparison] columns, `baseline`, `outcome` and
#'   * `difference`: the strategy's mean less the baseline's, so that below zero
#'     is better, with a 95% interval from `low` to `high`
#'   * `p_value`: two-sided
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
contrast_strategies <- function(results, baseline, outcome = "final_size",
                                test = c("t", "mann_whitney"), by = NULL) {
  values <- check_outcome(results, outcome)
  test <- check_choice(test)
  if (inherits(baseline, "firebreak_strategy")) baseline <- baseline$label
  compared <- baseline_column(results, baseline)
  baseline <- unname(baseline)

  keys <- result_keys(results, by)
  groups <- group_rows(results, keys)
  heads <- new_frame(first_rows(results, groups, keys))
  partner <- baseline_groups(heads, compared, baseline)
  others <- which(heads[[compared]] != baseline)
  run <- results[["run"]]
  tests <- vapply(others, function(i) {
    ours <- groups[[i]]
    theirs <- groups[[partner[[i]]]]
    paired <- !is.null(run) && setequal(run[ours], run[theirs])
    if (paired) theirs <- theirs[match(run[ours], run[theirs])]
    compare_samples(values[ours], values[theirs], paired, test)
  }, numeric(4))

  keyed_frame(
    lapply(heads, `[`, others),
    list(
      baseline = rep(baseline, length(others)),
      outcome = rep(outcome, length(others)),
      difference = tests[1, ], low = tests[2, ], high = tests[3, ],
      p_value = tests[4, ], p_adjusted = stats::p.adjust(tests[4, ], "holm")
    ),
    class = "firebreak_contrast"
  )
}

# The column in which `baseline` is one label among several.
baseline_column <- function(results, baseline) {
  columns <- comparable_columns(results)
  if (any(names(baseline) %in% columns)) columns <- names(baseline)
  baseline <- check_string(baseline)
  labels <- lapply(as.list(results)[columns], function(x) {
    as.character(unique(x))
  })
  choices <- unique(unlist(labels, use.names = FALSE))
  check_choice(baseline, choices, arg = "baseline")
  labels <- Filter(function(x) baseline %in% x, labels)
  if (all(lengths(labels) == 1)) {
    abort(c(
      "{.arg results} has only the {column} {describe(baseline)}, so there is
       nothing to contrast it with.",
      i = if (names(labels)[[1]] == "strategy") {
        "Give {.fn compare_strategies} another, such as {.val {other}}. To see
         doses or scenarios side by side, use {.fn summary}."
      }
    ), column = names(labels)[[1]],
    other = if (baseline == "none") "degree" else "none")
  }
  names(labels)[lengths(labels) > 1][[1]]
}

# For each combination, the one that has the baseline in the same cell.
baseline_groups <- function(heads, compared, baseline) {
  partner <- integer(nrow(heads))
  for (rows in group_rows(heads, setdiff(names(heads), compared))) {
    found <- rows[heads[[compared]][rows] == baseline]
    if (length(found) == 0) {
      cell <- label_scenarios(heads[rows[[1]], ], names(heads))
      abort(c(
        "{.arg results} has no runs of the baseline {describe(baseline)} on
         {describe(as.character(cell$network))} at coverage {cell$coverage} and
         rate {cell$rate}.",
        i = if (cell$scenario != "") {
          "The scenario is {describe(as.character(cell$scenario))}."
        }
      ))
    }
    partner[rows] <- found
  }
  partner
}

# The difference in means, its interval, and a p-value.
compare_samples <- function(x, y, paired, test) {
  samples <- if (paired) list(x - y) else list(x, -y)
  difference <- sum(vapply(samples, mean, 0))
  variances <- vapply(samples, stats::var, 0) / lengths(samples)
  variance <- sum(variances)
  df <- variance^2 / sum(variances^2 / (lengths(samples) - 1))
  p <- if (test == "t") {
    t_test_p(difference, variance, df)
  } else if (varies(c(x, y))) {
    stats::wilcox.test(x, y, exact = FALSE)$p.value
  } else {
    1
  }
  c(t_interval(difference, variance, df), p)
}

t_test_p <- function(difference, variance, df) {
  if (isTRUE(variance == 0)) {
    return(as.double(difference == 0))
  }
  2 * stats::pt(-abs(difference) / sqrt(variance), df)
}
