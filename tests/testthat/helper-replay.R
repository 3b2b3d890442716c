# Every vertex's state after the given events of one run.
replay <- function(events, n) {
  replace(rep("S", n), events$vertex, events$to)
}

# The scores that a strategy should see at a round, from their definitions.
literal_k_degree <- function(graph, k, among = TRUE, removed = FALSE) {
  adjacency <- literal_adjacency(graph, weighted = FALSE)
  adjacency[removed, ] <- 0
  adjacency[, removed] <- 0
  hops <- literal_hops(adjacency)
  rowSums((is.finite(hops) & hops <= k)[, among, drop = FALSE])
}

literal_near_infected <- function(graph, state, k, discounted) {
  hops <- literal_hops(literal_adjacency(graph, weighted = FALSE))
  near <- colSums((is.finite(hops) & hops <= k)[state == "I", , drop = FALSE])
  1e4 * near + literal_k_degree(graph, k, among = !state %in% discounted)
}

literal_coreness <- function(graph, removed) {
  ties <- literal_adjacency(graph, weighted = FALSE) > 0
  core <- numeric(nrow(ties))
  alive <- !removed
  while (any(alive)) {
    level <- max(core) + 1
    repeat {
      weak <- alive & rowSums(ties[, alive, drop = FALSE]) < level
      if (!any(weak)) break
      alive <- alive & !weak
    }
    core[alive] <- level
  }
  core
}

# Replays a campaign, and expects each round's doses to go to the susceptible
# vertices with the highest `score(state)`, best first.
expect_literal_picks <- function(graph, strategy, score,
                                 model = model_discrete_sir(0.15, 2),
                                 per_round = 2, until = 12) {
  n <- igraph::vcount(graph)
  events <- simulate_epidemic(
    graph, model,
    runs = 2, initial = 3, until = until, record = "events", seed = 1,
    vaccination = vaccinate(strategy, rate = per_round / n), threads = 1
  )
  chosen <- best <- list()
  for (run in split(events, events$run)) {
    for (time in unique(run$time[run$to == "V"])) {
      doses <- which(run$time == time & run$to == "V")
      state <- replay(run[seq_len(doses[[1]] - 1), ], n)
      scores <- unname(score(state))
      ranked <- sort(scores[state == "S"], decreasing = TRUE)
      chosen <- c(chosen, list(scores[run$vertex[doses]]))
      best <- c(best, list(utils::head(ranked, per_round)))
    }
  }
  expect_gt(length(chosen), 2)
  expect_equal(chosen, best)
}
