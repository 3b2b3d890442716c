# Loop modulus against a yardstick, and the shortest cycle against its peers.

source("inst/bench/harness.R")
bench_header("Loop modulus and shortest cycles")

pgp <- bench_network("pgp")
yardstick <- seconds(igraph::betweenness(pgp))

loop_modulus <- function(name, at_most) {
  graph <- bench_network(name)
  solve <- function(what) {
    what(graph, family_loops(), tol = 1e-4, threads = 2)
  }
  memory <- peak_megabytes(solve(extremal_density))
  times <- c(seconds(solve(modulus)), seconds(solve(extremal_density)))
  rbind(
    measure(paste("loop modulus,", name), times[[1]], "s"),
    measure(
      paste(c("loop modulus,", "loop density,"), name), times / yardstick,
      "x yardstick",
      at_most = at_most
    ),
    measure(paste("loop density,", name), memory, "MB", at_most = 300)
  )
}

# girth() stops at its first triangle, in less time than igraph takes to hand
# over any edges, so the lag is shown beside the ratio.
against_girth <- function(name, graph) {
  girth <- seconds(igraph::girth(graph), 0.5)
  ours <- seconds(shortest_cycle(graph), 0.5)
  rbind(
    measure(paste("shortest cycle,", name), 1000 * (ours - girth), "ms behind"),
    measure(
      paste("shortest cycle,", name), girth / ours, "x girth()",
      at_least = 1
    )
  )
}

# One shortest path for each edge, with that edge made too long to use. A sample
# of the edges is timed.
against_paths <- function(graph, lengths, sample = 100) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  edges <- sample.int(nrow(ends), sample)
  each <- seconds(for (e in edges) {
    barred <- replace(lengths, e, sum(lengths))
    igraph::distances(graph, ends[e, 1], ends[e, 2], weights = barred)
  }) / sample
  measure(
    "shortest cycle, weighted geometric",
    each * nrow(ends) / seconds(shortest_cycle(graph, lengths)),
    "x a path per edge",
    at_least = 100
  )
}

set.seed(1)
geometric <- igraph::sample_grg(5000, 0.025, coords = TRUE)
ends <- igraph::as_edgelist(geometric)
points <- cbind(igraph::V(geometric)$x, igraph::V(geometric)$y)
distances <- sqrt(rowSums((points[ends[, 1], ] - points[ends[, 2], ])^2))

report(
  "loops",
  measure("yardstick: igraph::betweenness(), pgp", yardstick, "s"),
  loop_modulus("pgp", 1),
  loop_modulus("hamsterster", 0.5),
  loop_modulus("jazz", 0.02),
  loop_modulus("power_grid", 0.02),
  against_girth("pgp", pgp),
  against_girth("jazz", bench_network("jazz")),
  against_girth("power_grid", bench_network("power_grid")),
  against_girth("fb_amherst41", bench_network("fb_amherst41")),
  against_girth("geometric", geometric),
  against_girth("random cubic", igraph::sample_k_regular(20000, 3)),
  against_girth("bipartite", igraph::make_lattice(rep(2, 12))),
  against_girth("lattice", igraph::make_lattice(c(200, 200))),
  against_girth("ring", igraph::make_ring(3000)),
  against_paths(geometric, distances)
)
