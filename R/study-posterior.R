# A fit from fit_outbreak(), where a study takes a model. Each run takes one of
# its draws; see src/run/posterior.h.

is_fit <- function(x) {
  inherits(x, "firebreak_fit")
}

check_fit <- function(fit) {
  if (!identical(fit$version, 1L)) {
    abort("This fit was made by a later version of firebreak.")
  }
  fit
}

# With first cases of its own, a call asks for a new outbreak at the fitted
# rates.
with_first_cases <- function(model, are_given) {
  if (rlang::is_bare_list(model)) {
    return(lapply(model, with_first_cases, are_given))
  }
  if (is_fit(model) && are_given) model$states <- NULL
  model
}

is_under_way <- function(study) {
  !is.null(study$start$posterior$people)
}

# The model at the posterior's mean rates. Imports are a transition of their
# own, and go on only up to a horizon, since in the end they reach everyone.
bind_fitted_model <- function(fit, layers, vaccinated, until) {
  check_fit(fit)
  warn_of_other_weights(fit, layers)
  bound <- bind_model(with_named_rates(fit, layers[[1]]), layers, vaccinated)
  factors <- fit$factors[, vapply(fit$model$transitions, can_happen, NA),
                         drop = FALSE]
  if (!is.null(fit$states) && any(fit$imports > 0)) {
    if (identical(until, Inf)) {
      inform("Further infections from outside are left out. Give {.arg until}
              to count those up to then.")
    } else {
      outside <- contagions(bound)[[1]]
      outside[c("rate", "by", "layer")] <- list(1, integer(), 1L)
      bound$transitions <- c(bound$transitions, list(outside))
      factors <- cbind(factors, fit$imports)
    }
  }
  means <- pmax(colMeans(factors), .Machine$double.xmin)
  bound$transitions <- Map(speed_up, bound$transitions, means)
  bound$traits <- model_traits(bound, layers)
  list(model = bound, factors = unname(t(factors) / means))
}

# The number of `ties` on each layer, and their total `strength`.
tie_totals <- function(layers) {
  ties <- vapply(layers, function(x) nrow(x$edges), 0L)
  strength <- Map(function(x, ties) sum(x$weight %||% ties), layers, ties)
  list(ties = ties, strength = as.double(strength))
}

# Fitted rates are for each unit of a tie's strength.
warn_of_other_weights <- function(fit, layers) {
  totals <- tie_totals(layers)
  if (!identical(totals$ties, fit$tie_totals$ties)) {
    return()
  }
  ratio <- totals$strength / fit$tie_totals$strength
  ratio <- ratio[which(abs(ratio - 1) > 1e-6)]
  if (length(ratio) > 0) {
    warn(c(
      "The ties are {signif(ratio[[1]], 3)} times as strong as those that the
       model was fitted to, so the disease spreads at another pace.",
      i = "Unless that is meant, give the {.arg weights} that were given to
           {.fn fit_outbreak}."
    ))
  }
}

# The fit's model, with any rates by person following their people to `network`.
with_named_rates <- function(fit, network) {
  model <- fit$model
  if (identical(fit$names, network$names)) {
    return(model)
  }
  model$transitions <- lapply(model$transitions, function(x) {
    if (is.numeric(x$rate) && length(x$rate) > 1 && is.null(names(x$rate))) {
      names(x$rate) <- fit$names
    }
    x
  })
  model
}

speed_up <- function(transition, factor) {
  if (is.null(transition$delay)) {
    transition$rate <- transition$rate * factor
  } else if (factor != 1) {
    transition$delay <- scale_delay(transition$delay, 1 / factor)
  }
  transition
}

# The start of runs that go on from the fit. Its `vertices` are the known cases,
# in their likeliest `states`, which is all that strategies are shown.
resumed_start <- function(fit, layers, start_time) {
  if (!is.null(start_time)) {
    abort(c(
      "Runs from a fit go on from its {.arg now}, so {.arg start_time} does not
       apply.",
      i = "For a new outbreak at the fitted rates, give {.arg initial} too."
    ))
  }
  ids <- fitted_people(fit, layers[[1]])
  people <- as.list(fit$states[order(fit$states$draw), ])
  people$vertex <- ids[people$vertex]
  people$to <- ifelse(is.na(people$to), people$state, people$to)
  whole <- c("draw", "vertex", "state", "to")
  people[whole] <- lapply(people[whole], as.integer)
  known <- ids[fit$known]
  states <- split(people$state, factor(people$vertex, known))
  known <- known[lengths(states) > 0]
  states <- unname(vapply(Filter(length, states), most_common, 0L))
  people$shown <- replace(rep(1L, layers[[1]]$n), known, states)[people$vertex]
  list(
    vertices = known, states = states,
    counts = integer(), count_states = integer(),
    moments = rep(resumed_moment(fit, layers), 2),
    posterior = list(people = people)
  )
}

most_common <- function(x) {
  which.max(tabulate(x))
}

# The id in `network` of each of the fit's people.
fitted_people <- function(fit, network) {
  if (identical(fit$names, network$names)) {
    return(seq_len(network$n))
  }
  ids <- match(fit$names, network$names)
  if (anyNA(ids) || anyDuplicated(ids)) {
    abort(c(
      "The fit has {describe(odd)}, but {.arg graph} has no one person of that
       name.",
      i = "Use the contacts that it was fitted to, or others of these people."
    ), odd = fit$names[is.na(ids) | duplicated(ids)][[1]])
  }
  ids
}

# The fit's `now`, on the clock of the first log.
resumed_moment <- function(fit, layers) {
  logs <- Filter(Negate(is.null), lapply(layers, `[[`, "timed"))
  if (length(logs) == 0) {
    return(0)
  }
  timed <- logs[[1]]
  now <- now_on_log(fit, timed)
  if (timed$cycle == Inf && now >= timed$span) {
    warn(c(
      "The log ends before the fit's {.arg now} and is played once, so nobody
       meets in these runs.",
      i = "To repeat it, read it without {.code cycle = Inf}."
    ))
  }
  is_far <- abs(now) > 100 * timed$cycle
  if (is_far && !identical(fit$origin, timed$origin)) {
    warn("The fit's {.arg now} is {format_days(abs(now))} from the start of the
          log, which runs {describe_span(timed)} and is repeated to reach it.")
  }
  # Logs of different cycles would fall out of step.
  cycle <- unique(vapply(logs, `[[`, 0, "cycle"))
  if (length(cycle) == 1 && cycle < Inf) (now %% cycle) %% cycle else now
}

now_on_log <- function(fit, timed) {
  is_dated <- !is.numeric(fit$origin)
  if (is_dated == is.numeric(timed$origin)) {
    abort(c(
      "The fit has {if (is_dated) 'dates' else 'only numbers of days'} but the
       log has {if (is_dated) 'only numbers' else 'dates'}, so it is not known
       where in the log the fit's {.arg now} falls.",
      i = "Use the contacts that it was fitted to, or fit it again to these."
    ))
  }
  if (!is_dated) {
    return(fit$now + (fit$origin - timed$origin))
  }
  if (identical(fit$origin, timed$origin)) {
    return(fit$now)
  }
  seconds <- as.double(fit$origin) + 86400 * fit$now
  # Records that were read without a log have no time zone of their own.
  if (as.double(fit$origin) == 0) {
    seconds <- from_wall_clock(seconds, attr(timed$origin, "tzone"))
  }
  (seconds - as.double(timed$origin)) / 86400
}

# `until` in days from the fit's `now`. A date means the end of that day.
days_after_now <- function(until, fit) {
  if (inherits(until, "POSIXlt")) until <- as.POSIXct(until)
  is_moment <- is.character(until) || inherits(until, c("Date", "POSIXct"))
  if (is.null(fit$states) || !is_moment || length(until) != 1 || is.na(until)) {
    return(until)
  }
  if (is.numeric(fit$origin)) {
    abort("The fit has no dates, so {.arg until} must be a number of days from
           its {.arg now}, not {describe(until)}.")
  }
  if (!is_time_column(until)) {
    abort("{.arg until} must be a number of days, a date or a date-time, not
           {describe(until)}.")
  }
  clock <- rlang::env(origin = fit$origin, tz = attr(fit$origin, "tzone"))
  end <- if (inherits(until, "POSIXct")) {
    (as.double(until) - as.double(fit$origin)) / 86400
  } else {
    dated_spans(new_records(list(until = until), arg = "until"), 1, clock)[[2]]
  }
  if (end < fit$now) {
    abort("{.arg until} is before the fit's {.arg now}, which is
           {format_moment(fit$now, fit$origin)}.")
  }
  end - fit$now
}
