#' The infection rate that gives a reproduction number
#'
#' Turns a basic reproduction number into the rate per unit of tie strength that
#' [model_sir()] and the other continuous models take. For an R0 from the
#' literature, use `method = "generation"`.
#'
#' `"generation"` and `"first_case"` find the rate at which
#' [reproduction_number()] gives `r0` in the column of that name. A tie
#' transmits only once, so each network has a highest possible `r0`. Asking for
#' more is an error that gives this limit. On a log, both methods respect the
#' times of the contacts.
#'
#' `recovery` and `onset` describe SIR or SEIR. For any other disease, or for
#' several layers, give the whole model as `recovery`. The result is then the
#' factor by which to multiply all its rates of infection, on every stage and
#' layer, and the method is `"generation"` unless you ask for `"first_case"`.
#' For a fit from [fit_outbreak()], the factor is on the posterior's mean rates.
#'
#' The other two methods are rules of thumb that use only the mean infectious
#' period. `"mean_degree"` gives `r0 * recovery / k`, where `k` is the mean
#' strength (outwards, if the graph is directed): an average case makes `r0`
#' infectious contacts. `"spectral"` gives `r0 * recovery / lambda`, where
#' `lambda` is the largest eigenvalue of the adjacency matrix, which puts the
#' mean-field epidemic threshold at `r0 = 1`. Both count repeated contacts with
#' one neighbour, so the real reproduction number can be far from `r0`.
#'
#' @inheritParams firebreak-arguments
#' @param graph An igraph object, a data frame of undirected edges, a log of
#'   contacts, or a [multilayer()]. Unless `recovery` is a model, only the first
#'   layer is used.
#' @param r0 The basic reproduction number.
#' @param recovery The rate of recovery, or the infectious period as a
#'   [delay][delay_gamma]. `"generation"` and `"first_case"` also take a rate
#'   for each vertex, or a whole model in continuous time, or a fit.
#' @param method What `r0` means; see Details.
#' @param dispersion The model's dispersion. The more that cases differ, the
#'   more of their contacts are wasted, and the higher the rate must be.
#' @param onset The model's rate of onset, or its latent period as a delay. It
#'   matters only to `"generation"` on a log.
#' @return One number: a rate or, for a model, a factor on its rates.
#' @family models
#' @export
#' @examples
#' graph <- igraph::make_graph("Zachary")
#' rate <- infection_rate(graph, r0 = 2, recovery = 0.1, method = "generation")
#' reproduction_number(graph, model_sir(rate, 0.1))
#'
#' infection_rate(graph, 2, delay_gamma(10, 4), "generation", dispersion = 0.5)
#' infection_rate(graph, r0 = 2, recovery = 0.1)
#'
#' # Four days of illness, then three at a quarter of the rate
#' staged <- function(rate) {
#'   epidemic_model(
#'     transition("S", "I", rate, by = "I"),
#'     transition("S", "I", rate / 4, by = "J"),
#'     transition("I", "J", delay_fixed(4)),
#'     transition("J", "R", delay_fixed(3)),
#'     infected = c("I", "J")
#'   )
#' }
#' rate <- infection_rate(graph, 2, staged(1))
#' reproduction_number(graph, staged(rate))
infection_rate <- function(graph, r0, recovery,
                           method = c(
                             "mean_degree", "spectral", "first_case",
                             "generation"
                           ),
                           weights = NULL, dispersion = Inf, onset = NULL,
                           threads = NULL) {
  r0 <- check_number(r0, min = 0)
  is_model <- inherits(recovery, "firebreak_model") || is_fit(recovery)
  if (is_model && missing(method)) method <- "generation"
  # The default of release 0.1.0, which scripts may spell out.
  if (identical(method, c("mean_degree", "spectral"))) method <- "mean_degree"
  method <- check_choice(method)
  dispersion <- check_number(dispersion, min = 1e-6, infinite = TRUE)
  if (is_model) {
    check_whole_model(recovery, method, dispersion, onset)
    study <- new_study(
      graph, with_first_cases(recovery, TRUE),
      weights = weights, seed = 1, threads = threads
    )
    return(solve_scale(study_population(study), r0, method, guess = 1))
  }
  layers <- as_layers(graph, weights)
  if (length(layers) > 1 && any(vapply(layers, is_from_roster, NA))) {
    warn(c(
      "The rate is for the first layer of {.arg graph} alone.",
      i = "For a factor on all of them, give as {.arg recovery} a model such as
           {.code model_sir({rates_example(layer_names(layers))}, 0.25)}."
    ))
  }
  network <- layers[[1]]
  recovery <- bind_period(recovery, network, "recovery")
  if (!is.null(onset)) onset <- bind_period(onset, network, "onset")
  strength <- network_strength(network)
  if (!any(strength > 0)) {
    abort(c(
      "{.arg graph} has no ties, so no infection rate gives it an {.arg r0}.",
      i = "Self-loops and edges of weight 0 are not ties."
    ))
  }
  turnover <- mean_rate(recovery)
  if (method %in% c("mean_degree", "spectral")) {
    warn_rule_of_thumb(method, dispersion, onset)
    return(rule_of_thumb(network, r0, turnover, method, mean(strength)))
  }
  model <- if (is.null(onset)) {
    model_sir(1, recovery, dispersion)
  } else {
    model_seir(1, onset, recovery, dispersion)
  }
  layers <- list(network)
  bound <- bind_model(model, layers)
  bound$shifts <- bind_clock(layers, bound, NULL)$shifts
  solve_scale(
    new_population(bound, layers, first_state(bound), threads), r0, method,
    guess = r0 * mean(turnover) / mean(strength)
  )
}

check_whole_model <- function(model, method, dispersion, onset) {
  if (!is_fit(model) && is_discrete(model)) {
    abort(c(
      "A model in discrete steps has chances of infection, and no rates to
       multiply.",
      i = "Try values of its {.arg probability} in {.fn reproduction_number}."
    ))
  }
  if (!method %in% c("generation", "first_case")) {
    abort(c(
      "The method {.val {method}} cannot take a model as {.arg recovery}.",
      i = "Use {.code method = \"generation\"}."
    ))
  }
  if (dispersion < Inf || !is.null(onset)) {
    abort(c(
      "{.arg dispersion} and {.arg onset} cannot be given beside a model.",
      i = "Put them in the model."
    ))
  }
}

bind_period <- function(wait, network, arg) {
  wait <- check_period(wait, arg)
  if (is_delay(wait)) {
    return(wait)
  }
  if (length(wait) > 1 && is.null(names(wait)) && length(wait) != network$n) {
    abort(c(
      "{.arg {arg}} must be one rate or {network$n}, not {describe(wait)}.",
      i = "For observed periods, use {.fn as_delay}."
    ))
  }
  check_numbers(bind_rate(wait, network, arg), above = 0, arg = arg)
}

rule_of_thumb <- function(network, r0, recovery, method, mean_strength) {
  if (length(recovery) > 1) {
    abort(c(
      "{.arg recovery} must be one number for the method {.val {method}}, not
       {describe(recovery)}.",
      i = "Use {.code method = \"generation\"}."
    ))
  }
  contacts <- if (method == "spectral") perron_value(network) else mean_strength
  if (contacts == 0) {
    abort(c(
      "{.arg graph} has no cycle, so its largest eigenvalue is 0.",
      i = "Use {.code method = \"first_case\"}."
    ))
  }
  r0 * recovery / contacts
}

warn_rule_of_thumb <- function(method, dispersion, onset) {
  ignored <- c("dispersion"[dispersion < Inf], "onset"[!is.null(onset)])
  if (length(ignored) > 0) {
    warn(c(
      "The method {.val {method}} ignores {.arg {ignored}}.",
      i = "Use {.code method = \"generation\"}."
    ))
  }
}

# The factor on the population's rates of infection that gives `r0`.
solve_scale <- function(population, r0, method, guess) {
  if (length(population$model$traits$routes) == 0) {
    abort(c(
      "In the model given as {.arg recovery}, no neighbour infects anyone.",
      i = "Give it a rate of infection above 0, such as 1."
    ))
  }
  if (r0 == 0) {
    return(0)
  }
  found <- find_reproduction(population, method, guess, target = r0)
  if (found$out_of_reach) abort_unreachable(r0, found$value, method)
  found$scale
}

abort_unreachable <- function(r0, most, method) {
  abort(c(
    "No infection rate gives {.arg graph} an {.arg r0} of {describe(r0)}: the
     most is {format(most, digits = 4)}, when every contact transmits.",
    i = if (method == "generation" && most == 0) {
      "Every chain of infection in it comes to an end, as in a tree. Use
       {.code method = \"first_case\"}."
    } else {
      "A tie transmits only once. Lower {.arg r0}, or check that the graph has
       all the contacts that matter."
    }
  ))
}
