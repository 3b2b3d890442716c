generators <- list(
  function(...) sample_connected(60, 100, ...),
  function(...) sample_small_world(60, 3, 0.3, ...),
  function(...) sample_geometric(60, 200, 5, ...),
  function(...) sample_modular(60, 3, 5, 0.2, ...),
  function(...) sample_lfr(60, 5, 10, 0.2, c(10, 20), ...)
)

test_that("a seed fixes the graph and leaves R's generator alone", {
  withr::local_seed(1)
  for (generate in generators) {
    edges <- function(...) igraph::as_edgelist(generate(...))
    before <- .Random.seed
    expect_identical(edges(seed = 5), edges(seed = 5))
    expect_false(identical(edges(seed = 5), edges(seed = 6)))
    expect_identical(.Random.seed, before)

    expect_identical(withr::with_seed(2, edges()), withr::with_seed(2, edges()))
    expect_false(identical(edges(), edges()))
  }
})

test_that("a graph that is too large is refused before it is made", {
  expect_refusal(sample_connected(1e5, 3e9), "3,000,000,000 edges")
  expect_refusal(sample_small_world(2e9, 100), "200,000,000,000 edges")
  withr::local_options(firebreak.memory = 1000)
  for (generate in generators) {
    expect_refusal(generate(seed = 1), "The graph needs at least")
  }
})
