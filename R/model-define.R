#' Define your own epidemic model
#'
#' A model is a list of transitions between states, each after an exponential
#' wait (Sahneh, Vajdi, Shakeri, Fan and Scoglio 2016). The built-in models,
#' such as [model_sir()], are made in the same way and run on the same engine.
#'
#' A spontaneous transition happens at `rate`. An induced one happens at `rate`
#' times the total strength of the vertex's ties from neighbours that are in a
#' state among `by`.
#'
#' Vaccinated vertices move to the state `"V"`. Give your model transitions out
#' of `"V"` to make a vaccine leak or wear off.
#'
#' @param from,to The states before and after.
#' @param rate One rate, or one for each vertex: that of the vertex that changes
#'   state. Named rates are matched to the graph's names.
#' @param by The states in which a neighbour induces the transition, or `NULL`
#'   if it is spontaneous.
#' @param layer The layer of a [multilayer()] on which neighbours are counted.
#' @param ... Transitions.
#' @param susceptible The state in which vertices start, and can be vaccinated.
#' @param infected The states that count towards an outbreak's size and peak.
#' @return `epidemic_model()` returns a model, which prints as a table and
#'   converts with [as.data.frame()]. Both are plain data and can be saved.
#' @family models
#' @export
#' @examples
#' # Carriers have no symptoms, and infect at half the rate
#' epidemic_model(
#'   transition("S", "C", 0.2, by = "I"),
#'   transition("S", "C", 0.1, by = "C"),
#'   transition("C", "I", 0.3),
#'   transition("I", "R", 0.1),
#'   infected = c("C", "I")
#' )
epidemic_model <- function(..., susceptible = "S", infected = "I") {
  transitions <- check_transitions(rlang::list2(...))
  susceptible <- check_string(susceptible)
  infected <- check_states(infected)
  moves <- unlist(lapply(transitions, `[`, c("from", "to")), use.names = FALSE)
  check_known_states(susceptible, moves, "susceptible")
  inducers <- unlist(lapply(transitions, `[[`, "by"))
  check_known_states(infected, c(moves, inducers), "infected")
  check_known_states(inducers, c(moves, infected), "by")
  if (susceptible %in% infected) {
    abort("State {describe(susceptible)} cannot be both {.arg susceptible} and
           {.arg infected}.")
  }

  states <- unique(c(susceptible, moves, infected))
  if (length(states) > max_states) {
    abort("A model can have at most {max_states} states, not {length(states)}.")
  }
  new_model("continuous", "Custom", states, infected, transitions = transitions)
}

#' @rdname epidemic_model
#' @export
transition <- function(from, to, rate, by = NULL, layer = 1) {
  from <- check_string(from)
  to <- check_string(to)
  if (from == to) {
    abort("{.arg from} and {.arg to} must differ, but both are {describe(to)}.")
  }
  structure(
    list(
      from = from, to = to, rate = check_rate(rate),
      by = if (!is.null(by)) check_states(by),
      layer = check_count(layer, min = 1)
    ),
    class = "firebreak_transition"
  )
}

# The engine keeps a state in a byte, and vaccination may add one.
max_states <- 250

# The first of `states` is the susceptible one.
new_model <- function(time, name, states, infected, ...) {
  structure(
    list(
      version = 1L, time = time, name = name, states = states,
      susceptible = states[[1]], infected = infected, ...
    ),
    class = "firebreak_model"
  )
}

check_model <- function(model) {
  if (!inherits(model, "firebreak_model")) {
    abort("{.arg model} must come from {.fn epidemic_model} or a function such
           as {.fn model_sir}, not {describe(model)}.")
  }
  model
}

is_discrete <- function(model) {
  model$time == "discrete"
}

check_rate <- function(x, min = 0, ..., arg = rlang::caller_arg(x)) {
  rate <- check_numbers(x, min = min, ..., arg = arg)
  if (length(rate) > 1) names(rate) <- names(x)
  rate
}

check_transitions <- function(transitions) {
  if (length(transitions) == 0) abort("Give at least one {.fn transition}.")
  for (i in seq_along(transitions)) {
    if (!inherits(transitions[[i]], "firebreak_transition")) {
      abort(c(
        "Argument {i} must be a {.fn transition}, not
         {describe(transitions[[i]])}.",
        i = if (nzchar(rlang::names2(transitions)[[i]])) {
          "Is {.arg {names(transitions)[[i]]}} misspelt?"
        }
      ))
    }
  }
  unname(transitions)
}

check_states <- function(x, arg = rlang::caller_arg(x)) {
  if (!is.character(x) || length(x) == 0 || anyNA(x) || !all(nzchar(x))) {
    abort("{.arg {arg}} must be the names of states, not {describe(x)}.")
  }
  unique(x)
}

check_known_states <- function(states, known, arg) {
  unknown <- setdiff(states, known)
  if (length(unknown) > 0) {
    abort(c(
      "{.arg {arg}} has {describe(unknown[[1]])}, which is not a state of the
       model.",
      i = "Its states are {quote_text(unique(known))}."
    ))
  }
}
