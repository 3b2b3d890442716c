# Closeness and k-degree against igraph, on two threads.

source("inst/bench/peers.R")
bench_header("Closeness and k-degree")

# First, while the process has no freed memory to reuse.
large <- sample_connected(100000, 1000000, seed = 1)
memory <- peak_megabytes(layered_closeness(large, threads = 2))

report(
  "layers",
  compare_with_igraph(
    "closeness", layered_closeness, igraph::harmonic_centrality,
    targets = c(200, 150, 60)
  ),
  compare_with_igraph(
    "3-degree",
    function(graph) k_degree(graph, 3),
    function(graph) igraph::ego_size(graph, 3),
    targets = c(30, 3, 3)
  ),
  speed_up(
    "2-degree, a million vertices", sample_connected(1e6, 2e6, seed = 1),
    function(graph) k_degree(graph, 2),
    function(graph) igraph::ego_size(graph, 2),
    at_least = 1, paths = simd_paths[[1]]
  ),
  measure("closeness, 100,000 vertices", memory, "MB", at_most = 200)
)
