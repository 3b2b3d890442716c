# The top of a report, as plain text: what it is about, the answer, what was
# tested, and the caveats.

report_title <- function(terms) {
  terms$title %||%
    if (is.null(terms$fit)) "Whom to vaccinate" else "Whom to vaccinate today"
}

top_facts <- function(report) {
  terms <- report$terms
  contacts <- report$contacts
  files <- report$files[names(report$files) != "cases"]
  c(
    Place = paste0(
      terms$setting %||% "Not named", ": ",
      people_count(as_layers(contacts)[[1]]$n),
      if (is.null(terms$setting) && length(files) > 0) {
        paste(" in", in_quotes(files[[1]]))
      }
    ),
    Contacts = if (is_log(contacts)) dates_words(contacts),
    Disease = paste0(
      terms$disease_name %||% "Not named", " (",
      if (terms$is_own_model) {
        paste(model_name(report), "model")
      } else {
        paste("infectious for", infectious_words(report$disease))
      }, ")"
    ),
    R0 = r0_words(report),
    Vaccine = paste0(
      count_of(terms$asked, "dose"), "; it ",
      and_list(format(as_vaccine(terms$efficacy)))
    )
  )
}

r0_words <- function(report) {
  disease <- report$disease
  r0 <- disease$r0[[1]]
  if (is.na(r0)) {
    "Not defined for this model"
  } else if (disease$meaning != "generation") {
    capitalised(r0_meaning(disease$meaning, r0))
  } else if (is.null(report$fit)) {
    paste0(signif(r0, 2), ", assumed")
  } else {
    ends <- stats::quantile(report$fit$draws$r0, c(0.025, 0.975), na.rm = TRUE)
    paste0(signif(r0, 2), " (", paste(signif(ends, 2), collapse = " to "),
           "), fitted to the cases")
  }
}

headline <- function(report) {
  answer <- report$answer
  doses <- nrow(report$plan)
  if (doses == 0) {
    return(paste("With no doses,", prospect_words(report)))
  }
  who <- if (answers_in_groups(report$terms)) {
    paste("Giving", count_of(doses, "dose"), "to the groups listed")
  } else if (is.null(report$days)) {
    paste("Vaccinating the", people_count(doses), "listed")
  } else {
    paste("Vaccinating", people_count(doses), "chosen by this method")
  }
  if (!is.null(report$fit)) who <- paste(who, "today")
  helps <- compare_rows(answer[2, ], answer[1, ], "final_size") < 0
  squish(paste(c(
    "Without doses,", prospect_words(report), who,
    if (helps) {
      c(if (is.null(report$days)) "could" else "should", effect_words(report))
    } else {
      "does not clearly cut the cases."
    },
    if (!is.null(answer$harm)) {
      paste0("The harm goes from ", say_number(answer$harm[[1]]), " to ",
             say_number(answer$harm[[2]]), ".")
    }
  ), collapse = " "))
}

prospect_words <- function(report) {
  paste0(
    "the chance that ",
    if (is.null(report$fit)) "an outbreak takes off" else "it grows large",
    " is ", say_chance(report$answer$p_large[[1]]),
    if_large_words(report, 1), "."
  )
}

effect_words <- function(report) {
  answer <- report$answer
  p <- say_chance(answer$p_large)
  is_lower <- p[[2]] != p[[1]] && answer$p_large[[2]] < answer$p_large[[1]]
  prevented <- answer$final_size[[1]] - answer$final_size[[2]]
  if (is_lower && is.null(report$fit)) {
    paste0("cut that to ", p[[2]], if_large_words(report, 2), ".")
  } else {
    paste0("prevent about ", cases_words(prevented), " on average, and ",
           if (is_lower) "cut that chance to " else "leave that chance at ",
           p[[2]], if_large_words(report, 2), ".")
  }
}

# Findings from an earlier version have no sizes.
if_large_words <- function(report, row) {
  size <- report$if_large[row]
  if (isTRUE(size > 0)) {
    paste0(", with about ", say_number(size), if (!is.null(report$fit)) " more",
           " cases if it does")
  }
}

horizon_words <- function(terms) {
  if (terms$until < Inf) paste(" within", format_days(terms$until))
}

average_words <- function(report) {
  cases <- say_number(report$answer$final_size)
  c(
    if (is.null(report$fit)) {
      c("An outbreak starts from one person, picked at random, and takes off if
         it reaches", format_count(report$terms$large_cases), "people")
    } else {
      c("Only cases from now on are counted. The outbreak grows large if it
         reaches", format_count(report$terms$large_cases), "more people")
    },
    paste0("(a large outbreak, below). Over small and large together, the
            average is ", cases_words(report$answer$final_size[[1]]),
           " without doses and ", cases[[2]], " with the plan",
           horizon_words(report$terms), ".")
  )
}

evidence_text <- function(report) {
  days <- report$days
  text <- if (answers_in_groups(report$terms)) {
    drawn_evidence()
  } else if (nrow(report$plan) == 0) {
    if (!is.null(days)) {
      paste("The figures are for the last", span_words(days$after), "of the
             records.")
    }
  } else if (!is.null(days)) {
    c(
      "What was tested: a trial list was chosen from the first",
      span_words(days$before), "of the records, and outbreaks were run on the
       last", paste0(span_words(days$after), "."), "The figures above are for
       that trial list. The list to act on was chosen in the same way from all
       the days, so no days were left to test it on.",
      if (!is.null(report$shared)) {
        c("The two lists share", format_count(report$shared), "of their",
          paste0(count_of(nrow(report$plan), "name"), "."))
      }
    )
  } else {
    c(
      "What was tested: this list, on the same contacts that it was chosen from.
       On other days it will probably do less well.",
      if (is.null(report$fit)) untested_reason(report)
    )
  }
  squish(paste(text, collapse = " "))
}

coverage_caution <- function(report) {
  n <- as_layers(report$contacts)[[1]]$n
  missed <- length(absent_people(report$contacts))
  if (is_measured(report$terms) && missed >= 0.05 * n) {
    paste0(
      "Only ", say_chance(1 - missed / n), " of the ", people_count(n),
      " have any recorded contact. If the other ", format_count(missed),
      " were there without a badge, outbreaks will be larger than shown, and
       some of them may need a dose more than those listed."
    )
  }
}

fit_cautions <- function(fit) {
  c(
    if (identical(fit$records$reported, 1)) {
      "Every case is taken to be on the list. If some were missed, more people
       are infected than this page says."
    },
    warning_words(fit$warnings)
  )
}

untested_reason <- function(report) {
  if (is_declined(report$terms$at) || is_multilayer(report$contacts)) {
    "No days were held back to test it."
  } else if (is_log(report$contacts)) {
    "The records have too few days with contacts to hold some back as a test."
  } else {
    "The contacts were read without times, so no days could be held back as a
     test."
  }
}

caution_texts <- function(report) {
  terms <- report$terms
  rule <- best_rule(report)
  left <- terms$asked - terms$doses
  defaults <- c(
    r0 = paste("an R0 of", terms$r0),
    recovery = "a week of being infectious",
    efficacy = "a vaccine that protects 90% of people"
  )[terms$defaults]
  c(
    if (identical(report$disease$meaning, "first_case") ||
          identical(report$disease$meaning, "mean_degree")) {
      paste0("No infection rate gives these contacts an R0 of ", terms$r0,
             ", so some contacts may be missing from the records.")
    },
    coverage_caution(report), roster_cautions(report), fit_cautions(report$fit),
    if (left > 0) {
      paste0("Only ", terms$doses, " of the ", count_of(terms$asked, "dose"),
             " can be given, which leaves ", format_count(left), " over.")
    },
    if (isTRUE(rule$verdict > 0)) {
      paste0("A simple rule did better than the plan: ", rule$title,
             ". See section 4.")
    },
    if (unlike_days(report)) {
      paste0("On all the days, an average outbreak without doses has ",
             cases_words(report$all_days), ". The later days differ, so go by
             how far the cases fall more than by their number.")
    },
    if (length(defaults) > 0) {
      paste0("This page assumes ", and_list(defaults), " by default. Check
              that against your own disease and vaccine.")
    },
    if (!all(report$warnings %in% report$fit$warnings)) {
      paste("Before you act, read the",
            count_of(length(report$warnings), "warning"), "in section 6.")
    }
  )
}

unlike_days <- function(report) {
  without <- c(report$answer$final_size[[1]], report$all_days)
  max(without) > 1.25 * min(without)
}
