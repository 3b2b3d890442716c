# fit_outbreak(): whether it is right, and how fast. Run from the package's
# root. Name parts to run only those; "exact" and "coverage" take several
# minutes each, and keep what they have done in FIREBREAK_SCRATCH if that names
# a folder.
#
#   Rscript inst/bench/bench-fit.R exact published coverage speed large

source("inst/bench/harness.R")
helpers <- new.env(parent = asNamespace("firebreak"))
helpers$skip_if_not <- function(holds, message) if (!holds) stop(message)
sys.source("tests/testthat/helper-fit.R", helpers)
quiet_fit <- helpers$quiet_fit

exact <- function() {
  scenes <- helpers$tiny_scenes()
  do.call(rbind, Map(function(scene, name) {
    gap <- kept(paste0("exact-", name), max(abs(
      helpers$fitted_posterior(scene, draws = 4e5)$chances -
        helpers$rejection_posterior(scene, points = 1009, runs = 2000)$chances
    )))
    measure(
      paste0("rejection sampling, ", gsub("_", " ", name)), gap,
      "largest gap in 40 chances", at_most = 0.01
    )
  }, scenes, names(scenes)))
}

published <- function() {
  gap <- function(case) {
    max(abs(helpers$abakaliki_means(case$prior, draws = 2e4) / case$means - 1))
  }
  gaps <- 100 * vapply(helpers$abakaliki_cases(), gap, 0)
  rbind(
    measure(paste("Abakaliki,", names(gaps)), unname(gaps), "% off",
            at_most = 1),
    measure(
      "Hagelloch, worst of four rates", max(abs(helpers$hagelloch_errors())),
      "standard errors", at_most = 1
    )
  )
}

# The hospital ----------------------------------------------------------------

# The file counts seconds, and a line list of onset days needs dates.
hospital_scene <- function() {
  rows <- utils::read.table(file.path(
    Sys.getenv("FIREBREAK_CONTACTS"), "hospital_lyon_contacts.dat.gz"
  ))
  log <- suppressMessages(contact_log(data.frame(
    time = as.POSIXct("2010-12-06 13:00", "UTC") + rows[[1]],
    from = rows[[2]], to = rows[[3]]
  )))
  latent <- delay_lognormal(2, 1)
  ill <- delay_gamma(4, 2)
  rate <- infection_rate(log, 3, ill, "generation", onset = latent)
  list(
    graph = log, prior = rate * c(1, 0.4), cycle = log$network$timed$cycle,
    model = function(rate) model_seir(rate, latent, ill)
  )
}

is_disputed <- function(fit) {
  any(grepl("chains disagree", fit$warnings))
}

coverage_rows <- function(studies, label) {
  case <- function(what) paste0("hospital, ", label, ": ", what)
  # A band is large enough if a standard error is at most half of the target.
  calibration <- function(what, name, points) {
    chances <- do.call(rbind, lapply(studies, `[[`, name))
    gap <- helpers$calibration_gap(chances, least = (100 / points)^2)
    measure(case(what), 100 * gap, "points off", at_most = points)
  }
  share <- function(holds) 100 * mean(vapply(studies, holds, NA))
  rows <- rbind(
    measure(
      case("95% intervals"), share(function(x) x$is_covered), "% of 200 covered"
    ),
    calibration("infected", "infected", 5),
    calibration("first case", "first", 10),
    calibration("infector", "infector", 10),
    measure(case("chains disagreed"), share(is_disputed), "% of 200")
  )
  is_met <- abs(rows$value[[1]] - 95) <= 3
  rows[1, c("target", "met")] <- list("92 to 98", is_met)
  rows
}

coverage <- function() {
  scene <- hospital_scene()
  study <- function(seed, reported) {
    kept(
      paste("fit", reported, seed, sep = "-"),
      helpers$fit_to_simulated(scene, reported, seed, 400)
    )
  }
  rbind(
    coverage_rows(lapply(1:200, study, 1), "all onsets"),
    coverage_rows(lapply(1:200, study, 0.5), "half the onsets")
  )
}

speed <- function() {
  scene <- hospital_scene()
  model <- scene$model(scene$prior[[1]])
  run <- seconds(simulate_epidemic(
    scene$graph, model, 2e4, engine = "stable", seed = 1, threads = 1
  )) / 2e4
  costs <- vapply(1:10, function(seed) {
    outbreak <- helpers$simulated_records(scene, 0.5, seed)
    time <- seconds(fit <- quiet_fit(
      scene$graph, model, outbreak$cases, now = outbreak$now, reported = 0.5,
      seed = 1, threads = 1
    ), budget = 0.001)
    c(time, time / summary(fit)$ess[[1]] / run, is_disputed(fit))
  }, c(0, 0, 0))
  case <- function(what) paste("default fits to half the onsets:", what)
  rbind(
    measure(case("slowest of 10"), max(costs[1, ]), "s", at_most = 10),
    measure(
      case(paste("an effective sample,", c("median", "worst"))),
      c(stats::median(costs[2, ]), max(costs[2, ])), "runs", at_most = 3000
    ),
    measure(case("chains disagreed"), sum(costs[3, ]), "of 10 fits")
  )
}

# Up to the thousandth onset, of which half are on the list.
large <- function() {
  set.seed(1)
  graph <- igraph::sample_gnm(1e4, 5e4)
  model <- model_seir(0.06, delay_lognormal(2, 1), delay_gamma(4, 2))
  events <- simulate_epidemic(graph, model, 10, record = "events", seed = 1)
  events <- events[events$run == which.max(tabulate(events$run)), ]
  onsets <- utils::head(events[events$to == "I", ], 1000)
  do.call(rbind, lapply(c(1, 0.5), function(reported) {
    seen <- onsets[stats::runif(1000) < reported, ]
    cases <- data.frame(
      name = seen$name, onset = helpers$fit_day_zero + floor(seen$time)
    )
    last <- helpers$fit_day_zero + floor(max(onsets$time)) - 1
    time <- seconds(fit <- quiet_fit(
      graph, model, cases[cases$onset <= last, ], now = last,
      reported = reported, seed = 1, threads = 2
    ), budget = 0.001)
    case <- paste0("10,000 people, 1,000 cases, ", 100 * reported, "% seen")
    rbind(
      measure(case, time, "s on two threads", at_most = 120),
      measure(case, summary(fit)$ess[[1]], "effective samples")
    )
  }))
}

parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) {
  parts <- c("exact", "published", "coverage", "speed", "large")
}
bench_header("Fitting to cases")
report("fit", do.call(rbind, lapply(parts, function(part) get(part)())))
