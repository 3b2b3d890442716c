# For each vertex, its number of edges that leave its community.
outer_degree <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  community <- igraph::V(graph)$community
  crossing <- community[ends[, 1]] != community[ends[, 2]]
  tabulate(ends[crossing, ], igraph::vcount(graph))
}

achieved_mixing <- function(graph) {
  sum(outer_degree(graph)) / sum(igraph::degree(graph))
}

test_that("sample_modular() has equal modules and Poisson degrees", {
  graph <- sample_modular(20003, 8, degree = 10, mixing = 0.2, seed = 1)
  expect_true(igraph::is_simple(graph))
  expect_equal(tabulate(igraph::V(graph)$community), rep(2501:2500, c(3, 5)))
  outer <- outer_degree(graph)
  inner <- igraph::degree(graph) - outer
  expect_equal(mean(inner), 8, tolerance = 0.01)
  expect_equal(mean(outer), 2, tolerance = 0.02)
  expect_equal(stats::var(inner), 8, tolerance = 0.04)
  expect_equal(stats::var(outer), 2, tolerance = 0.04)
})

test_that("sample_modular() directs each edge at random", {
  graph <- sample_modular(5000, 8, 10, 0.2, directed = TRUE, seed = 1)
  ends <- igraph::as_edgelist(graph)
  expect_true(igraph::is_directed(graph))
  expect_equal(nrow(ends), 25000, tolerance = 0.02)
  expect_equal(mean(ends[, 1] < ends[, 2]), 0.5, tolerance = 0.02)
  expect_equal(igraph::reciprocity(graph), 0)
})

test_that("sample_modular() reaches its extremes", {
  edges <- function(...) igraph::ecount(sample_modular(..., seed = 1))
  expect_equal(edges(12, 3, degree = 3, mixing = 0), 18)
  expect_equal(edges(12, 3, degree = 8, mixing = 1), 48)
  expect_equal(edges(12, 3, degree = 11, mixing = 8 / 11), 66)
  expect_equal(edges(12, 12, degree = 11, mixing = 1), 66)
  expect_equal(edges(12, 1, degree = 11, mixing = 0), 66)
  expect_equal(edges(12, 3, degree = 0, mixing = 0.5), 0)
  expect_equal(edges(1, 1, degree = 0, mixing = 0), 0)
})

test_that("an impossible modular graph gets the feasible range", {
  expect_refusal(sample_modular(200, 8, 40, 0.2), "`degree`.*from 0 to 30,")
  expect_refusal(sample_modular(200, 1, 5, 0.2), "0 outside")
  expect_refusal(sample_modular(5, 6, 1, 0.2), "`modules`.*no more than 5")
})

test_that("sample_lfr() has the dissertation's degrees, sizes and mixing", {
  for (mixing in c(0, 0.1, 0.2, 0.3, 0.6, 1)) {
    for (seed in 1:5) {
      graph <- sample_lfr(400, 5, 10, mixing, c(20, 40), seed = seed)
      degree <- igraph::degree(graph)
      expect_true(igraph::is_simple(graph))
      expect_equal(mean(degree), 5, tolerance = 0.01)
      expect_equal(max(degree), 10)
      expect_true(all(tabulate(igraph::V(graph)$community) %in% 20:40))
      expect_lt(abs(achieved_mixing(graph) - mixing), 0.005)
      expect_lte(max(abs(outer_degree(graph) - mixing * degree)), 2)
    }
  }
})

test_that("sample_lfr() wires hubs that nearly fill their communities", {
  for (mixing in c(0.1, 0.3, 0.8)) {
    graph <- sample_lfr(1000, 20, 50, mixing, c(10, 50), seed = 1)
    expect_true(igraph::is_simple(graph))
    expect_equal(mean(igraph::degree(graph)), 20, tolerance = 0.01)
    expect_lt(abs(achieved_mixing(graph) - mixing), 0.01)
  }
})

test_that("sample_lfr() follows both power laws", {
  exponent_of <- function(x, values) {
    count <- tabulate(x, max(values))[values]
    fit <- stats::glm(count ~ log(values), family = stats::poisson())
    -stats::coef(fit)[[2]]
  }
  for (exponents in list(c(2, 1), c(3, 2))) {
    graph <- sample_lfr(
      60000, 6, 30, 0.3, c(15, 100), exponents[[1]], exponents[[2]],
      seed = 1
    )
    sizes <- tabulate(igraph::V(graph)$community)
    degrees <- igraph::degree(graph)
    expect_equal(exponent_of(degrees, 6:30), exponents[[1]], tolerance = 0.01)
    expect_lt(abs(exponent_of(sizes, 15:100) - exponents[[2]]), 0.15)
  }
})

test_that("sample_lfr() makes the benchmark of Girvan and Newman", {
  graph <- sample_lfr(128, 16, 16, 0.25, 32, seed = 1)
  expect_equal(igraph::V(graph)$community, rep(1:4, each = 32))
  expect_equal(igraph::degree(graph), rep(16, 128))
  expect_equal(outer_degree(graph), rep(4, 128))
})

test_that("sizes add up however narrow their range", {
  for (n in c(60:63, 80:84)) {
    graph <- sample_lfr(n, 4, 6, 0.2, c(20, 21), seed = n)
    expect_true(all(tabulate(igraph::V(graph)$community) %in% 20:21))
  }
})

test_that("an impossible LFR graph gets its reason", {
  expect_refusal(sample_lfr(400, 5, 60, 0.1, c(20, 40)), "needs 54 neighbours")
  expect_refusal(sample_lfr(50, 5, 10, 0.2, c(20, 22)), "to 16 or up to 25")
  expect_refusal(sample_lfr(400, 1.5, 10, 0.2, c(20, 40)), "from 1.89 to 10")
  expect_refusal(sample_lfr(400, 11, 10, 0.2, c(20, 40)), "`mean_degree`")
  expect_refusal(sample_lfr(400, 5, 10, 0.2, c(40, 20)), "smallest size")
  expect_refusal(sample_lfr(40, 5, 10, 0.2, c(30, 40)), "two communities")
  expect_refusal(
    sample_lfr(400, 30, 30, 0, c(5, 40), seed = 1), "too few communities"
  )
  expect_refusal(sample_lfr(40, 30, 30, 0.9, 20, seed = 1), "do not fit")
})
