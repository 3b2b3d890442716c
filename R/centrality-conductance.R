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
#' An undirected component takes one sparse factorisation. Its size depends on
#' how tightly knit the network is: little more than the network itself for a
#' power grid, and a good part of an \eqn{n \times n}{n by n} matrix for a
#' random graph.
#'
#' On a directed graph, \eqn{1 / R(a, b)} is the modulus of the walks from
#' \eqn{a} to \eqn{b}. Each pair is then a problem of its own, so beyond several
#' hundred vertices prefer [shell_centrality()], or `mode = "all"`.
#'
#' @section Departures from the printed results:
#' Shakeri et al. define the measure as `"sum"` in their equation 1, but their
#' Table III lists `"current_flow"`. Patient 16 of [aids_network()] scores
#' 20.658 on the first and 0.0104 on the second.
#'
#' @inheritParams firebreak-arguments
#' @param type Add up conductances (`"sum"`) or resistances (`"current_flow"`).
#' @return A data frame with `vertex`, `name` and `score`.
#' @references
#' Shakeri, Moradijamei, Poggi-Corradini, Albin and Scoglio. Egocentric
#' effective conductance centrality and general degree. Equations 1 and 4.
#' @family centralities
#' @export
#' @examples
#' scores <- conductance_centrality(aids_network())
#' head(scores[order(-scores$score), ])
conductance_centrality <- function(graph, type = c("sum", "current_flow"),
                                   weights = NULL, mode = c("out", "in", "all"),
                                   threads = NULL) {
  network <- as_circuit(graph, weights, mode)
  type <- check_choice(type)
  score <- native(
    ffi_conductance_centrality,
    network = network, current_flow = type == "current_flow", threads = threads
  )
  vertex_frame(network, score = score)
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
