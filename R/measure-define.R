#' Isolation, tracing, screening and closure
#'
#' Measures keep people apart during an outbreak. Give them as `measures` to
#' [simulate_epidemic()], [compare_strategies()], [expected_outbreak()] or any
#' other function that runs outbreaks, with or without vaccination. They are
#' exact, and need a model in continuous time. `vignette("measures")` compares
#' them.
#'
#' * `measure_isolation()` notices a case with chance `detection`, `delay` after
#'   it enters `state`.
#' * `measure_screening()` tests `who` in rounds, the first at a random moment.
#'   A test can find someone while they are infectious. Whoever tests positive,
#'   rightly or not, is noticed as a case `delay` later.
#' * `measure_tracing()` keeps the contacts of a noticed case apart, `delay`
#'   after it is noticed. It finds them as [target_ring()] does.
#' * `measure_closure()` sends a whole `group` home, `delay` after `cases` of
#'   its members have been noticed within `days`. If that happens again while it
#'   is closed, the days start again.
#'
#' Tracing and closure need isolation or screening beside them, to notice cases.
#' They cannot tell who else is infected, so they fall on the healthy and the
#' immune too.
#'
#' @section Keeping people apart:
#' For `days`, a person's contacts are cut both ways by the share `effect`, on
#' every layer but those in `except`. Where several measures apply to a contact,
#' at either end, the strongest holds. Infection from outside the network is not
#' cut. Someone who is noticed again while kept apart as a case starts their
#' days again, but is no new case for tracing or closure.
#'
#' Measures begin at time 0, and take the cases that there are then as having
#' just entered their state. So after a fit they begin at its `now`, with nobody
#' yet kept apart.
#'
#' @section Costs:
#' `days_lost` adds up the days for which people are kept apart, whatever the
#' `effect`. A day under two measures counts once. Days count in full, even
#' after the last case has recovered, or else up to `until`.
#'
#' `tests` counts everyone in `who` in each round, kept apart or not. Rounds go
#' on up to `until` or, without it, until the outbreak is over.
#'
#' @section Scenarios:
#' An unnamed list of measures acts together. A named list holds scenarios, each
#' a measure or such a list, and `list()` is one without measures. They share
#' random numbers: run `i` has the same first cases and courses of illness in
#' all.
#'
#' @param detection,traced Chances, from 0 to 1: that a case is noticed, and
#'   that each contact is named.
#' @param delay A number of days, or a [delay][delay_gamma] that varies.
#' @param days How long people are kept apart; `Inf` is for good.
#' @param effect The share of their contacts that is cut.
#' @param state One or more states of the model, such as one with symptoms. By
#'   default, those that are infectious.
#' @param except The names or numbers of layers on which contacts go on, such as
#'   `"home"`. Contacts on them are still traced.
#' @param k The number of hops: 2 adds the contacts of contacts.
#' @param lookback On a [contact_log()], contacts are those whom the log has
#'   meeting the case in this many days before it was noticed, whether or not
#'   either was being kept apart.
#' @param every The days from one round to the next.
#' @param who The people to test, true or false for each person, or a roster
#'   column of that kind. By default, everyone.
#' @param sensitivity,specificity The chances that the infectious test positive,
#'   and that anyone else tests negative.
#' @param group A column of the roster, such as `"class"`. People with a missing
#'   value are in no group.
#' @param cases The number of noticed people that closes a group.
#' @return A measure.
#' @export
#' @examples
#' isolate <- measure_isolation(detection = 0.7, delay = 1)
#' results <- compare_strategies(
#'   aids_network(), model_seir(0.4, 0.5, 0.2),
#'   measures = list(
#'     nothing = list(),
#'     isolate = isolate,
#'     trace = list(isolate, measure_tracing(0.8, days = 7)),
#'     screen = measure_screening(every = 3, specificity = 0.99)
#'   ),
#'   seed = 1
#' )
#' summary(results)
#' contrast_strategies(results, baseline = "nothing")
measure_isolation <- function(detection = 1, delay = 0, days = 7, effect = 1,
                              state = NULL, except = NULL) {
  if (!is.null(state) && (!is.character(state) || length(state) == 0)) {
    abort("{.arg state} must name states of the model, not {describe(state)}.")
  }
  new_measure("isolation", delay, days, effect, except, list(
    detection = check_number(detection, min = 0, max = 1),
    state = vapply(state, check_string, "", arg = "state", USE.NAMES = FALSE)
  ))
}

#' @rdname measure_isolation
#' @export
measure_tracing <- function(traced = 1, k = 1, delay = 0, lookback = Inf,
                            days = 14, effect = 1, except = NULL) {
  new_measure("tracing", delay, days, effect, except, list(
    traced = check_number(traced, min = 0, max = 1),
    k = check_hops(k),
    lookback = check_days(lookback)
  ))
}

#' @rdname measure_isolation
#' @export
measure_screening <- function(every = 7, who = NULL, sensitivity = 1,
                              specificity = 1, delay = 0, days = 7, effect = 1,
                              except = NULL) {
  if (is.atomic(who) && anyNA(who)) {
    abort("{.arg who} must have no missing values.")
  }
  new_measure("screening", delay, days, effect, except, list(
    every = check_number(in_days(every), above = 0, arg = "every"),
    who = who,
    sensitivity = check_number(sensitivity, min = 0, max = 1),
    specificity = check_number(specificity, min = 0, max = 1)
  ))
}

#' @rdname measure_isolation
#' @export
measure_closure <- function(group, cases = 1, delay = 0, days = 7, effect = 1,
                            except = NULL) {
  if (missing(group)) {
    abort("{.arg group} must name a column of the roster, such as
           {.val class}.")
  }
  new_measure("closure", delay, days, effect, except, list(
    group = check_string(group),
    cases = check_count(cases, min = 1)
  ))
}

new_measure <- function(kind, delay, days, effect, except, terms) {
  shared <- list(
    delay = check_duration(delay),
    days = check_days(days),
    effect = check_number(effect, min = 0, max = 1),
    except = check_except(except)
  )
  structure(
    c(list(version = 1L, kind = kind), terms, shared),
    class = c(paste0("measure_", kind), "firebreak_measure")
  )
}

check_except <- function(except) {
  if (is.character(except)) {
    vapply(except, check_string, "", arg = "except", USE.NAMES = FALSE)
  } else if (!is.null(except)) {
    check_numbers(except, min = 1, whole = TRUE)
  }
}

#' @export
print.firebreak_measure <- function(x, ...) {
  settings <- unclass(x)[setdiff(names(x), c("version", "kind"))]
  shown <- vapply(Filter(length, settings), function(value) {
    if (is.data.frame(value)) "a table" else toString(format(value), 40)
  }, "")
  settings <- paste(names(shown), "=", shown, collapse = ", ")
  cat("<measure> ", x$kind, ": ", settings, "\n", sep = "")
  invisible(x)
}
