# A fit with these draws, as fit_outbreak() stores one.
fit_of <- function(graph, model, states, factors = c(1, 1), imports = 0,
                   known = integer(), now = 0) {
  factors <- matrix(factors, ncol = length(model$transitions))
  states$infectiousness <- states$infectiousness %||% 1
  structure(
    list(
      version = 1L, model = model, names = as_network(graph)$names, now = now,
      origin = as_network(graph)$timed$origin %||% 0,
      factors = factors, imports = rep_len(imports, nrow(factors)),
      states = states, known = known
    ),
    class = "firebreak_fit"
  )
}

ill <- function(vertex, leaves, draw = 1, state = 2, to = 3) {
  data.frame(draw, vertex, state, leaves, to)
}

pair <- graph_of(c(1, 2))
star <- igraph::make_star(6, "undirected")

test_that("a run takes one draw's rates and the delays still to run", {
  fit <- fit_of(
    pair, model_sir(0.5, delay_gamma(4, 2)), ill(1, c(1, 3), draw = 1:2),
    factors = c(1, 0.2, 1, 4), known = 1L
  )
  runs <- simulate_epidemic(pair, fit, 4e4, seed = 1)
  expect_share(runs$final_size == 1, 1 - (exp(-0.5) + exp(-0.3)) / 2)
  expect_setequal(runs$duration[runs$final_size == 0], c(1, 3))

  events <- simulate_epidemic(pair, fit, 4e4, record = "events", seed = 1)
  second <- events[events$vertex == 2, ]
  period <- diff(second$time)[c(TRUE, FALSE)]
  is_slow <- events$time[events$vertex == 1 & events$to == "R"] == 1
  expect_mean(period[is_slow[unique(second$run)]], 4)
  expect_mean(period[!is_slow[unique(second$run)]], 1)
})

test_that("someone incubating goes where the draw says, and is no new case", {
  model <- epidemic_model(
    transition("S", "E", 1, by = "I"), transition("E", c(I = 0.1, R = 0.9), 1),
    transition("I", "R", delay_fixed(1)),
    infected = c("E", "I"), dispersion = 1
  )
  states <- cbind(ill(1, 2, state = 2, to = 3), infectiousness = 0.5)
  fit <- fit_of(pair, model, states, factors = c(1, 1, 1))
  runs <- simulate_epidemic(pair, fit, 2e4, seed = 1)
  expect_share(runs$final_size == 1, 1 - exp(-0.5))
  risk <- outbreak_risk(pair, fit, seed = 1)$risk
  expect_equal(risk, c(0, 1 - exp(-0.5)), tolerance = 0.03)
})

test_that("runs on a log go on from `now`", {
  log <- days_log(c(1, 1), c(2, 3), c(0, 5), c(1, 6), cycle = 10)
  fit <- fit_of(log, model_sir(1e9, 1), ill(1, 4), now = 23)
  events <- simulate_epidemic(log, fit, record = "events", seed = 1)
  new <- events[events$to == "I" & events$time > 0, ]
  expect_equal(new$vertex, 3)
  expect_equal(new$time, 2, tolerance = 1e-6)
  expect_refusal(simulate_epidemic(log, fit, start_time = 1), "now")
  once <- days_log(c(1, 1), c(2, 3), c(0, 5), c(1, 6), cycle = Inf)
  expect_warning(simulate_epidemic(once, fit), "played once")
})

test_that("doses are given now, to people who are not known to be cases", {
  hidden <- fit_of(star, model_sir(1, 1), ill(1:2, 1), known = 2L)
  size <- function(strategy, efficacy = 1) {
    campaign <- vaccinate(strategy, doses = 1, efficacy = efficacy)
    simulate_epidemic(star, hidden, 1e4, vaccination = campaign, seed = 1)
  }
  unaided <- 4 * (1 - exp(-1))
  expect_equal(unique(size("degree")$doses), 1)
  expect_mean(size("degree")$final_size, unaided)
  expect_mean(size(target_people(2:3))$final_size, 3 * (1 - exp(-1)))
  expect_mean(
    size(target_people(3), vaccine(delay = 0.5))$final_size,
    3 * (1 - exp(-1)) + 1 - exp(-0.5)
  )
  seen <- NULL
  size(target_custom(function(graph, state, ...) {
    seen <<- union(seen, which(state == "I"))
    1:6
  }))
  expect_equal(seen, 2)
})

test_that("the search wastes no dose on someone who is probably infected", {
  path <- graph_of(c(1, 2, 1, 3, 1, 4, 4, 5, 5, 6, 6, 7))
  fit <- fit_of(path, model_sir(5, 1), ill(c(1, 2), 2), known = 2L)
  plan <- vaccination_plan(path, "optimized", 1, fit, seed = 1)
  expect_equal(plan$vertex, 4)
  expected <- expected_outbreak(
    path, fit, c("none", "optimized"),
    doses = 1, seed = 1
  )
  expect_equal(plan$averted, -diff(expected$final_size), tolerance = 0.05)
  expect_equal(doses_needed(path, fit, "optimized", 0.5, seed = 1)$doses, 2)
})

test_that("imports go on up to a horizon, and are said to stop without one", {
  empty <- igraph::make_empty_graph(50)
  fit <- fit_of(
    empty, model_sir(1, 1), ill(1, 1, draw = 1:2),
    factors = rep(1, 4), imports = c(0.01, 0.03)
  )
  runs <- simulate_epidemic(empty, fit, 1e4, until = 10, seed = 1)
  expect_mean(runs$final_size, 49 * (1 - (exp(-0.1) + exp(-0.3)) / 2))
  expect_message(runs <- simulate_epidemic(empty, fit, 10), "outside")
  expect_equal(unique(runs$final_size), 0)
})

test_that("with first cases of its own, a call starts a new outbreak", {
  fit <- fit_of(
    pair, model_sir(1, 1), ill(1:2, 1, draw = 1:2),
    factors = c(1, 3, 1, 1)
  )
  for (runs in list(
    simulate_epidemic(pair, fit, 2e4, initial = 1, seed = 1),
    compare_strategies(pair, fit, "none", runs = 2e4, start_at = 1, seed = 1)
  )) {
    expect_share(runs$final_size == 2, (1 / 2 + 3 / 4) / 2)
  }
  expect_refusal(simulate_epidemic(graph_of(integer(), 1), fit), "\"2\"")
})

test_that("on a log whose clock starts elsewhere, `now` is the same moment", {
  log <- days_log(c(1, 1), c(2, 3), c(0, 5), c(1, 6), cycle = 10)
  later <- days_log(c(1, 1), c(3, 2), c(5, 10), c(6, 11), cycle = 10)
  fit <- fit_of(log, model_sir(1e9, 1), ill(1, 4), now = 23)
  infections <- function(graph) {
    events <- simulate_epidemic(graph, fit, record = "events", seed = 1)
    as.list(events[events$to == "I" & events$time > 0, c("name", "time")])
  }
  expect_equal(infections(later), infections(log), tolerance = 1e-6)

  # The second log keeps its own place in its cycle.
  rare <- days_log(c(1, 1), c(2, 3), c(0, 10), c(1, 11), cycle = 14)
  both <- multilayer(log, rare)
  fit$model <- model_sir(list(0, 1e9), 1)
  fit$factors <- matrix(1, 1, length(fit$model$transitions))
  expect_equal(infections(both)$time, 1, tolerance = 1e-6)

  fit$origin <- as.POSIXct("2025-03-03", "UTC")
  expect_refusal(simulate_epidemic(both, fit), "has dates")
})

test_that("a fit without a log keeps its time of day in a log's time zone", {
  origin <- as.POSIXct("2025-03-03 06:00", "America/New_York")
  fit <- list(origin = .POSIXct(0, "UTC"), now = as.double(fit_day_zero) + 1)
  expect_equal(now_on_log(fit, list(origin = origin)), 0.75)
})

test_that("rates by person follow their people to another graph", {
  graph <- igraph::make_graph(~ a - b, a - c)
  model <- model_sir(1e9, c(1, 1e-6, 1e6))
  fit <- fit_of(graph, model, ill(1, 1))
  events <- simulate_epidemic(
    igraph::make_graph(~ c - a, b - a), fit, record = "events", seed = 1
  )
  expect_equal(events$name[events$to == "R"], c("c", "a", "b"))
})

test_that("the first doses do not depend on a known case's state in the draw", {
  states <- ill(1, c(1, 1, Inf), 1:3, state = c(2, 2, 3), to = c(3, 3, NA))
  fit <- fit_of(star, model_sir(1e9, 1), states, rep(1, 6), known = 1L)
  runs <- simulate_epidemic(
    star, fit, 3000, vaccination = vaccinate("ring", doses = 2), seed = 1
  )
  expect_equal(unique(runs$doses), 2)
  expect_share(runs$final_size == 3, 2 / 3)
})

test_that("measures begin at a fit's `now`", {
  fit <- fit_of(star, model_sir(0.2, 1), ill(1, 5), known = 1L)
  runs <- simulate_epidemic(star, fit, 2e4, seed = 1, measures = list(
    measure_isolation(delay = 1, days = 3), measure_tracing(days = 0.5)
  ))
  expect_share(runs$final_size == 0, exp(-0.2 * 5 * 2))
  expect_equal(unique(runs$days_lost[runs$final_size == 0]), 3 + 5 * 0.5)
})

test_that("rings are not drawn around cases that the records missed", {
  hidden <- fit_of(star, model_sir(1e-9, 1), ill(1, 5))
  campaign <- vaccinate("ring", rate = 1)
  runs <- simulate_epidemic(star, hidden, 10, vaccination = campaign, seed = 1)
  expect_equal(unique(runs$doses), 0)
})

test_that("a strategy that would see the missed cases is warned of", {
  hidden <- fit_of(star, model_sir(1, 1), ill(2, 5))
  simulate <- function(...) {
    simulate_epidemic(star, hidden, vaccination = vaccinate(...), seed = 1)
  }
  expect_warning(simulate("near_infected", rate = 1), "see every case")
  expect_warning(simulate(target_degree(live = TRUE), rate = 1), "every case")
  expect_no_warning(simulate("near_infected", doses = 1))
  expect_no_warning(simulate("degree", rate = 1))
})

test_that("other weights than those of the fit are warned of", {
  fit <- quiet_fit(
    star, model_sir(1, 1), data.frame(name = 1, onset = 0),
    now = 1, weights = rep(20, 5), draws = 10, seed = 1
  )
  expect_warning(
    simulate_epidemic(star, fit, until = 1), "0.05 times as strong"
  )
  expect_no_warning(
    simulate_epidemic(star, fit, until = 1, weights = rep(20, 5))
  )
})
