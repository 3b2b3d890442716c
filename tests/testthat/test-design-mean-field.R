skip_if_not_installed("deSolve")

test_that("SIS on a regular graph follows the logistic curve", {
  times <- c(0, 0.5, 3, 20)
  for (n in c(20, 400)) {
    field <- mean_field(igraph::make_ring(n), model_sis(1, 0.5), times, 2)
    logistic <- 0.75 / (1 + (0.75 * n / 2 - 1) * exp(-1.5 * times))
    expect_equal(field$count[field$state == "I"], n * logistic,
                 tolerance = 1e-6)
  }
  expect_s3_class(field, c("firebreak_curves", "data.frame"), exact = TRUE)
  expect_named(field, c("time", "state", "count"))
  expect_identical(field$time, rep(times, each = 2))
  expect_identical(field$state, factor(rep(c("S", "I"), 4), c("S", "I")))
})

test_that("SAIS agrees with B.5 and B.6 on directed, weighted layers", {
  withr::local_seed(1)
  n <- 15
  layers <- multilayer(messy_graph(n, 50, TRUE, TRUE), messy_graph(n, 20, TRUE))
  kappa <- stats::runif(n)
  mu <- stats::runif(n)
  printed <- function(time, y, parameters) {
    p <- y[1:n]
    q <- y[-(1:n)]
    a <- drop(p %*% literal_adjacency(layers[[1]]))
    b <- drop(p %*% literal_adjacency(layers[[2]]))
    list(c(
      0.9 * (1 - p - q) * a + 0.3 * q * a - 0.5 * p,
      (1 - p - q) * (kappa * a + mu * b) - 0.3 * q * a
    ))
  }
  start <- as.double(seq_len(2 * n) %in% c(2, 5, n + 7))
  end <- deSolve::ode(start, c(0, 4), printed, NULL, rtol = 1e-9, atol = 1e-11)
  field <- mean_field(
    layers, model_sais(0.9, 0.5, 0.3, kappa, mu), 4,
    start_at = list(I = c(2, 5), A = 7)
  )
  count <- stats::setNames(field$count, field$state)
  expect_equal(count[["I"]], sum(end[2, 1 + 1:n]), tolerance = 1e-6)
  expect_equal(count[["A"]], sum(end[2, 1 + n + 1:n]), tolerance = 1e-6)
  expect_equal(sum(count), n)
})

test_that("custom models can be induced by several states", {
  two_kinds <- epidemic_model(
    transition("S", "I", 0.2, by = c("I", "J")),
    transition("I", "J", 1),
    transition("I", "R", 0.1), transition("J", "R", 0.1),
    infected = c("I", "J")
  )
  custom <- mean_field(karate(), two_kinds, 1:5, c(I = 1, J = 2))
  sir <- mean_field(karate(), model_sir(0.2, 0.1), 1:5, 3)
  expect_equal(
    custom$count[custom$state == "R"], sir$count[sir$state == "R"],
    tolerance = 1e-6
  )
})

test_that("solving in batches changes nothing", {
  times <- seq(0, 2, length.out = 420)
  field <- mean_field(igraph::make_empty_graph(5e3), model_sis(1, 1), times, 50)
  expect_equal(field$count[field$state == "I"], 50 * exp(-times),
               tolerance = 1e-6)
})

test_that("odd cases give the natural answer, and bad input an error", {
  model <- model_sir(1, 1)
  nobody <- igraph::make_empty_graph(0)
  expect_identical(mean_field(nobody, model, 0:1, 0)$count, numeric(6))
  expect_equal(mean_field(karate(), model, 0)$count, c(33, 1, 0))
  expect_equal(mean_field(karate(), model_sir(0, 0), 9)$count, c(33, 1, 0))
  expect_equal(unique(mean_field(karate(), model, c(1, 3, 2, 1))$time), 1:3)
  expect_refusal(mean_field(karate(), model, -1), "`times`")
  expect_refusal(mean_field(karate(), model, Inf), "`times`")
  expect_refusal(mean_field(karate(), model_discrete_sir(1, 1), 1), "contin")
  expect_refusal(mean_field(karate(), model_sis(1e308, 1), 1), "not be solved")
})
