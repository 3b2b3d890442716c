test_that("doses that a slow vaccine could not make work are warned of", {
  slow <- vaccine(0.7, delay = 14)
  sizes <- function(strategy, ..., efficacy = slow, start_at = 1) {
    compare_strategies(
      karate(), model_sir(0.2, 0.2), strategy, ...,
      runs = 200, start_at = start_at, until = 13, efficacy = efficacy, seed = 1
    )
  }
  warning <- expect_warning(sizes("degree", doses = 5), "long before")
  text <- squish(conditionMessage(warning))
  cure <- regmatches(text, regexpr("rate = [^`]*", text))
  now <- eval(str2lang(paste0("sizes('degree', ", cure, ")")))
  expect_equal(unique(now$doses), 5)
  expect_equal(now$final_size, sizes("none")$final_size)

  expect_warning(
    vaccination_plan(karate(), "degree", 5, start_at = 1, efficacy = slow),
    "start = -1"
  )
  expect_no_warning(sizes("degree", doses = 5, start_at = NULL))
  expect_no_warning(sizes("degree", doses = 5, start_at = list(R = 1)))
  expect_no_warning(sizes("degree", doses = 5, efficacy = 0.7))
  expect_no_warning(sizes("none", doses = 5))
})

test_that("a round at time 0 comes before anyone is infected", {
  now <- vaccinate("degree", rate = 5 / 34, supply = 5 / 34, start = -1)
  for (model in list(
    model_sir(9, 1), model_sir(9, delay_fixed(1)), model_discrete_sir(0.9, 2)
  )) {
    events <- simulate_epidemic(
      karate(), model,
      start_at = 17, vaccination = now, record = "events", seed = 1
    )
    doses <- events[events$to == "V", ]
    expect_equal(doses$time, rep(0, 5))
    expect_setequal(doses$vertex, c(34, 1, 33, 3, 2))
  }
})

test_that("a layer on which nothing can spread is warned of, once", {
  layers <- multilayer(home = karate(), work = igraph::make_ring(34))
  flu <- model_sir(0.2, 0.2)
  expect_warning(simulate_epidemic(layers, flu), "layer \"work\"")
  expect_warning(
    simulate_epidemic(layers, model_discrete_sir(0.1, 2)), "nothing spreads"
  )
  expect_length(capture_warnings(compare_strategies(
    list(a = layers, b = layers), list(x = flu, y = flu), "none",
    runs = 2
  )), 1)
  expect_warning(report <- findings_of(layers, 3, r0 = 1.5), "work")
  expect_match(words_of(report, "read"), "nothing spreads there")

  closed <- epidemic_model(
    transition("S", "I", 0.2, by = "I"),
    transition("S", "I", 0, by = "I", layer = 2), transition("I", "R", 1)
  )
  expect_no_warning(simulate_epidemic(layers, closed))
  expect_no_warning(vaccination_plan(layers, "degree", 2))

  run_sais <- function(...) {
    model <- model_sais(0.2, 1, 0.1, 0.1, ...)
    simulate_epidemic(layers, model, 5, until = 3, seed = 1)
  }
  expect_warning(unwritten <- run_sais(), "layer \"work\"")
  expect_no_warning(written <- run_sais(informing = 0))
  expect_identical(written, unwritten)
})
