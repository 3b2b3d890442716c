# Equation 8, shell by shell and step by step.
literal_general_degree <- function(adjacency, order) {
  hops <- literal_hops(adjacency)
  vapply(seq_len(nrow(adjacency)), function(ego) {
    from_ego <- hops[ego, ]
    shells <- seq_len(min(order, max(from_ego[is.finite(from_ego)])))
    sum(vapply(shells, function(i) {
      to_shell <- apply(hops[, from_ego == i, drop = FALSE], 1, min)
      on_path <- from_ego + to_shell == i
      steps <- vapply(seq_len(i), function(k) {
        sum(adjacency[on_path & from_ego == k - 1, on_path & from_ego == k])
      }, 0)
      1 / sum(1 / steps)
    }, 0))
  }, 0)
}
