#' Cut a log in two
#'
#' A plan is made from past contacts and used on future ones. To see how well it
#' would do, plan on the first part of a log and judge on the second.
#'
#' A contact that is going on at the cut is shared between the parts. Each part
#' repeats after its own span, rounded up to whole days only if that adds no
#' pause longer than the longest in the whole log. If the log was given a
#' `cycle`, the parts share it in proportion to their spans.
#'
#' @inheritSection contact_log Moments
#' @param log A [contact_log()].
#' @param at The moment of the cut. `NULL` is the middle of the span.
#' @return A list of two logs, `before` and `after`, on the same people.
#' @export
#' @examples
#' badges <- system.file("extdata", "badges.csv", package = "firebreak")
#' split_contacts(contact_log(badges))
split_contacts <- function(log, at = NULL) {
  if (!is_log(log)) {
    abort("{.arg log} must come from {.fn contact_log}, not {describe(log)}.")
  }
  timed <- log_network(log)$timed
  cut <- if (is.null(at)) timed$span / 2 else days_from_origin(timed, at, "at")
  if (cut <= 0 || cut >= timed$span) {
    abort("{.arg at} must fall within the log, which runs
           {describe_span(timed)}.")
  }
  list(before = log_part(log, 0, cut), after = log_part(log, cut, timed$span))
}

log_part <- function(log, from, to) {
  timed <- log$network$timed
  # Rounding must not leave a sliver of a contact that ends at the cut.
  slack <- rounding_error(clock_origin(timed) + c(0, timed$span))
  start <- pmax(timed$start, from) - from
  end <- pmin(timed$end, to) - from
  rows <- which(end - start > slack)
  if (length(rows) == 0) abort("{.arg at} leaves one part with no contacts.")
  contacts <- list(
    edge = timed$edge[rows], start = start[rows], end = end[rows],
    weight = timed$weight[rows]
  )
  span <- to - from
  cycle <- if (log$whole_days) {
    default_cycle(contacts, span, whole = timed)
  } else {
    timed$cycle * span / timed$span
  }
  origin <- timed$origin + from * if (is.numeric(timed$origin)) 1 else 86400
  reduced_log(log, contacts, span, cycle, origin)
}
