# On a, x is best by 50%; on b, y is best by 10% once x's dud is set aside; and
# on c nothing spreads.
study <- rbind(
  made_up_study(list(x = c(10, 10), y = c(14, 16)), "a"),
  made_up_study(list(x = c(22, 1), y = c(20, 20)), "b", vertices = 200),
  made_up_study(list(x = c(1, 1), y = c(1, 1)), "c", vertices = 200)
)

test_that("scores follow section 5.1.3", {
  ranking <- rank_strategies(study, seed = 1)
  expect_equal(ranking$strategy, c("x", "y"))
  expect_equal(ranking$rank_score, c(0.2, -0.2))
  expect_equal(attr(ranking, "distances")$distance, c(0, 0.5, 0.1, 0, NA, NA))
  expect_equal(rank_strategies(study, cap = 0.2)$rank_score, c(0.05, -0.05))
  expect_equal(
    rank_strategies(study, min_peak = 0)$rank_score[[1]],
    (0.5 + 20 / 11.5 - 1) / 2
  )
})

test_that("intervals have the width that sampling error gives", {
  noisy <- withr::with_seed(1, made_up_study(list(
    x = rnorm(400, 100, 10), y = rnorm(400, 120, 10)
  )))
  ranking <- rank_strategies(noisy, seed = 1)
  error <- 1.2 * sqrt(0.1^2 + (10 / 120)^2) / sqrt(400) / 2
  expect_equal((ranking$high - ranking$low) / (2 * 1.96 * error), c(1, 1),
               tolerance = 0.15)
  expect_identical(rank_strategies(noisy, seed = 1), ranking)
})

test_that("one strategy, or no spread at all, scores zero", {
  expect_equal(rank_strategies(study[study$strategy == "x", ])$rank_score, 0)
  expect_equal(rank_strategies(study, min_peak = 1)$rank_score, c(0, 0))
})
