# The conductance from `source` to the set `sinks`, by Kirchhoff's laws.
kirchhoff_conductance <- function(adjacency, source, sinks) {
  reached <- which(is.finite(literal_hops(adjacency)[source, ]))
  inner <- setdiff(reached, c(source, sinks))
  laplacian <- diag(rowSums(adjacency), nrow(adjacency)) - adjacency
  if (length(inner) == 0) {
    return(laplacian[source, source])
  }
  fed <- adjacency[inner, source]
  laplacian[source, source] - sum(fed * solve(laplacian[inner, inner], fed))
}

# The same by removing one vertex at a time, which is accurate at any scale.
star_mesh_conductance <- function(adjacency, source, sinks) {
  for (v in setdiff(seq_len(nrow(adjacency)), c(source, sinks))) {
    star <- adjacency[v, ]
    if (sum(star) > 0) adjacency <- adjacency + outer(star, star / sum(star))
    adjacency[v, ] <- adjacency[, v] <- diag(adjacency) <- 0
  }
  sum(adjacency[source, sinks])
}

# One row for each simple path from `source` until it meets `sinks`, with a 1
# for each arc that it uses.
paths_to_sinks <- function(arcs, source, sinks, visited = source) {
  leaving <- which(arcs[, 1] == source & !arcs[, 2] %in% visited)
  do.call(rbind, lapply(leaving, function(arc) {
    head <- arcs[arc, 2]
    paths <- if (head %in% sinks) {
      matrix(0, 1, nrow(arcs))
    } else {
      paths_to_sinks(arcs, head, sinks, c(visited, head))
    }
    if (!is.null(paths)) paths[, arc] <- 1
    paths
  }))
}

# The definition of modulus: a quadratic program over every path.
all_paths_conductance <- function(adjacency, source, sinks) {
  arcs <- which(adjacency > 0, arr.ind = TRUE)
  paths <- paths_to_sinks(arcs, source, sinks)
  quadprog::solve.QP(
    Dmat = diag(2 * adjacency[arcs], nrow(arcs)), dvec = numeric(nrow(arcs)),
    Amat = t(paths), bvec = rep(1, nrow(paths))
  )$value
}

# For digraphs with too many paths: the least energy of any potentials.
diode_conductance <- function(adjacency, source, sinks) {
  arcs <- which(adjacency > 0, arr.ind = TRUE)
  fixed <- replace(rep(NA, nrow(adjacency)), sinks, 0)
  fixed[source] <- 1
  drops <- function(free) {
    potential <- replace(fixed, is.na(fixed), free)
    pmax(potential[arcs[, 1]] - potential[arcs[, 2]], 0)
  }
  energy <- function(free) sum(adjacency[arcs] * drops(free)^2)
  gradient <- function(free) {
    current <- replace(adjacency, arcs, adjacency[arcs] * drops(free))
    2 * (rowSums(current) - colSums(current))[is.na(fixed)]
  }
  stats::optim(
    rep(0.5, sum(is.na(fixed))), energy, gradient,
    method = "L-BFGS-B", control = list(factr = 1, maxit = 1e4)
  )$value
}

# The modulus of each shell of one ego, by any of the above.
literal_shells <- function(adjacency, ego, order, conductance) {
  hops <- literal_hops(adjacency)[ego, ]
  shells <- seq_len(min(order, max(hops[is.finite(hops)])))
  vapply(shells, function(k) conductance(adjacency, ego, which(hops >= k)), 0)
}

# The conductance from each vertex to each one that it reaches.
literal_pair_conductances <- function(adjacency, conductance) {
  hops <- literal_hops(adjacency)
  lapply(seq_len(nrow(adjacency)), function(a) {
    reached <- which(hops[a, ] > 0 & is.finite(hops[a, ]))
    vapply(reached, function(b) conductance(adjacency, a, b), 0)
  })
}

# Strengths spread evenly over `orders` orders of magnitude.
with_wide_strengths <- function(graph, orders = 12) {
  exponent <- stats::runif(igraph::ecount(graph), -orders / 2, orders / 2)
  igraph::set_edge_attr(graph, "weight", value = 10^exponent)
}

# expect_equal() averages its errors, which hides those of small values.
expect_digits <- function(actual, expected, digits = 10) {
  expect_length(actual, length(expected))
  error <- ifelse(actual == expected, 0, abs(actual / expected - 1))
  expect_lt(max(error, 0), 10^-digits)
}
