test_that("a plan just contains the epidemic, within its bounds", {
  withr::local_seed(1)
  layers <- multilayer(karate(), hub_graph(34, 5))
  tau <- 2.6 / literal_radius(karate())
  plan <- optimal_alertness(layers, 2 * tau, 2, 2 * tau / 3,
                            min_informing = 0.1)
  expect_s3_class(plan, "firebreak_alertness")
  expect_named(plan[1:5], c("vertex", "name", "alerting", "informing", "cost"))
  kappa <- plan$alerting / (2 * tau / 3)
  mu <- plan$informing / (2 * tau / 3)
  expect_true(all(kappa >= 0 & kappa <= 10 + 1e-14))
  expect_true(all(mu >= 0.1 - 1e-14 & mu <= 5 + 1e-14))
  expect_equal(plan$cost, 1.5 * kappa + mu)
  expect_equal(plan$contact_degree, igraph::degree(karate()))

  second <- literal_second_threshold(layers, kappa, mu)
  expect_gt(second, tau)
  expect_lt(second, tau * (1 + 1e-5))
})

test_that("nothing is spent where nothing is needed", {
  expect_identical(optimal_alertness(karate(), 0.1, 1, 0.05)$cost, numeric(34))
  for (n in c(0, 2)) {
    nobody <- igraph::make_empty_graph(n, directed = FALSE)
    expect_identical(optimal_alertness(nobody, 9, 1, 1)$cost, numeric(n))
  }
  apart <- igraph::add_vertices(igraph::make_full_graph(5), 3)
  apart <- igraph::add_edges(apart, c(6, 7))
  plan <- optimal_alertness(apart, 0.5, 1, 0.5 / 3)
  expect_equal(plan$cost, c(rep(1.5 * 3, 5), 0, 0, 0), tolerance = 1e-4)
})

test_that("the error gives the largest rate that can be contained", {
  largest <- 33 / 13 / 4
  clique <- igraph::make_full_graph(5)
  expect_refusal(optimal_alertness(clique, 0.9, 1, 0.3), "is 0.634615, with")
  expect_refusal(optimal_alertness(clique, 0.9, 1, 0.2), "the largest is 0.7")
  plan <- optimal_alertness(clique, 0.634615, 1, 0.634615 / 3)
  expect_equal(plan$alerting, rep(10 * largest / 3, 5), tolerance = 1e-4)
})

test_that("bad input is refused", {
  design <- function(graph = karate(), ...) {
    optimal_alertness(graph, 0.3, 1, 0.1, ...)
  }
  expect_refusal(optimal_alertness(karate(), 1, 1, 2), "`alert_infection` must")
  expect_refusal(optimal_alertness(karate(), 1, 1, 0), "`alert_infection` must")
  expect_refusal(optimal_alertness(karate(), 1, 0, 1), "`recovery`")
  expect_refusal(design(min_alerting = 11), "11 is above 10")
  expect_refusal(design(cost_alerting = 1:2), "`cost_alerting`")
  expect_refusal(design(min_informing = 1), "no second layer")
  expect_refusal(design(igraph::make_ring(4, directed = TRUE)), "undirected")
  ring <- igraph::make_ring(2001)
  expect_refusal(design(multilayer(ring, ring)), "at most 2,000 vertices")
})

test_that("the plot shows both rates against both degrees", {
  plan <- optimal_alertness(path_and_star(), 1, 1, 0.3)
  drawn <- ggplot2::layer_data(plot(plan[1:4, ]))
  expect_equal(as.vector(table(drawn$PANEL)), c(4, 4))
  expect_setequal(drawn$y, c(1, 5))
  expect_s3_class(ggplot2::autoplot(plan), "ggplot")
  expect_refusal(plot(plan[1:3]), "no .*informing")
  expect_refusal(plot(plan, colour = 1), "colour")
})
