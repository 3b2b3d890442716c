dosed <- function(graph, strategy, doses, runs = 20000) {
  events <- simulate_epidemic(
    graph, model_sir(0, 0), runs,
    initial = 0, record = "events", seed = 1,
    vaccination = vaccinate(strategy, doses / igraph::vcount(graph))
  )
  matrix(events$vertex, nrow = doses)
}

test_that("random picks are uniform, and have no score", {
  picks <- dosed(graph_of(1:2, 5), "random", 2)
  for (v in 1:5) expect_share(picks[2, ] == v, 1 / 5)
  expect_true(all(picks[1, ] != picks[2, ]))
  expect_equal(vaccination_plan(karate(), "random", 1)$score, NA_real_)
})

test_that("acquaintances are named with their exact chances", {
  chances <- c(1, 3, 3, 1) / 8
  # Among many isolated vertices, asking around gives way to random keys.
  for (n in c(4, 2000)) {
    path <- graph_of(c(1, 2, 2, 3, 3, 4), n)
    picks <- dosed(path, "acquaintance", 2, runs = 3000)
    for (v in 1:4) expect_share(picks[1, ] == v, chances[[v]])
    expect_share(picks[2, picks[1, ] == 2] == 3, 3 / 5)
  }
})

test_that("those whom nobody can name come last", {
  arrow <- graph_of(c(2, 1), 3, directed = TRUE)
  picks <- dosed(arrow, "acquaintance", 3, runs = 2000)
  expect_setequal(picks[1, ], 2)
  expect_share(picks[2, ] == 1, 0.5)
})
