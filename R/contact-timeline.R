# A log is a network with one more field, `timed`:
#   edge, start, end, weight  the contacts, in days from `origin`, in order of
#                             start, and with no overlap on one edge
#   span, cycle               0 <= start < end <= span <= cycle, perhaps Inf
#   origin                    a date-time, or days on the log's own clock
# `whole_days` says that the cycle is the default one, and not the user's.
new_log <- function(network, contacts, span, cycle, origin, date_order,
                    whole_days = is.null(cycle)) {
  force(whole_days)
  cycle <- cycle %||% default_cycle(contacts, span)
  if (cycle < span * (1 - 1e-12)) {
    abort("{.arg cycle} must be at least the log's span of {format(span)} days,
           not {describe(cycle)}.")
  }
  cycle <- max(cycle, span)
  together <- contacts$end - contacts$start
  if (!is.null(contacts$weight)) together <- together * contacts$weight
  total <- sum_by(list(edge = contacts$edge, weight = together), "edge")$weight
  network$weight <- total / if (is.finite(cycle)) cycle else span
  network$timed <- list(
    edge = contacts$edge, start = contacts$start, end = contacts$end,
    weight = contacts$weight, span = span, cycle = cycle, origin = origin,
    date_order = date_order
  )
  structure(
    list(version = 1L, network = network, whole_days = whole_days),
    class = "firebreak_log"
  )
}

# Rounding up to whole days gives a school its night, but would give a ward a
# day off. `whole` is the log that shows which pauses are usual.
default_cycle <- function(contacts, span, whole = contacts) {
  days <- ceiling(span * (1 - 1e-12))
  pause <- days - max(contacts$end) + contacts$start[[1]]
  # An hour's slack, since nights differ in length.
  excess <- pause - 1 / 24
  is_usual <- excess <= 0 || max(whole$end) < 1 ||
    excess <= longest_pause(whole)
  if (is_usual) days else span
}

longest_pause <- function(contacts) {
  busy_until <- cummax(contacts$end)
  before <- which_in_blocks(1, length(busy_until) - 1, function(i) {
    contacts$start[i + 1L] > busy_until[i]
  })
  max(contacts$start[before + 1L] - busy_until[before], 0)
}

is_log <- function(x) {
  inherits(x, "firebreak_log")
}

log_network <- function(log, weights = NULL) {
  if (!identical(log$version, 1L)) {
    abort("This log was made by a later version of firebreak.")
  }
  if (identical(weights, NA)) {
    return(unweighted_log(log)$network)
  }
  if (!is.null(weights)) {
    abort(c(
      "{.arg weights} must be `NULL` or `NA` for a log.",
      i = "Give {.arg weight} in {.fn contact_log}, or sum the log with
           {.fn contact_network}."
    ))
  }
  log$network
}

unweighted_log <- function(log) {
  timed <- log$network$timed
  if (is.null(timed$weight)) {
    return(log)
  }
  new_log(
    log$network, timed[c("edge", "start", "end")], timed$span, timed$cycle,
    timed$origin, timed$date_order
  )
}

# The same people, and the `contacts` that are left of a log's.
reduced_log <- function(log, contacts, span, cycle, origin) {
  network <- log$network
  used <- tabulate(contacts$edge, nrow(network$edges)) > 0
  network$edges <- network$edges[used, , drop = FALSE]
  contacts$edge <- cumsum(used)[contacts$edge]
  new_log(
    network, contacts, span, cycle, origin, network$timed$date_order,
    log$whole_days
  )
}

#' @export
print.firebreak_log <- function(x, ...) {
  network <- log_network(x)
  timed <- network$timed
  origin <- if (is.numeric(timed$origin)) {
    paste("day", format(timed$origin, digits = 3))
  } else {
    format(timed$origin, usetz = TRUE)
  }
  writeLines(c(
    paste0(
      "<contact log> ", count_of(network$n, "person", "people"), ", ",
      count_of(length(timed$edge), "contact"), ", ",
      count_of(nrow(network$edges), "pair"), if (network$directed) ", directed"
    ),
    paste0("span:   ", format_days(timed$span), ", from ", origin),
    paste0("cycle:  ", if (is.finite(timed$cycle)) {
      format_days(timed$cycle)
    } else {
      "none; it is played once"
    }),
    if (!is.null(network$roster)) {
      paste0("roster: ", toString(encodeString(names(network$roster))))
    }
  ))
  invisible(x)
}
