# What a call is told about its strategies and doses before anything is run.

# Says once, at the call, what the strategies cannot do in these studies.
check_strategies <- function(strategies, studies) {
  gives <- any(vapply(strategies, gives_doses, TRUE))
  caveats <- lapply(studies, function(study) {
    if (gives && study$runs > 0) check_first_cases(study)
    if (offers_doses(study)) {
      for (x in strategies) check_can_finish(study, x)
    }
    c(
      if (gives) c(eligibility_caveat(study), slow_vaccine_caveat(study)),
      lapply(strategies, strategy_caveat, as_seen(study)),
      lapply(strategies, hidden_cases_caveat, study)
    )
  })
  caveats <- unlist(lapply(unname(caveats), function(x) unlist(unname(x))))
  for (caveat in unique(caveats)) warn("{squish(caveat)}")
}

check_first_cases <- function(study) {
  cases <- sum(study$start$counts)
  left <- study$network$n - length(study$start$vertices) -
    min(max(study$campaign$up_front), length(dose_candidates(study)))
  if (study$model$vaccine$protection == 1 && cases > max(left, 0)) {
    left <- max(left, 0)
    abort(c(
      "{.arg initial} asks for {cases} first case{?s}, but {.arg coverage}
       leaves {left} vert{?ex/ices} unvaccinated.",
      i = "Lower one of them, or choose the first cases with {.arg start_at}."
    ))
  }
}

eligibility_caveat <- function(study) {
  eligible <- length(dose_candidates(study))
  doses <- max(study$campaign$up_front)
  if (length(study$model$barred) > 0 && doses > eligible) {
    paste("`eligible` leaves only", eligible, "people for", doses, "doses.")
  }
}

slow_vaccine_caveat <- function(study) {
  doses <- study$campaign$up_front
  has_known_cases <- any(study$start$states %in% study$model$traits$cases)
  if (has_known_cases && any(doses > 0) && !is_under_way(study) &&
        !is.null(study$model$vaccine$onset)) {
    doses <- min(doses[doses > 0])
    sprintf(
      "`doses` and `coverage` count as given long before the cases in
       `start_at`, so the vaccine's `delay` does not hold them back. To give
       %1$d now and wait for the delay, use `rate = %1$d / %2$d, supply =
       %1$d / %2$d, start = -1` in their place, in `expected_outbreak()`,
       `compare_strategies()` or `vaccinate()`.",
      doses, study$network$n
    )
  }
}

# Only the first round of doses is picked before a fit's draw is revealed.
hidden_cases_caveat <- function(strategy, study) {
  watchers <- c("target_near_infected", "target_percolation", "target_custom")
  watches <- inherits(strategy, watchers) ||
    (is.list(strategy) && isTRUE(strategy[["live"]]))
  if (watches && is_under_way(study) && is_rolling(study)) {
    "With a `rate`, live and custom strategies see every case, even those that
     the fit only suspects, so they do better than they could in practice.
     `target_ring()` acts only on cases that are noticed."
  }
}
