test_that("the top names the place, the disease, R0 and the vaccine", {
  report <- findings_of(
    karate(), 3, r0 = 1.5, efficacy = 0.7,
    title = "Winter plan", setting = "The club", disease = "Flu"
  )
  expect_match(
    words_of(report, "top"),
    "Winter plan Place The club: 34 people Disease Flu .*R0 1.5.*3 doses.*70%"
  )
  expect_refusal(findings_of(karate(), 3, title = 1), "title")
})

test_that("outbreaks start among those present, and few badges are a caveat", {
  on <- function(graph, large) {
    findings_of(
      graph, 3, model = model_sir(0.1, 0.2), strategies = "degree", harm = 2,
      measures = measure_isolation(), precision = 0.02, large = large
    )
  }
  whole <- on(karate(), 0.1)
  padded <- on(igraph::add_vertices(karate(), 23), 4 / 57)
  expect_equal(padded$answer, whole$answer, tolerance = 0.05)
  expect_equal(padded$measures, whole$measures, tolerance = 0.05)
  expect_equal(padded$sizes[1:2, ], whole$sizes[1:2, ], tolerance = 0.1)
  expect_equal(padded$plan$averted, whole$plan$averted, tolerance = 0.05)
  expect_match(words_of(padded, "answer"), "Only 60% of the 57 people")
  expect_no_match(words_of(whole, "answer"), "badge")
})

test_that("the search gives the absent no dose, and theirs avert nothing", {
  graph <- igraph::add_vertices(karate(), 2)
  frail <- rep(c(1, 1e4), c(34, 2))
  plan_by <- function(strategy, doses) {
    findings_of(
      graph, doses, model = model_sir(0.1, 0.2), harm = frail,
      strategies = list(plan = strategy)
    )$plan
  }
  expect_true(all(plan_by(target_optimized(0.02), 2)$vertex <= 34))
  by_rule <- plan_by(target_people(c(35, 1)), 2)
  expect_equal(by_rule$vertex, c(35, 1))
  expect_equal(sign(by_rule$averted), c(0, 1))
  expect_setequal(plan_by(target_optimized(0.02), 36)$vertex, 1:36)
})

test_that("the sizes of outbreaks are those of plain runs", {
  model <- model_sir(0.1, 0.2)
  report <- findings_of(karate(), 3, model = model, precision = 0.02)
  campaign <- vaccinate(target_people(report$plan), doses = 3, efficacy = 0.9)
  sizes <- simulate_epidemic(
    karate(), model, 2e4, vaccination = campaign, seed = 2
  )$final_size
  expect_equal(report$if_large[[2]], mean(sizes[sizes >= 4]), tolerance = 0.04)
  shares <- tabulate(findInterval(sizes, report$sizes$from), nrow(report$sizes))
  expect_equal(report$sizes$with, shares / 2e4, tolerance = 0.05)
  expect_equal(sum(report$sizes$without), 1, tolerance = 1e-3)
})

test_that("the list is in order of what doses avert, and has reserves", {
  club <- club_with_roles()
  report <- findings_of(
    club, 3, model = model_sir(0.1, 0.2), strategies = "degree",
    eligible = paste0("p", c(1, 2, 4, 33, 34))
  )
  expect_equal(report$reserves$name, c("p2", "p4"))
  report$plan$averted <- c(10, 30, 20)
  report$plan$averted_se <- c(0.001, 0.001, 0)
  expect_match(
    words_of(report, "people"),
    "p1 30 \u00b11 .*p33 20 nurse .*p34 10 .*Reserves.*p2 .*p4"
  )
})

test_that("a column without a heading is called by its place", {
  club <- igraph::set_vertex_attr(karate(), "V2", value = rep(c("a", "b"), 17))
  words <- words_of(findings_of(club, 2, r0 = 1.5))
  expect_match(words, "Column 2.*column 2")
  expect_no_match(words, "V2")
})

test_that("a rule that seems worse than no doses is explained", {
  report <- findings_of(
    igraph::make_star(8, "undirected") + igraph::make_full_graph(12), 6,
    model = model_sir(0.1, 0.2), precision = 0.03,
    strategies = list("degree", leaves = target_people(2:7))
  )
  expect_match(words_of(report, "rules"), "its doses do no harm")
  rows <- report$curve[report$curve$budget == report$terms$doses, ]
  leaves <- rows[rows$strategy == "leaves", ]
  n <- igraph::vcount(report$contacts)
  starting <- 1 - leaves$budget * report$terms$efficacy / n
  expect_equal(report$like_for_like$p_large, leaves$p_large * starting)
  expect_lt(report$like_for_like$p_large, report$curve$p_large[[1]])
})

test_that("findings from release 0.2.0 still print and format", {
  report <- findings_of(club_with_roles(), 2, r0 = 1.5)
  report[c("sizes", "if_large", "reserves", "shared")] <- NULL
  report$terms[c("origin", "measures", "starts_among_present")] <- NULL
  expect_output(print(report), "takes off")
  expect_match(words_of(report), "Whom to vaccinate")
})
