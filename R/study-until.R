# The time at which runs stop, and whether they can ever get there.

check_until <- function(until, bound, layers, must_end) {
  until <- check_number(in_days(until), min = 0, infinite = TRUE, arg = "until")
  if (must_end && until == Inf && bound$traits$can_cycle) {
    abort(c(
      "{.arg until} must be finite, because an outbreak of this model need not
       end.",
      i = "Give a time at which to stop, as in {.code until = 100}."
    ))
  }
  instant <- Filter(function(x) {
    !is.null(x$delay) && until + x$delay$mean == until
  }, bound$transitions)
  only_instant <- replace(bound, "transitions", list(instant))
  if (until < Inf && length(instant) > 0 &&
        model_traits(only_instant, layers)$can_cycle) {
    abort(c(
      "The model has a cycle of instant transitions, so time would never reach
       {.arg until}.",
      i = "The delays that leave {quote_text(states)} are too short to count
           beside {describe(until)}."
    ), states = unique(bound$states[state_moves(instant)$from]))
  }
  if (is_discrete(bound)) floor(until) else until
}

# The events that the engines simulate in about a day.
most_events <- 1e12

# Refuses an `until` that an endemic disease would take days to reach. One that
# dies out reaches any, so a few runs are followed, for longer each time, until
# they end or show that they last.
check_can_finish <- function(study, strategy = NULL) {
  until <- study$until
  if (until == Inf || !study$model$traits$can_cycle) {
    return()
  }
  # Each case makes one event as it begins, and another as it ends.
  pace <- 2 * case_turnover(study$model)
  events_per_case <- pace * until * max(study$runs, 1)
  if (events_per_case * study$network$n < most_events) {
    return()
  }
  pilot <- pilot_study(study, strategy)
  time <- ceiling(16 / pace)
  while (time < until) {
    cases <- mean_cases_at(pilot, time)
    if (cases * events_per_case < most_events) break
    if (cases * pace * time * pilot$runs > 2e6) {
      abort(c(
        "Outbreaks of this model last, so reaching {.arg until} =
         {describe(until)} would take about {describe(events)} events, and more
         than a day.",
        i = "Lower {.arg until}{if (study$runs > 1) ' or `runs`'}. At time
             {describe(time)} an average run still has
             {ceiling(cases)} case{?s}."
      ), events = signif(cases * events_per_case, 1))
    }
    time <- 4 * time
  }
}

# The slowest rate at which a case moves on. A step is work for every case.
case_turnover <- function(bound) {
  if (is_discrete(bound)) {
    return(1)
  }
  rate <- function(x) mean_rate(x$delay %||% x$rate)
  exits <- Filter(function(x) x$from %in% bound$traits$cases, bound$transitions)
  by_state <- split(exits, vapply(exits, `[[`, 0L, "from"))
  totals <- vapply(by_state, function(x) min(Reduce(`+`, lapply(x, rate))), 0)
  if (length(totals) > 0) min(totals) else 0
}

# The study's first runs, with its fewest doses. A strategy that searches would
# itself run to `until`, and a user's function must see only the real runs, so
# those give none.
pilot_study <- function(study, strategy) {
  doses <- study$campaign$up_front + study$campaign$per_round
  pilot <- with_cells(study, which.min(doses))
  if (!is.null(strategy) && !strategy$per_budget && !is_custom(strategy)) {
    pilot <- with_strategy(pilot, strategy)
  }
  pilot$runs <- as.integer(min(max(2e5 / study$network$n, 4), 30))
  pilot
}

mean_cases_at <- function(study, time) {
  study$until <- time
  counts <- run_study(ffi_record_curves, study, times = time)$count
  sum(matrix(counts, ncol = study$runs)[study$model$traits$cases, ]) /
    study$runs
}
