#' A log of timed contacts
#'
#' Reads who met whom and when. An outbreak on a log can pass only while a
#' contact lasts, so Tuesday's contact cannot infect on Monday. A log goes
#' wherever a graph does; what needs a fixed network sums it as
#' [contact_network()] does.
#'
#' A log keeps its times in days, and models on it are in days: a tie transmits
#' at the infection rate times its weight while its contact lasts. Each run
#' starts at a random moment of the cycle, or at `start_time`.
#'
#' Rows may come in any order. Contacts of one pair that overlap or touch become
#' one, as when both badges record a meeting, and the greater weight holds. But
#' where times give only the hour or the day, and rows have a shorter
#' `duration`, rows with the same people and time are laid end to end.
#'
#' An end of `Inf` lasts until the last time in the records, and a start of
#' `-Inf` runs from the first. For stays in a `place`, so does a blank.
#'
#' A warning names any few rows whose times are far from all the rest, or that
#' last absurdly long. Another says if rows last far longer than the step
#' between them, or if the times look like ratings, such as 1 to 5.
#'
#' @section Editing a log:
#' [subset()][subset.firebreak_log] keeps some of the contacts. For any other
#' change, edit `as.data.frame(log)` and give it to `contact_log()`. Besides
#' `from`, `to`, `start`, `end` and any `weight`, it has the columns
#' `time_unit`, `origin` and `cycle`, and `tz` and `directed` where they apply.
#' Keep them, and the times and the cycle are read as they were, from a CSV file
#' too. A file cannot carry the roster, so give that again as `people`.
#'
#' @section Moments:
#' Arguments such as `at` and `start_time` name a moment of a log. If the log
#' has dates, give a date, a date-time or such text; a number is then the days
#' since its first contact. If its times are plain numbers, give days on that
#' same clock. A difftime always counts from the first contact.
#'
#' @inheritSection contact_network Files
#' @inheritParams contact_network
#' @param x A file's path, a data frame, a networkDynamic object, or an igraph,
#'   statnet or epicontacts object whose edges have times.
#' @param time The column of starts: numbers, dates, date-times or text. Several
#'   columns add up, such as a date and a time of day. `NULL` finds it.
#' @param end,duration The column of ends, or of lengths. `NULL` finds one if
#'   there is one, and `NA` takes none.
#' @param inclusive Whether an end is the last step that counts, so that days 1
#'   to 4 are four. The step is `resolution`, or else one `time_unit`. `NULL` is
#'   `TRUE` for dates without a time of day, and otherwise `FALSE`.
#' @param weight The column that says how close each contact is. `NULL` takes
#'   one headed `weight` or the like, and `NA` takes none.
#' @param place For a table of who was where and when, the column of places.
#'   Those in one place at the same time are in contact.
#' @param directed Whether a contact transmits only from `from` to `to`.
#' @param time_unit The unit of times that are numbers: `"secs"`, `"mins"`,
#'   `"hours"`, `"days"`, `"weeks"`, or a difftime for steps of any length. If
#'   it is not given, a heading such as `day` sets it. A duration's heading,
#'   such as `minutes`, always does.
#' @param resolution How long a contact lasts if its row does not say, in
#'   `time_unit` or as a difftime. By default it is the step between time
#'   stamps, or a day for bare dates.
#' @param cycle The days after which the log repeats. `Inf` plays it once. By
#'   default it is the span, rounded up to whole days only if that adds no pause
#'   longer than the log's own longest, give or take an hour. So a school keeps
#'   its night, and a ward gets no day off. A log of less than a day has no
#'   night to go by, and repeats daily.
#' @param tz The time zone of times that name none, such as `"Europe/Paris"`, so
#'   that changes of the clocks are allowed for. By default times are taken as
#'   they are written, as if in UTC.
#' @return A log, of class `firebreak_log`. `print()` gives its people,
#'   contacts, span and cycle, and `plot()` its contacts over time.
#'   `as.data.frame()` lists the contacts, with `start` and `end` in days as
#'   under Moments.
#' @export
#' @examples
#' # Invented records of a care home.
#' badges <- system.file("extdata", "badges.csv", package = "firebreak")
#' home <- contact_log(badges)
#' home
#' plot(home)
#' split_contacts(home, at = "2025-03-06")
contact_log <- function(x, from = NULL, to = NULL, time = NULL, end = NULL,
                        duration = NULL, weight = NULL, people = NULL,
                        place = NULL, ignore = NULL, directed = FALSE,
                        time_unit = "secs", resolution = NULL, cycle = NULL,
                        tz = NULL, date_order = NULL,
                        bad_rows = c("error", "skip"), sheet = NULL,
                        inclusive = NULL) {
  given <- list(
    from = from, to = to, time = time, end = end, duration = duration,
    weight = weight, place = place
  )
  check_flag(directed)
  clock <- new_clock(
    if (!missing(time_unit)) time_unit, resolution, tz, date_order, inclusive
  )
  if (!is.null(cycle)) cycle <- check_cycle(cycle)
  scratch <- local_scratch()
  x <- open_input(x, scratch, "x")
  # Each step replaces the last, so that a long log is not held three times.
  read <- read_contacts(
    x, given, scratch, "contact_log", people, ignore, directed, bad_rows, sheet
  )
  read <- read_log(read, given, clock, directed)
  if (missing(directed)) directed <- isTRUE(read$clock$directed)
  read[c("edges", "contacts")] <- merge_contacts(read$contacts, directed)
  network <- new_network(
    length(read$names), read$names, read$edges, NULL, directed, read$roster
  )
  read$contacts <- count_days(read$contacts, read$clock, cycle)
  log <- clocked_log(network, read$contacts, read$clock, cycle)
  tell_reading(read, read$columns, c(
    read$notes,
    if (read$two_way && !directed) "the two directions of a pair are overlaid",
    log_notes(log$network$timed)
  ))
  log
}

# As read_contacts(), with `contacts` in place of `ids`, and the `clock` as it
# turned out.
read_log <- function(read, given, clock, directed) {
  records <- read$records
  if (length(records$rows) == 0) abort_no_contacts("x")
  listing <- listing_columns(records, read$columns, clock)
  read$settings <- unlist(listing)
  if (!is.null(listing)) {
    records$times <- list(time = listing$start, end = listing$end)
  }
  columns <- log_columns(records, read$columns, given)
  table <- read$ids
  if (!is.null(columns$weight)) {
    table$weight <- column_amounts(records, columns$weight)
  }
  times <- if (is.null(listing)) {
    read_intervals(read, columns, clock, directed)
  } else {
    read_listing(records, listing, clock)
  }
  spent <- if (!is.null(columns$event)) which(is.na(times$start))
  rows <- lasting_rows(usable_rows(c(table, times[1:2]), records, spent))
  contacts <- rows$table
  if (!is.null(columns$place)) contacts <- shared_stays(contacts)
  if (length(contacts$start) == 0) {
    abort(c(
      "There are no contacts in {.arg x}: no two people are ever together.",
      i = joint_places_cure(columns)
    ))
  }
  if (is.null(columns$place) && !is.null(columns$duration)) {
    contacts <- queue_within_stamps(contacts)
  }
  read$records$columns <- lapply(records$columns, utils::head)
  read[c("ids", "columns")] <- NULL
  c(read, list(
    contacts = contacts, columns = columns, clock = times$clock,
    two_way = has_both_directions(rows$table),
    notes = c(times$notes, rows$notes)
  ))
}

check_cycle <- function(cycle) {
  if (is_difftime(cycle)) cycle <- as.double(cycle, units = "days")
  check_number(cycle, above = 0, infinite = TRUE)
}

log_columns <- function(records, columns, given) {
  if (!is.null(columns$end) && !is.null(columns$duration)) {
    abort("Give {.arg end} or {.arg duration}, not both.")
  }
  if (is.null(given$weight)) {
    columns$weight <- find_headed(records, "weight", unlist(columns), "weight")
  }
  declined <- setdiff(names(Filter(is_declined, given)), "time")
  if (is.null(c(columns$time, columns$end, columns$duration))) {
    columns <- c(columns, records$times)
  }
  if (is.null(columns$event)) {
    columns <- find_time_columns(records, columns, declined)
  } else {
    columns$time <- columns$time %||% find_start(records, unlist(columns))
  }
  columns[!names(columns) %in% declined]
}

# Puts merged `contacts` in days from their `origin`: the first start, or the
# zero of a listing's clock if the cycle has room for the time since then.
count_days <- function(contacts, clock, cycle) {
  per_day <- clock$per_day %||% 86400
  zero <- contacts$start[[1]]
  if (fits_cycle(max(contacts$end) - clock$zero, cycle %||% clock$cycle)) {
    zero <- min(zero, clock$zero)
  }
  contacts$start <- (contacts$start - zero) / per_day
  contacts$end <- (contacts$end - zero) / per_day
  contacts$origin <- if (clock$dated) {
    .POSIXct((clock$epoch %||% 0) + zero * (86400 / per_day), clock$tz)
  } else {
    zero / per_day
  }
  contacts
}

# With slack for rounding, since a CSV file keeps only 15 digits.
fits_cycle <- function(span, cycle) {
  isTRUE(span <= cycle * (1 + 1e-9))
}

# Makes the log. One that is read back from as.data.frame() keeps its cycle,
# unless its contacts have been edited to outlast that.
clocked_log <- function(network, contacts, clock, cycle) {
  span <- check_span(contacts)
  whole_days <- is.null(cycle)
  if (is.null(cycle) && fits_cycle(span, clock$cycle)) {
    cycle <- max(clock$cycle, span)
    whole_days <- abs(cycle - default_cycle(contacts, span)) < 1e-9
  }
  new_log(
    network, contacts, span, cycle, contacts$origin, clock$date_order,
    whole_days
  )
}

check_span <- function(contacts) {
  span <- max(contacts$end)
  if (!is.finite(span) || any(contacts$end <= contacts$start)) {
    abort("The log's times are too far apart for the length of its contacts.")
  }
  span
}

log_notes <- function(timed) {
  c(
    paste(
      count_of(length(timed$edge), "unbroken contact"), "over a span of",
      paste0(format_days(timed$span), ","), "with",
      format_days(sum(timed$end) - sum(timed$start)), "in contact in all"
    ),
    if (timed$cycle < Inf) paste("repeats every", format_days(timed$cycle))
  )
}
