test_that("the karate club has its known moduli", {
  between <- modulus(karate(), family_between(1, 34))
  expect_named(between, c("modulus", "lower", "upper"))
  expect_equal(round(between$modulus, 6), 3.940075)
  via <- modulus(karate(), family_via(17, 1, 27))
  expect_equal(round(via$modulus, 6), 0.608089)
})

test_that("every family agrees with a quadratic program over all its walks", {
  skip_if_not_installed("quadprog")
  withr::local_seed(1)
  for (i in 1:24) {
    directed <- i %% 2 == 0
    graph <- messy_graph(6, if (directed) 15 else 10, directed, i %% 3 > 0)
    for (case in literal_families(graph)) {
      exact <- literal_modulus(graph, case$walks)
      expect_bounds(modulus(graph, case$family), exact$modulus, slack = 1e-9)
      density <- extremal_density(graph, case$family, tol = 1e-9)$density
      expect_lt(max(abs(density - exact$density)), 1e-6)
    }
  }
})

test_that("for any p, the density and the usage prove the bounds", {
  withr::local_seed(2)
  for (i in 1:6) {
    graph <- messy_graph(6, 12, directed = i %% 2 == 0, weighted = TRUE)
    strength <- literal_strengths(graph)
    for (case in literal_families(graph)) {
      if (length(case$walks) == 0) next
      usage <- literal_usage(graph, case$walks)
      for (p in c(1, 1.1, 1.5, 4, 40)) {
        edges <- extremal_density(graph, case$family, p)
        energy <- sum(strength * edges$density^p)
        congestion <- ifelse(strength > 0, edges$usage / strength, 0)
        worst <- max(congestion)
        spread <- sum(strength * (congestion / worst)^(p / (p - 1)))
        expect_gt(min(usage %*% edges$density), 1 - 1e-12)
        expect_lt(abs(energy * worst^p * spread^(p - 1) - 1), 1e-6)
      }
    }
  }
})

test_that("complete graphs follow their closed forms", {
  for (n in c(3, 7, 16)) {
    graph <- igraph::make_full_graph(n)
    for (p in c(1, 1.01, 1.2, 1.5, 2, 3, 10, 100)) {
      check <- function(family, exact) {
        expect_bounds(modulus(graph, family, p), exact)
      }
      check(family_between(1, 2), 1 + 2 * (n - 2) / 2^p)
      check(family_loops(), choose(n, 2) / 3^p)
      check(family_spanning_trees(), choose(n, 2) / (n - 1)^p)
    }
    expect_equal(modulus(graph, family_loops(), Inf)$modulus, 1 / 3)
  }
})

test_that("p = 1 is the minimum cut, and p = Inf one over the distance", {
  withr::local_seed(3)
  for (i in 1:20) {
    graph <- messy_graph(60, 240, directed = i %% 2 == 0, weighted = TRUE)
    cut <- igraph::max_flow(graph, 1, 2, literal_strengths(graph))$value
    expect_bounds(modulus(graph, family_between(1, 2), 1), cut, slack = 1e-12)
    hops <- literal_hops(literal_adjacency(graph))[1, 2]
    expect_bounds(modulus(graph, family_between(1, 2), Inf), 1 / hops, tol = 0)
  }
})

test_that("the series and parallel rules hold", {
  withr::local_seed(4)
  for (p in c(1, 1.02, 1.5, 2, 3, 25)) {
    pair <- replicate(2, simplify = FALSE, {
      with_strengths(igraph::make_lattice(c(4, 3)), stats::rexp(17))
    })
    solve <- function(graph, to) {
      modulus(graph, family_between(1, to), p, tol = 1e-8)
    }
    parts <- vapply(pair, function(graph) solve(graph, 12)$modulus, 1)
    join <- function(ids) {
      ends <- t(igraph::as_edgelist(pair[[1]]))
      graph_of(c(ends, ids[ends]), weight = sapply(pair, literal_strengths))
    }
    weakest <- min(parts)
    series <- weakest * sum((parts / weakest)^(-1 / (p - 1)))^(1 - p)
    expect_bounds(solve(join(12:23), 23), series, slack = 1e-8)
    expect_bounds(solve(join(c(1, 13:22, 12)), 12), sum(parts), slack = 1e-8)
  }
})

test_that("modulus grows with the family and the strengths, and falls with p", {
  withr::local_seed(5)
  for (i in 1:10) {
    graph <- messy_graph(20, 60, directed = i %% 2 == 0, weighted = TRUE)
    p <- sample(c(1, 1.5, 2, 3), 1)
    expect_within <- function(small, large, other_p = p, other = graph) {
      expect_lte(
        modulus(graph, small, p)$lower, modulus(other, large, other_p)$upper
      )
    }
    expect_within(family_between(1, 2), family_between(c(1, 3), 2))
    expect_within(family_via(1, 3, 2), family_between(1, 2))
    expect_within(family_via(1, 3, 2), family_betweenness(c(1, 2, 4), 3))
    expect_within(family_loops(through = 1), family_loops())
    expect_within(family_loops(max_length = 4), family_loops(max_length = 5))
    expect_within(family_loops(), family_loops(), other_p = (1 + p) / 2)
    extra <- stats::runif(60)
    stronger <- with_strengths(graph, literal_strengths(graph) + extra)
    expect_within(family_via(1, 3, 2), family_via(1, 3, 2), other = stronger)
  }
})

test_that("strengths may span twelve orders of magnitude", {
  strength <- 10^seq(-6, 6)
  ring <- graph_of(rbind(1:13, c(2:13, 1)), weight = strength)
  expect_bounds(modulus(ring, family_loops()), 1 / sum(1 / strength))
  expect_bounds(
    modulus(ring, family_between(1, 7)),
    1 / sum(1 / strength[1:6]) + 1 / sum(1 / strength[7:13])
  )

  withr::local_seed(6)
  strength <- 10^stats::runif(78, -6, 6)
  families <- list(
    family_between(1, 34), family_via(17, 1:2, 27), family_loops(),
    family_betweenness(c(5, 24, 33), 3), family_spanning_trees()
  )
  for (family in families) {
    for (p in c(1, 1.5, 2, 5)) {
      result <- modulus(karate(), family, p, weights = strength)
      scaled <- modulus(karate(), family, p, weights = 1e-23 * strength)
      expect_bounds(result, 1e23 * scaled$modulus, slack = 1e-6)
    }
  }
})

test_that("a long lattice has the conductance of its Laplacian", {
  graph <- igraph::make_lattice(c(40, 10))
  adjacency <- literal_adjacency(graph)
  grounded <- (diag(rowSums(adjacency)) - adjacency)[-400, -400]
  potential <- c(solve(grounded, c(1, numeric(398))), 0)
  expect_bounds(
    modulus(graph, family_between(1, 400)), 1 / potential[[1]],
    slack = 1e-11
  )
  ends <- igraph::as_edgelist(graph)
  current <- abs(potential[ends[, 1]] - potential[ends[, 2]])
  edges <- extremal_density(graph, family_between(1, 400))
  expect_equal(edges$usage, current)
  expect_equal(edges$density, current / potential[[1]])
})

test_that("a via walk pays for an edge each time that it crosses", {
  star <- graph_of(c(1, 2, 1, 3, 1, 4))
  edges <- extremal_density(star, family_via(2, 3, 4))
  expect_named(edges, c("edge", "from", "to", "density", "usage"))
  expect_equal(edges$usage, c(1, 2, 1))
  expect_equal(edges$density, c(1, 2, 1) / 6)
  expect_bounds(modulus(star, family_via(2, 2, 4)), 1 / 2)
})

test_that("an edge on no member has no density", {
  pendant <- which(igraph::as_edgelist(karate())[, 2] == 12)
  for (family in list(family_loops(), family_via(17, 2:3, 27))) {
    for (p in c(1, 1.5, 2, 3, 40)) {
      edges <- extremal_density(karate(), family, p)
      expect_identical(edges$density[[pendant]], 0)
    }
  }
})

test_that("an empty family has modulus 0", {
  apart <- graph_of(c(1, 2, 3, 4), n = 5)
  families <- list(
    family_between(1, 3), family_via(1, 5, 2), family_betweenness(1:2, 2),
    family_loops(), family_loops(through = 5), family_loops(through_edge = 1),
    family_spanning_trees()
  )
  for (family in families) {
    for (p in c(1, 2, Inf)) expect_bounds(modulus(apart, family, p), 0)
    edges <- extremal_density(apart, family)
    expect_equal(c(edges$density, edges$usage), numeric(4))
    expect_equal(dim(important_walks(apart, family)), c(0, 4))
  }
  for (n in 0:2) {
    for (family in list(family_loops(), family_spanning_trees())) {
      edgeless <- igraph::make_empty_graph(n, directed = FALSE)
      expect_bounds(modulus(edgeless, family), 0)
      expect_equal(nrow(extremal_density(edgeless, family)), 0)
    }
  }
})

test_that("mode sets the direction", {
  path <- graph_of(c(1, 2, 2, 3), directed = TRUE)
  expect_bounds(modulus(path, family_between(3, 1)), 0)
  expect_bounds(modulus(path, family_between(3, 1), mode = "in"), 1 / 2)
  expect_bounds(modulus(path, family_spanning_trees(), mode = "all"), 1 / 2)
  edges <- extremal_density(path, family_between(3, 2), mode = "in")
  expect_equal(edges$from, c("1", "2"))
  expect_equal(edges$density, c(0, 1))
})

test_that("results depend on neither threads nor the order of the edges", {
  withr::local_seed(7)
  for (directed in c(FALSE, TRUE)) {
    graph <- messy_graph(200, 600, directed, weighted = TRUE)
    one <- extremal_density(graph, family_loops(), tol = 1e-3, threads = 1)
    order <- sample.int(600)
    shuffled <- graph_of(
      t(igraph::as_edgelist(graph)[order, ]), 200, directed,
      literal_strengths(graph)[order]
    )
    two <- extremal_density(shuffled, family_loops(), tol = 1e-3, threads = 2)
    expect_identical(two$density, one$density[order])
  }
})

test_that("missing the tolerance is a warning that gives the gap", {
  expect_warning(
    result <- modulus(karate(), family_loops(), tol = 1e-17),
    "gap\\s+is\\s+[0-9.]+e-1",
    class = "firebreak_warning"
  )
  expect_bounds(result, result$modulus, tol = 1e-10)
})

test_that("a modulus too small for a double still has a true upper bound", {
  result <- modulus(karate(), family_loops(), p = 2000)
  expect_equal(result$lower, 0)
  expect_gt(result$upper, 0)
})

test_that("a failed allocation is an error, and leaves the next call right", {
  withr::defer(the$fail_allocation <- NULL)
  graph <- igraph::make_full_graph(5)
  for (family in list(family_via(1, 2, 3), family_loops(through = 1))) {
    expected <- modulus(graph, family, 3, tol = 0.01)
    for (nth in seq(1, 1000, by = 7)) {
      the$fail_allocation <- nth
      result <- tryCatch(
        modulus(graph, family, 3, tol = 0.01),
        firebreak_error = function(error) NULL
      )
      if (!is.null(result)) break
    }
    the$fail_allocation <- NULL
    expect_identical(result, expected)
  }
})

test_that("bad arguments are refused", {
  loops <- family_loops()
  expect_refusal(modulus(karate(), "loops"), "`family` must come from")
  expect_refusal(modulus(karate(), loops, p = 0.5), "`p` .* no less than 1")
  expect_refusal(modulus(karate(), loops, p = NA), "`p` must be")
  expect_refusal(modulus(karate(), loops, tol = 0), "`tol` .* above 0")
})
