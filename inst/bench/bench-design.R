# The two optimisers at 100, 300 and 1,000 vertices a layer, and the mean field
# and thresholds at 100,000.

source("inst/bench/harness.R")
bench_header("Thresholds and optimal design")
for (package in c("deSolve", "Matrix", "Rcsdp", "RSpectra")) {
  loadNamespace(package)
}

connected <- function(draw) {
  repeat {
    graph <- draw()
    if (igraph::is_connected(graph)) {
      return(graph)
    }
  }
}

# Contact layers have about ten ties a vertex. The second layer has hubs.
contacts <- list(
  random = function(n) igraph::sample_gnm(n, 5 * n),
  geometric = function(n) igraph::sample_grg(n, sqrt(11 / (pi * n)))
)

hubs <- function(n) {
  igraph::permute(igraph::sample_pa(n, m = 5, directed = FALSE), sample.int(n))
}

# One run, since the longest take a while. A warning would mean that the answer
# is in doubt, so it stops the benchmark.
cost_of <- function(case, code, at_most = NA) {
  saved <- options(warn = 2)
  on.exit(options(saved))
  memory <- peak_megabytes(time <- system.time(code, FALSE)[["elapsed"]])
  rbind(
    measure(case, time, "s", at_most = at_most),
    measure(paste0(case, ", memory"), memory, "MB")
  )
}

optimisers <- function(kind, n) {
  set.seed(n)
  layers <- multilayer(connected(function() contacts[[kind]](n)), hubs(n))
  infection <- 2 * epidemic_threshold(layers)$first
  budget <- 3 * interlayer_threshold(layers)$budget
  label <- paste0(", ", kind, ", n = ", n)
  rbind(
    cost_of(
      paste0("optimal_alertness", label),
      optimal_alertness(layers, infection, 1, infection / 3),
      at_most = 60
    ),
    cost_of(
      paste0("interlayer_weights", label), interlayer_weights(layers, budget),
      at_most = 60
    )
  )
}

large <- function(n) {
  set.seed(n)
  layers <- multilayer(contacts$random(n), hubs(n))
  model <- model_sais(0.03, 0.1, 0.01, alerting = 0.02, informing = 0.02)
  rbind(
    cost_of(
      "mean_field, SAIS, n = 100,000", mean_field(layers, model, 0:100, 100),
      at_most = 60
    ),
    cost_of(
      "epidemic_threshold, SAIS, n = 100,000",
      epidemic_threshold(layers, model)
    )
  )
}

cases <- expand.grid(
  n = c(100, 300, 1000), kind = names(contacts), stringsAsFactors = FALSE
)
scaling <- do.call(rbind, Map(optimisers, cases$kind, cases$n))
report("design", scaling, large(1e5))
