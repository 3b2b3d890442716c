# Moments that a user names, placed on a log; see "Moments" in ?contact_log.

# Days from the log's origin: within the cycle, or, for a log that is played
# once, before the end of its span. Only then can it be negative.
log_time <- function(network, x, arg = rlang::caller_arg(x)) {
  timed <- network$timed
  days <- days_from_origin(timed, x, arg)
  if (is.infinite(timed$cycle) && days >= timed$span) {
    abort("{.arg {arg}} is after the last contact: the log is played once, and
           runs {describe_span(timed)}.")
  }
  if (is.infinite(timed$cycle)) {
    return(days)
  }
  if (abs(days) > 100 * timed$cycle) {
    warn("{.arg {arg}} is {format_days(abs(days))} from the start of the log,
          which runs {describe_span(timed)} and repeats.")
  }
  # A tiny negative number leaves a whole cycle, after rounding.
  (days %% timed$cycle) %% timed$cycle
}

# The origin of the log `reference`, in days from that of `network`.
log_shift <- function(network, reference) {
  origins <- list(network$timed$origin, reference$timed$origin)
  numbered <- vapply(origins, is.numeric, TRUE)
  if (numbered[[1]] != numbered[[2]]) {
    abort("Logs that are layers must share a clock, but one has dates and
           another has only numbers.")
  }
  shift <- as.double(origins[[2]]) - as.double(origins[[1]])
  if (numbered[[1]]) shift else shift / 86400
}

days_from_origin <- function(timed, x, arg) {
  if (is_difftime(x)) {
    return(check_number(as.double(x, units = "days"), arg = arg))
  }
  if (is.numeric(x)) {
    return(check_number(x, arg = arg) - clock_origin(timed))
  }
  dated <- !is.numeric(timed$origin)
  seconds <- if (dated && length(x) == 1) moment_seconds(x, timed)
  if (!isTRUE(is.finite(seconds))) {
    or <- if (dated) "a date or a date-time" else "as the log has no dates"
    abort("{.arg {arg}} must be a number of days, {or}, not {describe(x)}.",
          or = or)
  }
  (seconds - as.double(timed$origin)) / 86400
}

moment_seconds <- function(x, timed) {
  if (inherits(x, "POSIXt")) {
    return(as.double(as.POSIXct(x)))
  }
  if (inherits(x, "Date")) x <- format(x)
  clock <- list(tz = attr(timed$origin, "tzone"), date_order = timed$date_order)
  stamp <- if (is.character(x)) parse_stamps(x, clock)
  if (isTRUE(stamp$dated)) stamp$seconds
}

# The day on the log's own clock at which it starts: 0 if it has dates.
clock_origin <- function(timed) {
  if (is.numeric(timed$origin)) timed$origin else 0
}

describe_span <- function(timed) {
  days <- signif(clock_origin(timed) + c(0, timed$span), 4)
  dates <- if (!is.numeric(timed$origin)) {
    ends <- format(timed$origin + c(0, 86400 * timed$span))
    paste0(" (", ends[[1]], " to ", ends[[2]], ")")
  }
  paste0("from day ", days[[1]], " to day ", days[[2]], dates)
}
