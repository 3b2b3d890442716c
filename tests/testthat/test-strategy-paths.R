test_that("the strategies score by their centralities", {
  setting <- list(network = as_network(karate()), threads = 1)
  expect_equal(
    strategy_scores(as_strategy("closeness"), setting),
    igraph::harmonic_centrality(karate())
  )
  expect_equal(
    strategy_scores(as_strategy("betweenness"), setting),
    igraph::betweenness(karate())
  )
  expect_equal(
    strategy_scores(target_betweenness("equal"), setting),
    literal_equal_split(karate())
  )
})

test_that("labels name the split, and a bad one is refused", {
  expect_equal(target_betweenness()$label, "betweenness")
  expect_equal(target_betweenness("equal")$label, "betweenness (split = equal)")
  expect_refusal(target_betweenness("even"), "`split`")
})
