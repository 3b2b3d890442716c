#' General degree
#'
#' Extends degree with a term for each further shell around a vertex. It is a
#' quick estimate of how well the vertex is connected to each shell, and needs
#' only the part of the network within `order` hops.
#'
#' The term for shell \eqn{i} keeps the edges that lie on a shortest path to
#' that shell. If those of step \eqn{k} have total strength \eqn{s_k}, the term
#' is \eqn{1 / \sum_{k \le i} 1 / s_k}. The first term is thus the degree, or
#' the strength on a weighted graph. Shells are counted in hops either way.
#'
#' @inheritParams firebreak-arguments
#' @param order The number of shells, or `Inf` for all that a vertex has.
#' @return A data frame with `vertex`, `name` and `score`.
#' @references
#' Shakeri, Moradijamei, Poggi-Corradini, Albin and Scoglio. Egocentric
#' effective conductance centrality and general degree. Equation 8.
#' @family centralities
#' @export
#' @examples
#' scores <- general_degree(aids_network(), order = Inf)
#' head(scores[order(-scores$score), ])
general_degree <- function(graph, order = 3, vertices = NULL, weights = NULL,
                           mode = c("out", "in", "all"), threads = NULL) {
  network <- as_network(graph, weights, mode)
  vertices <- as_vertices(vertices, network)
  score <- native(
    ffi_general_degree,
    network = network, order = check_hops(order), vertices = vertices,
    threads = threads
  )
  vertex_frame(network, score = score, vertices = vertices)
}
