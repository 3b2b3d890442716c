# Shared by the benchmarks of centralities: their graphs, and ratios to igraph.

source("inst/bench/harness.R")

# The thesis's classes, at 10,000 vertices and about 100,000 edges.
graph_classes <- list(
  random = sample_connected(10000, 100000, seed = 1),
  `small world` = sample_small_world(10000, 10, seed = 1),
  geometric = sample_geometric(10000, 100000, diameter = 32, seed = 1)
)

# Graphs on which searching from many sources at once gains least.
awkward_graphs <- list(
  ring = igraph::make_ring(20000),
  star = igraph::make_star(20000, "undirected")
)

# Widest first.
simd_paths <- rev(asNamespace("firebreak")$available_simd_paths())

# Rows for how many times faster `ours` is than `peer`, once the two agree. The
# target is for the first of `paths`.
speed_up <- function(case, graph, ours, peer, at_least, paths = simd_paths) {
  expected <- NULL
  peer_time <- seconds(expected <- peer(graph))
  rows <- lapply(paths, function(path) {
    old <- options(firebreak.simd = path, firebreak.threads = 2)
    on.exit(options(old))
    found <- NULL
    ratio <- peer_time / seconds(found <- ours(graph))
    stopifnot(all.equal(found$score, unname(expected)))
    if (path == paths[[1]]) {
      measure(case, ratio, "x igraph", at_least = at_least)
    } else {
      measure(paste0(case, " (", path, ")"), ratio, "x igraph")
    }
  })
  do.call(rbind, rows)
}

# Every comparison of one measure. `targets` has one for each class.
compare_with_igraph <- function(name, ours, peer, targets) {
  case <- function(graphs) paste0(name, ", ", names(graphs))
  classes <- Map(
    speed_up, case(graph_classes), graph_classes, c(ours), c(peer), targets
  )
  awkward <- Map(
    speed_up, case(awkward_graphs), awkward_graphs, c(ours), c(peer), 1,
    paths = simd_paths[[1]]
  )
  tiny <- sample_connected(30, 60, seed = 1)
  lag <- seconds(ours(tiny)) - seconds(peer(tiny))
  rbind(
    do.call(rbind, unname(c(classes, awkward))),
    measure(
      paste0(name, ", 30 vertices"), 1000 * lag, "ms behind igraph",
      at_most = 1
    )
  )
}
