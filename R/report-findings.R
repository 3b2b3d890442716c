# Everything that a report says, as data.
#
# `terms` are the checked arguments of vaccination_report(), and `begin` is told
# of each of `report_steps`.

report_findings <- function(contacts, terms, begin) {
  network <- report_network(contacts)
  if (!any(network_strength(network) > 0)) {
    abort("There are no contacts in {.arg x}: no two people are ever together.")
  }
  groups <- roster_groups(network, terms$group, terms$eligible)
  begin("setting the infection rate")
  terms <- with_fit(with_origin(terms, contacts), contacts)
  terms <- with_limits(terms, contacts)
  days <- held_back_days(contacts, terms$at)
  trial <- list(
    seen = days$before %||% contacts, judged = days$after %||% contacts,
    is_fair = !is.null(days)
  )
  trial$absent <- absent_people(trial$judged)
  disease <- report_disease(trial$judged, terms)
  trial$model <- disease$model
  # Fewer days, repeated, give each person fewer partners. At one rate the test
  # would have a lower R0 than was asked for, and flatter the plan.
  whole <- list(
    judged = contacts, is_fair = FALSE, model = disease$model,
    absent = absent_people(contacts)
  )
  if (trial$is_fair && !terms$is_own_model) {
    begin("setting it for all the days")
    whole$model <- report_disease(contacts, terms, like = disease)$model
  }

  begin("choosing the people")
  terms$planner <- choose_planner(trial, terms)
  plan <- make_plan(contacts, whole$model, terms, terms$doses)
  if (answers_in_groups(terms)) {
    groups <- dose_groups(contacts, plan, terms)
    terms$dose_groups <- groups$of
    plan <- typical_plan(plan, contacts, terms)
  } else {
    plan <- with_averted(plan, whole, terms)
  }
  reserves <- reserve_people(contacts, whole$model, terms, plan)
  trial$plan <- plan
  if (trial$is_fair) {
    begin("making a trial plan")
    trial$plan <- make_plan(trial$seen, trial$model, terms, terms$doses)
  }

  begin("trying rules and other doses")
  rules <- simple_rules(trial, terms, groups)
  curve <- dose_curve(trial, terms, rules)
  nearest <- rules[nearest_rule(curve, terms)]

  begin("judging the plan")
  answer <- answer_rows(plan, curve, trial, terms)
  all_days <- if (trial$is_fair) judge(whole, terms, no_doses, 0)$final_size
  risks <- if (!is.null(groups)) {
    group_risks(whole, plan, groups$of, terms)
  }
  to_match <- doses_to_match(trial, terms, curve, nearest)
  sizes <- outbreak_sizes(trial, terms, answer)

  begin("trying worse cases")
  fit <- terms$fit
  list(
    contacts = contacts, model = terms$model %||% whole$model, plan = plan,
    answer = answer, all_days = all_days, groups = risks, curve = curve,
    to_match = to_match,
    like_for_like = like_for_like(trial, terms, curve, rules),
    scenarios = worse_cases(trial, terms, disease, curve, nearest),
    days = days, disease = disease, group = groups$column, terms = terms,
    sizes = sizes$sizes, if_large = sizes$if_large, reserves = reserves,
    shared = if (trial$is_fair) sum(plan$vertex %in% trial$plan$vertex),
    measures = measures_beside_doses(trial, terms, answer), fit = fit,
    to_test = if (!is.null(fit)) people_to_test(fit),
    chain = if (!is.null(fit) && !answers_in_groups(terms)) infection_chain(fit)
  )
}

# Adds how many people are `able` to have a dose, the doses `asked` for, the
# cases that make an outbreak large, and the `outcome` by which plans compare.
with_limits <- function(terms, contacts) {
  study <- scenario_studies(
    contacts, unscaled_model(terms), 1L,
    until = terms$until, harm = terms$harm, seed = terms$seed,
    campaign = campaign_terms(
      efficacy = terms$efficacy, eligible = terms$eligible
    )
  )[[1]]
  n <- study$network$n
  terms$able <- most_doses(study)
  terms$asked <- terms$doses %||% round(terms$coverage * n)
  terms$doses <- min(terms$asked, terms$able)
  if (terms$asked > terms$able) {
    warn(c(
      "Only {terms$able} of the {terms$asked} dose{?s} can be given.",
      i = if (terms$able < length(dose_candidates(study))) {
        "A vaccine that never fails must leave someone to be the first case."
      } else {
        "Nobody else is eligible."
      }
    ))
  }
  # A first case alone is never a large outbreak.
  terms$large <- max(terms$large, 2 / n)
  terms$large_cases <- new_question(study, 1, terms$large)$large
  terms$starts_among_present <- has_lone_first_case(study)
  terms$outcome <- if (is.null(study$harm)) "final_size" else "harm"
  terms
}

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
  tried <- judge(own_days, terms, strategies, terms$doses)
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

# The other strategies, and the rules that the roster suggests.
simple_rules <- function(trial, terms, groups) {
  given <- Filter(gives_doses, terms$strategies)
  given <- given[names(given) != terms$planner]
  network <- report_network(trial$seen)
  harm <- bind_harm(terms$harm, network, list(harm = 1))
  rules <- c(
    given,
    if (varies(harm)) list(`most vulnerable first` = target_score(I(harm))),
    if (!is.null(groups)) group_rules(groups$of, network, terms)
  )
  labels <- make.unique(c(terms$planner, "none", names(rules)), sep = " ")
  rlang::set_names(rules, labels[-(1:2)])
}

most_group_rules <- 5

# "Nurses first", at random within the group and then among the rest, for the
# groups that have most contact per head on the days that are seen.
group_rules <- function(of, network, terms) {
  allowed <- allowed_people(network, terms)
  contact <- tapply(network_strength(network)[allowed], of[allowed], mean)
  labels <- names(sort(contact, decreasing = TRUE))
  if (length(labels) < 2) {
    return(NULL)
  }
  labels <- setdiff(labels, c("(others)", "(not given)"))
  labels <- utils::head(labels, most_group_rules)
  rules <- lapply(labels, function(label) target_score(I(of == label)))
  rlang::set_names(rules, sprintf("\u201c%s\u201d first", labels))
}

# Half and double, since each may take a search. Without doses, a twentieth and
# a tenth of the people show what some would buy.
dose_levels <- function(terms, n) {
  levels <- terms$doses * c(0.5, 1, 2)
  if (terms$doses == 0) levels <- n * c(0.05, 0.1)
  setdiff(pmin(ceiling(levels), terms$able), 0)
}

# Rules from the roster are tried only with the doses at hand.
dose_curve <- function(trial, terms, rules) {
  levels <- dose_levels(terms, as_layers(trial$judged)[[1]]$n)
  is_given <- names(rules) %in% names(terms$strategies)
  parts <- map_in_stages(levels, function(doses) {
    plan <- trial$plan
    if (doses != terms$doses) {
      plan <- make_plan(trial$seen, trial$model, with_less_effort(terms), doses)
    }
    tried <- rules[is_given | doses == terms$doses]
    tried <- c(plan_strategy(plan, terms), tried)
    cbind(judge(trial, terms, tried, doses), budget = doses)
  })
  none <- cbind(judge(trial, terms, no_doses, 0), budget = 0)
  curve <- stack_columns(c(list(none), parts))
  new_frame(curve[c("strategy", "budget", outcome_names(curve))])
}

# For plans that nobody will carry out. The last of the effort buys little.
with_less_effort <- function(terms, by = 4) {
  planner <- terms$strategies[[terms$planner]]
  if (inherits(planner, "target_optimized")) {
    terms$strategies[[terms$planner]]$effort <- planner$effort / by
  }
  terms
}

# The row of the plan, or of no vaccination if there are no doses.
planned_row <- function(curve, terms) {
  match(terms$doses, curve$budget)
}

nearest_rule <- function(curve, terms) {
  rows <- which(curve$budget == terms$doses)[-1]
  curve$strategy[rows[which.min(curve[[terms$outcome]][rows])]]
}

# All on the same days, so that only the plans differ.
answer_rows <- function(plan, curve, trial, terms) {
  outcomes <- outcome_names(curve)
  rows <- curve[c(1, planned_row(curve, terms)), outcomes]
  if (trial$is_fair) {
    hopeful <- judge(trial, terms, plan_strategy(plan, terms), terms$doses)
    rows <- rbind(rows, hopeful[outcomes])
  }
  plans <- c("none", if (trial$is_fair) "tested", "hopeful")
  new_frame(c(list(plan = plans), rows))
}

# The doses with which the nearest rule leaves as few cases as the plan: NA if
# no number does, and NULL if the question does not arise.
doses_to_match <- function(trial, terms, curve, nearest) {
  if (length(nearest) == 0 || terms$outcome != "final_size" ||
        nearest[[1]]$per_budget) {
    return(NULL)
  }
  rows <- curve[curve$budget == terms$doses, ]
  goal <- rows[1, ]
  rule <- rows[rows$strategy == names(nearest), ]
  if (rule$final_size_low <= goal$final_size_high) {
    return(NULL)
  }
  # doses_needed() starts outbreaks among the absent too.
  absent <- length(trial$absent) / as_layers(trial$judged)[[1]]$n
  if (terms$starts_among_present) {
    goal$final_size <- absent + (1 - absent) * goal$final_size
  }
  suppressWarnings(classes = "firebreak_warning", doses_needed(
    trial$judged, trial$model, nearest,
    final_size = goal$final_size, precision = terms$precision,
    until = terms$until, efficacy = terms$efficacy, eligible = terms$eligible,
    plan_on = if (trial$is_fair) trial$seen,
    seed = terms$seed, threads = terms$threads
  ))$doses
}

# For each scenario, a row for no vaccination, the plan and the nearest rule.
worse_cases <- function(trial, terms, disease, curve, nearest) {
  weaker <- weaker_vaccine(terms$efficacy)
  others <- if (rlang::is_bare_list(terms$model)) terms$model[-1]
  models <- c(list(disease$faster), others)
  tried <- if (terms$doses > 0) c(plan_strategy(trial$plan, terms), nearest)
  columns <- c("strategy", outcome_names(curve))
  under <- function(model, efficacy, strategies) {
    trial$model <- model
    terms$efficacy <- efficacy
    if (length(strategies) > 0) judge(trial, terms, strategies, terms$doses)
  }
  # Without doses the vaccine makes no difference, so that row is kept.
  weakened <- function(rows, model) {
    rbind(rows[1, ], under(model, weaker, tried))
  }
  assumed <- curve[curve$budget %in% c(0, terms$doses), columns]
  assumed <- assumed[match(c("none", names(tried)), assumed$strategy), ]
  by_model <- map_in_stages(models, function(model) {
    under(model, terms$efficacy, c(no_doses, tried))
  })
  faster <- by_model[[1]]
  parts <- c(
    list(
      assumed = assumed, faster = faster,
      weaker = weakened(assumed, disease$model),
      both = weakened(faster, disease$faster)
    ),
    rlang::set_names(by_model[-1], sprintf("model %s", names(others)))
  )
  new_frame(c(
    list(scenario = rep(names(parts), each = nrow(assumed))),
    stack_columns(parts)
  ))
}

group_risks <- function(whole, plan, of, terms) {
  # outbreak_risk() would spend most of its time on influence.
  mean_risks <- function(plan) {
    strategy <- as_strategy(plan_strategy(plan, terms)[[1]])
    study <- new_study(
      whole$judged, whole$model, 1L,
      until = terms$until, seed = terms$seed, threads = terms$threads,
      campaign = vaccinate(
        strategy, doses = nrow(plan), efficacy = terms$efficacy
      )
    )
    study <- with_strategy(study, strategy)
    risk <- estimate_people(
      study, min(1.5 * terms$precision, 1), risk = TRUE, influence = FALSE
    )$risk
    starts <- absent_starts(study, whole$absent)
    if (any(starts > 0) && sum(starts) < 1) {
      risk <- pmin(replace(risk, whole$absent, 0) / (1 - sum(starts)), 1)
    }
    as.vector(tapply(risk, of, mean))
  }
  new_frame(list(
    group = levels(of), people = tabulate(of, nlevels(of)),
    doses = tabulate(of[plan$vertex], nlevels(of)),
    without = mean_risks(plan[0, ]), with = mean_risks(plan)
  ))
}
