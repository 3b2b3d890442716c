# What a fit needs to know of a model's course of illness.

# As FB_MAX_STAGES in src/infer/history.h.
most_stages <- 16

check_fit_features <- function(bound) {
  words <- c(
    steps = "discrete time", reinfection = "reinfection",
    outside_infection = "its own infection from outside",
    rival_routes = "routes of infection that lead to different states",
    escape = "a way for the susceptible to escape infection",
    induced_changes = "changes of state that neighbours induce in cases",
    healthy_inducers = "changes of state that the healthy induce",
    no_route = "no infection by neighbours"
  )
  cures <- c(
    steps = "Use a model in continuous time, such as {.fn model_seir}.",
    outside_infection = "Leave that transition out, and use {.arg imports}.",
    no_route = "Give it a rate of infection above 0 to start from."
  )
  features <- bound$traits$features
  refused <- setdiff(names(features)[features], method_features$fit)
  if (length(refused) > 0) {
    feature <- refused[[1]]
    abort(c(
      "A model with {what} cannot be fitted.",
      i = if (feature %in% names(cures)) cures[[feature]] else
        "Use one in which each case passes once through its states, such as
         {.fn model_seir}."
    ), what = if (feature %in% names(words)) words[[feature]] else feature)
  }
  if (bound$traits$can_cycle) {
    abort("A model with relapse, in which a case can return to a state, cannot
           be fitted.")
  }
  if (longest_course(bound, function(clocks) 1) >= most_stages) {
    abort("A model cannot be fitted if a case can pass through more than
           {most_stages} states. Use a delay in place of a chain of them.")
  }
}

# The ways out of a state that need no neighbour.
state_clocks <- function(bound, state) {
  Filter(function(x) x$from == state && length(x$by) == 0, bound$transitions)
}

entry_states <- function(bound) {
  bound$transitions[[bound$traits$routes[[1]]]]$to
}

# The highest sum of `stay(clocks)` over the states that a case leaves.
longest_course <- function(bound, stay) {
  clocks <- lapply(seq_along(bound$states), state_clocks, bound = bound)
  stays <- vapply(clocks, function(x) if (length(x) > 0) stay(x) else 0, 0)
  onward <- lapply(clocks, function(x) unlist(lapply(x, `[[`, "to")))
  total <- stays
  for (step in seq_along(stays)) {
    total <- stays + vapply(onward, function(to) max(total[to], 0), 0)
  }
  max(total[entry_states(bound)])
}

# About how long a case lasts or, given `p`, a time that few cases outlast. 0 if
# it never changes state.
course_length <- function(bound, p = NULL) {
  longest_course(bound, function(clocks) {
    min(vapply(clocks, function(x) {
      if (is.null(x$delay)) {
        (if (is.null(p)) 1 else stats::qexp(p)) / mean(x$rate)
      } else if (is.null(p)) {
        x$delay$mean
      } else {
        delay_distribution(x$delay, p)$quantile
      }
    }, 0))
  })
}

# The states whose entry is an `onset`, those of which a case must enter one to
# be `shown` on a list, and whether any case can be silent.
reporting_states <- function(bound, state) {
  if (!is.null(state)) {
    check_known_states(check_states(state), bound$states, "state")
    onset <- shown <- match(state, bound$states)
    if (1L %in% onset) abort("{.arg state} cannot be the susceptible state.")
  } else {
    onset <- bound$traits$infectious
    shown <- intersect(match("I", bound$states), bound$traits$cases)
    if (length(shown) == 0) shown <- bound$traits$infected
  }
  has_silent <- can_avoid(bound, shown)
  if (has_silent && is.null(state)) {
    inform("Cases that never enter {.or {quote_text(bound$states[shown])}} are
            taken to be silent; {.arg state} can name other states that show.")
  }
  list(onset = onset, shown = shown, has_silent = has_silent)
}

# Whether a course can end without entering any of `states`.
can_avoid <- function(bound, states) {
  reached <- setdiff(entry_states(bound), states)
  for (step in seq_along(bound$states)) {
    clocks <- lapply(reached, state_clocks, bound = bound)
    if (any(lengths(clocks) == 0)) {
      return(TRUE)
    }
    onward <- lapply(unlist(clocks, recursive = FALSE), `[[`, "to")
    reached <- setdiff(unlist(onward), states)
  }
  FALSE
}
