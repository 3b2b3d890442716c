# A million vertices from each generator, against igraph::sample_gnm() with as
# many edges.

source("inst/bench/harness.R")
bench_header("Generators")

n <- 1e6
gnm_time <- c(
  tree = seconds(igraph::sample_gnm(n, n - 1)),
  usual = seconds(igraph::sample_gnm(n, 5 * n))
)
against_gnm <- function(case, time, size = "usual") {
  measure(case, time / gnm_time[[size]], "x sample_gnm()", at_most = 3)
}

report(
  "generators",
  against_gnm("connected", seconds(sample_connected(n, 5 * n))),
  against_gnm("connected, a tree", seconds(sample_connected(n, n - 1)), "tree"),
  against_gnm("small world", seconds(sample_small_world(n, 5))),
  against_gnm(
    "geometric, diameter 32", seconds(sample_geometric(n, 4.5 * n, 32))
  ),
  against_gnm(
    "geometric, diameter 2,000", seconds(sample_geometric(n, 4.5 * n, 2000))
  ),
  against_gnm("modular", seconds(sample_modular(n, 1000, 10, 0.2))),
  against_gnm("LFR", seconds(sample_lfr(n, 10, 50, 0.2, c(20, 100))))
)
