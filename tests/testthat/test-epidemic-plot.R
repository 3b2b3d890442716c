test_that("curves plot as a mean with a band", {
  curves <- simulate_epidemic(
    karate(), model_sir(0.3, 0.2), 50,
    record = "curves", times = c(0, 5), seed = 1
  )
  layers <- built(plot(curves, level = 0.5))
  cases <- curves$count[curves$state == "I" & curves$time == 5]
  at <- function(layer) layer[layer$group == 2 & layer$x == 5, ]
  expect_equal(at(layers[[2]])$y, mean(cases))
  expect_equal(at(layers[[1]])$ymax, unname(quantile(cases, 0.75)))
  expect_length(built(plot(curves[curves$run == 1, ])), 1)
})
