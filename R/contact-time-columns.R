# Finds the columns that say when contacts start and end.

find_time_columns <- function(records, columns, declined) {
  if (is.null(columns$end) && !"duration" %in% declined) {
    columns$duration <- columns$duration %||%
      find_headed(records, "duration", unlist(columns), "duration")
  }
  if (is.null(columns$duration)) {
    columns$end <- columns$end %||% find_end(records, unlist(columns))
  }
  columns$time <- columns$time %||% find_start(records, unlist(columns))
  if (is.null(columns$end) && is.null(columns$duration)) {
    columns <- c(columns, find_extent(records, columns))
  }
  columns
}

# The columns of starts and of ends or durations in a table of who was where,
# or NULL if its stays have no such times.
find_stay_columns <- function(records, columns, declined) {
  if ("time" %in% declined) {
    return(NULL)
  }
  columns$weight <- NULL
  if (!is.null(c(columns$time, columns$end)) || has_stays(records, columns)) {
    found <- find_time_columns(records, columns, declined)
    found[intersect(c("time", "end", "duration"), names(found))]
  }
}

has_stays <- function(records, columns) {
  free <- time_candidates(records, unlist(columns))
  kinds <- record_kinds(records)[free]
  words <- split_headings(records$headings[free] %||% character(length(free)))
  says <- function(any_of) vapply(words, function(x) any(x %in% any_of), TRUE)
  stamped <- vapply(records$columns[free], is_time_column, TRUE) &
    kinds != "trait" & !says(c("birth", "born"))
  ends <- kinds == "end" | says("to")
  starts <- !ends & (stamped | kinds == "time" | says("from"))
  found <- any(starts) && any(ends) ||
    any(stamped & starts) && any(kinds %in% c("duration", "unit")) ||
    is_unheaded(records) && length(free) == 2 &&
      is_start_and_end(records$columns[free])
  if (!found && any(stamped)) {
    warn_of_unused_dates(records, columns, free[stamped])
  }
  found
}

warn_of_unused_dates <- function(records, columns, dates) {
  warn(c(
    "Those who shared a place are tied even if
     {describe_columns(records, dates[[1]])} says that they were there at
     different times.",
    i = "To tie only those with the same time, give {.code place = c({both})};
         or those who overlapped, {.arg time} and {.arg end}. If it does not
         matter, give {.code time = NA}."
  ), both = toString(column_labels(records, c(columns$place, dates[[1]]))))
}

# The columns that are not `taken` and that could hold times. A column of ends
# may be wholly open.
time_candidates <- function(records, taken) {
  free <- setdiff(seq_along(records$columns), taken)
  kinds <- record_kinds(records)
  free <- Filter(function(j) {
    column <- records$columns[[j]]
    is_time_column(column) || holds_numbers(column, kinds[[j]] != "") ||
      kinds[[j]] == "end" && is_plain_column(column) &&
        length(filled_sample(column)) == 0
  }, free)
  free[!vapply(free, is_row_label, TRUE, records = records)]
}

is_row_label <- function(j, records) {
  !is_unheaded(records) && record_kinds(records)[[j]] == "" &&
    is_row_number(j, records)
}

find_end <- function(records, taken) {
  free <- time_candidates(records, taken)
  says_to <- vapply(split_headings(records$headings[free] %||% character()),
                    function(words) "to" %in% words, TRUE)
  found <- union(free[record_kinds(records)[free] == "end"], free[says_to])
  if (length(found) > 0) one_time(records, found, "end")
}

find_start <- function(records, taken) {
  free <- time_candidates(records, taken)
  kinds <- record_kinds(records)[free]
  stamped <- vapply(records$columns[free], is_time_column, TRUE) &
    kinds != "trait"
  headed <- kinds == "time" | tolower(records$headings[free]) %in% "from"
  if (is_unheaded(records)) headed <- FALSE
  units <- if (!any(stamped)) kinds == "unit" else FALSE
  found <- free[stamped | headed]
  # "seconds" beside "day" is the time, but "minutes" beside "time" is not.
  if (all(vapply(found, is_day_column, TRUE, records = records))) {
    found <- c(
      found, free[units & vapply(free, runs_on, NA, records = records)]
    )
  }
  if (length(found) == 0) found <- free[kinds %in% c("", "unit")]
  if (length(found) == 0) {
    abort_columns(records, "No column holds times.", "Give it as {.arg time}, or
                  use {.fn contact_network} for contacts without times.")
  }
  if (length(found) == 2 && have_no_telling_headings(records, found) &&
        is_start_and_end(records$columns[found])) {
    return(found[[1]])
  }
  one_time(records, found, "time")
}

have_no_telling_headings <- function(records, which) {
  is_unheaded(records) || all(record_kinds(records)[which] == "") &&
    all(vapply(records$columns[which], is_time_column, TRUE))
}

# Ends come after starts, and cover much the same stretch of time.
is_start_and_end <- function(ends) {
  if (!is_interval(ends, closely = FALSE)) {
    return(all(vapply(ends, is_time_column, TRUE)) &&
             is_clock_column(ends[[1]]) == is_clock_column(ends[[2]]))
  }
  spans <- vapply(ends, function(x) diff(range(x, finite = TRUE) + 0), 0)
  isTRUE(spans[[1]] >= spans[[2]] / 2) &&
    is_epoch(ends[[1]]) == is_epoch(ends[[2]])
}

runs_on <- function(j, records) {
  column <- records$columns[[j]]
  is.numeric(column) && isFALSE(is.unsorted(column))
}

is_day_column <- function(j, records) {
  column <- records$columns[[j]]
  if (is_time_column(column)) {
    inherits(column, "Date") || most_text_is(column, function(x) !grepl(":", x))
  } else {
    identical(heading_unit(records$headings[j]), 86400)
  }
}

# Of several columns of times, those that together give the moment: a day and a
# time of day, or else the finest of several that tell the same story.
one_time <- function(records, found, arg) {
  if (length(found) == 1) {
    return(found)
  }
  is_day <- vapply(found, is_day_column, TRUE, records = records)
  day <- found[is_day]
  rest <- found[!is_day]
  if (length(day) == 1 && length(rest) == 1) {
    return(if (restarts_daily(records, day, rest)) c(day, rest) else rest)
  }
  units <- lapply(found, function(j) heading_unit(records$headings[j]))
  units[is_day] <- 86400
  if (all(lengths(units) == 1) && !anyDuplicated(units)) {
    return(found)
  }
  epoch <- found[vapply(records$columns[found], is_epoch, TRUE)]
  if (length(epoch) == 1) {
    return(epoch)
  }
  abort_rivals(records, found, arg)
}

restarts_daily <- function(records, day, time) {
  column <- records$columns[[time]]
  if (is_time_column(column)) {
    return(is_clock_column(column))
  }
  ranges <- vapply(
    split(as_numbers(records, time), records$columns[[day]], drop = TRUE),
    known_range, c(0, 0)
  )
  ranges <- ranges[, order(ranges[1, ]), drop = FALSE]
  ncol(ranges) == 1 && is_time_column(records$columns[[day]]) ||
    any(ranges[1, -1] <= ranges[2, -ncol(ranges)])
}

# An end or a duration that no heading plainly names.
find_extent <- function(records, columns) {
  free <- time_candidates(records, unlist(columns))
  start <- records$columns[[columns$time[[1]]]]
  unnamed <- Filter(function(j) {
    have_no_telling_headings(records, c(columns$time, j))
  }, free)
  if (length(unnamed) == 0) {
    found <- free[record_kinds(records)[free] == "unit"]
    return(if (length(found) == 1) list(duration = found))
  }
  ends <- vapply(records$columns[unnamed], function(column) {
    is_start_and_end(list(start, column))
  }, TRUE)
  if (sum(ends) == 1) list(end = unnamed[ends])
}
