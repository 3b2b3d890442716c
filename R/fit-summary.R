#' What a fit says
#'
#' @param object,x A result of [fit_outbreak()].
#' @param level The probability in each interval.
#' @param row.names,optional,... Not used.
#' @return `summary()` has a row for each parameter that was estimated, and one
#'   for `r0`, the `generation` of [reproduction_number()]. That is interpolated
#'   between a few sets of rates.
#'   \describe{
#'     \item{`parameter`}{`infection` (or `infection_home` and so on),
#'       `recovery`, `imports` or `r0`.}
#'     \item{`mean`, `low`, `high`}{The posterior mean and central interval.}
#'     \item{`rhat`}{Near 1 if the chains agree, and above 1.1 if they do not.}
#'     \item{`ess`}{How many independent draws the chains are worth.}
#'   }
#'   `as.data.frame()` has a row for each person, which [plot()] can draw on the
#'   network.
#'   \describe{
#'     \item{`vertex`, `name`}{The person.}
#'     \item{`p_infected`}{The chance that they have been infected.}
#'     \item{`p_active`}{That they are incubating or infectious now.}
#'     \item{`p_first`}{That they were the first case.}
#'   }
#' @export
#' @examples
#' ring <- igraph::make_ring(20)
#' cases <- data.frame(name = c(3, 4, 2, 6, 7), onset = c(0, 2, 3, 7, 8))
#' fit <- fit_outbreak(
#'   ring, model_seir(0.5, 1, 0.3), cases, reported = 0.8, imports = 0, seed = 1
#' )
#' summary(fit)
#' subset(as.data.frame(fit), p_active > 0.2)
summary.firebreak_fit <- function(object, level = 0.95, ...) {
  check_no_dots(...)
  draws <- check_fit(object)$draws
  tail <- (1 - check_number(level, above = 0, max = 1)) / 2
  each <- function(f, ...) unname(vapply(draws, f, 0, ...))
  mixing <- object$mixing[match(names(draws), object$mixing$name), ]
  new_frame(list(
    parameter = names(draws), mean = each(mean),
    low = each(stats::quantile, tail), high = each(stats::quantile, 1 - tail),
    rhat = mixing$rhat, ess = round(mixing$ess)
  ))
}

#' @rdname summary.firebreak_fit
#' @export
as.data.frame.firebreak_fit <- function(x, row.names = NULL, # nolint
                                        optional = FALSE, ...) {
  states <- check_fit(x)$states
  people <- list(n = length(x$names), names = x$names, named = x$named)
  active <- states$vertex[states$state %in% x$active]
  vertex_frame(
    people, p_infected = chance_by_person(x, states$vertex),
    p_active = chance_by_person(x, active),
    p_first = chance_by_person(x, x$first)
  )
}

# Each person's share of the draws, given `ids` that name them once at most in
# each.
chance_by_person <- function(fit, ids) {
  tabulate(ids, length(fit$names)) / length(fit$first)
}

#' @export
print.firebreak_fit <- function(x, ...) {
  states <- check_fit(x)$states
  draws <- length(x$first)
  head_count <- function(rows) {
    counts <- tabulate(states$draw[rows], draws)
    ends <- stats::quantile(counts, c(0.025, 0.975), type = 1)
    paste0(format_count(round(mean(counts))), " (", format_count(ends[[1]]),
           " to ", format_count(ends[[2]]), ")")
  }
  writeLines(c(
    paste0(
      "<outbreak fit> ", x$model$name, ", ",
      count_of(length(x$names), "person", "people"), ", up to ",
      format_moment(x$now, x$origin)
    ),
    paste("records:        ", describe_records(x$records)),
    paste("infected so far:", head_count(TRUE)),
    paste("still infected: ", head_count(states$state %in% x$active)),
    ""
  ))
  table <- summary(x)
  table[2:4] <- lapply(table[2:4], function(x) vapply(signif(x, 3), format, ""))
  table$rhat <- round(table$rhat, 2)
  print(table, row.names = FALSE)
  writeLines(strwrap(c(
    "", paste0("Means and 95% intervals of ", count_of(draws, "draw"), "."),
    sprintf("`%s` is a factor on the model's rates.", x$relative),
    x$notes, sprintf("Warning: %s", x$warnings)
  ), exdent = 2))
  invisible(x)
}

describe_records <- function(records) {
  toString(c(
    if (!is.null(records$cases)) count_of(length(records$cases$vertex), "case"),
    if (!is.null(records$tests)) count_of(length(records$tests$vertex), "test"),
    if (!is.null(records$counts)) {
      count_of(sum(records$counts$cases), "counted onset")
    }
  ))
}

# What plot(fit, graph) shows.
fit_people_plot <- function(fit, graph, score = "p_active", ...) {
  ggplot2::autoplot(as.data.frame(fit), graph, score = score, ...)
}
