# The plans that a report makes, and its reserves.

# The label of the strategy that makes the plan. The later days play no part, or
# they would flatter the winner.
choose_planner <- function(trial, terms) {
  strategies <- Filter(gives_doses, terms$strategies)
  if (length(strategies) == 0) {
    abort("{.arg strategies} must have one that gives doses.")
  }
  searches <- Filter(function(x) inherits(x, "target_optimized"), strategies)
  if (length(searches) > 0 || length(strategies) == 1) {
    return(names(c(searches, strategies))[[1]])
  }
  own_days <- list(
    judged = trial$seen, is_fair = FALSE, model = trial$model,
    absent = absent_people(trial$seen)
  )
  tried <- trial_outcomes(own_days, terms, strategies, terms$doses)
  tried$strategy[[which.min(tried[[terms$outcome]])]]
}

# A list of models has one plan for them all. `...` goes to vaccination_plan().
plan_with_terms <- function(contacts, strategy, doses, model, terms, ...) {
  vaccination_plan(
    contacts, strategy, doses, terms$model %||% model,
    efficacy = terms$efficacy, eligible = terms$eligible, harm = terms$harm,
    until = terms$until, seed = terms$seed, threads = terms$threads, ...
  )
}

make_plan <- function(contacts, model, terms, doses) {
  planner <- terms$strategies[[terms$planner]]
  make <- function(...) {
    plan_with_terms(contacts, planner, doses, model, terms, precision = NA, ...)
  }
  if (!answers_in_groups(terms)) {
    # A rule goes by its own scores, even if they favour the absent.
    is_search <- inherits(planner, "target_optimized")
    return(make(start_at = if (is_search) absent_start(contacts, terms, doses)))
  }
  # The message is about a list of names, which the report will not give.
  plan <- suppressMessages(make(), classes = "firebreak_message")
  if (is.null(terms$dose_groups)) plan else typical_plan(plan, contacts, terms)
}

# Fills in what each dose averts. One for somebody absent averts nothing.
with_averted <- function(plan, whole, terms) {
  dosed <- setdiff(plan$vertex, whole$absent)
  start_at <- absent_start(whole$judged, terms, length(dosed))
  if (is.null(start_at)) dosed <- plan$vertex
  columns <- c("averted", "averted_se")
  plan[columns] <- list(numeric(nrow(plan)))
  if (length(dosed) > 0) {
    found <- plan_with_terms(
      whole$judged, target_people(I(dosed)), length(dosed), whole$model, terms,
      start_at = start_at
    )
    plan[match(found$vertex, plan$vertex), columns] <- found[columns]
  }
  plan
}

# Those whom a plan with a few more doses adds, in its order.
reserve_people <- function(contacts, model, terms, plan) {
  count <- min(max(ceiling(terms$doses / 4), 3), 20, terms$able - terms$doses)
  if (terms$doses == 0 || count == 0 || answers_in_groups(terms)) {
    return(NULL)
  }
  quick <- with_less_effort(terms, 16)
  longer <- make_plan(contacts, model, quick, terms$doses + count)
  added <- utils::head(which(!longer$vertex %in% plan$vertex), count)
  new_frame(list(vertex = longer$vertex[added], name = longer$name[added]))
}

# For plans that nobody will carry out. The last of the effort buys little.
with_less_effort <- function(terms, by = 4) {
  planner <- terms$strategies[[terms$planner]]
  if (inherits(planner, "target_optimized")) {
    terms$strategies[[terms$planner]]$effort <- planner$effort / by
  }
  terms
}
