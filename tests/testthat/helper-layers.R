# Figure 4 of Benning (2022), with ids from 1.
figure_4 <- function() {
  graph_of(
    1 + c(0, 1, 0, 2, 1, 3, 1, 4, 2, 4, 2, 5, 4, 6, 4, 7, 5, 7, 5, 8, 7, 9)
  )
}

# Sizes on both sides of every word, vector and batch of the sweeps.
boundary_sizes <- c(
  1:3, 15:17, 23:25, 31:33, 63:65, 127:129, 255:257, 511:513, 1023:1025
)

# Runs `code` on every instruction set, which must agree to the last bit.
on_every_simd_path <- function(code) {
  code <- rlang::enquo(code)
  results <- lapply(available_simd_paths(), function(path) {
    withr::with_options(list(firebreak.simd = path), rlang::eval_tidy(code))
  })
  for (result in results[-1]) expect_identical(result, results[[1]])
  results[[1]]
}

# The load that one source puts on each vertex, from the furthest layer inwards
# as in section 3.2.4 of the thesis.
literal_equal_load <- function(adjacency, hops) {
  load <- numeric(length(hops))
  for (v in order(hops, decreasing = TRUE)) {
    if (!is.finite(hops[[v]]) || hops[[v]] <= 1) next
    parents <- adjacency[, v] * (hops == hops[[v]] - 1)
    load <- load + (load[[v]] + 1) * parents / sum(parents)
  }
  load
}

literal_equal_split <- function(graph) {
  adjacency <- literal_adjacency(graph, weighted = FALSE)
  loads <- apply(literal_hops(adjacency), 1, literal_equal_load,
    adjacency = adjacency
  )
  rowSums(loads) / if (igraph::is_directed(graph)) 1 else 2
}

# The formula of Piraveenan et al. (2013), with paths counted by matrix powers.
literal_percolation <- function(graph, state) {
  adjacency <- literal_adjacency(graph, weighted = FALSE)
  hops <- literal_hops(adjacency)
  n <- nrow(adjacency)
  paths <- walks <- diag(n)
  for (d in seq_len(max(hops[is.finite(hops)]))) {
    walks <- walks %*% adjacency
    paths[hops == d] <- walks[hops == d]
  }
  vapply(seq_len(n), function(v) {
    through <- is.finite(hops) & outer(hops[, v], hops[v, ], "+") == hops
    share <- ifelse(through, outer(paths[, v], paths[v, ]) / paths, 0)
    total <- sum((state * share)[-v, -v])
    if (total == 0) 0 else total / sum(state[-v]) / (n - 2)
  }, 0)
}
