# How a run starts: `vertices` with their `states`, and `counts` of random
# vertices for each of `count_states`. States are positions in `bound$states`.
bind_start <- function(bound, network, initial, start_at) {
  start <- chosen_start(bound, network, start_at)
  counts <- check_numbers(initial, min = 0, whole = TRUE)
  if (any(start$states %in% bound$traits$cases)) {
    if (sum(counts) > 0 && (!is.null(names(initial)) || any(counts != 1))) {
      warn("{.arg initial} is ignored, because {.arg start_at} names the first
            cases.")
    }
    return(c(start, list(counts = integer(), count_states = integer())))
  }
  left <- network$n - length(start$vertices)
  if (sum(counts) > left) {
    abort(
      "{.arg initial} asks for {sum(counts)} first case{?s}, but {limit} only
       {left} vert{?ex/ices}.",
      limit = if (left < network$n) "`start_at` leaves" else "the graph has"
    )
  }
  c(start, list(
    counts = as.integer(counts),
    count_states = start_states(initial, bound, "initial")
  ))
}

chosen_start <- function(bound, network, start_at) {
  if (is.null(start_at)) {
    return(list(vertices = integer(), states = integer()))
  }
  if (!rlang::is_bare_list(start_at)) {
    check_not_by_state(start_at, bound, network)
    start_at <- list(start_at)
  }
  chosen <- lapply(start_at, function(x) {
    as_vertices(x %||% integer(), network, "start_at")
  })
  list(
    vertices = as_vertices(I(as.integer(unlist(chosen))), network, "start_at"),
    states = rep(start_states(chosen, bound, "start_at"), lengths(chosen))
  )
}

# Catches `c(I = 1, R = 3)` in place of a list, unless those are people's names.
check_not_by_state <- function(start_at, bound, network) {
  states <- setdiff(
    intersect(names(start_at), bound$states),
    c(bound$states[first_state(bound)], network$names)
  )
  if (length(states) > 0) {
    abort(c(
      "{.arg start_at} is named by the state {describe(states[[1]])}, but is not
       a list, so all its people would start as cases.",
      i = "Use {.fn list} in place of {.fn c}, as in
           {.code list(I = c(1, 2), R = 3)}."
    ))
  }
}

start_states <- function(x, bound, arg) {
  if (is.null(names(x)) && length(x) == 1) {
    return(first_state(bound))
  }
  if (!rlang::is_dictionaryish(x)) {
    abort("Each part of {.arg {arg}} must be named by a different state.")
  }
  check_known_states(names(x), bound$states, arg)
  if (bound$states[[1]] %in% names(x)) {
    abort("{.arg {arg}} cannot have {describe(bound$states[[1]])}: that is where
           everyone else starts.")
  }
  match(names(x), bound$states)
}

# "I", or else the first state that counts, unless an outbreak cannot start from
# it, as when only deaths count.
first_state <- function(bound) {
  moves <- state_moves(bound$transitions)
  infectious <- infectious_states(bound)
  starters <- infectious
  repeat {
    more <- moves$from[moves$to %in% starters & lengths(moves$by) == 0]
    if (all(more %in% starters)) break
    starters <- union(starters, more)
  }
  counted <- bound$counted
  c(
    intersect(match("I", bound$states), bound$traits$cases),
    intersect(counted, starters), setdiff(infectious, 1L), counted
  )[[1]]
}
