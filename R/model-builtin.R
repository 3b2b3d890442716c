#' Built-in epidemic models
#'
#' The continuous-time models of Shakeri (2017, Appendix C). Each rate is one
#' number, or a [value per person][firebreak-package]: that of the person who
#' changes state. A [delay][delay_gamma] can take the place of `recovery`,
#' `onset` or `waning`.
#'
#' On a [multilayer()], one rate of infection acts on the first layer. A list
#' gives a rate for each layer, by name or in order, as in
#' `list(home = 0.1, class = 0.02)`. So does a list for any other rate that
#' neighbours induce.
#'
#' | model | transitions |
#' |---|---|
#' | SIR | S to I by infected neighbours; I to R |
#' | SIS | S to I by infected neighbours; I to S |
#' | SEIR | S to E by infected neighbours; E to I; I to R. E counts as a case |
#' | SIRS | SIR, and R to S |
#' | SAIS | SIS, and infected neighbours move S to alert, A, and A to I |
#' | competing | two SIS viruses, I1 and I2, that exclude each other |
#'
#' Three of the appendix's listings disagree with its prose, and the prose is
#' followed here: SEIR recovers at the recovery rate, alert vertices are
#' infected through the contact layer, and each competing virus is passed on by
#' its own cases.
#'
#' @inheritParams epidemic_model
#' @param infection The rate of infection per unit of tie strength; see
#'   [infection_rate()]. (In [vaccine()], `infection` is an efficacy.) For
#'   `model_competing()`, give one for each virus, as a vector or a list of two.
#'   The first spreads on the first layer of a [multilayer()] and the second on
#'   the second, unless its entry is a list of rates by layer. On a lone graph,
#'   both spread on it.
#' @param recovery The rate of recovery, or the infectious period as a delay;
#'   for `model_competing()`, two of them.
#' @param onset The rate at which the exposed become infectious, or the latent
#'   period.
#' @param waning The rate at which the recovered lose their immunity, or how
#'   long it lasts as a delay. Unlike in [vaccine()], a number is a rate.
#' @param alert_infection The rate of infection of alert vertices.
#' @param alerting,informing The rates at which infected neighbours in the first
#'   and in the second layer make a susceptible vertex alert.
#' @return A model for [simulate_epidemic()] and [compare_strategies()].
#' @references
#' Shakeri (2017). *Complex network analysis using modulus of families of
#' walks*. PhD dissertation, Kansas State University.
#' @family models
#' @export
#' @examples
#' model_sir(infection = 0.3, recovery = 0.1)
#' model_sir(list(home = 0.1, class = 0.02), recovery = 0.1)
#' model_sis(0.3, 0.1)
#' model_seir(0.3, onset = 0.5, recovery = 0.1)
#' model_seir(0.3, delay_lognormal(2, 1), delay_gamma(4, 2), dispersion = 0.5)
#' model_sirs(0.3, 0.1, waning = 0.01)
#' model_sais(0.3, 0.1, alert_infection = 0.1, alerting = 0.2, informing = 0.4)
#' model_competing(infection = c(0.3, 0.2), recovery = c(0.1, 0.05))
model_sir <- function(infection, recovery, dispersion = Inf) {
  builtin_model(
    "SIR", dispersion,
    transition("S", "I", check_layer_rates(infection), by = "I"),
    transition("I", "R", check_wait(recovery))
  )
}

#' @rdname model_sir
#' @export
model_sis <- function(infection, recovery, dispersion = Inf) {
  builtin_model(
    "SIS", dispersion,
    transition("S", "I", check_layer_rates(infection), by = "I"),
    transition("I", "S", check_wait(recovery))
  )
}

#' @rdname model_sir
#' @export
model_seir <- function(infection, onset, recovery, dispersion = Inf) {
  builtin_model(
    "SEIR", dispersion,
    transition("S", "E", check_layer_rates(infection), by = "I"),
    transition("E", "I", check_wait(onset)),
    transition("I", "R", check_wait(recovery)),
    infected = c("E", "I")
  )
}

#' @rdname model_sir
#' @export
model_sirs <- function(infection, recovery, waning, dispersion = Inf) {
  builtin_model(
    "SIRS", dispersion,
    transition("S", "I", check_layer_rates(infection), by = "I"),
    transition("I", "R", check_wait(recovery)),
    transition("R", "S", check_wait(waning))
  )
}

#' @rdname model_sir
#' @export
model_sais <- function(infection, recovery, alert_infection, alerting,
                       informing = 0, dispersion = Inf) {
  # A rate of 0 that is written out shows that the second layer is meant to be
  # idle; see warn_unused_layers().
  has_news <- !missing(informing)
  rates <- list(
    infection = check_layer_rates(infection),
    recovery = check_wait(recovery),
    alert_infection = check_layer_rates(alert_infection),
    alerting = check_layer_rates(alerting),
    informing = check_layer_rates(informing)
  )
  news <- induced_on(2, "S", "A", rates$informing, by = "I")
  model <- builtin_model(
    "SAIS", dispersion,
    transition("S", "A", rates$alerting, by = "I"),
    !!!if (has_news) list(news),
    transition("S", "I", rates$infection, by = "I"),
    transition("A", "I", rates$alert_infection, by = "I"),
    transition("I", "S", rates$recovery)
  )
  model$rates <- rates
  model
}

#' @rdname model_sir
#' @export
model_competing <- function(infection, recovery, dispersion = Inf) {
  infection <- check_pair(infection, check_layer_rates)
  recovery <- check_pair(recovery, check_wait)
  model <- builtin_model(
    "Competing viruses", dispersion,
    induced_on(1, "S", "I1", infection[[1]], by = "I1"),
    induced_on(2, "S", "I2", infection[[2]], by = "I2"),
    transition("I1", "S", recovery[[1]]),
    transition("I2", "S", recovery[[2]]),
    infected = c("I1", "I2")
  )
  model$shares_lone_graph <- !any(vapply(infection, is.list, NA))
  model
}

# A transition on `layer`, unless `rate` is a list that has its own layers.
induced_on <- function(layer, from, to, rate, by) {
  if (is.list(rate)) {
    transition(from, to, rate, by)
  } else {
    transition(from, to, rate, by, layer)
  }
}

builtin_model <- function(name, dispersion, ...) {
  model <- epidemic_model(..., dispersion = dispersion)
  model$name <- name
  model
}

check_pair <- function(x, check, arg = rlang::caller_arg(x)) {
  if (length(x) != 2) {
    abort("{.arg {arg}} must have a rate for each of the two viruses, not
           {describe(x)}.")
  }
  lapply(seq_along(x), function(i) check(x[[i]], arg = arg))
}
