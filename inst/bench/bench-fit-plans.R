# Forecasts and plans from fit_outbreak(), made at the fifth known case of
# outbreaks simulated from the prior, and judged on what the fit did not see.
# Run from the package's root. It takes about twenty minutes, and keeps
# what it has done in FIREBREAK_SCRATCH if that names a folder.

source("inst/bench/harness.R")
helpers <- new.env(parent = asNamespace("firebreak"))
sys.source("tests/testthat/helper-fit.R", helpers)
sys.source("tests/testthat/helper-fit-plans.R", helpers)

scenes <- lapply(list(
  hospital = bench_log("hospital_lyon_contacts.dat.gz"),
  primary_school = bench_network("primary_school"),
  football = bench_network("football")
), helpers$flu_scene)

kept_for <- function(what, place, reported, seed, code) {
  kept(paste(what, place, reported, seed, sep = "-"), code)
}

outbreak <- function(place, reported, seed) {
  kept_for(
    "plans", place, reported, seed,
    helpers$fitted_outbreak(scenes[[place]], reported, seed)
  )
}

coverage <- function(reported, label, outbreaks) {
  covered <- vapply(seq_len(outbreaks), function(seed) {
    found <- outbreak("hospital", reported, seed)
    covers <- function(until) {
      helpers$forecast_covers(found, scenes$hospital, until)
    }
    kept_for("covered", "hospital", reported, seed, c(covers(7), covers(Inf)))
  }, c(NA, NA))
  case <- paste0("hospital, ", label, ": 90% forecast ")
  do.call(rbind, Map(
    measure, paste0(case, c("of a week", "to the end")),
    100 * rowMeans(covered), paste("% of", outbreaks, "covered"), at_least = 86
  ))
}

plans <- function(place, outbreaks, targets = c(ring = NA, strength = NA)) {
  cases <- do.call(rbind, lapply(seq_len(outbreaks), function(seed) {
    found <- outbreak(place, 0.5, seed)
    kept_for(
      "further", place, 0.5, seed,
      helpers$further_cases(found, scenes[[place]], doses = 10)
    )
  }))
  case <- paste0(gsub("_", " ", place), ", ", nrow(cases), " outbreaks: ")
  means <- colMeans(cases)
  gain <- function(rival) {
    ratio <- means[["optimized"]] / means[[rival]]
    error <- stats::sd(cases[, "optimized"] - ratio * cases[, rival]) /
      sqrt(nrow(cases)) / means[[rival]]
    measure(
      paste0(case, "optimized against ", rival), 100 * (1 - ratio),
      sprintf("%% fewer (standard error %.1f)", 100 * error),
      at_least = targets[[rival]]
    )
  }
  rbind(
    measure(paste0(case, names(means)), unname(means), "further cases"),
    gain("ring"), gain("strength")
  )
}

bench_header("Forecasts and plans from a fit")
report(
  "fit-plans",
  plans("hospital", 100, c(ring = 20, strength = 5)),
  plans("primary_school", 30), plans("football", 30),
  coverage(1, "all onsets", 200), coverage(0.5, "half the onsets", 200)
)
