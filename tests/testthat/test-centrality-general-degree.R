test_that("all 40 general degrees of Table III come out", {
  printed <- c(
    3.416, 4.717, 3.863, 3.863, 8.352, 3.863, 3.732, 6.360, 4.587, 3.373,
    8.350, 4.234, 3.478, 5.184, 4.234, 14.096, 4.234, 4.078, 6.252, 7.808,
    4.234, 9.102, 4.749, 3.246, 3.826, 10.935, 4.048, 8.180, 5.064, 3.565,
    7.579, 6.158, 4.823, 5.323, 3.415, 4.766, 3.388, 5.991, 3.559, 3.559
  )
  score <- general_degree(aids_network(), order = Inf)$score
  expect_equal(floor(score * 1000 + 1e-9) / 1000, printed)
})

test_that("it matches the definition on messy graphs", {
  withr::local_seed(1)
  for (i in 1:40) {
    n <- sample(2:25, 1)
    graph <- messy_graph(n, sample(3 * n, 1), i %% 2 == 0, i %% 3 == 0)
    order <- sample(c(1, 2, 3, 4, Inf), 1)
    adjacency <- literal_adjacency(graph)
    expect_equal(
      general_degree(graph, order)$score,
      literal_general_degree(adjacency, order)
    )
    expect_equal(
      general_degree(graph, order, mode = "in")$score,
      literal_general_degree(t(adjacency), order)
    )
  }
})

test_that("chosen vertices come back in the order given", {
  all <- general_degree(karate())
  some <- general_degree(karate(), vertices = c(34, 1))
  expect_equal(some, all[c(34, 1), ], ignore_attr = "row.names")
})

test_that("empty and edgeless graphs give the natural answer", {
  expect_equal(nrow(general_degree(igraph::make_empty_graph(0))), 0)
  expect_equal(general_degree(igraph::make_empty_graph(3))$score, c(0, 0, 0))
})

test_that("threads do not change the result", {
  graph <- withr::with_seed(1, messy_graph(500, 2000, weighted = TRUE))
  expect_identical(
    general_degree(graph, threads = 3), general_degree(graph, threads = 1)
  )
})

test_that("a bad order is refused", {
  expect_refusal(general_degree(karate(), order = 0), "`order`.*not 0")
  expect_refusal(general_degree(karate(), order = 1.5), "whole")
})
