test_that("a plan lists the best first, with their scores", {
  plan <- vaccination_plan(aids_network(), "general_degree", 3)
  scores <- general_degree(aids_network())
  best <- scores[order(-scores$score)[1:3], ]
  expect_equal(plan, cbind(rank = 1:3, best), ignore_attr = "row.names")
})

test_that("a plan is what the first run gives", {
  for (strategy in c("random", "acquaintance", "degree", "near_infected")) {
    events <- simulate_epidemic(
      aids_network(), model_sir(1, 1),
      start_at = 16, vaccination = vaccinate(strategy, 0.5), record = "events",
      seed = 4
    )
    plan <- vaccination_plan(aids_network(), strategy, 20, start_at = 16,
                             seed = 4)
    expect_equal(plan$vertex, events$vertex[events$to == "V"])
  }
})

test_that("no doses, no strategy and no vertices give an empty plan", {
  expect_equal(nrow(vaccination_plan(karate(), "degree", 0)), 0)
  expect_equal(nrow(vaccination_plan(karate(), "none", 5)), 0)
  expect_equal(nrow(vaccination_plan(graph_of(integer(), 0), "degree", 0)), 0)
  expect_refusal(vaccination_plan(karate(), "degree", 35), "no more than 34")
})
