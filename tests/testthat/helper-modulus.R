# Families by enumeration, and their modulus by a quadratic program. A walk is
# the ids of its edges.

# The ways along each edge of positive strength.
literal_steps <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  steps <- cbind(from = ends[, 1], to = ends[, 2], edge = seq_len(nrow(ends)))
  is_tie <- ends[, 1] != ends[, 2] & literal_strengths(graph) > 0
  steps <- steps[is_tie, , drop = FALSE]
  if (igraph::is_directed(graph)) {
    return(steps)
  }
  rbind(steps, steps[, c(2, 1, 3), drop = FALSE])
}

literal_strengths <- function(graph) {
  weight <- igraph::edge_attr(graph, "weight")
  if (is.null(weight)) rep(1, igraph::ecount(graph)) else weight
}

# The paths that repeat no vertex, except that one may end where it began.
literal_paths <- function(steps, from, to, seen = from) {
  paths <- list()
  for (i in which(steps[, 1] == from)) {
    there <- steps[i, 2]
    rests <- if (there == to) {
      list(NULL)
    } else if (!there %in% seen) {
      literal_paths(steps, there, to, c(seen, there))
    }
    paths <- c(paths, lapply(rests, function(rest) c(steps[[i, 3]], rest)))
  }
  paths
}

literal_between <- function(graph, from, to) {
  pairs <- expand.grid(from = from, to = to)
  steps <- literal_steps(graph)
  do.call(c, Map(literal_paths, list(steps), pairs$from, pairs$to))
}

literal_via <- function(graph, from, via, to) {
  do.call(c, lapply(via, function(stop) {
    there <- literal_between(graph, from, stop)
    on <- literal_between(graph, stop, to)
    pairs <- expand.grid(i = seq_along(there), j = seq_along(on))
    Map(c, there[pairs$i], on[pairs$j])
  }))
}

literal_anchored <- function(graph, anchors, via) {
  anchors <- setdiff(anchors, via)
  do.call(c, lapply(anchors, function(anchor) {
    literal_via(graph, anchor, via, setdiff(anchors, anchor))
  }))
}

literal_loops <- function(graph, through = seq_len(igraph::vcount(graph))) {
  steps <- literal_steps(graph)
  loops <- do.call(c, lapply(through, function(v) literal_paths(steps, v, v)))
  loops[lengths(loops) >= if (igraph::is_directed(graph)) 2 else 3]
}

literal_trees <- function(graph) {
  n <- igraph::vcount(graph)
  edges <- unique(literal_steps(graph)[, 3])
  if (length(edges) < n - 1) {
    return(list())
  }
  ends <- igraph::as_edgelist(graph, names = FALSE)
  incidence <- outer(ends[, 1], 2:n, `==`) - outer(ends[, 2], 2:n, `==`)
  sets <- utils::combn(length(edges), n - 1, function(i) edges[i], FALSE)
  Filter(function(set) abs(det(incidence[set, , drop = FALSE])) > 0.5, sets)
}

literal_usage <- function(graph, walks) {
  m <- igraph::ecount(graph)
  unique(matrix(vapply(walks, tabulate, integer(m), m), ncol = m, byrow = TRUE))
}

literal_modulus <- function(graph, walks) {
  usage <- literal_usage(graph, walks)
  if (nrow(usage) == 0) {
    return(list(modulus = 0, density = numeric(ncol(usage))))
  }
  strength <- literal_strengths(graph)
  strength[strength == 0] <- 1 # on no walk, so it does not matter
  # quadprog can cycle on tied constraints, so the ties are broken.
  least <- 1 - 1e-11 * sin(seq_len(nrow(usage)))^2
  solved <- quadprog::solve.QP(
    diag(2 * strength, ncol(usage)), numeric(ncol(usage)), t(usage), least
  )
  list(modulus = solved$value, density = solved$solution)
}

# Every kind of family on a graph of five or more vertices, with its members.
literal_families <- function(graph) {
  loops <- literal_loops(graph)
  ends <- igraph::as_edgelist(graph, names = FALSE)
  if (!igraph::is_directed(graph)) ends <- t(apply(ends, 1, sort))
  parallel <- which(ends[, 1] == ends[1, 1] & ends[, 2] == ends[1, 2])
  along <- Filter(function(loop) any(parallel %in% loop), loops)
  if (literal_strengths(graph)[[1]] == 0) along <- list()
  through <- literal_loops(graph, 1:2)
  short <- function(walks, most) walks[lengths(walks) <= most]
  cases <- list(
    list(family_between(1, 2), literal_between(graph, 1, 2)),
    list(family_between(1:2, 3:4), literal_between(graph, 1:2, 3:4)),
    list(family_via(1, 2, 3), literal_via(graph, 1, 2, 3)),
    list(family_via(1:2, 3, 4:5), literal_via(graph, 1:2, 3, 4:5)),
    list(family_via(1, 2:3, 4), literal_via(graph, 1, 2:3, 4)),
    list(family_betweenness(1:4, 4), literal_anchored(graph, 1:4, 4)),
    list(family_loops(), loops),
    list(family_loops(max_length = 3), short(loops, 3)),
    list(family_loops(max_length = 4), short(loops, 4)),
    list(family_loops(through = 1:2), through),
    list(family_loops(through = 1:2, max_length = 4), short(through, 4)),
    list(family_loops(through_edge = 1), along),
    list(family_loops(through_edge = 1, max_length = 3), short(along, 3)),
    if (!igraph::is_directed(graph)) {
      list(family_spanning_trees(), literal_trees(graph))
    }
  )
  lapply(cases[lengths(cases) > 0], stats::setNames, c("family", "walks"))
}

# The bounds hold the exact value, and are no further apart than `tol`.
expect_bounds <- function(result, exact, tol = 1e-6, slack = 1e-14) {
  expect_true(
    result$lower <= exact * (1 + slack) &&
      result$upper >= exact * (1 - slack) &&
      !is.unsorted(c(result$lower, result$modulus, result$upper)) &&
      result$upper <= result$lower * (1 + tol),
    label = sprintf(
      "%.12g in [%.12g, %.12g]", exact, result$lower, result$upper
    )
  )
}

with_strengths <- function(graph, strengths) {
  igraph::set_edge_attr(graph, "weight", value = strengths)
}
