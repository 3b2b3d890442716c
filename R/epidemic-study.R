# Everything that C needs for a set of runs, as plain data. Callers add `picker`
# and `schedules` to vaccinate.
new_study <- function(layers, model, runs, initial, start_at, until, seed,
                      vaccinated) {
  bound <- bind_model(model, layers, vaccinated)
  bound$traits <- model_traits(bound)
  list(
    layers = layers,
    model = bound,
    start = bind_start(model, layers[[1]], initial, start_at),
    schedules = new_schedules(layers[[1]]$n),
    first_run = 1L,
    runs = check_count(runs, min = 1),
    until = check_until(until, bound),
    seed = seed
  )
}

# A state is immune if nothing leads straight from it to infection, so SAIS's
# alert state is not.
model_traits <- function(bound) {
  infected <- which(bound$infected == 1)
  infecting <- Filter(
    function(x) x$to %in% infected && !x$from %in% infected, bound$transitions
  )
  at_risk <- vapply(infecting, `[[`, 0L, "from")
  needs_case <- vapply(infecting, function(x) {
    length(x$by) > 0 && all(x$by %in% infected)
  }, TRUE)
  list(
    infected = infected,
    immune = setdiff(seq_along(bound$states), c(1L, infected, at_risk)),
    can_return = 1L %in% vapply(bound$transitions, `[[`, 0L, "to"),
    can_reignite = !all(needs_case)
  )
}

check_until <- function(until, bound) {
  until <- check_number(until, min = 0, infinite = TRUE)
  if (until == Inf && has_cycle(bound)) {
    abort(c(
      "{.arg until} must be finite, because an outbreak of this model need not
       end.",
      i = "Give a time at which to stop, as in {.code until = 100}."
    ))
  }
  if (bound$time == "discrete") floor(until) else until
}

# What a strategy may look at; see strategy_scores().
new_setting <- function(graph, model, study, threads) {
  contact <- if (is_multilayer(graph)) graph[[1]] else graph
  list(
    graph = contact, network = study$layers[[1]], layers = study$layers,
    model = model, start = study$start,
    efficacy = study$schedules$efficacy, seed = study$seed, threads = threads
  )
}

# The contact layer as igraph, for users' own functions.
setting_igraph <- function(setting) {
  if (igraph::is_igraph(setting$graph)) {
    setting$graph
  } else {
    network_igraph(setting$network)
  }
}

# The picker for a schedule, which is the `cell`th of the study's.
prepare_picker <- function(strategy, setting, schedules, cell = 1) {
  setting$doses <- schedules$up_front[[cell]]
  rolling <- schedules$per_round[[cell]] > 0
  setting$supply <- if (rolling) schedules$supply else setting$doses
  strategy_picker(strategy, setting)
}

check_first_cases <- function(study) {
  cases <- sum(study$start$counts)
  left <- study$layers[[1]]$n - max(study$schedules$up_front)
  if (cases > left) {
    abort(c(
      "{.arg initial} asks for {cases} first case{?s}, but {.arg coverage}
       leaves {left} vert{?ex/ices} unvaccinated.",
      i = "Lower one of them, or choose the first cases with {.arg start_at}."
    ))
  }
}

run_study <- function(entry, study, threads, ...) {
  if (!is.null(study$picker$fun)) {
    local_generator()
    study$picker$ask <- custom_asker(study)
    threads <- 1
  }
  native(entry, study = study, ..., threads = threads)
}
