test_that("rates follow the mean strength or the spectral radius", {
  star <- igraph::make_star(10, mode = "undirected")
  expect_equal(infection_rate(star, 3, 0.1), 0.3 / 1.8)
  expect_equal(infection_rate(star, 3, 0.1, "spectral"), 0.1)
  expect_equal(infection_rate(star, 3, 0.1, weights = rep(2, 9)), 0.3 / 3.6)
  expect_equal(infection_rate(igraph::make_star(10), 3, 0.1), 0.3 / 0.9)
  layers <- multilayer(star, igraph::make_full_graph(10))
  expect_equal(infection_rate(layers, 3, 0.1, "spectral"), 0.1)
})

test_that("graphs that cannot spread anything are refused", {
  expect_refusal(infection_rate(igraph::make_empty_graph(0), 2, 1), "no ties")
  expect_refusal(infection_rate(graph_of(c(1, 1)), 2, 1), "no ties")
  expect_refusal(
    infection_rate(igraph::make_star(4), 2, 1, "spectral"), "no cycle"
  )
  expect_refusal(infection_rate(karate(), -1, 1), "`r0`")
  expect_refusal(infection_rate(karate(), 2, 0), "`recovery`")
  expect_refusal(infection_rate(karate(), 2, 1, "eigen"), "`method`")
})
