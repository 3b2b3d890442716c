discounts <- list(none = NULL, vaccinated = "V", immune = c("V", "R"))

expect_near_infected <- function(graph, k, discount, ...) {
  expect_literal_picks(graph, target_near_infected(k, discount), function(x) {
    literal_near_infected(graph, x, k, discounts[[discount]])
  }, ...)
}

test_that("near-infected picks follow the definition", {
  withr::local_seed(1)
  graphs <- list(
    messy_graph(60, 130, weighted = TRUE), messy_graph(50, 200, TRUE)
  )
  for (graph in graphs) {
    for (discount in names(discounts)) {
      for (k in c(1:4, Inf)) expect_near_infected(graph, k, discount)
      expect_near_infected(graph, 2, discount, model_sirs(1, 1, 1), until = 6)
    }
  }
})

test_that("bitmaps agree on every path, with more cases than a byte tallies", {
  graph <- withr::with_seed(2, igraph::sample_gnm(600, 4000))
  for (path in available_simd_paths()) {
    withr::local_options(firebreak.simd = path)
    expect_near_infected(graph, 3, "immune", model_discrete_sir(0.9, 1))
  }
})

test_that("searching gives the same runs as the table that it replaces", {
  graph <- withr::with_seed(3, igraph::sample_gnm(5000, 15000, directed = TRUE))
  simulate <- function() {
    simulate_epidemic(
      graph, model_discrete_sir(0.3, 3), 2,
      initial = 5, seed = 1, threads = 1,
      vaccination = vaccinate(target_near_infected(5, "immune"), rate = 0.005)
    )
  }
  expect_identical(
    withr::with_options(list(firebreak.memory = 4e6), simulate()), simulate()
  )
})

test_that("coreness picks follow the definition, fixed and live", {
  withr::local_seed(4)
  for (directed in c(FALSE, TRUE)) {
    graph <- messy_graph(60, 330, directed, weighted = TRUE)
    live <- function(state) literal_coreness(graph, state %in% c("R", "V"))
    expect_literal_picks(graph, "coreness", function(state) live(rep("S", 60)))
    expect_literal_picks(graph, target_coreness(TRUE), live)
    expect_literal_picks(
      graph, target_coreness(TRUE), live, model_sirs(1, 1, 0.7),
      until = 6
    )
  }
})

test_that("percolation picks follow the current cases", {
  withr::local_seed(5)
  for (directed in c(FALSE, TRUE)) {
    graph <- messy_graph(50, 200, directed, weighted = TRUE)
    expect_literal_picks(graph, "percolation", function(state) {
      percolation_centrality(graph, as.numeric(state == "I"))$score
    })
  }
})

test_that("live ties break at random in each run", {
  events <- simulate_epidemic(
    igraph::make_ring(5), model_discrete_sir(0, 2), 4000,
    start_at = 1, vaccination = vaccinate("near_infected", rate = 0.2),
    until = 1, record = "events", seed = 1
  )
  expect_setequal(events$vertex[events$to == "V"], c(2, 5))
  expect_share(events$vertex[events$to == "V"] == 2, 0.5)
})

test_that("the thesis's 23 strategies all run", {
  strategies <- benning_strategies()
  expect_length(strategies, 23)
  expect_equal(strategies[["3-INH-VAC"]], target_near_infected(3, "vaccinated"))
  expect_equal(strategies[["2-NH-iIMM"]], target_degree(2, live = TRUE))
  results <- compare_strategies(
    karate(), model_discrete_sir(0, 3), strategies,
    rate = 1 / 34, runs = 2
  )
  expect_equal(results$doses, rep(3, 46))
})
