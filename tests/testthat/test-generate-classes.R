# How far apart each edge's ends are, with the vertices in order on a ring.
ring_spans <- function(graph) {
  gaps <- abs(igraph::as_edgelist(graph) %*% c(1, -1))
  pmin(gaps, igraph::vcount(graph) - gaps)
}

test_that("sample_connected() is simple and connected with exactly m edges", {
  for (n in c(1:6, 40, 300)) {
    most <- choose(n, 2)
    for (m in unique(pmax(n - 1, pmin(c(0, n, 2 * n, most - 1, most), most)))) {
      graph <- sample_connected(n, m, seed = n + m)
      expect_equal(c(igraph::vcount(graph), igraph::ecount(graph)), c(n, m))
      expect_true(igraph::is_simple(graph) && igraph::is_connected(graph))
    }
  }
})

test_that("sample_connected() favours no pair, sparse or dense", {
  for (m in c(7, 9, 20)) {
    times <- Reduce(`+`, lapply(1:600, function(seed) {
      literal_adjacency(sample_connected(8, m, seed = seed))
    }))
    expect_gt(stats::chisq.test(times[upper.tri(times)])$p.value, 0.001)
  }
})

test_that("sample_connected() has the degrees and triangles of chance", {
  graph <- sample_connected(10000, 100000, seed = 1)
  expect_equal(stats::var(igraph::degree(graph)), 20, tolerance = 0.05)
  expect_equal(igraph::transitivity(graph) / 0.002, 1, tolerance = 0.1)
  expect_lt(abs(igraph::assortativity_degree(graph)), 0.01)
  spans <- tabulate(ceiling(ring_spans(graph) / 250))
  expect_gt(stats::chisq.test(spans)$p.value, 0.001)
})

test_that("sample_small_world() is simple with n * density edges", {
  for (n in c(3, 4, 9, 10, 200)) {
    for (density in unique(c(1, (n - 1) %/% 2))) {
      for (rewire in c(0, 0.3, 1)) {
        graph <- sample_small_world(n, density, rewire, seed = n)
        expect_equal(igraph::ecount(graph), n * density)
        expect_true(igraph::is_simple(graph))
        expect_gte(min(igraph::degree(graph)), density)
      }
    }
  }
})

test_that("sample_small_world() rewires a ring lattice at the given rate", {
  lattice <- igraph::connect(igraph::make_ring(50), 3)
  expect_equal(
    literal_adjacency(sample_small_world(50, 3, 0, seed = 1)),
    literal_adjacency(lattice)
  )

  graph <- sample_small_world(10000, 10, seed = 1)
  spans <- ring_spans(graph)
  expect_equal(mean(spans > 10), 0.0505, tolerance = 0.05)
  expect_equal(mean(spans[spans > 10]), 2500, tolerance = 0.03)
  # The clustering of Barrat and Weigt (2000).
  expect_equal(
    igraph::transitivity(graph), 27 / 38 * (1 - 0.0505)^3,
    tolerance = 0.02
  )
})

test_that("sample_geometric() joins near points with the thesis's chance", {
  for (diameter in c(2, 3, 9, 20, 45)) {
    graph <- sample_geometric(1000, 10000, diameter, seed = diameter)
    z <- diameter^2 * 21000 / (1000^2 * pi)
    alpha <- if (z <= 2) 1 else (z - sqrt(z^2 - 4)) / 2
    radius <- sqrt(alpha^2 + 1) / diameter
    points <- cbind(igraph::V(graph)$x, igraph::V(graph)$y)
    expect_equal(apply(points, 2, max) / c(1, alpha), c(1, 1), tolerance = 0.01)

    apart <- as.matrix(stats::dist(points))
    expect_true(igraph::is_simple(graph))
    expect_lte(max(apart[igraph::as_edgelist(graph)]), radius)
    expect_equal(
      igraph::ecount(graph),
      sum(apart[upper.tri(apart)] <= radius) * 21 * alpha /
        (1000 * pi * radius^2),
      tolerance = if (z < 2) 0.04 else 1e-10
    )
  }
})

test_that("sample_geometric() has the thesis's densities and diameters", {
  for (case in list(c(32, 29.4), c(128, 27.2))) {
    graphs <- lapply(1:4, function(seed) {
      sample_geometric(10000, 300000, case[[1]], seed = seed)
    })
    density <- mean(vapply(graphs, igraph::ecount, 0)) / 10000
    expect_equal(density, case[[2]], tolerance = 0.005)
    diameter <- max(distance_layers(graphs[[1]])$distance)
    expect_gte(diameter, case[[1]])
    expect_lt(diameter, 1.25 * case[[1]])
  }
})

test_that("impossible parameters get the feasible range", {
  expect_refusal(sample_connected(10, 8), "`m`.* 9 and no more than 45, not 8")
  expect_refusal(sample_connected(10, 46), "no more than 45, not 46")
  expect_refusal(sample_connected(0, 0), "`n`")
  expect_refusal(sample_small_world(10, 5), "`density`.*no more than 4, not 5")
  expect_refusal(sample_small_world(10, 2, 1.5), "`rewire`")
  expect_refusal(sample_geometric(1000, 12000, 128), "from 2 to 125")
  expect_equal(igraph::vcount(sample_geometric(1000, 12000, 125, 1)), 1000)
  expect_refusal(sample_geometric(1000, 12000, 1), "`diameter`")
})
