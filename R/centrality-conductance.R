#' Effective conductance centrality
#'
#' Treats the network as an electrical circuit, with strengths as conductances,
#' and scores a vertex by how easily current passes from it to each other
#' vertex. Every walk counts, not just the shortest.
#'
#' With \eqn{R(a, b)} the effective resistance, `"sum"` gives
#' \eqn{\sum_b 1 / R(a, b)} and `"current_flow"` gives \eqn{1 / \sum_b R(a, b)},
#' which is also called current-flow closeness or information centrality. Both
#' sum over the vertices that \eqn{a} can reach, and give 0 if there are none.
#' So `"sum"` can be compared between components, whereas `"current_flow"`
#' favours small ones. Scores are accurate to ten significant digits, even when
#' strengths span many orders of magnitude.
#'
#' `"betweenness"` is current-flow betweenness: the current that passes through
#' a vertex when one unit flows between two others, summed over all such pairs.
#' On a tree it is ordinary betweenness. The graph must be undirected. Its time
#' grows with the vertices times the edges, and it loses a digit for each order
#' of magnitude that the strengths span.
#'
#' An undirected component takes one sparse factorisation. Its size depends on
#' how tightly knit the network is: little more than the network itself for a
#' power grid, and a good part of an \eqn{n \times n}{n by n} matrix for a
#' random graph.
#'
#' On a directed graph, \eqn{1 / R(a, b)} is the modulus of the walks from
#' \eqn{a} to \eqn{b}. Each pair is then a problem of its own, so beyond several
#' hundred vertices prefer [shell_centrality()], or `mode = "all"`.
#'
#' @section Large networks:
#' With `tol`, resistances may be estimated from the potentials that random
#' currents set up, which needs no factor. Currents are added until the standard
#' error of every score is at most `tol` times the score. So at `tol = 0.01`, at
#' least 19 scores in 20 are expected to be within 2% of the truth.
#'
#' This is quicker on large, well-mixed networks with ties of similar strength.
#' There, time grows as `1 / tol^2`, and with the number of ties for
#' `"current_flow"` or the square of the number of vertices for `"sum"`. A
#' component is still scored exactly if that is less work, if it is directed, or
#' if its strengths span more than twelve orders of magnitude. `"betweenness"`
#' is always exact.
#'
#' @section Departures from the printed results:
#' Shakeri et al. define the measure as `"sum"` in their equation 1, but their
#' Table III lists `"current_flow"`. Patient 16 of [aids_network()] scores
#' 20.658 on the first and 0.0104 on the second.
#'
#' @inheritParams firebreak-arguments
#' @param type Add up conductances (`"sum"`), resistances (`"current_flow"`) or
#'   currents (`"betweenness"`); see [conductance_centrality()].
#' @param tol The standard error to allow in each score, as a share of it, up to
#'   0.1. With 0, scores are exact.
#' @return A data frame with `vertex`, `name` and `score`. If `tol` is above 0,
#'   `se` is a bound on the standard error, and 0 for an exact score.
#' @references
#' Shakeri, Moradijamei, Poggi-Corradini, Albin and Scoglio. Egocentric
#' effective conductance centrality and general degree. Equations 1 and 4.
#'
#' Spielman and Srivastava (2011). Graph sparsification by effective
#' resistances.
#' @family centralities
#' @export
#' @examples
#' scores <- conductance_centrality(aids_network())
#' head(scores[order(-scores$score), ])
#'
#' crowd <- sample_connected(2000, 20000, seed = 1)
#' head(conductance_centrality(crowd, tol = 0.02, seed = 1))
conductance_centrality <- function(graph,
                                   type = c(
                                     "sum", "current_flow", "betweenness"
                                   ),
                                   weights = NULL, mode = c("out", "in", "all"),
                                   threads = NULL, tol = 0, seed = NULL) {
  network <- as_circuit(graph, weights, mode)
  type <- check_conductance_type(type)
  if (type == "betweenness") check_current_betweenness(network)
  tol <- check_number(tol, min = 0, max = 0.1)
  # An exact score leaves R's generator alone.
  seed <- as_seed(seed %||% if (tol == 0) 0)
  found <- native(
    ffi_conductance_centrality,
    network = network, type = match(type, conductance_types) - 1, tol = tol,
    seed = seed, threads = threads
  )
  scores <- vertex_frame(network, score = found$score)
  if (tol > 0) scores$se <- found$se
  scores
}

# In the order of fb_conductance_type.
conductance_types <- c("sum", "current_flow", "betweenness")

# Scripts may pass `c("sum", "current_flow")`, which is taken as the default.
check_conductance_type <- function(type) {
  if (identical(type, conductance_types[1:2])) type <- "sum"
  check_choice(type, conductance_types)
}

check_current_betweenness <- function(network) {
  if (network$directed) {
    abort(c(
      "Current-flow betweenness needs an undirected {.arg graph}.",
      i = "Use {.code mode = \"all\"}, or {.fn modulus_betweenness}."
    ))
  }
  weight <- network$weight[network$weight > 0]
  if (max(weight, 0) > 1e10 * min(weight, Inf)) {
    warn("{.arg weights} span more than ten orders of magnitude, so current-flow
          betweenness may be inexact.")
  }
}

# A network whose resistances, and ratios of strengths, all fit in a double.
as_circuit <- function(graph, weights, mode) {
  network <- as_network(graph, weights, mode)
  weight <- network$weight
  faint <- which(weight > 0 & weight < max(weight, 1) * 1e-290)
  if (length(faint) > 0) {
    abort(c(
      "{.arg weights} must be at least 1e-290, and at least that share of the
       strongest, but {describe_edge(network, edge)} has
       {describe(weight[[edge]])}.",
      i = "Rescale them, or use 0 for no tie."
    ), edge = faint[[1]])
  }
  network
}
