# The parts of a report on an outbreak that is under way, and on measures. Each
# is empty where it does not apply.

outbreak_part <- function(report) {
  if (!is.null(report$fit)) paragraph(outbreak_words(report), "headline")
}

outbreak_words <- function(report) {
  fit <- report$fit
  head_count <- function(rows) {
    counts <- tabulate(fit$states$draw[rows], length(fit$first))
    ends <- stats::quantile(counts, c(0.025, 0.975), type = 1)
    paste0(format_count(round(mean(counts))), " (", format_count(ends[[1]]),
           " to ", format_count(ends[[2]]), ")")
  }
  paste0(
    "Up to ", format_moment(fit$now, fit$origin), ", the records have ",
    describe_records(fit$records), ". In all, about ", head_count(TRUE),
    " have been infected, and about ",
    head_count(fit$states$state %in% fit$active), " still are. Without doses,
    expect about ", say_number(report$answer$final_size[[1]]), " more",
    horizon_words(report$terms), "."
  )
}

most_to_test <- 15

testing_part <- function(report) {
  people <- report$to_test
  if (is.null(people)) {
    return(NULL)
  }
  if (nrow(people) == 0) {
    return(paragraph("Nobody but the known cases is likely to be infected."))
  }
  total <- sum(people$p_active)
  if (answers_in_groups(report$terms)) {
    return(groups_to_test(report, total))
  }
  shown <- utils::head(people, most_to_test)
  ids <- fitted_people(report$fit, as_layers(report$contacts)[[1]])
  list(
    paragraph(c(
      unseen_words(total), "Test these people first: they should hold about",
      say_number(sum(shown$p_active)), "of them. Someone who is still incubating
      may test negative, so test again in a few days."
    )),
    people_table(report, ids[shown$vertex], list(
      `Chance infected` = say_chance(shown$p_active)
    ))
  )
}

unseen_words <- function(total) {
  paste("Besides the known cases, about", say_number(total), "are thought to be
         incubating or infectious now.")
}

groups_to_test <- function(report, total) {
  of <- report$terms$dose_groups
  ids <- fitted_people(report$fit, as_layers(report$contacts)[[1]])
  risk <- replace(
    numeric(length(of)), ids[report$to_test$vertex], report$to_test$p_active
  )
  risk[report$terms$known] <- NA
  risk <- sort(tapply(risk, of, mean, na.rm = TRUE), decreasing = TRUE)
  list(
    paragraph(c(unseen_words(total), "Test the groups in this order.")),
    html_table(
      list(
        Group = names(risk), `Chance of being infected now` = say_chance(risk)
      ),
      c("name", "number")
    )
  )
}

most_in_chain <- 40

chain_part <- function(report) {
  chain <- report$chain
  if (is.null(report$fit)) {
    return(NULL)
  }
  if (is.null(chain)) {
    return(paragraph("No contacts were measured, so this page cannot say who
                      infected whom."))
  }
  if (nrow(chain) == 0) {
    return(paragraph("The records do not show who has been infected."))
  }
  has_source <- !is.na(chain$source)
  columns <- list(
    Name = paste0(chain$name, ifelse(chain$is_known, "", " (suspected)")),
    `Infected about` = if (is.numeric(chain$time)) {
      paste("day", round(chain$time))
    } else {
      paste(format(chain$time, "%d"), month.abb[as.POSIXlt(chain$time)$mon + 1])
    },
    `Likeliest source` = ifelse(
      has_source, chain$name[chain$source], "none here"
    ),
    Chance = replace(
      character(nrow(chain)), has_source,
      say_chance(chain$probability[has_source])
    )
  )
  list(
    paragraph("Even the likeliest source can be unlikely, so read its chance.
               Someone with none here was the first case, or caught it outside.
               This is a guide to where to look, and no ground for blame."),
    html_table(
      lapply(columns, utils::tail, most_in_chain),
      c("name", "number", "text", "number")
    ),
    if (nrow(chain) > most_in_chain) {
      paragraph(class = "aside", c(
        "These are the latest", most_in_chain, "of",
        paste0(format_count(nrow(chain)), ".")
      ))
    }
  )
}

measures_part <- function(report) {
  rows <- report$measures
  if (is.null(rows)) {
    return(NULL)
  }
  has_doses <- rows$budget > 0
  titles <- ifelse(
    is.na(rows$measures), ifelse(has_doses, "The doses", "Nothing"),
    paste0(capitalised(rows$measures), ifelse(has_doses, ", and the doses", ""))
  )
  columns <- c(
    list(
      `What is done` = titles,
      Cases = html_bars(rows$final_size, say_number(rows$final_size), "#56616b")
    ),
    if (!is.null(rows$harm)) list(Harm = say_number(rows$harm)),
    list(`Days lost` = say_number(rows$days_lost)),
    if (any(rows$tests > 0)) list(Tests = say_number(rows$tests))
  )
  list(
    html_table(
      columns, c("text", "bars", rep("number", length(columns) - 2)),
      marked = is.na(rows$measures) & has_doses
    ),
    paragraph(class = "aside", "These are averages for one outbreak. Days lost
      add up the days for which anyone is kept apart, ill or not. The doses go
      to the same people in every row. The rest of this page is without these
      measures.")
  )
}
