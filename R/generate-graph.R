# The bytes cover the generator, its result and igraph's copy.
check_graph_size <- function(n, m) {
  if (m > .Machine$integer.max / 2) {
    abort(c(
      "The graph would have {format_count(round(m))} edges, and the most is
       {format_count(.Machine$integer.max %/% 2)}.",
      i = "Ask for fewer vertices or a lower degree."
    ))
  }
  check_memory(64 * n + 96 * m, "The graph")
}

# `...` are vertex attributes.
generated_graph <- function(n, ends, ..., directed = FALSE) {
  graph <- igraph::make_graph(ends, n = n, directed = directed)
  if (...length() > 0) igraph::vertex_attr(graph) <- list(...)
  graph
}
