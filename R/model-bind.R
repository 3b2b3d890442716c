# Fits a model to its layers. Rates become one number or one per vertex in the
# graph's order, states become positions in `states`, and transitions that can
# never happen are dropped.
bind_model <- function(model, layers, vaccinated = FALSE) {
  check_model(model)
  network <- layers[[1]]
  if (vaccinated && "V" %in% c(model$susceptible, model$infected)) {
    abort("Vaccination needs the state {.val V}, but the model has it as
           susceptible or infected.")
  }
  states <- union(model$states, if (vaccinated) "V")
  bound <- list(
    time = model$time,
    states = states,
    infected = as.integer(states %in% model$infected),
    vaccinated = match("V", states, nomatch = 0L)
  )
  if (is_discrete(model)) {
    bound$probability <- bind_rate(model$probability, network, "probability")
    bound$duration <- bind_rate(model$duration, network, "duration")
    return(bound)
  }

  possible <- Filter(function(x) any(x$rate > 0), model$transitions)
  bound$transitions <- lapply(possible, function(x) {
    list(
      from = match(x$from, states),
      to = match(x$to, states),
      rate = bind_rate(x$rate, network, paste(x$from, "->", x$to, "rate")),
      by = match(x$by, states),
      layer = bind_layer(x, model, length(layers))
    )
  })
  bound
}

bind_rate <- function(rate, network, arg) {
  if (length(rate) == 1) rate else as_vertex_values(rate, network, arg = arg)
}

bind_layer <- function(transition, model, layers) {
  shared <- layers == 1 && isTRUE(model$shares_lone_graph)
  if (is.null(transition$by) || shared) {
    return(1L)
  }
  if (transition$layer > layers) {
    abort(c(
      "The transition from {describe(transition$from)} to
       {describe(transition$to)} acts on layer {transition$layer}, but
       {.arg graph} has {layers} layer{?s}.",
      i = "Join graphs with {.fn multilayer}."
    ))
  }
  transition$layer
}

# Whether a vertex can come back to a state, so that a run need not end. States
# that nothing leads to are peeled off until only cycles remain.
has_cycle <- function(bound) {
  from <- vapply(bound$transitions, `[[`, 0L, "from")
  to <- vapply(bound$transitions, `[[`, 0L, "to")
  while (!all(from %in% to)) {
    kept <- from %in% to
    from <- from[kept]
    to <- to[kept]
  }
  length(from) > 0
}

# How a run starts: either `vertices` with their `states`, or `counts` of random
# vertices for each of `count_states`. States are positions in `model$states`.
bind_start <- function(model, network, initial, start_at) {
  start <- list(
    vertices = integer(), states = integer(),
    counts = integer(), count_states = integer()
  )
  if (is.null(start_at)) {
    counts <- check_numbers(initial, min = 0, whole = TRUE)
    if (sum(counts) > network$n) {
      abort("{.arg initial} asks for {sum(counts)} first case{?s}, but the graph
             has only {network$n} vert{?ex/ices}.")
    }
    start$counts <- as.integer(counts)
    start$count_states <- start_states(initial, model, "initial")
    return(start)
  }

  if (!rlang::is_bare_list(start_at)) start_at <- list(start_at)
  chosen <- lapply(start_at, function(x) {
    as_vertices(x %||% integer(), network, "start_at")
  })
  everyone <- as.integer(unlist(chosen))
  start$vertices <- as_vertices(everyone, network, "start_at")
  start$states <- rep(start_states(chosen, model, "start_at"), lengths(chosen))
  start
}

start_states <- function(x, model, arg) {
  if (is.null(names(x)) && length(x) == 1) {
    first <- c(intersect("I", model$infected), model$infected)[[1]]
    return(match(first, model$states))
  }
  if (!rlang::is_dictionaryish(x)) {
    abort("Each part of {.arg {arg}} must be named by a different state.")
  }
  check_known_states(names(x), model$states, arg)
  if (model$susceptible %in% names(x)) {
    abort("{.arg {arg}} cannot have {describe(model$susceptible)}: that is where
           everyone else starts.")
  }
  match(names(x), model$states)
}
