# Judging strategies for a report.
#
# A `trial` has the contacts that plans are made from, `seen`, and those that
# they are `judged` on, which are the same unless it `is_fair`. It also has a
# `model`, the people who are `absent` from the judged days, and any `measures`.

no_doses <- list(none = "none")

# By id, as names may be duplicated.
plan_strategy <- function(plan, terms) {
  strategy <- if (nrow(plan) > 0) target_people(I(plan$vertex)) else "none"
  rlang::set_names(list(strategy), terms$planner)
}

outcome_names <- function(found) {
  grep("^(final_size|p_large|harm|days_lost|tests)", names(found), value = TRUE)
}

trial_study <- function(trial, terms, doses) {
  with_notes(scenario_studies(
    trial$judged, trial$model, 1L,
    until = terms$until, harm = terms$harm, seed = terms$seed,
    threads = terms$threads, plan_on = if (trial$is_fair) trial$seen,
    measures = trial$measures,
    campaign = campaign_terms(
      efficacy = terms$efficacy, doses = doses, eligible = terms$eligible
    )
  ))$value[[1]]
}

with_trial_picker <- function(study, strategy) {
  if (offers_doses(study) && gives_doses(strategy)) {
    with_strategy(study, strategy)
  } else {
    study
  }
}

# The outcomes of expected_outbreak(), which would estimate the outbreak without
# doses again at every call.
trial_outcomes <- function(trial, terms, strategies, doses) {
  strategies <- as_strategy_list(strategies)
  study <- trial_study(trial, terms, doses)
  check_strategies(strategies, list(study))
  arms <- lapply(unname(strategies), with_trial_picker, study = study)
  found <- estimate_by_timing(
    with_cells(study, rep(1, length(arms))), lapply(arms, `[[`, "picker"),
    seq_along(arms), terms$precision, terms$large
  )
  outcomes <- outcome_columns(found, study)
  outcomes <- outcomes[outcome_names(outcomes)]
  rows <- lapply(seq_along(arms), function(i) {
    among_present(lapply(outcomes, `[[`, i), arms[[i]], trial$absent)
  })
  new_frame(c(list(strategy = names(strategies)), stack_columns(rows)))
}

# First cases fall on the unprotected, so doses for people who meet few others
# can make a rule look worse than no doses. For such rules, this gives the
# outcomes if infection comes to the same people as without doses, and a dose
# can stop it there.
like_for_like <- function(trial, terms, curve, rules) {
  outcomes <- c("final_size", "p_large")
  is_worse <- Reduce(`|`, lapply(curve[outcomes], function(x) x > x[[1]]))
  is_rule <- curve$budget == terms$doses & curve$strategy %in% names(rules)
  if (!terms$starts_among_present || !is.null(terms$fit) ||
        !any(is_worse & is_rule)) {
    return(NULL)
  }
  rows <- curve[is_worse & is_rule, ]
  study <- trial_study(trial, terms, terms$doses)
  present <- setdiff(seq_len(study$network$n), trial$absent)
  dosed <- vapply(rules[rows$strategy], function(rule) {
    mean(with_notes(dose_chances(study, rule))$value[present])
  }, 0, USE.NAMES = FALSE)
  starting <- 1 - dosed * (1 - share_infected(study$model$vaccine))
  new_frame(c(
    list(strategy = rows$strategy), lapply(rows[outcomes], `*`, starting)
  ))
}
