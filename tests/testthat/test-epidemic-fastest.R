local_fastest <- function(frame = parent.frame()) {
  withr::local_options(firebreak.engine = "fastest", .local_envir = frame)
}

fastest <- function(..., seed = 1) {
  simulate_epidemic(..., seed = seed, engine = "fastest")
}

engine_for <- function(model, until = Inf, ...) {
  study <- new_study(
    weighted_kite(), model,
    until = until, campaign = campaign_terms(...)
  )
  with_engine(study, "fastest")$engine
}

staged_model <- function(rate, ...) {
  epidemic_model(
    transition("S", c(E = 0.8, R = 0.2), rate, by = c("I", "A")),
    transition("E", c(I = 0.6, A = 0.4), delay_lognormal(1, 1)),
    transition("A", "R", 1.5),
    transition("I", "H", delay_weibull(2, 1)), transition("I", "R", 0.3),
    transition("H", c(D = 0.3, R = 0.7), delay_fixed(1)),
    ...
  )
}

# Between them, these take every way through the engine.
varied_studies <- function() {
  withr::local_seed(1)
  graph <- igraph::sample_gnm(300, 1200)
  weighted <- igraph::set_edge_attr(graph, "weight", value = stats::rexp(1200))
  contacts <- random_contacts(12, c(1, 3, 8))
  log <- rlang::inject(days_log(!!!contacts, cycle = 2))
  # A burst of short contacts long before the rest, and some that span them all.
  start <- c(stats::runif(150, 0, 0.01), stats::runif(150, 5, 6), rep(0, 4))
  pairs <- replicate(304, sample(12, 2))
  bursts <- days_log(
    pairs[1, ], pairs[2, ], start, start + rep(c(0.02, 7), c(300, 4)),
    rep(c(5, 0.1), c(300, 4)),
    cycle = Inf
  )
  shot <- function(...) vaccinate("degree", 0.3, efficacy = vaccine(...))
  waning <- delay_gamma(2, 1)
  list(
    plain = list(graph, model_sir(0.4, 1)),
    frequent = list(weighted, model_sir(30, stats::runif(300)), initial = 3),
    endless = list(igraph::make_star(90, "undirected"), model_sir(1, 0)),
    branching = list(weighted, staged_model(0.5, infected = c("E", "I", "A"))),
    deaths = list(graph, staged_model(0.5, infected = "D", dispersion = 1)),
    twice = list(graph, staged_model(0.5, infected = c("E", "H")), until = 9),
    leaky = list(
      igraph::sample_gnm(300, 2400, TRUE), model_seir(stats::runif(300), 1, 1),
      vaccination = shot(0.6, 0.5, leaky = TRUE), initial = c(E = 2, R = 30)
    ),
    waning = list(
      graph, model_sir(0.6, delay_gamma(1, 1)),
      vaccination = shot(0.8, 0.5, waning = waning)
    ),
    frequent_waning = list(
      graph, model_sir(20, 0.5),
      vaccination = shot(0.99, leaky = TRUE, waning = 0.1), until = 0.2
    ),
    log = list(log, model_seir(stats::runif(12), delay_gamma(1, 1), 0.4)),
    bursts = list(bursts, model_sir(1.5, 0.3)),
    frequent_log = list(
      log, model_sir(25, 0.5),
      vaccination = shot(0.98, 0.9, leaky = TRUE, waning = waning)
    ),
    layers = list(
      multilayer(log, igraph::make_ring(12)),
      epidemic_model(
        transition("S", "I", 0.1, by = "I"),
        transition("S", "I", 1, by = "I", layer = 2), transition("I", "R", 1)
      )
    )
  )
}

run_varied <- function(study, runs, ...) {
  rlang::inject(simulate_epidemic(!!!study, runs = runs, ...))
}

test_that("the bulk engine takes what it supports, and no more", {
  expect_equal(engine_for(staged_model(1), coverage = 0.5), "bulk")
  expect_equal(engine_for(model_sis(1, 1), until = 1), "continuous")
  expect_equal(engine_for(model_sir(1, delay_fixed(1)), rate = 0.5), "timed")
  expect_equal(engine_for(model_discrete_sir(0.5, 1)), "discrete")
  traced <- epidemic_model(
    transition("S", "I", 1, by = "I"), transition("I", "R", 1, by = "R")
  )
  expect_equal(engine_for(traced), "continuous")
  copied <- epidemic_model(
    transition("S", "I", 1, by = "I"), transition("S", "R", 1, by = "S"),
    transition("I", "R", 1)
  )
  expect_equal(engine_for(copied), "continuous")
})

test_that("`engine` is checked, and an option sets its default", {
  run <- function(...) {
    simulate_epidemic(karate(), model_sir(1, 1), 5, seed = 1, ...)
  }
  stable <- run()
  expect_refusal(run(engine = "quick"), "engine")
  local_fastest()
  expect_identical(run(), run(engine = "fastest"))
  expect_identical(run(engine = "stable"), stable)
  expect_false(identical(run(), stable))
  withr::local_options(firebreak.engine = 2)
  expect_refusal(run(), "firebreak.engine")
})

test_that("runs follow the master equation", {
  local_fastest()
  graphs <- list(weighted_kite(), weighted_kite(TRUE), igraph::make_ring(4))
  for (graph in graphs) {
    for (rate in list(0.9, 1:4 / 2, 12)) {
      expect_master_equation(
        graph, model_seir(rate, 2, 4:1 / 5),
        list(
          rule("S", "E", rate, "I", graph), rule("E", "I", 2),
          rule("I", "R", 4:1 / 5)
        ),
        c("I", "S", "S", "S")
      )
    }
  }
  graph <- weighted_kite()
  rules <- list(rule("S", "I", 1, "I", graph), rule("I", "R", 0.4))
  start <- c("I", "S", "S", "S")
  expect_master_equation(graph, model_sir(1, 0.4), rules, start, copies = 2000)
  log <- days_log(
    c(1, 2, 3, 3, 4), c(2, 3, 1, 4, 2), 0, 1, c(1, 0.5, 2, 1.5, 0.2)
  )
  expect_master_equation(log, model_sir(1, 0.4), rules, start)
})

test_that("rival infections, imports and relapse follow it too", {
  local_fastest()
  graph <- weighted_kite()
  model <- epidemic_model(
    transition("S", "I", 1, by = "I"), transition("S", "J", 2, by = "J"),
    transition("S", "J", 0.2), transition("S", "R", 0.1),
    transition("I", c(J = 0.3, R = 0.7), 1), transition("J", "I", 0.5),
    infected = c("I", "J")
  )
  rules <- list(
    rule("S", "I", 1, "I", graph), rule("S", "J", 2, "J", graph),
    rule("S", "J", 0.2), rule("S", "R", 0.1), rule("I", "J", 0.3),
    rule("I", "R", 0.7), rule("J", "I", 0.5)
  )
  expect_equal(engine_for(model, until = 1), "bulk")
  expect_master_equation(graph, model, rules, c("I", "S", "S", "S"))
})

test_that("a literal simulator agrees on random logs", {
  expect_literal_logs(model_sir(2, delay_gamma(0.8, 0.8), 1), Inf, "fastest")
})

test_that("whole distributions match those of the stable engines", {
  # Kolmogorov and Smirnov's statistic, at a level of 1e-5.
  expect_same_law <- function(x, y, label) {
    gap <- max(abs(stats::ecdf(x)(c(x, y)) - stats::ecdf(y)(c(x, y))))
    expect_lt(gap, 2.47 * sqrt(2 / length(x)), label = label)
  }
  studies <- varied_studies()
  for (name in names(studies)) {
    stable <- run_varied(studies[[name]], 2500, seed = 1)
    bulk <- run_varied(studies[[name]], 2500, seed = 2, engine = "fastest")
    for (column in c("final_size", "peak", "peak_time", "duration")) {
      expect_same_law(bulk[[column]], stable[[column]], paste(name, column))
      expect_same_mean(bulk[[column]], stable[[column]])
    }
  }
})

test_that("the harm of breakthrough cases matches", {
  shot <- vaccine(0.3, harm = 0.8, waning = delay_gamma(1, 1))
  harm <- function(...) {
    simulate_epidemic(
      karate(), model_sir(1, 1), 2e4,
      vaccination = vaccinate("degree", 0.5, efficacy = shot), harm = 1:34, ...
    )$harm
  }
  expect_same_mean(harm(seed = 1, engine = "fastest"), harm(seed = 2))
})

test_that("every recorder sees the same runs", {
  local_fastest()
  for (study in varied_studies()) {
    record <- function(...) run_varied(study, 12, seed = 1, ...)
    summary <- record()
    events <- record(record = "events")
    counted <- study[[2]]$infected
    change <- (events$to %in% counted) - (events$from %in% counted)
    cases <- unique(events[change > 0, c("run", "vertex")])
    by_run <- split(data.frame(time = events$time, change), events$run)
    peaks <- vapply(by_run, function(x) {
      count <- cumsum(x$change)[!duplicated(x$time, fromLast = TRUE)]
      c(max(count), unique(x$time)[[which.max(count)]])
    }, c(0, 0))
    expect_false(any(vapply(by_run, function(x) is.unsorted(x$time), NA)))
    expect_equal(summary$final_size, tabulate(cases$run, 12))
    expect_equal(rbind(summary$peak, summary$peak_time), unname(peaks))

    risk <- record(record = "vertices")$risk
    expect_equal(12 * risk, tabulate(cases$vertex, length(risk)))
    curves <- record(record = "curves", times = c(0, 0.01, 0.15))
    ill <- curves[curves$state %in% counted & curves$time == 0.15, ]
    expect_equal(sum(ill$count), sum(change[events$time <= 0.15]))
  }
})

test_that("a source is an infectious neighbour at the time", {
  events <- fastest(karate(), model_sir(2, 1), 50, record = "events")
  key <- function(x, vertex) paste(x$run, vertex)
  caught <- events[events$to == "I", ]
  cured <- events[events$to == "R", ]
  later <- caught[caught$time > 0, ]
  source <- key(later, later$source)
  expect_true(all(
    caught$time[match(source, key(caught, caught$vertex))] < later$time,
    cured$time[match(source, key(cured, cured$vertex))] > later$time,
    literal_adjacency(karate())[cbind(later$source, later$vertex)] > 0
  ))
})

test_that("a run is the same on any path and threads, and among any others", {
  local_fastest()
  for (study in varied_studies()) {
    run <- function(runs, ...) run_varied(study, runs, seed = 1, ...)
    both <- function(...) {
      list(run(70, harm = 1 / 3, ...), run(9, record = "events", ...))
    }
    expected <- both(threads = 1)
    for (path in available_simd_paths()) {
      withr::local_options(firebreak.simd = path)
      expect_identical(both(threads = 2), expected)
    }
    expect_identical(run(3, harm = 1 / 3), expected[[1]][1:3, ])
  }
})

test_that("infection reaches people whom 16 bits cannot number", {
  far <- igraph::make_graph(c(1, 7e4, 7e4, 2), directed = FALSE)
  events <- fastest(far, model_sir(1, 1), 4000, start_at = 1, record = "events")
  expect_setequal(events$vertex, c(1, 2, 7e4))
  expect_share(1:4000 %in% events$run[events$vertex == 2], 1 / 4)
})

test_that("harm is added up exactly, whatever its scale", {
  graph <- igraph::make_full_graph(200)
  for (harm in list(1 / 1:200, 10^(-99:100), rep(1e-310, 200))) {
    runs <- fastest(graph, model_sir(1e9, 1), 5, harm = harm)
    expect_equal(runs$harm / sum(harm), rep(1, 5), tolerance = 1e-14)
  }
})

test_that("rates of 1e-9 and 1e9, and times far from zero, are right", {
  usual <- fastest(karate(), model_sir(0.5, 1), 500)
  for (scale in c(1e-9, 1e9)) {
    scaled <- fastest(karate(), model_sir(0.5 * scale, scale), 500)
    expect_equal(scaled$final_size, usual$final_size)
    expect_equal(scaled$duration * scale, usual$duration)
  }
  late <- fastest(karate(), model_seir(0.5e9, delay_fixed(1e9), 1e9), 2e4)
  expect_same_mean(
    late$final_size,
    simulate_epidemic(karate(), model_sir(0.5, 1), 2e4, seed = 1)$final_size
  )

  log <- days_log(c(1, 1), c(2, 2), c(0, 0.5), c(0.1, 0.7), c(3, 1))
  events <- fastest(
    log, model_sir(2e-9, 1e-9), 2e4,
    start_at = 1, start_time = 0, record = "events"
  )
  time <- events$time[events$vertex == 2 & events$to == "I"]
  expect_share(seq_len(2e4) <= length(time), 0.5)
  expect_true(all(time %% 1 < 0.1001 | abs(time %% 1 - 0.6) < 0.1001))
})

test_that("the streams of different runs and people are independent", {
  events <- fastest(
    igraph::make_empty_graph(200), model_sir(1, 1), 200,
    start_at = 1:200, record = "events"
  )
  cured <- events[events$to == "R", ]
  uniform <- matrix(0, 200, 200)
  uniform[cbind(cured$run, cured$vertex)] <- exp(-cured$time)
  expect_equal(anyDuplicated(as.vector(uniform)), 0)
  for (x in list(uniform, t(uniform))) {
    for (lag in c(1, 2, 16, 64)) {
      cells <- table(ceiling(10 * x[-(1:lag), ]), ceiling(10 * head(x, -lag)))
      expect_gt(stats::chisq.test(as.vector(cells))$p.value, 1e-4)
    }
    correlations <- stats::cor(x)[upper.tri(x)] * sqrt(199)
    expect_mean(correlations^2, 1)
    expect_lt(max(abs(correlations)), 5.5)
  }

  # A case's contacts, given its period, are independent of each other too.
  star <- igraph::make_star(21, "out")
  sizes <- fastest(star, model_sir(0.2, 1), 1e5, start_at = 1)$final_size - 1
  for (size in 0:8) {
    exact <- choose(20, size) * 5 * beta(20 - size + 5, size + 1)
    expect_share(sizes == size, exact)
  }
})

test_that("the peers' values come out", {
  dolphins <- real_network("dolphins")
  expect_mean(fastest(dolphins, model_sir(0.5, 1), 1e5)$final_size, 17.17, 0.06)
  gamma <- model_sir(0.5, delay_gamma(1, 0.5))
  expect_mean(fastest(dolphins, gamma, 1e4)$final_size, 27.9, 0.6)

  log <- quiet_log(real_contacts("hospital_lyon_contacts.dat.gz"), cycle = Inf)
  span <- diff(range(as.data.frame(log)[c("start", "end")]))
  size <- function(period) {
    model <- model_sir(-log(0.99) / 20 * 86400, 1 / period)
    mean(fastest(log, model, 2e5)$final_size)
  }
  expect_equal(size(span), 17.06, tolerance = 0.02)
  expect_equal(size(span / 4), 9.54, tolerance = 0.02)
})

test_that("comparisons use it, and a checkpoint knows its engine", {
  folder <- withr::local_tempdir()
  compare <- function(...) {
    compare_strategies(
      karate(), model_sir(1, 1), "degree", c(0, 0.1),
      runs = 300, seed = 1, ...
    )
  }
  results <- compare(engine = "fastest", checkpoint = folder)
  alone <- fastest(
    karate(), model_sir(1, 1), 300,
    vaccination = vaccinate("degree", 0.1)
  )
  expect_equal(results$duration[results$coverage > 0], alone$duration)
  expect_identical(compare(engine = "fastest", checkpoint = folder), results)
  expect_refusal(compare(checkpoint = folder), "different inputs")
})
