# What a run of a campaign costs, in runs of igraph::sir() on the same graph.
# Each time is a whole call, with its rankings and tables.
source("inst/bench/harness.R")
bench_header("Campaigns")
set.seed(1)

graph <- igraph::sample_gnm(10000, 100000)
model <- model_discrete_sir(0.015, 8)
peer <- seconds(igraph::sir(graph, 0.015, 0.1, no.sim = 500)) / 500

cost <- function(label, at_most, runs) {
  campaign <- vaccinate(benning_strategies()[[label]], rate = 0.005)
  time <- seconds(budget = 0.5, simulate_epidemic(
    graph, model, runs,
    vaccination = campaign, seed = 1, threads = 1
  ))
  measure(label, time / runs / peer, "igraph runs", at_most = at_most)
}
costs <- function(labels, ...) do.call(rbind, lapply(labels, cost, ...))

large <- igraph::sample_gnm(2e5, 2e6)
megabytes <- function(label) {
  campaign <- vaccinate(benning_strategies()[[label]], rate = 0.005)
  used <- peak_megabytes(
    simulate_epidemic(large, model, 2, initial = 10, vaccination = campaign)
  )
  measure(paste(label, "on 200,000 vertices"), used, "MB", at_most = 2000)
}

# The workers are started, and have loaded the package, before the clock is.
speed_up <- function() {
  graphs <- list(a = graph, b = igraph::sample_gnm(10000, 110000))
  study <- function(runs) {
    compare_strategies(
      graphs, model, benning_strategies()[c("R", "1-NH", "2-INH", "1-NH-iIMM")],
      rate = c(0.005, 0.01), runs = runs, seed = 1, threads = 1
    )
  }
  alone <- seconds(study(300))
  future::plan(future::multisession, workers = 2)
  on.exit(future::plan(future::sequential))
  study(2)
  measure("Two workers", alone / seconds(study(300)), "x one thread", 1.6)
}

report(
  "campaign",
  measure("igraph::sir()", 1000 * peer, "ms a run"),
  costs(c("R", "1-NH", "4-NH"), at_most = 0.25, runs = 200),
  costs(outer(1:4, c("-INH", "-INH-VAC", "-INH-IMM"), paste0), 2, runs = 100),
  costs("1-NH-iIMM", at_most = 1, runs = 100),
  costs(paste0(2:4, "-NH-iIMM"), at_most = 40, runs = 20),
  megabytes("2-INH-IMM"),
  megabytes("2-NH-iIMM"),
  speed_up()
)
