# Studies whose runs were wrong in format 1. fixtures/format-1/outdated/ has the
# checkpoint that each left.
outdated_study <- function(name, checkpoint) {
  graph <- igraph::set_vertex_attr(aids_network(), "age", value = 40:1)
  oldest <- target_custom(rlang::new_function(
    alist(graph = , ... = ), quote(igraph::V(graph)$age), baseenv()
  ))
  arguments <- switch(name,
    placebo = list("degree", efficacy = 0.5),
    immune = list("degree", start_at = list(R = 1:3), initial = 2),
    horizon = list("optimized", until = 5),
    custom = list(oldest)
  )
  arguments <- c(
    list(graph, model_sir(0.3, 0.1), list("none", ours = arguments[[1]])),
    arguments[-1],
    list(coverage = 0.1, runs = 102, checkpoint = checkpoint, seed = 1)
  )
  # Today's search warns of a horizon, with or without a checkpoint.
  withCallingHandlers(
    do.call(compare_strategies, arguments),
    warning = function(x) {
      if (grepl("approximate", conditionMessage(x))) rlang::cnd_muffle(x)
    }
  )
}

# A copy, so that the fixture stays as it is.
local_fixture <- function(..., frame = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = frame)
  file.copy(dir(test_path("fixtures", ...), full.names = TRUE), folder)
  folder
}

# What fixtures/format-2/ was made from: all that format 1 could not hold.
format_2_objects <- function() {
  contacts <- igraph::as_data_frame(aids_network())[c("from", "to")]
  contacts$time <- seq_len(nrow(contacts)) %% 7
  contacts$duration <- 0.5
  onset <- delay_lognormal(2, 1)
  list(
    log = log_in_days(contacts, cycle = 7),
    delays = list(onset, delay_weibull(3, 1), delay_fixed(2), as_delay(1:4)),
    model = epidemic_model(
      transition("S", "E", 5, by = c("I", "A")),
      transition("E", c(I = 0.75, A = 0.25), delay_gamma(2, 1)),
      transition("I", "R", as_delay(c(3, 4, 8))),
      transition("A", "R", delay_fixed(3)),
      infected = c("E", "I", "A"), dispersion = 0.5
    ),
    vaccine = vaccine(0.75, 0.5, 0.25, TRUE, delay_gamma(4, 2), waning = 30),
    ring = target_ring(2, 0.75, delay_fixed(1), traced = 0.5, lookback = 5)
  )
}

format_2_study <- function(objects, checkpoint) {
  compare_strategies(
    objects$log, objects$model, list("degree", ring = objects$ring),
    rate = 0.05, runs = 10, efficacy = objects$vaccine,
    harm = 1:40, checkpoint = checkpoint, seed = 1
  )
}

# What fixtures/release-0.3.0/ was made from.
release_3_objects <- function() {
  contacts <- care_home()
  model <- model_sir(list(ward = 0.1, mixing = 0.05), delay_gamma(4, 2))
  cases <- data.frame(name = sprintf("person-%03d", 1:4), onset = c(0, 2, 3, 5))
  list(
    contacts = contacts, model = model,
    fit = quiet_fit(contacts, model, cases, draws = 16, seed = 1),
    measures = list(
      measure_isolation(0.75, delay_gamma(1, 0.5), except = "ward"),
      measure_tracing(0.5, k = 2), measure_screening(specificity = 0.9),
      measure_closure("ward", cases = 3)
    )
  )
}

release_3_report <- function() {
  findings_of(
    club_with_roles(), 3,
    r0 = 1.5, strategies = list(
      target_optimized(0.1), "degree", leaves = target_people(c(12:13, 15:18))
    ),
    measures = measure_isolation(0.75), title = "A saved report",
    precision = 0.03
  )
}

# A plan for named people, so that no search can change the runs.
release_3_study <- function(objects, checkpoint) {
  compare_strategies(
    objects$contacts, objects$fit, list(people = target_people(I(11:20))),
    doses = 10, runs = 10, until = 10, measures = objects$measures,
    checkpoint = checkpoint, seed = 1
  )
}
