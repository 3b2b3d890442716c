test_that("the path and the star give the known values", {
  skip_if_not_installed("Rcsdp")
  layers <- path_and_star()
  expect_equal(interlayer_threshold(layers)$budget, 1.342018, tolerance = 1e-6)
  connectivity <- function(weights) interlayer_connectivity(layers, weights)
  best <- lapply(c(1, 3, 10), interlayer_weights, graph = layers)
  expect_named(best[[1]], c("vertex", "name", "weight"))
  expect_identical(best[[1]]$weight, rep(1 / 6, 6))
  expect_equal(round(sapply(best, connectivity), 6),
               c(0.333333, 0.649813, 0.759472))
  expect_equal(round(sapply(c(1, 3, 10) / 6, connectivity), 6),
               c(0.333333, 0.572701, 0.721747))
})

test_that("thresholds and connectivity follow their definitions", {
  skip_if_not_installed("RSpectra")
  withr::local_seed(1)
  for (n in c(2, 12, 160)) {
    first <- hub_graph(n, 2)
    igraph::E(first)$weight <- stats::rexp(igraph::ecount(first))
    layers <- multilayer(first, hub_graph(n, 1))
    laplacians <- lapply(layers, literal_laplacian)
    inverses <- lapply(laplacians, function(x) solve(x + 1 / n) - 1 / n)
    per_vertex <- 1 / eigen(inverses[[1]] + inverses[[2]])$values[[1]]
    expect_equal(interlayer_threshold(layers), data.frame(
      budget = n * per_vertex, connectivity = 2 * per_vertex,
      upper_bound = second_smallest(laplacians[[1]] + laplacians[[2]]) / 2
    ))
    weights <- stats::rexp(n) * (seq_len(n) %% 2)
    expect_equal(
      interlayer_connectivity(layers, weights),
      literal_connectivity(layers, weights)
    )
  }
})

test_that("disconnected layers get the right answer or an error", {
  skip_if_not_installed("Rcsdp")
  halves <- graph_of(c(1, 2, 3, 4))
  joined <- multilayer(halves, graph_of(c(2, 3, 4, 1)))
  expect_equal(
    interlayer_threshold(joined),
    data.frame(budget = 0, connectivity = 0, upper_bound = 1)
  )
  expect_equal(interlayer_weights(joined, 4)$weight, rep(1, 4),
               tolerance = 1e-3)
  expect_identical(interlayer_weights(joined, 0)$weight, numeric(4))
  apart <- multilayer(halves, halves)
  expect_identical(interlayer_connectivity(apart, 1), 0)
  expect_identical(interlayer_connectivity(path_and_star(), 0), 0)
  expect_refusal(interlayer_weights(apart, 1), "disconnected")
})

test_that("bad input is refused", {
  layers <- path_and_star()
  expect_refusal(interlayer_threshold(karate()), "two layers, not 1")
  arrows <- multilayer(layers[[1]], igraph::make_star(6))
  expect_refusal(interlayer_threshold(arrows), "layer 2 of `graph` is directed")
  expect_refusal(interlayer_weights(layers, -1), "`budget`")
  expect_refusal(interlayer_connectivity(layers, 1:2), "each of the 6")
  expect_refusal(interlayer_connectivity(layers, -1:4), "`weights`.*not -1")
  ring <- igraph::make_ring(2001)
  expect_refusal(interlayer_weights(multilayer(ring, ring), 1e5), "most 2,000")
})
