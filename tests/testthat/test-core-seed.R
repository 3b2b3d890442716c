test_that("with_seed() leaves no trace, even before R has drawn anything", {
  withr::local_preserve_seed()
  set.seed(1)
  before <- .Random.seed
  drawn <- with_seed(2^52, runif(2))
  expect_identical(.Random.seed, before)

  rm(".Random.seed", envir = globalenv())
  expect_identical(with_seed(2^52, runif(2)), drawn)
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("a seed must be a whole number", {
  expect_equal(as_seed(-5L), -5)
  expect_refusal(as_seed(1.5), "`seed`")
  expect_refusal(as_seed("1"), "`seed`")
})
