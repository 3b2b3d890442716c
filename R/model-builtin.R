#' Built-in epidemic models
#'
#' The continuous-time models of Shakeri (2017, Appendix C). Each rate is one
#' number, or one for each vertex: that of the vertex that changes state.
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
#' @param infection The rate of infection per unit of tie strength; see
#'   [infection_rate()]. For `model_competing()`, one for each virus, as a
#'   vector or a list of two. Virus k spreads on layer k of a [multilayer()], or
#'   both do on a lone graph.
#' @param recovery The rate of recovery; for `model_competing()`, two of them.
#' @param onset The rate at which the exposed become infectious.
#' @param waning The rate at which the recovered lose their immunity.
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
#' model_sis(0.3, 0.1)
#' model_seir(0.3, onset = 0.5, recovery = 0.1)
#' model_sirs(0.3, 0.1, waning = 0.01)
#' model_sais(0.3, 0.1, alert_infection = 0.1, alerting = 0.2, informing = 0.4)
#' model_competing(infection = c(0.3, 0.2), recovery = c(0.1, 0.05))
model_sir <- function(infection, recovery) {
  builtin_model(
    "SIR",
    transition("S", "I", check_rate(infection), by = "I"),
    transition("I", "R", check_rate(recovery))
  )
}

#' @rdname model_sir
#' @export
model_sis <- function(infection, recovery) {
  builtin_model(
    "SIS",
    transition("S", "I", check_rate(infection), by = "I"),
    transition("I", "S", check_rate(recovery))
  )
}

#' @rdname model_sir
#' @export
model_seir <- function(infection, onset, recovery) {
  builtin_model(
    "SEIR",
    transition("S", "E", check_rate(infection), by = "I"),
    transition("E", "I", check_rate(onset)),
    transition("I", "R", check_rate(recovery)),
    infected = c("E", "I")
  )
}

#' @rdname model_sir
#' @export
model_sirs <- function(infection, recovery, waning) {
  builtin_model(
    "SIRS",
    transition("S", "I", check_rate(infection), by = "I"),
    transition("I", "R", check_rate(recovery)),
    transition("R", "S", check_rate(waning))
  )
}

#' @rdname model_sir
#' @export
model_sais <- function(infection, recovery, alert_infection, alerting,
                       informing = 0) {
  rates <- list(
    infection = check_rate(infection),
    recovery = check_rate(recovery),
    alert_infection = check_rate(alert_infection),
    alerting = check_rate(alerting),
    informing = check_rate(informing)
  )
  news <- transition("S", "A", rates$informing, by = "I", layer = 2)
  model <- builtin_model(
    "SAIS",
    transition("S", "A", rates$alerting, by = "I"),
    !!!if (any(rates$informing > 0)) list(news),
    transition("S", "I", rates$infection, by = "I"),
    transition("A", "I", rates$alert_infection, by = "I"),
    transition("I", "S", rates$recovery)
  )
  model$rates <- rates
  model
}

#' @rdname model_sir
#' @export
model_competing <- function(infection, recovery) {
  infection <- check_rate_pair(infection)
  recovery <- check_rate_pair(recovery)
  model <- builtin_model(
    "Competing viruses",
    transition("S", "I1", infection[[1]], by = "I1", layer = 1),
    transition("S", "I2", infection[[2]], by = "I2", layer = 2),
    transition("I1", "S", recovery[[1]]),
    transition("I2", "S", recovery[[2]]),
    infected = c("I1", "I2")
  )
  model$shares_lone_graph <- TRUE
  model
}

builtin_model <- function(name, ...) {
  model <- epidemic_model(...)
  model$name <- name
  model
}

check_rate_pair <- function(x, arg = rlang::caller_arg(x)) {
  if (length(x) != 2) {
    abort("{.arg {arg}} must have a rate for each of the two viruses, not
           {describe(x)}.")
  }
  lapply(x, check_rate, arg = arg)
}
