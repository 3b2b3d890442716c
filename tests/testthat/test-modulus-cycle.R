# The least, over edges, of the edge and a shortest path back that keeps off it.
literal_girth <- function(ends, lengths, n, directed) {
  direct <- matrix(Inf, n, n)
  for (e in order(-lengths)) direct[ends[e, , drop = FALSE]] <- lengths[[e]]
  if (!directed) direct <- pmin(direct, t(direct))
  diag(direct) <- Inf
  arcs <- which(direct < Inf, arr.ind = TRUE)
  best <- Inf
  for (i in which(directed | arcs[, 1] < arcs[, 2])) {
    rest <- direct
    if (!directed) rest[arcs[i, 2], arcs[i, 1]] <- Inf
    back <- replace(rep(Inf, n), arcs[i, 2], 0)
    open <- rep(TRUE, n)
    while (open[[arcs[i, 1]]]) {
      v <- which(open)[[which.min(back[open])]]
      open[[v]] <- FALSE
      back <- pmin.int(back, back[[v]] + rest[v, ])
    }
    best <- min(best, direct[arcs[i, , drop = FALSE]] + back[[arcs[i, 1]]])
  }
  best
}

is_simple_cycle <- function(cycle, ends, lengths, directed) {
  from <- as.integer(cycle$from)
  to <- as.integer(cycle$to)
  own <- ends[cycle$edge, , drop = FALSE]
  forwards <- own[, 1] == from & own[, 2] == to
  backwards <- own[, 2] == from & own[, 1] == to & !directed
  all(
    length(from) >= 3 - directed, !anyDuplicated(from), forwards | backwards,
    to == c(from[-1], from[[1]]), cycle$length == lengths[cycle$edge]
  )
}

test_that("thousands of small graphs agree with brute force", {
  withr::local_seed(1)
  right <- vapply(1:3000, function(i) {
    directed <- i %% 3 == 0
    n <- sample(3:12, 1)
    m <- sample(2 * n, 1)
    ends <- matrix(sample.int(n, 2 * m, replace = TRUE), m)
    lengths <- switch(i %% 4 + 1,
      NULL,
      stats::rexp(m),
      sample(0:3, m, replace = TRUE),
      10^stats::runif(m, -6, 6)
    )
    cycle <- shortest_cycle(graph_of(t(ends), n, directed), lengths)
    if (is.null(lengths)) lengths <- rep(1, m)
    girth <- literal_girth(ends, lengths, n, directed)
    if (girth == Inf) {
      return(nrow(cycle) == 0)
    }
    is_simple_cycle(cycle, ends, lengths, directed) &&
      abs(sum(cycle$length) - girth) <= 1e-12 * girth
  }, TRUE)
  expect_equal(which(!right), integer())
})

test_that("sparse graphs with long cycles agree too", {
  withr::local_seed(2)
  for (i in 1:30) {
    ring <- rbind(1:60, c(2:60, 1))
    ends <- t(cbind(ring, matrix(sample.int(60, 12), 2)))
    lengths <- stats::rexp(66)^2
    graph <- graph_of(t(ends))
    expect_equal(
      sum(shortest_cycle(graph, lengths)$length),
      literal_girth(ends, lengths, 60, FALSE)
    )
    expect_equal(nrow(shortest_cycle(graph)), igraph::girth(graph)$girth)
  }
  expect_equal(nrow(shortest_cycle(igraph::make_ring(40000))), 40000)
})

test_that("a forest has no rows, and strengths play no part", {
  for (graph in list(igraph::make_empty_graph(0), igraph::make_tree(9))) {
    expect_identical(
      shortest_cycle(graph),
      data.frame(
        edge = integer(), from = character(), to = character(),
        length = numeric()
      )
    )
  }
  table <- data.frame(
    from = c("a", NA, "b", "c"), to = c("b", NA, "c", "a"),
    weight = c(0, NA, 1, 2)
  )
  expect_equal(shortest_cycle(table)$length, c(1, 1, 1))
  expect_setequal(shortest_cycle(table, table$weight)$length, 0:2)
})

test_that("bad lengths are refused", {
  ring <- igraph::make_ring(3)
  expect_refusal(shortest_cycle(ring, 1:2), "each of the 3 edges")
  expect_refusal(shortest_cycle(ring, c("1", "2", "3")), "one number")
  expect_refusal(shortest_cycle(ring, c(1, -1, 1)), "edge 2 .* has -1")
  expect_refusal(shortest_cycle(ring, c(1, 1, NA)), "edge 3 .* has NA")
  expect_refusal(shortest_cycle(ring, rep(1e308, 3)), "too large")
})

test_that("stopping at an early triangle gives a true shortest cycle", {
  withr::local_seed(1)
  late_triangle <- igraph::add_edges(igraph::make_lattice(c(40, 40)), c(1, 42))
  graphs <- list(
    igraph::sample_gnm(300, 9000), igraph::sample_gnm(300, 9000, TRUE),
    late_triangle
  )
  for (graph in graphs) {
    cycle <- shortest_cycle(graph)
    expect_equal(nrow(cycle), if (igraph::is_directed(graph)) 2 else 3)
    ends <- igraph::ends(graph, cycle$edge)
    expect_equal(rowSums(ends), as.numeric(cycle$from) + as.numeric(cycle$to))
    expect_setequal(as.numeric(cycle$from), as.vector(ends))
  }
})
