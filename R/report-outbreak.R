# A report on an outbreak that is under way, and on measures beside the doses.

check_report_cases <- function(cases, model, has_details) {
  if (is.null(cases)) {
    if (has_details) {
      abort("{.arg reported} and {.arg now} apply only with {.arg cases}.")
    }
  } else if (is_fit(model) || rlang::is_bare_list(model)) {
    abort(c(
      "With {.arg cases}, {.arg model} must be one model to fit to them.",
      i = "A fit from {.fn fit_outbreak} has its cases already."
    ))
  }
}

# Adds the `fit`, if there is one, and the ids of its `known` cases. Without a
# model, `r0` is where the fit starts from.
with_fit <- function(terms, contacts) {
  records <- terms$line_list
  if (!is.null(records)) {
    model <- terms$model %||% suppressWarnings(
      report_disease(contacts, terms)$model, classes = "firebreak_warning"
    )
    terms$model <- fit_outbreak(
      contacts, model, records$cases,
      now = records$now, reported = records$reported,
      date_order = records$date_order, seed = terms$seed,
      threads = terms$threads
    )
    terms$defaults[["r0"]] <- FALSE
  }
  fit <- quoted_model(terms)
  if (!is_fit(fit)) {
    return(terms)
  }
  if (!is.null(terms$at) && !is_declined(terms$at)) {
    abort("{.arg at} does not apply to an outbreak that is under way, which is
           fitted to all the days.")
  }
  terms$fit <- check_fit(fit)
  terms$known <- fitted_people(fit, as_layers(contacts)[[1]])[fit$known]
  terms$at <- NA
  terms
}

# Those not known to be cases who may be infected now, the likeliest first.
people_to_test <- function(fit) {
  people <- as.data.frame(fit)
  people <- people[!people$vertex %in% fit$known & people$p_active > 0, ]
  people[order(-people$p_active), c("vertex", "name", "p_active")]
}

# The people of transmission_tree() in order of infection, each with the row of
# their likeliest `source` and its `probability`.
infection_chain <- function(fit) {
  tree <- transmission_tree(fit)
  people <- igraph::vertex_attr(tree)
  ends <- igraph::as_edgelist(tree, names = FALSE)
  sorted <- order(people$time)
  link <- match(sorted, ends[, 2])
  days <- people$time[sorted]
  new_frame(list(
    name = people$name[sorted],
    is_known = people$vertex[sorted] %in% fit$known,
    time = if (is.numeric(fit$origin)) days else fit$origin + 86400 * days,
    source = match(ends[link, 1], sorted),
    probability = as.double(igraph::edge_attr(tree, "probability"))[link]
  ))
}

# Rows without doses and with the plan: for no measures, and then for each set.
measures_beside_doses <- function(trial, terms, answer) {
  sets <- Filter(function(set) length(set$each) > 0, terms$measures)
  if (length(sets) == 0) {
    return(NULL)
  }
  tried <- c(no_doses, if (terms$doses > 0) plan_strategy(trial$plan, terms))
  parts <- map_in_stages(sets, function(set) {
    trial$measures <- set$each
    rows <- trial_outcomes(trial, terms, tried, terms$doses)
    rows[outcome_names(rows)]
  })
  plain <- answer[seq_along(tried), outcome_names(answer)]
  plain[setdiff(names(parts[[1]]), names(plain))] <- 0
  labels <- vapply(sets, function(set) {
    set$label %||% and_list(vapply(set$each, `[[`, "", "kind"))
  }, "")
  new_frame(c(
    list(
      measures = rep(c(NA, labels), each = length(tried)),
      budget = rep(c(0, terms$doses)[seq_along(tried)], length(sets) + 1)
    ),
    stack_columns(c(list(plain[names(parts[[1]])]), parts))
  ))
}
