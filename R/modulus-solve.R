#' The modulus of a family of walks
#'
#' Modulus measures how rich a family is: many short walks that share few edges
#' give a large one. `extremal_density()` shows which edges make it so, and
#' `important_walks()` which walks.
#'
#' A density gives each edge a length \eqn{\rho \ge 0}, and is admissible if no
#' walk of the family is shorter than 1. The modulus is the least energy
#' \eqn{\sum w \rho^p} of an admissible density, where \eqn{w} is strength. A
#' small `p` looks at bottlenecks and a large one at lengths. For `p = Inf` the
#' energy is the largest \eqn{\rho}, whatever the strengths. An empty family has
#' modulus 0.
#'
#' @section Accuracy:
#' `upper` is the energy of the density that is returned, which is admissible.
#' `lower` follows by duality from the probabilities of the important walks.
#' The true modulus lies between them, rounding included. If they cannot be
#' brought within `tol` of each other, a warning gives the gap, and they still
#' hold.
#'
#' It is the energy that `tol` governs. An edge too weak to move it by that much
#' may have a density far from the extremal one. For `p = 1` and `p = Inf`
#' several densities can be extremal, and for any `p` several sets of walks can
#' be important; you get one of them.
#'
#' @section Size:
#' The proof of the lower bound keeps up to about one walk for each edge, so
#' time and memory grow with the edges times the length of a walk. Loops are
#' short and quick. Spanning trees are the slowest family; for thousands of
#' vertices, raise `tol`.
#'
#' @section Parallel edges:
#' Parallel edges have one density, and share their usage and their walks in
#' proportion to strength. Self-loops and edges of strength zero have neither.
#'
#' @inheritParams firebreak-arguments
#' @param family A family of walks, such as [family_between()].
#' @param p The exponent, from 1 to `Inf`.
#' @param tol How far apart the bounds may be, as a share of the modulus.
#' @return A data frame.
#' * `modulus()`: one row with `modulus`, `lower` and `upper`.
#' * `extremal_density()`: `edge`, `from`, `to`, `density` and `usage`, the
#'   expected number of times that a walk drawn from the important ones crosses
#'   the edge. For finite `p` above 1, usage is \eqn{w \rho^{p - 1}} over the
#'   modulus.
#' * `important_walks()`: a row for each step of each walk, the likeliest walk
#'   first, with `walk`, `probability`, `step` and `edge`. Two walks drawn with
#'   these probabilities overlap as little as possible, on average: by one over
#'   the 2-modulus, with each shared edge counting \eqn{1 / w}.
#' @references
#' Shakeri (2017), chapter 2 and section 5.1.
#' @family modulus
#' @export
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' leaders <- family_between(1, 34)
#' modulus(karate, leaders)
#' modulus(karate, leaders, p = 1)
#'
#' edges <- extremal_density(karate, leaders)
#' head(edges[order(-edges$usage), ])
#' head(important_walks(karate, leaders))
modulus <- function(graph, family, p = 2, tol = 1e-6, weights = NULL,
                    mode = c("out", "in", "all"), threads = NULL) {
  network <- as_network(graph, weights, mode)
  solved <- solve_modulus(network, family, p, tol, threads)
  new_frame(solved[c("modulus", "lower", "upper")])
}

#' @rdname modulus
#' @export
extremal_density <- function(graph, family, p = 2, tol = 1e-6, weights = NULL,
                             mode = c("out", "in", "all"), threads = NULL) {
  network <- as_network(graph, weights, mode)
  solved <- solve_modulus(network, family, p, tol, threads, polish = TRUE)
  edge_frame(
    network,
    density = ties_to_edges(solved$density, solved),
    usage = ties_to_edges(solved$usage, solved) * edge_shares(network, solved)
  )
}

#' @rdname modulus
#' @export
important_walks <- function(graph, family, tol = 1e-6, weights = NULL,
                            mode = c("out", "in", "all"), threads = NULL) {
  network <- as_network(graph, weights, mode)
  solved <- solve_modulus(
    network, family, 2, tol, threads,
    polish = TRUE, walks = TRUE
  )
  walk_frame(walks_on_edges(solved, edge_shares(network, solved)))
}

# The results are by tie, which is an edge once parallel ones are merged and
# self-loops dropped. `tie` gives each original edge's.
solve_modulus <- function(network, family, p, tol, threads, polish = FALSE,
                          walks = FALSE) {
  solved <- native(
    ffi_modulus,
    network = network, family = bind_family(family, network),
    p = check_number(p, min = 1, infinite = TRUE), tol = check_tol(tol),
    polish = polish, walks = walks, threads = threads
  )
  warn_modulus_gap(solved$gap, tol)
  solved
}

check_tol <- function(tol) {
  check_number(tol, above = 0, max = 0.5)
}

warn_modulus_gap <- function(gap, tol) {
  if (gap > tol) {
    warn(c(
      "The bounds on the modulus did not meet: their relative gap is
       {signif(gap, 3)}, above {.code tol = {tol}}.",
      i = "The result is good to within that gap. Raise {.arg tol} to accept
           it."
    ))
  }
}

ties_to_edges <- function(by_tie, solved) {
  by_edge <- by_tie[solved$tie]
  by_edge[is.na(solved$tie)] <- 0
  by_edge
}

# Each edge's part of the strength of its tie.
edge_shares <- function(network, solved) {
  share <- (network$weight %||% 1) / solved$strength[solved$tie]
  share[is.na(solved$tie)] <- 0
  share
}
