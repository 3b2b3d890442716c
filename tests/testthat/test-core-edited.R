square <- graph_of(c(1, 2, 2, 3, 3, 4, 4, 1, 1, 3))

small_log <- function() {
  contacts <- data.frame(
    from = c("a", "b", "c", "a", "d", "e"),
    to = c("b", "c", "d", "c", "e", "f"),
    start = 0:5, end = 1:6, weight = c(1, 2, 1, 3, 1, 1)
  )
  suppressMessages(
    contact_log(contacts, weight = "weight", time_unit = "days", cycle = 6)
  )
}

# The positions of every part of a nested list.
part_paths <- function(x, path = integer()) {
  inner <- if (is.list(x)) {
    lapply(seq_along(x), function(i) part_paths(unclass(x)[[i]], c(path, i)))
  }
  c(if (length(path) > 0) list(path), unlist(inner, recursive = FALSE))
}

# Values that a slip of the hand could leave in place of `x`.
slips <- function(x) {
  first <- function(value) if (length(x) > 0) replace(x, 1, value)
  c(
    list(NULL, "text", x[0], x[-1], c(x, x)),
    if (is.numeric(x)) lapply(c(-1L, 0L, NA, 1000L), first),
    if (is.double(x)) lapply(c(1.5, Inf), first)
  )
}

replace_part <- function(x, path, value) {
  class <- oldClass(x)
  x <- unclass(x)
  i <- path[[1]]
  x[i] <- list(
    if (length(path) == 1) value else replace_part(x[[i]], path[-1], value)
  )
  structure(x, class = class)
}

# How many edits of `object` are refused at the border of the C. Any other may
# work or be an ordinary error, so long as R survives it.
count_refusals <- function(object, use) {
  # Under R CMD check --as-cran, R 4.2 would abort at a vector beside `&&`,
  # which later versions of R make an ordinary error.
  withr::local_envvar(`_R_CHECK_LENGTH_1_LOGIC2_` = "true")
  use(object)
  edits <- unlist(recursive = FALSE, lapply(part_paths(object), function(path) {
    part <- unclass(object)[[path]]
    if (!is.function(part)) {
      lapply(slips(part), replace_part, x = object, path = path)
    }
  }))
  sum(vapply(edits, function(edited) {
    outcome <- rlang::catch_cnd(suppressWarnings(use(edited)), "error")
    inherits(outcome, "firebreak_error") &&
      grepl("edited", conditionMessage(outcome))
  }, NA))
}

test_that("an edited log is refused, and the error names the part", {
  log <- small_log()
  run <- function(log) simulate_epidemic(log, model_sir(1, 1))
  shorter <- fewer <- holed <- log
  shorter$network$edges <- log$network$edges[1:5, ]
  shorter$network$weight <- log$network$weight[1:5]
  fewer$network$n <- 3L
  holed$network$edges[2, 1] <- NA
  expect_error(run(shorter), "edited.*edge", class = "firebreak_error")
  expect_error(run(fewer), "edited", class = "firebreak_error")
  expect_error(run(holed), "edited.*edges", class = "firebreak_error")
  expect_error(layered_betweenness(holed), "edited", class = "firebreak_error")
})

test_that("a delay of an unknown kind is an error", {
  bound <- bind_model(model_sir(1, delay_gamma(2, 1)), as_layers(square))
  bound$transitions[[2]]$delay$kind <- "pareto"
  expect_error(model_traits(bound, as_layers(square)), "kind")
})

test_that("no edit to a log crashes R", {
  model <- model_sir(1, delay_gamma(2, 1))
  ring <- vaccinate(target_ring(), rate = 0.2)
  expect_gt(count_refusals(small_log(), function(log) {
    simulate_epidemic(log, model, 3, vaccination = ring, seed = 1)
  }), 20)
})

test_that("no edit to a model crashes R", {
  models <- list(
    epidemic_model(
      transition("S", c(I = 0.5, R = 0.5), 1, by = "I"),
      transition("I", "R", delay_gamma(2, 1)),
      dispersion = 2
    ),
    model_discrete_sir(0.5, 2, immunity = 2)
  )
  for (model in models) {
    expect_gt(count_refusals(model, function(model) {
      simulate_epidemic(square, model, 3, until = 5, seed = 1)
    }), 0)
  }
})

test_that("no edit to a campaign, its vaccine or its strategy crashes R", {
  campaign <- vaccinate(
    target_ring(),
    rate = 0.2, efficacy = vaccine(0.5, leaky = TRUE, waning = 3)
  )
  expect_gt(count_refusals(campaign, function(campaign) {
    simulate_epidemic(
      square, model_sir(1, 1), 3,
      vaccination = campaign, seed = 1
    )
  }), 20)
})

test_that("no edit to a family of walks crashes R", {
  families <- list(family_via(1, 2, 4), family_loops(1, max_length = 4))
  for (family in families) {
    expect_gt(count_refusals(family, function(x) modulus(square, x)), 0)
  }
})
