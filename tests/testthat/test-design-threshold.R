test_that("the first threshold is one over the spectral radius", {
  expected <- data.frame(first = 1 / 6.725697727631729, second = NA_real_)
  expect_equal(epidemic_threshold(karate()), expected)
  expect_equal(epidemic_threshold(karate(), model_seir(1, 2, 3)), expected)
  expect_equal(epidemic_threshold(karate(), model_sis(0, 1)), expected)
  expect_equal(
    epidemic_threshold(karate(), weights = rep(2, 78))$first, expected$first / 2
  )
  for (n in c(0, 3)) {
    none <- igraph::make_empty_graph(n)
    found <- epidemic_threshold(multilayer(none, none), scaled_sais(1, 1, 1))
    expect_equal(found, data.frame(first = Inf, second = Inf))
  }
})

test_that("uniform alerting raises the threshold by the printed factor", {
  for (graph in list(karate(), igraph::make_star(9, "undirected"))) {
    found <- epidemic_threshold(graph, scaled_sais(0.7, 10))
    expect_equal(found$second * literal_radius(graph), 2.538462,
                 tolerance = 1e-6)
  }
  expect_identical(
    epidemic_threshold(karate(), model_sais(1, 1, 0, 1))$second, Inf
  )
})

test_that("rates per vertex give a threshold on the mean ratio", {
  skip_if_not_installed("deSolve")
  withr::local_seed(1)
  infection <- stats::runif(34)
  recovery <- stats::runif(34, 0.5, 2)
  first <- epidemic_threshold(karate(), model_sis(infection, recovery))$first
  critical <- infection * first / mean(infection / recovery)
  expect_lt(late_cases(karate(), model_sis(0.99 * critical, recovery)), 1e-8)
  expect_gt(late_cases(karate(), model_sis(1.01 * critical, recovery)), 0.01)
})

test_that("the mean field changes its fate at the second threshold", {
  skip_if_not_installed("deSolve")
  withr::local_seed(2)
  layers <- multilayer(karate(), messy_graph(34, 60, directed = TRUE))
  kappa <- stats::runif(34, 0, 3)
  mu <- stats::runif(34, 0, 5)
  found <- epidemic_threshold(layers, scaled_sais(1, kappa, mu))
  expect_lt(found$first, found$second)
  below <- scaled_sais(0.98 * found$second, kappa, mu)
  above <- scaled_sais(1.02 * found$second, kappa, mu)
  expect_lt(late_cases(layers, below), 1e-6)
  expect_gt(late_cases(layers, above), 0.1)
})

test_that("models without one ratio, or without recovery, are refused", {
  layers <- path_and_star()
  rivals <- model_competing(1:2, 1:2)
  expect_refusal(epidemic_threshold(layers, rivals), "no single ratio")
  expect_refusal(epidemic_threshold(karate(), model_sis(1:34, 0)), "`recovery`")
  expect_refusal(epidemic_threshold(karate(), "sis"), "`model`")
  expect_refusal(epidemic_threshold(karate(), scaled_sais(1, 1, 1)), "layer 2")
  expect_refusal(epidemic_threshold(layers, scaled_sais(0, 1)), "`infection`")
})
