kite <- graph_of(c(1, 2, 1, 3, 2, 3, 3, 4, 4, 5))
square <- graph_of(c(1, 2, 2, 3, 3, 4, 4, 1, 1, 3))
news <- graph_of(c(1, 4, 1, 5, 2, 5))
one_case <- c("I", "S", "S", "S", "S")

test_that("SIR follows its master equation", {
  expect_master_equation(kite, model_sir(0.9, 0.5), list(
    rule("S", "I", 0.9, "I", kite), rule("I", "R", 0.5)
  ), one_case)
})

test_that("SIS follows its master equation", {
  ring <- igraph::make_ring(6)
  expect_master_equation(ring, model_sis(1.2, 0.7), list(
    rule("S", "I", 1.2, "I", ring), rule("I", "S", 0.7)
  ), c(one_case, "S"))
})

test_that("SEIR follows its master equation", {
  expect_master_equation(square, model_seir(1.1, 2, 0.4), list(
    rule("S", "E", 1.1, "I", square), rule("E", "I", 2), rule("I", "R", 0.4)
  ), c("S", "I", "S", "S"))
})

test_that("SIRS follows its master equation", {
  expect_master_equation(kite, model_sirs(0.9, 1.5, 0.8), list(
    rule("S", "I", 0.9, "I", kite), rule("I", "R", 1.5), rule("R", "S", 0.8)
  ), one_case)
})

test_that("SAIS follows its master equation on one layer and on two", {
  rules <- list(
    rule("S", "I", 1, "I", kite), rule("S", "A", 0.6, "I", kite),
    rule("A", "I", 0.3, "I", kite), rule("I", "S", 0.5)
  )
  expect_master_equation(kite, model_sais(1, 0.5, 0.3, 0.6), rules, one_case)
  expect_master_equation(
    multilayer(kite, news), model_sais(1, 0.5, 0.3, 0.6, informing = 2),
    c(rules, list(rule("S", "A", 2, "I", news))), one_case
  )
})

test_that("competing viruses follow theirs on two layers and on one", {
  rules <- function(second) {
    list(
      rule("S", "I1", 0.8, "I1", kite), rule("S", "I2", 1.4, "I2", second),
      rule("I1", "S", 0.3), rule("I2", "S", 0.6)
    )
  }
  model <- model_competing(c(0.8, 1.4), c(0.3, 0.6))
  start <- c("I1", "S", "S", "S", "I2")
  expect_master_equation(multilayer(kite, news), model, rules(news), start)
  expect_master_equation(kite, model, rules(kite), start)
})

test_that("hundreds of outbreaks side by side each follow the equation", {
  # With many cases, draws come in full batches and can fall on empty seats.
  for (weight in list(NULL, c(0.05, 1, 4, 0.4, 9))) {
    graph <- graph_of(c(1, 2, 1, 3, 2, 3, 3, 4, 4, 5), weight = weight)
    expect_master_equation(graph, model_sis(0.9, 0.7), list(
      rule("S", "I", 0.9, "I", graph), rule("I", "S", 0.7)
    ), one_case, runs = 2e5, copies = 500)
  }
})

test_that("bad rates are refused by name", {
  expect_refusal(model_sir(-1, 1), "`infection`.*not -1")
  expect_refusal(model_seir(1, NA, 1), "`onset`")
  expect_refusal(model_sis(1, Inf), "`recovery` must be finite")
  expect_refusal(model_competing(1, c(1, 1)), "each of the two viruses")
  expect_refusal(
    simulate_epidemic(kite, model_sais(1, 1, 1, 1, 1), until = 1), "layer 2"
  )
  expect_refusal(simulate_epidemic(kite, model_sir(1:2, 1)), "each of the 5")
})
