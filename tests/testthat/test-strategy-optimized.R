expect_near_best <- function(outbreak, graph, doses, model, start_at = NULL,
                             ...) {
  best <- min(utils::combn(setdiff(1:12, start_at), doses, outbreak))
  chosen <- optimized_plan(graph, doses, model, start_at = start_at, ...)
  expect_lte(outbreak(chosen), 1.02 * best)
}

test_that("the exact outbreaks that these tests rely on match the simulator", {
  withr::local_seed(1)
  graph <- messy_graph(8, 24, directed = TRUE, weighted = TRUE)
  infection <- stats::runif(8)
  recovery <- stats::runif(8, 0.2, 1)
  expect_equal(
    exact_sir(graph, infection, recovery, initial = 2)(3),
    mean_outbreak(
      graph, model_sir(infection, recovery), 3,
      initial = 2, runs = 50000
    ),
    tolerance = 0.01
  )
})

test_that("it comes within 2% of the best set on 12 vertices", {
  withr::local_seed(2)
  for (doses in 1:4) {
    graph <- igraph::sample_gnm(12, 10 + 5 * doses)
    rate <- infection_rate(graph, r0 = 3, recovery = 0.1)
    outbreak <- exact_sir(graph, rate, 0.1)
    expect_near_best(outbreak, graph, doses, model_sir(rate, 0.1))
  }
})

test_that("so it does with directions, strengths and rates by vertex", {
  withr::local_seed(3)
  for (initial in 1:3) {
    graph <- messy_graph(12, 40, directed = TRUE, weighted = TRUE)
    infection <- stats::rexp(12)
    recovery <- stats::runif(12, 0.2, 2)
    expect_near_best(
      exact_sir(graph, infection, recovery, initial = initial),
      graph, 3, model_seir(infection, 0.5, recovery),
      initial = initial
    )
  }
})

test_that("so it does in discrete time", {
  withr::local_seed(4)
  for (directed in c(FALSE, TRUE)) {
    graph <- messy_graph(12, 30, directed, weighted = TRUE)
    probability <- stats::runif(12, 0, 0.5)
    duration <- sample(5, 12, replace = TRUE)
    expect_near_best(
      exact_discrete_sir(graph, probability, duration),
      graph, 3, model_discrete_sir(probability, duration)
    )
  }
})

test_that("so it does against known cases, with doses that can fail", {
  withr::local_seed(5)
  graph <- messy_graph(12, 40, directed = TRUE, weighted = TRUE)
  expect_near_best(
    with_efficacy(exact_sir(graph, 1, 1, start_at = 1:2), 0.5),
    graph, 2, model_sir(1, 1),
    start_at = 1:2, efficacy = 0.5
  )
})

test_that("exchanges find the frail, or those who shield them", {
  withr::local_seed(9)
  graph <- igraph::sample_gnm(150, 400)
  frail <- 1:150 <= 15
  model <- epidemic_model(
    transition("S", "I", 0.5, by = "I"),
    transition("I", "R", 1), transition("I", "D", 1 * frail),
    infected = "D"
  )
  deaths <- function(chosen) mean_outbreak(graph, model, chosen)
  expect_equal(deaths(optimized_plan(graph, 15, model, effort = 0.1)), 0)
  hubs <- order(igraph::degree(graph), decreasing = TRUE)
  expect_lt(
    deaths(optimized_plan(graph, 8, model, effort = 0.1)),
    min(deaths(1:8), deaths(hubs[1:8]))
  )
})

test_that("exchanges come as close where plans are too many to try", {
  withr::local_seed(8)
  for (directed in c(FALSE, TRUE)) {
    graph <- messy_graph(12, 30, directed, weighted = TRUE)
    outbreak <- exact_sir(graph, 2, 1)
    # Bystanders multiply the plans, and a dose is wasted on them.
    crowd <- igraph::add_vertices(graph, 40)
    chosen <- optimized_plan(crowd, 4, model_sir(2, 1))
    expect_lte(outbreak(chosen), 1.02 * min(utils::combn(12, 4, outbreak)))
  }
})

test_that("the search's outbreaks are the simulator's", {
  withr::local_seed(6)
  graph <- messy_graph(30, 90, weighted = TRUE)
  expect_same_outbreak <- function(graph, model, ...) {
    found <- run_search(search_study(graph, model, 3, ...), 0.3, list())
    simulated <- mean_outbreak(graph, model, found$order[1:3], ..., runs = 4e4)
    expect_equal(found$outbreak, simulated, tolerance = 0.025)
  }
  expect_same_outbreak(graph, model_sir(1, 1))
  expect_same_outbreak(graph, model_sir(1, 1), efficacy = 0.4, initial = 2)
  expect_same_outbreak(graph, model_sir(1, 1), initial = c(I = 2, R = 4))
  expect_same_outbreak(
    graph, model_seir(1, 2, 1),
    start_at = list(E = 1, I = 2, R = 3:6)
  )
  expect_same_outbreak(graph, model_discrete_sir(0.2, 3), efficacy = 0.5)
  expect_same_outbreak(graph, model_sir(1, delay_gamma(1, 0.3), 0.5))
  expect_same_outbreak(graph, model_discrete_sir(0.2, 3, dispersion = 0.5))
  expect_same_outbreak(graph, model_sir(1, 1), start_at = list(R = 1:9))
  expect_same_outbreak(graph, model_sir(1, 1), harm = (1:30)^2)
  deaths <- epidemic_model(
    transition("S", "I", 1, by = c("I", "A")),
    transition("I", c(A = 0.3, H = 0.7), delay_gamma(1, 0.5)),
    transition("I", "R", 0.3), transition("I", "R", delay_fixed(1.5)),
    transition("A", "H", 1), transition("A", "R", 1),
    transition("H", "D", 1:30 / 10), transition("H", "R", 1),
    infected = "D"
  )
  expect_same_outbreak(graph, deaths)

  larger <- messy_graph(120, 400, directed = TRUE)
  expect_same_outbreak(larger, model_sir(1, 1), efficacy = 0.7, initial = 2)
  expect_same_outbreak(larger, model_sir(1, 1), harm = rep(0:2, 40))
  expect_same_outbreak(larger, model_sir(3, 1), start_at = list(R = 1:30))
  expect_same_outbreak(larger, model_sir(1, 1), initial = c(I = 5, R = 20))

  stages <- epidemic_model(
    transition("S", "E", 0.5, by = "I"),
    transition("S", "E", 1, by = c("P", "I"), layer = 2),
    transition("E", "P", 1), transition("P", "I", 2), transition("I", "R", 1)
  )
  layers <- multilayer(graph, messy_graph(30, 40, directed = TRUE))
  expect_same_outbreak(layers, stages, start_at = list(E = 1, I = 2))
})

test_that("a large outbreak is averaged over all first cases exactly", {
  cliques <- igraph::make_full_graph(30) + igraph::make_empty_graph(20, FALSE)
  study <- search_study(cliques, model_discrete_sir(1, 1), 2)
  # The first cases who are alone are left to replays, and to their noise.
  study$harm <- rep(1:0, c(30, 20))
  expect_equal(run_search(study, 0.1, list())$outbreak, 28 * 28 / 48)
})

test_that("it finds a bridge that degree misses, for every kind of model", {
  for (model in list(
    model_sir(3, 1), model_sir(1, 0), model_discrete_sir(1, 1),
    model_seir(3, delay_fixed(1), delay_gamma(1, 0.5), dispersion = 1)
  )) {
    expect_no_warning(chosen <- optimized_plan(barbell(), 1, model))
    expect_true(chosen %in% 11:13)
  }
  for (model in list(
    model_sis(3, 1), model_sirs(3, 1, 1), model_sais(3, 1, 1, 1),
    model_competing(c(3, 4), c(1, 1))
  )) {
    expect_warning(
      chosen <- optimized_plan(barbell(), 1, model),
      "reinfection.*Give `until`"
    )
    expect_true(chosen %in% 11:13)
  }
})

test_that("it looks at the layer on which the infection spreads", {
  stars <- multilayer(
    igraph::make_star(9, "undirected", center = 1),
    igraph::make_star(9, "undirected", center = 5)
  )
  model <- epidemic_model(
    transition("S", "I", 1, by = "I", layer = 2), transition("I", "R", 1)
  )
  expect_equal(optimized_plan(stars, 1, model), 5)
  expect_warning(
    chosen <- optimized_plan(stars, 2, model_competing(1:2, 1:2)),
    "kinds of infection"
  )
  expect_setequal(chosen, c(1, 5))
})

test_that("it rings known cases, and never doses them", {
  lattice <- igraph::make_lattice(c(15, 15))
  ring <- as.integer(igraph::neighbors(lattice, 113))
  model <- model_sir(2, 1)
  chosen <- optimized_plan(lattice, 4, model, start_at = 113, effort = 0.1)
  expect_setequal(chosen, ring)
  spare <- optimized_plan(karate(), 3, model, start_at = 12)
  expect_equal(spare, c(1, 34, 33))
  everyone <- optimized_plan(barbell(), 13, model, start_at = c(1, 13))
  expect_setequal(everyone, 2:12)
})

test_that("it beats the centralities on a modular graph", {
  for (directed in c(FALSE, TRUE)) {
    graph <- sample_modular(300, 10, 5, 0.05, directed, seed = 1)
    results <- summary(compare_strategies(
      graph, model_sir(infection_rate(graph, 4, 1), 1),
      list(target_optimized(0.1), "degree", "betweenness", "general_degree"),
      coverage = 0.05, runs = 4000, seed = 1
    ))
    expect_lt(results$final_size_high[[1]], min(results$final_size_low[-1]))
  }
})

test_that("it cuts a thick ring evenly when transmission is certain", {
  ring <- thick_ring(240, 4)
  chosen <- optimized_plan(ring, 24, model_discrete_sir(1, 1), effort = 0.1)
  # One person on the wrong side of a cut adds only 0.03% to the outbreak.
  expect_lte(max(abs(part_sizes(ring, chosen) - 36)), 1)
})

test_that("it closes whole cuts when transmission or doses can fail", {
  ring <- thick_ring(240, 4)
  cut <- function(...) part_sizes(ring, optimized_plan(ring, 24, ...))
  expect_length(cut(model_discrete_sir(0.8, 1), effort = 0.1), 6)
  expect_length(cut(model_sir(10, 1), efficacy = 0.98, effort = 0.1), 6)
})

test_that("cuts go only through the eligible", {
  ring <- thick_ring(240, 4)
  # Only every 60th place has four in a row.
  eligible <- 1:240 %% 4 != 0 | 1:240 %% 60 == 0
  chosen <- optimized_plan(
    ring, 16, model_discrete_sir(1, 1),
    eligible = eligible, effort = 0.1
  )
  expect_true(all(eligible[chosen]))
  expect_equal(part_sizes(ring, chosen), rep(56, 4))
})

test_that("cuts close round the frail, and round known cases", {
  ring <- thick_ring(240, 4)
  certain <- model_discrete_sir(1, 1)
  enclosed <- function(...) {
    chosen <- optimized_plan(ring, 8, certain, ..., effort = 0.1)
    part <- parts_without(ring, chosen)
    which(part == part[[110]])
  }
  frail <- 1:240 %in% 101:130
  expect_equal(enclosed(harm = 1 * frail, eligible = !frail), 101:130)
  expect_equal(enclosed(start_at = 110, eligible = !frail), 101:130)
})

test_that("with certain transmission it finds the best of all sets", {
  withr::local_seed(10)
  pairs <- function(removed, graph) sum(part_sizes(graph, removed)^2)
  for (edges in c(18, 24)) {
    graph <- igraph::sample_gnm(14, edges)
    best <- min(utils::combn(14, 3, pairs, graph = graph))
    # Bystanders make the plans too many to try.
    crowd <- igraph::add_vertices(graph, 60)
    chosen <- optimized_plan(crowd, 3, model_discrete_sir(1, 1), effort = 0.1)
    expect_equal(pairs(chosen, graph), best)
  }
})

test_that("the doses that matter most come first", {
  leaves <- c(12, 3, 6)
  stars <- graph_of(rbind(rep(1:3, leaves), 3 + seq_len(sum(leaves))))
  expect_equal(optimized_plan(stars, 3, model_sir(1, 1)), c(1, 3, 2))
})

test_that("a rolling campaign gets an order that beats degree", {
  graph <- sample_modular(300, 10, 5, 0.05, seed = 2)
  results <- summary(compare_strategies(
    graph, model_sir(infection_rate(graph, 4, 0.1), 0.1),
    list(target_optimized(0.2), "degree"),
    rate = 0.003, runs = 4000, seed = 1
  ))
  expect_lt(results$final_size_high[[1]], results$final_size_low[[2]])
})

test_that("a rolling campaign's order has everyone once", {
  for (doses in c(2, 12)) {
    study <- search_study(barbell(), model_sir(1, 1), doses, 0.1, start_at = 1)
    expect_setequal(strategy_scores(target_optimized(0.05), study), 1:13)
  }
})

test_that("the plan depends on the seed alone", {
  withr::local_seed(7)
  # Large enough for the search to use its threads.
  graph <- messy_graph(200, 500, directed = TRUE, weighted = TRUE)
  dense <- igraph::sample_gnm(200, 1500)
  plan <- function(...) {
    optimized_plan(graph, 20, model_sir(1, 1), ..., effort = 0.05)
  }
  before <- .Random.seed
  expect_identical(plan(threads = 3), plan(threads = 1))
  expect_identical(
    plan(threads = 3, start_at = 1:9), plan(threads = 1, start_at = 1:9)
  )
  expect_false(identical(plan(seed = 2), plan()))
  cuts <- function(...) {
    certain <- model_discrete_sir(1, 1)
    optimized_plan(thick_ring(200, 3), 20, certain, ..., effort = 0.05)
  }
  expect_identical(cuts(threads = 3), cuts(threads = 1))
  far_from_a_cut <- function(...) {
    optimized_plan(dense, 20, model_sir(0.5, 1), ..., effort = 0.05)
  }
  expect_identical(far_from_a_cut(threads = 3), far_from_a_cut(threads = 1))
  on_every_simd_path(far_from_a_cut())
  expect_identical(.Random.seed, before)
})

test_that("odd graphs and budgets give the natural answer", {
  model <- model_sir(1, 1)
  empty <- igraph::make_empty_graph
  expect_length(optimized_plan(empty(0), 0, model), 0)
  expect_equal(optimized_plan(empty(1), 1, model), 1)
  expect_length(optimized_plan(empty(5), 2, model), 2)
  expect_length(optimized_plan(barbell(), 0, model), 0)
  expect_setequal(optimized_plan(barbell(), 13, model), 1:13)
  expect_length(optimized_plan(barbell(), 12, model, initial = 4), 12)
  expect_length(optimized_plan(barbell(), 2, model, initial = 0), 2)
  expect_length(optimized_plan(barbell(), 2, model, efficacy = 0), 2)
  expect_length(optimized_plan(barbell(), 2, model_sir(0, 0)), 2)
  expect_length(optimized_plan(barbell(), 2, model, effort = 1e-9), 2)
  for (strength in c(1e-300, 1e300)) {
    weights <- rep(strength, 28)
    expect_length(optimized_plan(barbell(), 2, model, weights = weights), 2)
  }
})

test_that("it refuses what it cannot do", {
  expect_refusal(target_optimized(0), "`effort` must be .* above 0")
  expect_refusal(target_optimized("high"), "`effort`")
  expect_refusal(vaccination_plan(karate(), "optimized", 2), "needs a `model`")
  withr::local_options(firebreak.memory = 1e5)
  expect_refusal(optimized_plan(karate(), 2, model_sir(1, 1)), "memory")
})

test_that("its label shows an unusual effort", {
  expect_equal(target_optimized()$label, "optimized")
  expect_equal(target_optimized(4)$label, "optimized (effort = 4)")
})

test_that("with no time for exchanges, it is no worse than adaptive degree", {
  for (directed in c(FALSE, TRUE)) {
    graph <- sample_modular(600, 20, 5, 0.05, directed, seed = 1)
    model <- model_sir(infection_rate(graph, 4, 1), 1)
    chosen <- optimized_plan(graph, 60, model, effort = 1e-4)
    adaptive <- run_search(search_study(graph, model, 0), 1, list())$order
    expect_length(unique(chosen), 60)
    expect_lte(
      mean_outbreak(graph, model, chosen),
      1.05 * mean_outbreak(graph, model, adaptive[1:60])
    )
  }
})
