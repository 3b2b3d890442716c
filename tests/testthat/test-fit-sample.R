# The tolerances are about four standard errors of these short runs.
# inst/bench/bench-fit.R makes long ones.
for (name in names(tiny_scenes())) {
  test_that(paste("the posterior is that of rejection sampling:", name), {
    scene <- tiny_scenes()[[name]]
    fitted <- fitted_posterior(scene, draws = 4000)
    literal <- rejection_posterior(scene, points = 101, runs = 1000)
    expect_lt(max(abs(fitted$chances - literal$chances)), 0.06)
    expect_equal(fitted$rates, literal$rates, tolerance = 0.04)
  })
}

test_that("with every time known, rates have their conjugate posterior", {
  # Per-person rates, weights and direction: a is at risk from b for no time.
  graph <- igraph::make_graph(c("a", "b", "b", "c", "a", "d", "e", "a"))
  cases <- data.frame(name = c("a", "b"), onset = 0:1, removed = c(2, 5))
  fit <- quiet_fit(
    graph, model_sir(c(a = 1, b = 2, c = 1, d = 3, e = 1), 1), cases,
    weights = c(1, 0.5, 2, 9), imports = 0, ended = TRUE, draws = 8000,
    estimate = c("infection", "recovery"), seed = 1,
    prior = list(infection = c(1, 1), recovery = c(1, 1))
  )
  exposure <- 2 * 1 * 1 + 1 * 0.5 * 4 + 3 * 2 * 2
  expect_equal(summary(fit)$mean[1], 2 / (1 + exposure), tolerance = 0.03)
  expect_equal(summary(fit)$mean[2], 3 / (1 + 6), tolerance = 0.03)
  expect_identical(fit$relative, "infection")
})

test_that("the rate of imports has its conjugate posterior", {
  graph <- igraph::make_graph(c(4, 5), n = 5, directed = FALSE)
  fit <- quiet_fit(
    graph, model_sir(1, 1), data.frame(name = 1:3, onset = c(0, 2, 3)),
    now = 10, estimate = NULL, prior = list(imports = c(0.1, 0.1)),
    draws = 4000, seed = 1
  )
  expect_equal(mean(fit$imports), 3 / (10 + 2 + 3 + 20), tolerance = 0.04)
})

test_that("Abakaliki has its exact posterior means", {
  for (case in abakaliki_cases()) {
    means <- abakaliki_means(case$prior, draws = 1000)
    expect_lt(max(abs(means / case$means - 1)), 0.05)
  }
})

test_that("Abakaliki's two modes are not passed off as one", {
  fit <- abakaliki_fit(abakaliki_cases()[[1]]$prior, 400, now = 90)
  expect_match(fit$warnings, "chains disagree", all = FALSE)
})

test_that("Hagelloch has its four rates", {
  expect_lt(max(abs(hagelloch_errors())), 1)
})

test_that("intervals cover, and chances are calibrated", {
  log <- suppressMessages(contact_log(example_file("badges.csv")))
  scene <- list(
    graph = log, cycle = 6, prior = c(10, 4),
    model = function(rate) model_seir(rate, delay_lognormal(2, 1), 0.3)
  )
  studies <- lapply(1:10, fit_to_simulated, scene = scene, reported = 0.7,
                    draws = 100)
  expect_gte(sum(vapply(studies, `[[`, NA, "is_covered")), 8)
  for (what in c("infected", "infector")) {
    chances <- do.call(rbind, lapply(studies, `[[`, what))
    expect_lt(calibration_gap(chances, least = 100), 0.1)
  }
})

test_that("a seed gives one fit on any number of threads", {
  fit <- function(threads, seed = 1) {
    quiet_fit(
      tiny_ties(), model_seir(1, 1, 1), data.frame(name = "b", onset = 0),
      now = 2, reported = 0.5, draws = 37, seed = seed, threads = threads
    )
  }
  expect_identical(fit(1), fit(3))
  expect_false(identical(fit(1)$factors, fit(1, seed = 2)$factors))
  expect_identical(unique(fit(1)$states$draw), 1:37)
})

test_that("a long chain of unseen cases is found without imports", {
  path <- igraph::make_ring(8, circular = FALSE)
  fit <- quiet_fit(
    path, model_seir(2, 1, 1), data.frame(name = c(1, 6), onset = c(0, 9)),
    reported = 0.4, imports = 0, draws = 100, seed = 1
  )
  expect_equal(as.data.frame(fit)$p_infected[1:6], rep(1, 6))
})

# `meetings` has `from`, `to`, and the `start` of a minute together.
minute_log <- function(meetings) {
  meetings$end <- meetings$start + 1 / 1440
  suppressMessages(contact_log(meetings, time_unit = "days", cycle = Inf))
}

test_that("unseen cases who explain a cluster alike are equally likely", {
  hubs <- c("x", "y", "z")
  log <- minute_log(data.frame(
    from = rep(hubs, each = 6), to = letters[1:6], start = 10 + 1:6 / 100
  ))
  fit <- quiet_fit(
    log, model_seir(300, delay_lognormal(2, 1), delay_gamma(4, 2)),
    data.frame(name = letters[1:6], onset = 12 + 1:6 / 10),
    reported = 0.5, imports = 0, estimate = NULL, seed = 1
  )
  people <- as.data.frame(fit)
  expect_lt(max(abs(people$p_first[people$name %in% hubs] - 1 / 3)), 0.06)
  expect_lt(fit$mixing$rhat[fit$mixing$name == "first"], 1.05)
})

test_that("a far-fetched explanation is found if it is the only one", {
  log <- minute_log(data.frame(from = "a", to = "b", start = c(0, 40)))
  fit <- quiet_fit(
    log, model_seir(300, delay_lognormal(2, 1), delay_gamma(4, 2)),
    data.frame(name = c("a", "b"), onset = c(1, 70)),
    imports = 0, draws = 50, seed = 1
  )
  infected <- fit$history$infected[fit$states$vertex == 2]
  expect_equal(infected, rep(40, 50), tolerance = 1e-4)
  expect_match(fit$warnings, "\"b\" only with a delay far longer", all = FALSE)
})

test_that("records that cannot have happened are errors with their rows", {
  fit <- function(cases, model = model_sir(1, 1), ...) {
    quiet_fit(tiny_ties(), model, cases, imports = 0, seed = 1, ...)
  }
  expect_error(
    fit(data.frame(name = c("a", "e"), onset = 0:1)),
    "infected \"e\", in row 2 of `cases`", class = "firebreak_error"
  )
  expect_error(
    fit(
      data.frame(name = "a", onset = 0, removed = 2),
      tests = data.frame(name = "a", time = c(3, 1), result = "neg")
    ),
    "records of \"a\", in row 1", class = "firebreak_error"
  )
  expect_error(
    fit(NULL, counts = data.frame(time = 1:2, cases = c(3, 3))),
    "of `counts`", class = "firebreak_error"
  )
})
