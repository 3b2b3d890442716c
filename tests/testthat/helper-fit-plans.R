# Forecasts and plans from a fit, judged on the outbreak hidden from it.

# Flu on `graph`, with a prior for its rate around the one that gives `r0`.
flu_scene <- function(graph, r0 = 3) {
  latent <- delay_lognormal(2, 1)
  ill <- delay_gamma(4, 2)
  rate <- infection_rate(graph, r0, ill, "generation", onset = latent)
  list(
    graph = graph, prior = rate * c(1, 0.4),
    cycle = as_layers(graph, NULL)[[1]]$timed$cycle,
    model = function(rate) model_seir(rate, latent, ill)
  )
}

# An outbreak from the prior that comes to a fifth known case, which is `now`.
# Stopping by the records alone leaves the posterior as it is.
hidden_outbreak <- function(scene, reported, seed) {
  local_generator()
  seed_generator(seed)
  shape <- (scene$prior[[1]] / scene$prior[[2]])^2
  repeat {
    rate <- stats::rgamma(1, shape, shape / scene$prior[[1]])
    start <- if (!is.null(scene$cycle)) stats::runif(1, 0, scene$cycle)
    events <- simulate_epidemic(
      scene$graph, scene$model(rate), initial = c(E = 1), start_time = start,
      record = "events", seed = sample.int(1e9, 1), threads = 1
    )
    events$time <- events$time + (start %||% 0)
    onsets <- events[events$to == "I" & stats::runif(nrow(events)) < reported, ]
    if (nrow(onsets) >= 5) break
  }
  list(
    rate = rate, events = events, now = onsets$time[[5]],
    cases = data.frame(vertex = onsets$vertex, onset = onsets$time)[1:5, ]
  )
}

# The hidden outbreak, with the `fit` to its records.
fitted_outbreak <- function(scene, reported, seed, draws = 400) {
  outbreak <- hidden_outbreak(scene, reported, seed)
  outbreak$fit <- quiet_fit(
    scene$graph, scene$model(scene$prior[[1]]), outbreak$cases,
    reported = reported, imports = 0, prior = list(infection = scene$prior),
    draws = draws, seed = seed
  )
  outbreak
}

# Whether the central 90% of the forecast holds the cases that really came.
forecast_covers <- function(outbreak, scene, until, runs = 400) {
  events <- outbreak$events
  wait <- events$time[events$to == "E"] - outbreak$now
  sizes <- simulate_epidemic(
    scene$graph, outbreak$fit, runs, until = until, seed = 1, threads = 1
  )$final_size
  ends <- stats::quantile(sizes, c(0.05, 0.95), type = 1)
  came <- sum(wait > 0 & wait <= until)
  ends[[1]] <= came && came <= ends[[2]]
}

# A fit of one draw: the true rate, states and delays still to run.
true_fit <- function(outbreak, scene) {
  events <- outbreak$events
  is_past <- events$time <= outbreak$now
  past <- events[is_past, ]
  past <- past[!duplicated(past$vertex, fromLast = TRUE), ]
  coming <- events[!is_past, ]
  coming <- coming[match(past$vertex, coming$vertex), ]
  truth <- outbreak$fit
  truth$model <- scene$model(outbreak$rate)
  truth$factors <- matrix(1, 1, ncol(truth$factors))
  truth$imports <- 0
  truth$states <- data.frame(
    draw = 1, vertex = past$vertex, state = match(past$to, truth$model$states),
    leaves = ifelse(is.na(coming$time), Inf, coming$time - outbreak$now),
    to = match(coming$to, truth$model$states), infectiousness = 1
  )
  truth
}

# The mean further cases of the hidden outbreak, under each strategy's plan.
# Rings are drawn around all the known cases.
further_cases <- function(outbreak, scene, doses, runs = 1000, effort = 1) {
  plan <- function(strategy, ...) {
    vaccination_plan(
      scene$graph, strategy, doses, ..., seed = 1, threads = 1, precision = NA
    )$vertex
  }
  fit <- outbreak$fit
  plans <- list(
    ring = plan("ring", start_at = fit$known),
    strength = plan("strength", fit),
    optimized = plan(target_optimized(effort), fit)
  )
  truth <- true_fit(outbreak, scene)
  campaigns <- lapply(plans, function(x) {
    vaccinate(target_people(x), doses = length(x))
  })
  vapply(c(list(none = NULL), campaigns), function(campaign) {
    mean(simulate_epidemic(
      scene$graph, truth, runs, vaccination = campaign, seed = 2, threads = 1
    )$final_size)
  }, 0)
}
