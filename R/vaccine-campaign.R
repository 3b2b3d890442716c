#' A vaccination campaign
#'
#' Says who is vaccinated first, how many and when, for [simulate_epidemic()].
#'
#' With `n` vertices, `round(coverage * n)` are vaccinated before the outbreak.
#' Then `rate * n` more follow at each of the times `start + 1`, `start + 2` and
#' so on, with fractions of a dose carried over, until the outbreak ends or
#' `supply * n` doses are spent in all.
#'
#' Doses before the outbreak already work when it starts, whatever the `delay`
#' of the [vaccine()]. To give a tenth of the people a dose today, against
#' cases that are known, use `rate = 0.1, supply = 0.1, start = -1`.
#'
#' Only susceptible vertices get a dose, and only one. Those whom it protects
#' fully move to the state `V`. Random first cases fall on people in proportion
#' to how susceptible they are, dosed or not, so a placebo changes nothing.
#'
#' With the same seed, runs under different campaigns start from the same cases
#' wherever they can, and are identical until the first dose works. With a
#' delay, branches, dispersion, a log or a [vaccine()] that does more than
#' protect at once, each person also has the same random numbers in every
#' campaign, which makes the differences between campaigns more precise.
#'
#' @param strategy A strategy such as [target_degree()], or its name:
#'   `"degree"`.
#' @param coverage The share of vertices vaccinated before the outbreak.
#' @param rate The share of vertices vaccinated in each unit of time.
#' @param start The time after which rounds of vaccination begin. With -1, the
#'   first round is at time 0.
#' @param supply The most doses in all, as a share of the vertices. It limits
#'   `coverage` too.
#' @param efficacy The chance that a dose gives full protection, or a
#'   [vaccine()].
#' @param doses The number of doses before the outbreak, in place of `coverage`.
#' @param eligible Who may have a dose: their names or ids, true or false for
#'   each person, or the name of such a column of the roster. Strategies pass
#'   over the rest, and `coverage` is still a share of everyone.
#' @return A campaign, which is plain data.
#' @seealso [vaccination_plan()] for the list of people.
#' @export
#' @examples
#' campaign <- vaccinate("degree", coverage = 0.1, rate = 0.03, supply = 0.3)
#' campaign
#' simulate_epidemic(
#'   igraph::make_graph("Zachary"), model_sir(0.2, 0.1),
#'   runs = 3, vaccination = campaign, seed = 1
#' )
vaccinate <- function(strategy, coverage = 0, rate = 0, start = 0, supply = 1,
                      efficacy = 1, doses = NULL, eligible = NULL) {
  structure(
    c(
      list(version = 1L, strategy = as_strategy(strategy)),
      campaign_terms(
        coverage, rate, start, supply, efficacy, doses, eligible,
        one = TRUE
      )
    ),
    class = "firebreak_vaccination"
  )
}

#' @export
print.firebreak_vaccination <- function(x, ...) {
  writeLines(c(
    paste("<vaccination> by", x$strategy$label),
    paste(
      if (is.null(x$doses)) percent(x$coverage) else count_of(x$doses, "dose"),
      "before the outbreak"
    ),
    if (!is.null(x$eligible)) "for the eligible only",
    if (x$rate > 0) {
      paste(percent(x$rate), "per unit of time after time", format(x$start))
    },
    if (x$supply < 1) paste(percent(x$supply), "at most in all"),
    if (is_vaccine(x$efficacy)) {
      paste("the vaccine", format(x$efficacy))
    } else {
      paste(percent(x$efficacy), "efficacy")
    }
  ))
  invisible(x)
}

check_vaccination <- function(vaccination) {
  if (!inherits(vaccination, "firebreak_vaccination")) {
    abort("{.arg vaccination} must come from {.fn vaccinate}, not
           {describe(vaccination)}.")
  }
}

# Every combination of `coverage`, or `doses`, and `rate` is a cell.
campaign_terms <- function(coverage = 0, rate = 0, start = 0, supply = 1,
                           efficacy = 1, doses = NULL, eligible = NULL,
                           one = FALSE) {
  coverage <- unique(check_numbers(coverage, min = 0, max = 1, one = one))
  rate <- unique(check_numbers(rate, min = 0, max = 1, one = one))
  supply <- check_number(supply, min = 0, max = 1)
  if (!is.null(doses)) {
    if (any(coverage > 0)) {
      abort("Give {.arg coverage} or {.arg doses}, not both.")
    }
    doses <- unique(check_numbers(doses, min = 0, whole = TRUE, one = one))
    coverage <- numeric(length(doses))
  }
  if (supply < 1 && all(c(coverage, doses, rate) == 0)) {
    warn(c(
      "{.arg supply} only limits the doses, and none are given.",
      i = "Give {.arg coverage} for doses before the outbreak, or {.arg rate}
           for doses during it."
    ))
  }
  terms <- list(
    coverage = rep(coverage, each = length(rate)),
    rate = rep(rate, length(coverage)),
    start = check_number(start, min = -1),
    supply = supply,
    efficacy = check_efficacy(efficacy)
  )
  terms$doses <- rep(doses, each = length(rate))
  terms$eligible <- eligible
  terms
}

# The share of `n` people that each cell asks for before the outbreak.
cell_coverage <- function(terms, n) {
  if (is.null(terms$doses)) terms$coverage else terms$doses / max(n, 1)
}

# Shares become doses. The nudge keeps 0.29 * 100 from rounding down to 28.
bind_campaign <- function(terms, n) {
  supply <- floor(terms$supply * n * (1 + 1e-12))
  up_front <- if (is.null(terms$doses)) {
    round(terms$coverage * n)
  } else {
    check_numbers(terms$doses, min = 0, max = n, whole = TRUE, arg = "doses")
  }
  list(
    up_front = as.integer(pmin(up_front, supply)),
    per_round = terms$rate * n,
    start = terms$start, supply = supply, efficacy = terms$efficacy
  )
}

# The ids of those who may not have a dose.
bind_barred <- function(eligible, network, arg = "eligible") {
  if (is.null(eligible)) {
    return(NULL)
  }
  is_column <- rlang::is_string(eligible) &&
    (eligible %in% names(network$roster) || !eligible %in% network$names)
  allowed <- if (is_column || is.logical(eligible) || is.data.frame(eligible)) {
    flags <- as_vertex_values(eligible, network, column = arg, arg = arg)
    if (!all(flags %in% 0:1)) {
      abort("{.arg {arg}} must be true or false for each person, not
             {describe(flags[!flags %in% 0:1][[1]])}.")
    }
    which(flags == 1)
  } else {
    as_vertices(eligible, network, arg)
  }
  setdiff(seq_len(network$n), allowed)
}
