#' Random connected graph
#'
#' A connected graph with exactly `n` vertices and `m` edges and no other
#' structure: the class that Benning (2022) calls RND.
#'
#' Pairs are drawn uniformly, without repeats. Each becomes an edge until only
#' enough edges remain to join up the components, and from then on only pairs
#' that join two components do. With well over \eqn{n \log(n) / 2} edges that
#' point is seldom reached, and the graph is one from [igraph::sample_gnm()].
#' With fewer, connected graphs are not all equally likely.
#'
#' @section Departures from the thesis:
#' Section 2.3 steps through the pairs by adding a constant, which is not
#' random, and its loop stops one edge after `m`.
#'
#' @inheritParams firebreak-arguments
#' @param n The number of vertices.
#' @param m The number of edges, from `n - 1` to `n * (n - 1) / 2`.
#' @return An undirected igraph object, with no self-loops or parallel edges.
#' @references
#' Benning (2022), section 2.3.
#' @family generators
#' @export
#' @examples
#' graph <- sample_connected(1000, 1200, seed = 1)
#' igraph::is_connected(graph)
sample_connected <- function(n, m, seed = NULL) {
  n <- check_count(n, min = 1)
  m <- check_number(m, min = n - 1, max = choose(n, 2), whole = TRUE)
  check_graph_size(n, m)
  drawn <- native(ffi_sample_connected, n = n, m = m, seed = as_seed(seed))
  generated_graph(n, drawn$ends)
}

#' Small-world graph
#'
#' The model of Watts and Strogatz, which Benning (2022) calls SWG. Vertices sit
#' on a ring, each joined to the next `density`, and a few edges are then
#' rewired into short cuts.
#'
#' A rewired edge keeps its first end and moves the other to a random vertex
#' that is not yet a neighbour. The graph thus has exactly `n * density` edges,
#' and no vertex has fewer than `density`.
#'
#' @inheritParams sample_connected
#' @param density The number of edges per vertex, which is half the mean degree:
#'   a whole number below `n / 2`.
#' @param rewire The chance that an edge is rewired.
#' @inherit sample_connected return
#' @references
#' Watts and Strogatz (1998). Collective dynamics of 'small-world' networks.
#'
#' Benning (2022), section 2.4.
#' @family generators
#' @export
#' @examples
#' graph <- sample_small_world(1000, density = 5, seed = 1)
#' igraph::transitivity(graph)
#' igraph::mean_distance(graph)
sample_small_world <- function(n, density, rewire = 0.0505, seed = NULL) {
  n <- check_count(n, min = 3)
  density <- check_count(density, min = 1, max = (n - 1) %/% 2)
  rewire <- check_number(rewire, min = 0, max = 1)
  check_graph_size(n, as.double(n) * density)
  drawn <- native(
    ffi_sample_small_world,
    n = n, density = density, rewire = rewire, seed = as_seed(seed)
  )
  generated_graph(n, drawn$ends)
}

#' Geometric graph with a chosen diameter
#'
#' Scatters points on a rectangle and joins some of those that are close: the
#' class that Benning (2022) calls GEO. The graph need not be connected.
#'
#' The rectangle is 1 by \eqn{\alpha}, and the radius \eqn{r} is its diagonal
#' divided by `diameter`. Two points within \eqn{r} of each other are joined
#' with probability \eqn{q = (2m / n + 1) \alpha / (n \pi r^2)}. The rectangle
#' is square if that keeps \eqn{q \le 1}, and otherwise just thin enough to. No
#' graph exists if it would have to be thinner than \eqn{r}; the error then
#' gives the largest diameter that `n` and `m` allow.
#'
#' The number of edges is only near `m`. The formula aims at `m + n / 2`, and
#' points near the sides have fewer neighbours. With 30 edges per vertex asked
#' of 10,000 vertices, there are 29.4 at diameter 32 and 27.2 at 128.
#'
#' @section Departures from the thesis:
#' Line 9 of the algorithm in section 2.5 has \eqn{q} wrong; the formula here is
#' that of its prose. The \eqn{\alpha} of GEO_128 is 0.031, printed as 0.31.
#'
#' @inheritParams sample_connected
#' @param m The number of edges to aim for.
#' @param diameter The number of radii from corner to corner. The diameter of
#'   the graph is usually somewhat more, since few hops span a whole radius.
#' @return An undirected igraph object, with no self-loops or parallel edges.
#'   The vertex attributes `x` and `y` are the points.
#' @references
#' Benning (2022), section 2.5.
#' @family generators
#' @export
#' @examples
#' graph <- sample_geometric(300, 1500, diameter = 12, seed = 1)
#' igraph::diameter(graph)
#' plot(graph, vertex.size = 2, vertex.label = NA)
sample_geometric <- function(n, m, diameter, seed = NULL) {
  n <- check_count(n, min = 1)
  m <- check_number(m, min = 0, max = choose(n, 2), whole = TRUE)
  diameter <- check_number(diameter, min = 2)
  plane <- geometric_plane(n, m, diameter)
  check_graph_size(n, m + n / 2)
  drawn <- native(
    ffi_sample_geometric,
    n = n, height = plane$height, radius = plane$radius, chance = plane$chance,
    seed = as_seed(seed)
  )
  generated_graph(n, drawn$ends, x = drawn$x, y = drawn$y)
}

# `crowding` is the thesis's z divided by the diameter squared, and also the
# least height that is no less than the radius.
geometric_plane <- function(n, m, diameter) {
  crowding <- (2 * m / n + 1) / (pi * n)
  largest <- sqrt(1 + 1 / crowding^2)
  if (diameter > largest) {
    abort(c(
      "No geometric graph with {n} vert{?ex/ices} and {format_count(m)} edges
       has a {.arg diameter} of {describe(diameter)}.",
      i = "It must be from 2 to {format_count(floor(largest))}. More vertices or
           fewer edges allow more."
    ))
  }
  z <- crowding * diameter^2
  height <- if (z <= 2) 1 else 2 / (z + sqrt(z^2 - 4))
  list(
    height = height,
    radius = sqrt(1 + height^2) / diameter,
    chance = min(z / 2, 1)
  )
}
