# Exact betweenness against igraph, on two threads.

source("inst/bench/peers.R")
bench_header("Betweenness")

hop_betweenness <- function(graph) igraph::betweenness(graph, weights = NA)
on_real_network <- function(name) {
  speed_up(
    paste0("betweenness, ", name), bench_network(name), layered_betweenness,
    hop_betweenness,
    at_least = 10
  )
}

report(
  "betweenness",
  compare_with_igraph(
    "betweenness", layered_betweenness, hop_betweenness,
    targets = c(15, 12, 9)
  ),
  on_real_network("power_grid"),
  on_real_network("pgp")
)
