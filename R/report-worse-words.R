# What a report says of the worse cases, as plain text.

# The scenarios' rows for `none`, and for any `plan` and `rule`.
scenario_rows <- function(report) {
  rows <- report$scenarios
  parts <- split(rows, in_order(rows$strategy))
  rlang::set_names(parts, c("none", "plan", "rule")[seq_along(parts)])
}

scenario_titles <- function(report) {
  r0 <- signif(report$disease$r0, 2)
  shot <- as_vaccine(report$terms$efficacy)
  weaker <- if (shot$infection > 0) {
    paste0("The vaccine is ", say_chance(shot$infection * worse_vaccine),
           " effective, not ", percent(shot$infection))
  }
  scenarios <- unique(report$scenarios$scenario)
  c(
    "All is as assumed",
    if (anyNA(r0) || r0[[1]] == r0[[2]]) {
      "Each contact is more infectious"
    } else if (report$disease$meaning != "generation") {
      paste0("A first case infects ", r0[[2]], ", not ", r0[[1]])
    } else {
      paste0("R0 is ", r0[[2]], ", not ", r0[[1]])
    },
    weaker %||% "The vaccine is a third weaker", "Both are worse",
    sprintf("The disease is %s", in_quotes(substring(scenarios[-(1:4)], 7)))
  )
}

scenarios_words <- function(report, cases) {
  if (is.null(cases$plan)) {
    return("There is no plan to test. This is what would happen without one.")
  }
  outcome <- report$terms$outcome
  helps <- compare_rows(cases$plan, cases$none, outcome) < 0
  cut <- pmax(1 - cases$plan[[outcome]] / cases$none[[outcome]], 0)
  behind <- if (!is.null(cases$rule)) {
    compare_rows(cases$plan, cases$rule, outcome) > 0
  }
  c(
    if (all(helps)) {
      paste0(
        "The plan helps in every case tried. It prevents ",
        say_chance(cut[[1]]),
        " of ", if (outcome == "harm") "the harm" else "cases", " as assumed,
        and ", say_chance(min(cut[-1])), " at worst."
      )
    } else {
      paste("The plan makes no clear difference in", sum(!helps), "of the",
            length(helps), "cases tried.")
    },
    if (any(behind)) {
      paste("The best simple rule does better in", sum(behind), "of the",
            paste0(length(behind), "."))
    } else if (!is.null(behind)) {
      "The best simple rule never does clearly better."
    },
    paste0("If both the disease and the vaccine are worse, the chance of a large
            outbreak with the plan is ",
           say_chance(cases$plan$p_large[[4]]), ".")
  )
}

scenarios_small_print <- function(report, cases) {
  c(
    "Each cell has the",
    if (report$terms$outcome == "harm") "harm" else "cases",
    "in an average outbreak, and then the chance of a large one.",
    if (!is.null(cases$plan)) c("The plan stays the same,", judged_on(report)),
    if (!is.null(cases$rule)) {
      paste0("The best rule is that of section 4: ",
             rule_title(cases$rule$strategy[[1]]), ".")
    }
  )
}
