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
  all_days <- if (trial$is_fair) {
    trial_outcomes(whole, terms, no_doses, 0)$final_size
  }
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
    cbind(trial_outcomes(trial, terms, tried, doses), budget = doses)
  })
  none <- cbind(trial_outcomes(trial, terms, no_doses, 0), budget = 0)
  curve <- stack_columns(c(list(none), parts))
  new_frame(curve[c("strategy", "budget", outcome_names(curve))])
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
    strategy <- plan_strategy(plan, terms)
    hopeful <- trial_outcomes(trial, terms, strategy, terms$doses)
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
    if (length(strategies) > 0) {
      trial_outcomes(trial, terms, strategies, terms$doses)
    }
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
