# Exact betweenness against igraph, on two threads.

source("inst/bench/peers.R")
bench_header("Betweenness")

hop_betweenness <- function(graph) igraph::betweenness(graph, weights = NA)

report(
  "betweenness",
  compare_with_igraph(
    "betweenness", layered_betweenness, hop_betweenness,
    targets = c(15, 12, 9)
  ),
  speed_up(
    "betweenness, power_grid", bench_network("power_grid"),
    layered_betweenness, hop_betweenness,
    at_least = 10
  ),
  speed_up(
    "betweenness, pgp", bench_network("pgp"),
    layered_betweenness, hop_betweenness,
    at_least = 10
  )
)
