# Real networks are other people's data, so they are not in the package.
real_network <- function(name, directed = FALSE) {
  path <- file.path(Sys.getenv("FIREBREAK_NETWORKS"), paste0(name, ".csv"))
  skip_if_not(file.exists(path), "FIREBREAK_NETWORKS is not set")
  igraph::graph_from_data_frame(utils::read.csv(path), directed = directed)
}

karate <- function() {
  igraph::make_graph("Zachary")
}

graph_of <- function(ends, n = max(ends), directed = FALSE, weight = NULL) {
  graph <- igraph::make_graph(as.vector(ends), n = n, directed = directed)
  if (!is.null(weight)) igraph::E(graph)$weight <- weight
  graph
}

# Random ends, so loops, parallel edges and isolated vertices all turn up.
messy_graph <- function(n, m, directed = FALSE, weighted = FALSE) {
  graph_of(
    sample.int(n, 2 * m, replace = TRUE), n, directed,
    weight = if (weighted) stats::rexp(m) * (stats::runif(m) > 0.1)
  )
}

# Strengths as a dense matrix, added up edge by edge.
literal_adjacency <- function(graph, weighted = TRUE) {
  n <- igraph::vcount(graph)
  ends <- igraph::as_edgelist(graph, names = FALSE)
  weight <- if (weighted) igraph::edge_attr(graph, "weight")
  adjacency <- matrix(0, n, n)
  for (e in seq_len(nrow(ends))) {
    cell <- ends[e, , drop = FALSE]
    adjacency[cell] <- adjacency[cell] + if (is.null(weight)) 1 else weight[e]
  }
  diag(adjacency) <- 0
  if (igraph::is_directed(graph)) adjacency else adjacency + t(adjacency)
}

literal_hops <- function(adjacency) {
  ties <- igraph::graph_from_adjacency_matrix((adjacency > 0) + 0)
  igraph::distances(ties, mode = "out")
}

expect_refusal <- function(code, pattern) {
  error <- expect_error(code, class = "firebreak_error")
  expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}
