# Fits a set from as_measure_sets() to a study, as src/ffi/measures.c reads it.
bind_measures <- function(set, study) {
  if (is.null(set)) {
    return(NULL)
  }
  if (is_discrete(study$model) && (length(set$each) > 0 || set$cut_contacts)) {
    abort(c(
      "{.arg measures} act in continuous time, and cannot be used with
       {.fn model_discrete_sir}.",
      i = "Use {.fn model_sir}, with {.fn delay_fixed} for an illness of fixed
           length."
    ))
  }
  set$each <- lapply(set$each, function(x) {
    c(measure_terms(x, study), list(
      kind = x$kind, delay = time_draw(x$delay), days = x$days,
      effect = layer_effects(x, study$layers)
    ))
  })
  set
}

layer_effects <- function(measure, layers) {
  subject <- paste0("`except` of `measure_", measure$kind, "()`")
  spared <- vapply(measure$except, find_layer, 0L, layers, subject)
  replace(rep(measure$effect, length(layers)), spared, 0)
}

# The terms that only this kind of measure has.
measure_terms <- function(measure, study) {
  UseMethod("measure_terms")
}

#' @export
measure_terms.measure_isolation <- function(measure, study) {
  bound <- study$model
  states <- detectable_states(bound)
  if (length(measure$state) > 0 && study$has_model) {
    check_known_states(measure$state, bound$states, "state")
    states <- match(measure$state, bound$states)
    if (any(states %in% c(1L, bound$vaccinated))) {
      abort("{.arg state} must be one that cases enter, not that of the
             susceptible or the vaccinated.")
    }
  }
  list(detection = measure$detection, states = states)
}

# At a rate of 0 no state infects, but cases can still be found.
detectable_states <- function(bound) {
  states <- bound$traits$infectious
  if (length(states) > 0) states else as.integer(first_state(bound))
}

#' @export
measure_terms.measure_tracing <- function(measure, study) {
  if (measure$lookback < Inf && is.null(study$model$shifts)) {
    warn("{.fn measure_tracing} ignores {.arg lookback}, since the contacts have
          no times.")
  }
  c(
    unclass(measure)[c("traced", "k", "lookback")],
    list(layers = traced_layers(study$model))
  )
}

traced_layers <- function(bound) {
  layers <- vapply(contagions(bound), `[[`, 0L, "layer")
  if (length(layers) > 0) unique(layers) else 1L
}

#' @export
measure_terms.measure_screening <- function(measure, study) {
  if (study$has_model) check_screening_ends(measure$every, study)
  everyone <- seq_len(study$network$n)
  who <- setdiff(everyone, bind_barred(measure$who, study$network, "who"))
  c(
    unclass(measure)[c("every", "sensitivity", "specificity")],
    list(who = who, states = detectable_states(study$model))
  )
}

# Refuses screening that would never end, because it keeps a case who never
# recovers apart, or that has more rounds than can be simulated.
check_screening_ends <- function(every, study) {
  bound <- study$model
  lasting <- Filter(function(state) {
    exits <- Filter(function(x) {
      x$from == state && length(x$by) == 0
    }, bound$transitions)
    rates <- lapply(exits, function(x) x$rate %||% 1)
    any(Reduce(`+`, rates, 0) == 0)
  }, bound$traits$infectious)
  if (study$until == Inf && length(lasting) > 0) {
    abort(c(
      "{.arg until} must be finite with {.fn measure_screening}, because a case
       can stay in state {describe(bound$states[[lasting[[1]]]])} for good.",
      i = "Give a time at which to stop, as in {.code until = 100}."
    ))
  }
  pace <- case_turnover(bound)
  span <- if (study$until < Inf) study$until else if (pace > 0) 1 / pace else 0
  rounds <- span / every * max(study$runs, 1)
  if (rounds > most_events) {
    abort(c(
      "Screening with {.arg every} = {describe(every)} would take about
       {describe(signif(rounds, 1))} rounds, and more than a day.",
      i = "Raise {.arg every}, or lower {.arg until}."
    ))
  }
}

#' @export
measure_terms.measure_closure <- function(measure, study) {
  # roster_values() says which columns there are, if this is not one.
  values <- study$network$roster[[measure$group]] %||%
    roster_values(measure$group, study$network, "group")
  if (!is.atomic(values)) {
    abort("{.arg group} needs one value for each person, but the roster's
           {describe(measure$group)} is {describe(values)}.")
  }
  known <- unique(values[!is.na(values) & nzchar(as.character(values))])
  if (length(known) == 0 && study$network$n > 0) {
    abort("{.arg group} is {describe(measure$group)}, but that column of the
           roster is empty.")
  }
  group <- match(values, known)
  sizes <- tabulate(group, length(known))
  if (measure$cases > max(sizes, 1)) {
    warn("{.fn measure_closure} closes nothing, since no group of
          {describe(measure$group)} has {measure$cases} members.")
  }
  members <- order(group, na.last = NA)
  list(cases = measure$cases, members = members, sizes = sizes)
}
