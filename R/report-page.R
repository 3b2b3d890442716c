#' The parts of a report
#'
#' The template of [vaccination_report()] arranges these among its own words.
#'
#' @param x,object The findings, from [vaccination_report()].
#' @param type The `"network"` with the chosen people marked, or the outbreak
#'   against the number of `"doses"`; or for an `"outbreak"` that is under way,
#'   its cases and forecast.
#' @param ... Not used.
#' @return `format()` gives a list of pieces of HTML, in which every name is
#'   escaped: `answer`, `people`, `groups`, `doses`, `rules`, `scenarios`,
#'   `read`, `assumptions` and `top`; `outbreak`, `testing`, `chain` and
#'   `measures`, which are empty where they do not apply; and the figures
#'   `network` and `curve`. It needs the htmltools package.
#'
#'   `plot()` gives a figure as a ggplot, to restyle or to use elsewhere.
#' @export
#' @examples
#' report <- vaccination_report(aids_network(), 4, r0 = 1.2, output = NULL)
#' if (rlang::is_installed("htmltools")) names(format(report))
#' plot(report, "doses")
format.firebreak_report <- function(x, ...) {
  check_no_dots(...)
  check_installed("htmltools", "to make the parts of a report")
  local_decimal_point()
  parts <- list(
    answer = answer_part, people = people_part, groups = groups_part,
    doses = doses_part, rules = rules_part, scenarios = scenarios_part,
    read = read_part, assumptions = assumptions_part, top = top_part,
    outbreak = outbreak_part, testing = testing_part, chain = chain_part,
    measures = measures_part, network = network_figure, curve = doses_figure
  )
  lapply(parts, function(part) render_html(part(x)))
}

#' @export
print.firebreak_report <- function(x, ...) {
  local_decimal_point()
  writeLines(c(
    "<vaccination report>",
    if (!is.null(x$fit)) strwrap(outbreak_words(x)),
    strwrap(c(headline(x), evidence_text(x))),
    if (!is.null(x$output)) paste("page:", encodeString(x$output))
  ))
  invisible(x)
}

# The page is in English, where a comma parts thousands, and the CSV file has
# commas between its cells.
local_decimal_point <- function(frame = parent.frame()) {
  rlang::local_options(OutDec = ".", .frame = frame)
}

# An outbreak under way comes before the answer, so the cautions move up.
top_part <- function(report) {
  facts <- top_facts(report)
  list(
    html_tag("h1", report_title(report$terms)),
    html_tag("dl", class = "facts", unname(
      Map(list, html_tags("dt", names(facts)), html_tags("dd", facts))
    )),
    if (!is.null(report$fit)) html_list(caution_texts(report), "cautions")
  )
}

answer_part <- function(report) {
  answer <- report$answer
  card <- function(title, values) {
    html_tag("div", class = "card", list(
      html_tag("h3", title),
      paragraph(c(values[[1]], "\u2192", values[[2]]), "figure"),
      paragraph("without \u2192 with the plan", "aside")
    ))
  }
  is_new <- is.null(report$fit)
  if_large <- report$if_large
  list(
    paragraph(headline(report), "headline"),
    if (is_new) html_list(caution_texts(report), "cautions"),
    html_tag("div", class = "cards", list(
      card(
        paste("Chance that it", if (is_new) "takes off" else "grows large"),
        say_chance(answer$p_large)
      ),
      if (!all(is.na(if_large))) {
        card(
          paste(if (is_new) "Cases" else "More cases", "if it does"),
          lapply(if_large, function(x) {
            if (is.na(x)) "too rare" else say_number(x)
          })
        )
      },
      if (!is.null(answer$harm)) {
        card(harm_title(report), say_number(answer$harm))
      }
    )),
    sizes_chart(report),
    paragraph(average_words(report), "aside"),
    paragraph(evidence_text(report))
  )
}

sizes_chart <- function(report) {
  sizes <- report$sizes
  if (is.null(sizes)) {
    return(NULL)
  }
  ranges <- vapply(Map(c, sizes$from, sizes$to), function(ends) {
    paste(vapply(unique(ends), format_count, ""), collapse = " to ")
  }, "")
  columns <- c(list(ranges), paired_bars(report, sizes))
  names(columns) <- c(
    if (is.null(report$fit)) "Cases" else "More cases",
    "Chance without doses", "With the plan"
  )
  html_table(
    columns, c("range", "bars wide", "bars wide"),
    marked = sizes$from >= report$terms$large_cases
  )
}

# The chances `without` and `with` the plan, on one scale.
paired_bars <- function(report, rows) {
  Map(function(chances, strategy) {
    most <- max(rows$without, rows$with)
    html_bars(chances, say_chance(chances), strategy_colour(strategy), most)
  }, list(rows$without, rows$with), c("none", report$terms$planner))
}

# A longer table would make the page slow to open.
most_listed <- 1000

people_part <- function(report) {
  count <- nrow(report$plan)
  if (count == 0) {
    return(paragraph("Nobody gets a dose."))
  }
  if (answers_in_groups(report$terms)) {
    return(dose_groups_part(report))
  }
  whole <- as.list(report$plan)
  measured <- c("averted", "averted_se")
  whole[measured] <- lapply(whole[measured], signif, 3)
  names(whole) <- column_title(names(whole))
  plan <- lapply(whole, `[`, utils::head(order(-whole$averted), most_listed))
  averted <- paste(cases_or_harm(report), "averted")
  reserves <- report$reserves$vertex
  list(
    paragraph(list_words(report)),
    html_tag("p", csv_link(
      whole[!names(whole) %in% c("vertex", "score")],
      "vaccination-list.csv", "Download the list (CSV)"
    )),
    people_table(report, plan$vertex, if (!anyNA(plan$averted)) {
      rlang::set_names(list(with_margin(plan)), averted)
    }),
    paragraph(class = "aside", c(
      if (count > most_listed) {
        paste("The first", format_count(most_listed), "are shown here. The
               download has them all.")
      },
      averted_words(report)
    )),
    if (length(reserves) > 0) {
      list(
        html_tag("h3", "Reserves"), paragraph(reserves_words()),
        people_table(report, reserves)
      )
    }
  )
}

dose_groups_part <- function(report) {
  groups <- report$groups[c("group", "doses", "people")]
  groups <- groups[order(-groups$doses / groups$people), ]
  dosed <- groups[groups$doses > 0, ]
  list(
    paragraph(dose_groups_words(report)),
    html_tag("p", csv_link(
      as.list(groups), "vaccination-groups.csv", "Download the table (CSV)"
    )),
    html_table(
      list(
        Group = dosed$group, Doses = format_count(dosed$doses),
        `People in it` = format_count(dosed$people)
      ),
      c("name", "number", "number")
    )
  )
}

with_margin <- function(plan) {
  margin <- stats::qnorm(0.975) * plan$averted_se
  size <- max(abs(plan$averted), margin)
  digits <- if (size > 0) max(1 - floor(log10(size / 2)), 0) else 0
  write <- function(x) formatC(round(x, digits) + 0, digits, format = "f")
  # Margins are rounded up, so that none reads as zero.
  margins <- paste0("\u00b1", write(ceiling(margin * 10^digits) / 10^digits))
  html_pairs(write(plan$averted), ifelse(margin > 0, margins, ""))
}

groups_part <- function(report) {
  groups <- report$groups
  if (is.null(groups)) {
    return(paragraph(no_groups_words(report)))
  }
  groups <- groups[order(-groups$without), ]
  bars <- paired_bars(report, groups)
  list(
    paragraph(groups_words(report)),
    html_table(
      list(
        Group = groups$group, Doses = paste(groups$doses, "of", groups$people),
        `Risk without` = bars[[1]], `With the plan` = bars[[2]]
      ),
      c("name", "number", "bars", "bars")
    )
  )
}

# Columns for some rows of a curve, with bars for the outcome that counts.
outcome_table <- function(report, first, rows, marked) {
  outcome <- report$terms$outcome
  values <- rows[[outcome]]
  colours <- strategy_colour(rows$strategy)
  # The roster's rules are in no picture, and are all of a kind.
  colours[!rows$strategy %in% c("none", names(report$terms$strategies))] <-
    "#56616b"
  columns <- c(
    first,
    if (outcome == "harm") list(Cases = say_number(rows$final_size)),
    rlang::set_names(
      list(html_bars(values, say_number(values), colours)),
      cases_or_harm(report)
    ),
    list(`Large outbreak` = say_chance(rows$p_large))
  )
  kinds <- c("text", if (outcome == "harm") "number", "bars", "number")
  html_table(columns, kinds, marked)
}

doses_part <- function(report) {
  curve <- report$curve
  rows <- curve[curve$strategy %in% c("none", report$terms$planner), ]
  list(
    paragraph(doses_words(report, rows)),
    outcome_table(
      report, list(Doses = format_count(rows$budget)), rows,
      marked = rows$budget == report$terms$doses
    )
  )
}

rules_part <- function(report) {
  terms <- report$terms
  rows <- report$curve[report$curve$budget %in% c(0, terms$doses), ]
  if (nrow(rows) < 3) {
    return(paragraph("There are no rules to compare."))
  }
  rows <- rows[order(rows[[terms$outcome]]), ]
  list(
    paragraph(rules_words(report)),
    outcome_table(
      report, list(`Who gets the doses` = rule_titles(report, rows$strategy)),
      rows, marked = rows$strategy == terms$planner
    ),
    paragraph(like_for_like_words(report)),
    paragraph(rules_small_print(report), "aside")
  )
}

scenarios_part <- function(report) {
  cases <- scenario_rows(report)
  outcome <- report$terms$outcome
  cell <- function(rows) {
    html_pairs(say_number(rows[[outcome]]), say_chance(rows$p_large))
  }
  columns <- Filter(length, list(
    If = scenario_titles(report), `No doses` = cell(cases$none),
    `The plan` = if (!is.null(cases$plan)) cell(cases$plan),
    `Best rule` = if (!is.null(cases$rule)) cell(cases$rule)
  ))
  list(
    paragraph(scenarios_words(report, cases)),
    html_table(
      columns, c("text", rep("number pair", length(columns) - 1)),
      marked = cases$none$scenario == "assumed"
    ),
    paragraph(scenarios_small_print(report, cases), "aside")
  )
}

read_part <- function(report) {
  list(
    html_list(reading_words(report)),
    if (length(report$warnings) > 0) {
      list(
        html_tag("h3", "Warnings"),
        html_list(warning_words(report$warnings), "cautions")
      )
    }
  )
}

assumptions_part <- function(report) {
  printed <- function(model) utils::capture.output(print(model))
  lines <- printed(report$model)
  if (!report$terms$is_own_model && !is.null(report$days)) {
    lines <- c(lines, "", "In the test:", printed(report$disease$model))
  }
  list(
    html_list(assumption_words(report)),
    html_tag("details", list(
      html_tag("summary", "The model, for an analyst"),
      html_tag("pre", lines)
    ))
  )
}
