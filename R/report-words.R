# What a report says of its findings, as plain text. Each function gives some
# sentences; the page escapes them.

# Two digits are about all that a simulation can vouch for.
say_number <- function(x) {
  vapply(x, function(value) {
    format_count(if (abs(value) >= 10) round(value) else signif(value, 2))
  }, "")
}

say_chance <- function(p) {
  text <- paste0(round(100 * p, ifelse(p < 0.0995, 1, 0)), "%")
  text[p < 0.001] <- "<0.1%"
  replace(text, p >= 0.995, ">99%")
}

people_count <- function(n) {
  count_of(n, "person", "people")
}

in_quotes <- function(x) {
  sprintf("\u201c%s\u201d", plain_text(x))
}

# The console puts the names of arguments in backticks.
warning_words <- function(warnings) {
  gsub("`([a-z_0-9]+)`", "\u201c\\1\u201d", plain_text(warnings))
}

span_words <- function(log) {
  span <- log_network(log)$timed$span
  format_days(if (span > 1) round(span, 1) else span)
}

# Below zero where `a` is plainly the better, above where `b` is, and zero where
# the simulations cannot tell them apart.
compare_rows <- function(a, b, outcome) {
  low <- paste0(outcome, "_low")
  high <- paste0(outcome, "_high")
  (a[[low]] > b[[high]]) - (a[[high]] < b[[low]])
}

outcome_words <- function(report, value) {
  if (report$terms$outcome == "harm") {
    paste("a harm of", say_number(value))
  } else {
    cases_words(value)
  }
}

cases_words <- function(value) {
  paste(say_number(value), ifelse(say_number(value) == "1", "case", "cases"))
}

capitalised <- function(x) {
  sub("^([a-z])", "\\U\\1", x, perl = TRUE)
}

cases_or_harm <- function(report) {
  if (report$terms$outcome == "harm") "Harm" else "Cases"
}

harm_title <- function(report) {
  harm <- report$terms$harm
  paste0("Harm", if (rlang::is_string(harm)) paste(", by", in_quotes(harm)))
}

# The people ------------------------------------------------------------------

list_words <- function(report) {
  plan <- report$plan
  terms <- report$terms
  gone <- if (!is.null(report$days)) {
    plan$name[!has_contacts(report$days$after)[plan$vertex]]
  }
  c(
    paste0(
      "Offer a dose ", if (!is.null(report$fit)) "today ", "to ",
      format_count(nrow(plan)), " of the ",
      people_count(as_layers(report$contacts)[[1]]$n),
      if (!is.null(terms$eligible)) ", chosen from those eligible", "."
    ),
    if (!inherits(terms$strategies[[terms$planner]], "target_optimized")) {
      paste0("They were chosen by a rule: ", rule_title(terms$planner), ".")
    },
    if (nrow(plan) > 1) {
      c("The plan needs all of them. They are shown",
        if (anyNA(plan$averted)) "in the order that they were chosen." else
          "in order of what their dose averts.")
    },
    if (length(gone) > 0) {
      paste0(
        "Check who is still there: the later days show no contacts for ",
        and_list(c(
          in_quotes(utils::head(gone, 10)),
          if (length(gone) > 10) paste(length(gone) - 10, "more")
        )), "."
      )
    }
  )
}

reserves_words <- function() {
  "If someone refuses or cannot have the dose, offer it to the next of these,
   who would be chosen if there were more doses. If more than a few refuse, mark
   them as not eligible and make the report again."
}

averted_words <- function(report) {
  if (anyNA(report$plan$averted)) {
    return("What each dose averts would take too long to measure here.")
  }
  c(
    "What a dose averts is how much worse an average outbreak would be without
     that one dose, if the rest were given. The figures do not add up to the
     total, because doses work together.",
    if (!is.null(report$days)) "They are from all the days.",
    "Where two are within their margins, the simulations cannot tell them
     apart. The download is in the order that people were chosen, which is not
     by this figure."
  )
}

groups_words <- function(report) {
  c(
    "Risk is a person\u2019s chance of being infected",
    if (is.null(report$fit)) "in one outbreak." else "from now on.",
    if (!is.null(report$group)) {
      columns <- unique(report$group)
      paste0("The groups come from the roster\u2019s column",
             if (length(columns) > 1) "s", " ",
             and_list(sub("^.V([0-9]+).$", "\\1", in_quotes(columns))), ".")
    },
    if (!is.null(report$days)) {
      "These figures are for the list to act on, on the days that it was chosen
       from, so on other days the risk with the plan may be higher."
    }
  )
}

no_groups_words <- function(report) {
  if (is_declined(report$terms$group)) {
    "No groups were asked for."
  } else if (is.null(as_layers(report$contacts)[[1]]$roster)) {
    "There is no risk by group, as no roster gave people\u2019s roles or wards."
  } else {
    "There is no risk by group, as no column of the roster sorts people into a
     few groups."
  }
}

# Doses and rules -------------------------------------------------------------

doses_words <- function(report, rows) {
  terms <- report$terms
  values <- rows[[terms$outcome]]
  now <- planned_row(rows, terms)
  others <- setdiff(which(rows$budget > 0), now)
  c(
    paste0(
      "With ", count_of(terms$doses, "dose"), ", an average outbreak has ",
      outcome_words(report, values[[now]]), "."
    ),
    sprintf(
      "With %s it has %s.", vapply(rows$budget[others], format_count, ""),
      outcome_words(report, values[others])
    ),
    if (terms$doses == terms$able) "Nobody else can have a dose.",
    if (length(others) > 0) {
      c("Each number of doses has a plan of its own,", judged_on(report))
    }
  )
}

judged_on <- function(report) {
  if (answers_in_groups(report$terms)) {
    "made from the roster alone."
  } else if (is.null(report$days)) {
    "made from the contacts that it is judged on."
  } else {
    "made from the earlier days and tested on the later ones."
  }
}

plain_rules <- c(
  none = "nobody", random = "at random", degree = "most people met first",
  strength = "most contact first", betweenness = "go-betweens first"
)

rule_title <- function(label) {
  known <- label %in% names(plain_rules)
  replace(label, known, plain_rules[label[known]])
}

rule_titles <- function(report, labels) {
  titles <- rule_title(labels)
  is_jargon <- labels %in% names(plain_rules)[-(1:2)]
  titles[is_jargon] <- paste0(titles, " (", labels, ")")[is_jargon]
  titles[labels == report$terms$planner] <- "the plan"
  capitalised(titles)
}

# The rows of the `plan` and of its nearest `rule`, the rule's `title`, and the
# `verdict` of compare_rows(). NULL if there is no rule.
best_rule <- function(report) {
  terms <- report$terms
  label <- nearest_rule(report$curve, terms)
  if (length(label) == 0) {
    return(NULL)
  }
  rows <- report$curve[report$curve$budget == terms$doses, ]
  rule <- rows[rows$strategy == label, ]
  list(
    plan = rows[1, ], rule = rule, title = rule_title(label),
    verdict = compare_rows(rows[1, ], rule, terms$outcome)
  )
}

rules_words <- function(report) {
  best <- best_rule(report)
  terms <- report$terms
  if (terms$doses == terms$able) {
    return("There are doses for all who can have one, so no choice is needed.")
  }
  c(
    paste0(
      "The best simple rule is this: ", best$title, ". It leaves ",
      outcome_words(report, best$rule[[terms$outcome]]), ", where the plan
      leaves ", say_number(best$plan[[terms$outcome]]), "."
    ),
    switch(best$verdict + 2,
      if (length(report$to_match) == 1 && !is.na(report$to_match)) {
        paste("To leave as few as the plan, the rule would need about",
              count_of(report$to_match, "dose"), "in place of",
              paste0(format_count(terms$doses), "."))
      },
      "That is too close to call, so the rule would serve as well.",
      "So the rule did better. It is the best of several, picked after the test,
       so some of its lead may be luck; but it is a sound choice here."
    )
  )
}

rules_small_print <- function(report) {
  c(
    paste0("Each rule has the same ", count_of(report$terms$doses, "dose"),
           if (!is.null(report$terms$eligible)) " and the same eligible people",
           "."),
    if (answers_in_groups(report$terms)) {
      "Rules that go by a person\u2019s own contacts cannot be tried, as those
       are not known."
    } else if (is.null(report$days)) {
      "All are judged on the contacts that they were made from. That flatters a
       search more than a rule, so on other days the gap may be smaller."
    } else {
      "Like the plan, it sees only the earlier days and is tested on the later
       ones."
    },
    if (!is.null(report$group)) {
      "Putting a group first means choosing at random within it, and then among
       the rest. The groups with most contact were tried."
    }
  )
}

like_for_like_words <- function(report) {
  rows <- report$like_for_like
  if (is.null(rows)) {
    return(NULL)
  }
  figures <- function(rows) {
    paste(cases_words(rows$final_size), "and", say_chance(rows$p_large))
  }
  c(
    "A rule can show more than \u201cNobody\u201d, but its doses do no harm.
     Every outbreak in the table starts from someone unprotected, so doses for
     people who meet few others move the first case to those who meet many.
     Like for like, infection comes to the same people either way, and a dose
     can stop it at the start. The figures are then",
    paste0(
      paste(figures(rows), "for", rule_title(rows$strategy), collapse = "; "),
      ", against ", figures(report$curve[1, ]), " with no doses."
    )
  )
}
