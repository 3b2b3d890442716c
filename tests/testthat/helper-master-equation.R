# The exact expected count of each state at each time, from the generator of the
# Markov chain on all joint states. A rule is list(from, to, rate, by, ties),
# written out by the test and not taken from the model under test.
master_equation <- function(states, rules, start, times) {
  n <- length(start)
  joint <- as.matrix(expand.grid(rep(list(seq_along(states)), n)))
  index <- function(x) as.vector((x - 1) %*% length(states)^(0:(n - 1))) + 1
  flow <- matrix(0, nrow(joint), nrow(joint))
  for (rule in rules) {
    for (v in seq_len(n)) {
      rate <- rep_len(rule$rate, n)[[v]] * (states[joint[, v]] == rule$from)
      if (!is.null(rule$by)) {
        inducing <- matrix(states[joint] %in% rule$by, ncol = n)
        rate <- rate * as.vector(inducing %*% rule$ties[, v])
      }
      after <- joint
      after[, v] <- match(rule$to, states)
      cells <- cbind(seq_len(nrow(joint)), index(after))
      flow[cells] <- flow[cells] + rate
    }
  }
  generator <- flow - diag(rowSums(flow))
  counts <- sapply(seq_along(states), function(s) rowSums(joint == s))
  first <- index(t(match(start, states)))
  lapply(times, function(time) {
    chance <- as.matrix(Matrix::expm(generator * time))[first, ]
    mean <- as.vector(chance %*% counts)
    list(mean = mean, variance = as.vector(chance %*% counts^2) - mean^2)
  })
}

rule <- function(from, to, rate, by = NULL, graph = NULL) {
  ties <- if (!is.null(graph)) literal_adjacency(graph)
  list(from = from, to = to, rate = rate, by = by, ties = ties)
}

# Every mean count must be within 4.5 standard errors of the exact one. A run
# may be on many separate `copies` of the graph.
expect_master_equation <- function(graph, model, rules, start,
                                   times = c(0.3, 1, 3), runs = 40000,
                                   copies = 1) {
  if (copies > 1) graph <- rep(graph, copies, mark = FALSE)
  start_at <- split(seq_len(length(start) * copies), start)
  curves <- simulate_epidemic(
    graph, model, runs / copies,
    start_at = start_at[names(start_at) != "S"], until = max(times),
    record = "curves", times = times, seed = 1
  )
  simulated <- tapply(curves$count / copies, curves[c("state", "time")], mean)
  exact <- master_equation(levels(curves$state), rules, start, times)
  for (i in seq_along(times)) {
    error <- sqrt(pmax(exact[[i]]$variance, 0) / runs) + 1e-9
    expect_lt(max(abs(simulated[, i] - exact[[i]]$mean) / error), 4.5)
  }
}

expect_share <- function(hits, chance) {
  error <- sqrt(chance * (1 - chance) / length(hits))
  expect_lte(abs(mean(hits) - chance), 4.5 * error)
}
