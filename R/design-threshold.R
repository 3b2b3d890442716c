#' Epidemic thresholds
#'
#' The values of infection / recovery at which the [mean_field()] of an epidemic
#' changes its fate. Below the first threshold, \eqn{1 / \lambda_1}, an outbreak
#' shrinks from the start. A SAIS epidemic has a second: between the two it
#' grows at first, then dies out as people become alert.
#'
#' With rates per vertex, compare the thresholds with
#' `mean(infection / recovery)`; they hold as all infection rates are scaled
#' together. In a model with several infectious stages, infection / recovery is
#' the sum over stages of the rate of infection times the mean time there. Only
#' the mean of a [delay][delay_gamma] matters, dispersion is ignored with a
#' warning, and a log of contacts is summed. [reproduction_number()] allows for
#' all three.
#'
#' @section The second threshold:
#' It solves the nonlinear eigenvalue problem B.10 of Shakeri (2017), with
#' `alert_infection`, `alerting` and `informing` kept in proportion to
#' `infection`. It is always below \eqn{1 / (r \lambda_1)}, where \eqn{r} is
#' `alert_infection / infection`. The information layer may be directed or
#' disconnected. If it is used, each component of a directed contact layer must
#' be strongly connected.
#'
#' The dissertation's power iteration oscillates on a bipartite graph, so a
#' shifted one is used. The dissertation also takes the solution to be unique,
#' but it need not be: an outbreak can settle in one community, where it gets
#' little warning from the others. The iteration therefore starts from every
#' vertex, and the lowest threshold found is reported. Past a few hundred
#' vertices it starts from well-spread hubs only, down to seven on the largest
#' graphs. For the same reason, news between components of the contact layer
#' does not count.
#'
#' @inheritParams mean_field
#' @inheritParams firebreak-arguments
#' @param model A model, or `NULL` for the first threshold of the first layer.
#' @return A data frame of one row, with `first` and `second`, which is `NA`
#'   unless the model comes from [model_sais()]. A threshold is `Inf` where no
#'   rate can sustain an epidemic, as on a graph without ties.
#' @inherit model_sir references
#' @family thresholds and designs
#' @export
#' @examples
#' contact <- aids_network()
#' epidemic_threshold(contact)
#'
#' news <- igraph::make_star(40, mode = "out", center = 16)
#' model <- model_sais(0.3, 1, alert_infection = 0.1, alerting = 0.5,
#'                     informing = 0.5)
#' epidemic_threshold(multilayer(contact, news), model)
epidemic_threshold <- function(graph, model = NULL, weights = NULL,
                               threads = NULL) {
  layers <- as_layers(graph, weights)
  spread <- list(layer = 1, ratio = 1)
  if (!is.null(model)) spread <- threshold_terms(model, layers)
  network <- layers[[spread$layer]]
  relative <- relative_ratio(spread$ratio)
  growth <- scaled_radius(exposure_matrix(network), relative, network$directed)
  second <- if (identical(model$name, "SAIS")) {
    second_threshold(layers, bind_rates(model$rates, network), threads)
  }
  new_frame(list(first = 1 / growth, second = second %||% NA_real_))
}

bind_rates <- function(rates, network) {
  Map(function(rate, arg) {
    rep_len(bind_rate(mean_rate(rate), network, arg), network$n)
  }, rates, names(rates))
}

relative_ratio <- function(ratio) {
  if (!all(is.finite(ratio))) {
    abort("{.arg recovery} must be above 0 for there to be a threshold.")
  }
  if (any(ratio > 0)) ratio / mean(ratio) else 1
}

# The layer on which a model spreads, and infection / recovery as far as it
# differs between vertices.
threshold_terms <- function(model, layers) {
  bound <- bind_model(model, layers)
  warn_dispersion_ignored(bound)
  if (is_discrete(model)) {
    chance <- 1 - (1 - bound$probability)^bound$duration
    if (length(chance) > 1) abort_no_single_ratio()
    return(list(layer = 1, ratio = 1))
  }
  is_case <- bound$infected == 1
  infections <- Filter(
    function(x) x$from == 1 && any(is_case[x$to]) && length(x$by) > 0,
    bound$transitions
  )
  exits <- Filter(function(x) is_case[[x$from]], bound$transitions)
  layer <- unique(vapply(infections, `[[`, 0L, "layer"))
  if (length(layer) > 1) abort_no_single_ratio()
  for (x in c(infections, exits)) {
    if (any(is_case[x$to]) && any(vapply(x$shares, varies, NA))) {
      abort(c(
        "A threshold cannot take the shares of
         {describe(transition_name(x, bound$states))}, which differ by person.",
        i = "Use {.fn reproduction_number}."
      ))
    }
  }
  rates <- lapply(c(infections, exits), `[[`, "rate")
  personal <- any(vapply(rates, varies, NA))
  list(
    layer = c(layer, 1)[[1]],
    ratio = if (personal) vertex_ratio(infections, exits) else 1
  )
}

vertex_ratio <- function(infections, exits) {
  if (length(infections) == 0) {
    return(1)
  }
  infectious <- infections[[1]]$by
  from <- vapply(exits, `[[`, 0L, "from")
  if (length(infections) > 1 || length(infectious) > 1 || anyDuplicated(from)) {
    abort_no_single_ratio()
  }
  exit <- exits[match(infectious, from)][[1]]
  infections[[1]]$rate / mean_rate(exit$delay %||% exit$rate %||% 0)
}

abort_no_single_ratio <- function() {
  abort(c(
    "{.arg model} has no single ratio of infection to recovery to set a
     threshold on.",
    i = "It must spread on one layer. With rates per vertex, it must be
         continuous, with one way to be infected and one out of each stage.",
    i = "Leave {.arg model} out for the threshold of a layer alone."
  ))
}

second_threshold <- function(layers, rates, threads) {
  ratio <- rates$infection / rates$recovery
  relative_ratio(ratio)
  if (length(ratio) > 0 && all(ratio == 0)) {
    abort("{.arg infection} must be above 0: the second threshold keeps the
           other rates in proportion to it.")
  }
  system <- sais_system(layers, any(rates$informing > 0), threads)
  growth <- sais_growth(system, lapply(rates, `[`, system$vertices))
  if (isTRUE(growth$inexact)) {
    warn("The second threshold converged slowly, and may be inexact.")
  }
  if (growth$value == 0) Inf else mean(ratio) / growth$value
}
