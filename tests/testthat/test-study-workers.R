test_that("a two-worker PSOCK cluster gives the local result", {
  skip_on_cran()
  skip_if_not_installed("future")
  strategies <- list(
    "random", target_near_infected(2),
    target_custom(function(graph, state, time) runif(length(state)))
  )
  study <- function(...) small_study(strategies = strategies, runs = 31, ...)
  local <- study()

  cluster <- parallel::makePSOCKcluster(2, master = "127.0.0.1")
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  previous <- future::plan(future::cluster, workers = cluster)
  withr::defer(future::plan(previous))

  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(study(), local)
  expect_identical(.Random.seed, before)
  worked <- parallel::clusterCall(cluster, isNamespaceLoaded, "firebreak")
  expect_equal(unlist(worked), c(TRUE, TRUE))

  folder <- withr::local_tempdir()
  expect_identical(study(checkpoint = folder), local)
  unlink(dir(folder, full.names = TRUE)[c(1, 4)])
  expect_identical(study(checkpoint = folder), local)

  expect_refusal(
    compare_strategies(karate(), model_sir(1e308, 1), "none"), "too large"
  )
})
