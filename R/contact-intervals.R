# Reads when each row's contact or stay starts and ends.

# The `start` and `end` of each row in seconds, the `clock` as it turned out,
# and `notes` for the user. A row that is no contact has NA. `read` comes from
# read_contacts(), and `clock` may say whether ends are `inclusive`.
read_intervals <- function(read, columns, clock, directed = FALSE) {
  records <- read$records
  clock$unit <- clock$unit %||% records[["unit"]]
  clock$date_order <- clock$date_order %||%
    shared_date_order(records, c(columns$time, columns$end))
  has_ends <- !is.null(columns$end)
  if (!has_ends && isTRUE(clock$inclusive)) {
    abort("{.arg inclusive} needs a column of ends. Give it as {.arg end}.")
  }
  start <- if (has_ends) {
    read_open_times(records, columns$time, clock, -Inf, columns$place)
  } else {
    read_times(records, columns$time, clock)
  }
  is_bare <- is.null(clock$unit) && !any(start$dated)
  if (is_bare && isTRUE(records$counts_steps)) {
    warn(c(
      "The times in {.arg x} count steps, which are taken for seconds.",
      i = "Give the length of a step as {.arg time_unit}."
    ))
  }
  rows <- if (has_ends) {
    rows_with_ends(records, columns, start, clock)
  } else if (!is.null(columns$event)) {
    is_up <- read_events(records, columns$event)
    pair_events(read$ids, start$seconds, is_up, directed)
  } else {
    rows_with_lengths(read, columns, start, clock)
  }
  rejected <- rejected_rows(records)
  if (length(rejected) > 0) {
    rows[1:2] <- lapply(rows[1:2], replace, rejected, NA)
  }
  if (!is.null(clock$resolution)) {
    instant <- which(rows$end == rows$start)
    rows$end[instant] <- rows$end[instant] + clock$resolution
  }
  has_lengths <- has_ends || !is.null(columns$duration)
  warn_of_stray_rows(records, if (has_lengths) rows else rows["start"])
  rows <- close_intervals(rows, records, columns)
  clock$tz <- clock$tz %||% start$tz %||% "UTC"
  clock$date_order <- clock$date_order %||% start$order
  clock$dated <- start$dated %||% rows$dated
  notes <- c(
    if (!is.null(start$unit) && length(columns$time) == 1) {
      paste("times in", start$unit)
    },
    c(dmy = "day first", mdy = "month first")[start$order], rows$notes
  )
  c(rows[c("start", "end")], list(clock = clock, notes = unname(notes)))
}

# As read_times(), but a cell may give `limit`, which is Inf or -Inf. So does a
# blank one, if rows are stays in a `place`: a pair's blank is more likely lost.
read_open_times <- function(records, which, clock, limit, place) {
  open <- open_rows(records, which[[1]], limit, blanks = !is.null(place))
  if (is.null(place)) {
    clock$cure <- paste0(
      "If the contact runs past the limits of the records, write ", limit, "."
    )
  }
  if (length(open) == 0) {
    return(read_times(records, which, clock))
  }
  seconds <- rep(limit, length(records$rows))
  if (length(open) == length(seconds)) {
    return(list(seconds = seconds))
  }
  times <- read_times(keep_rows(records, -open), which, clock)
  times$seconds <- replace(seconds, -open, times$seconds)
  times
}

open_rows <- function(records, j, limit, blanks) {
  column <- records$columns[[j]]
  # As a number, a spreadsheet's #N/A would pass for a blank.
  if (blanks && anyNA(column)) column <- column_as_written(records, j)
  if (!is.character(column) && !is.factor(column)) {
    return(which(unclass(column) == limit | blanks & is.na(column)))
  }
  words <- c(
    if (limit > 0) endless_words else paste0("-", endless_words),
    if (blanks) c(NA, missing_words)
  )
  which(data.table::chmatch(as.character(column), words, 0L) > 0L)
}

rows_with_ends <- function(records, columns, start, clock) {
  on_same_day <- length(columns$end) == 1 && length(columns$time) == 2 &&
    is_clock_column(records$columns[[columns$end]])
  which <- c(columns$end, if (on_same_day) columns$time[[1]])
  end <- read_open_times(records, which, clock, Inf, columns$place)
  dated <- unique(c(start$dated, end$dated))
  if (length(dated) > 1) {
    abort("{.arg time} and {.arg end} must both have dates, or neither.")
  }
  reject_early_ends(records, start$seconds, end$seconds)
  if (is.null(clock$unit) && identical(start$unit, "secs")) {
    check_not_days(start$seconds, end$seconds)
  }
  # A stay from the 3rd to the 5th takes in the 5th.
  closed <- Filter(function(x) !is.null(x$dated), list(start, end))
  whole_days <- all(vapply(closed, function(x) isTRUE(x$whole_days), TRUE))
  inclusive <- clock$inclusive %||% records$inclusive %||% whole_days
  step <- 0
  if (inclusive) step <- if (whole_days) 86400 else last_step(end, clock)
  list(
    start = start$seconds,
    end = if (inclusive) end$seconds + step else end$seconds,
    step = step, dated = any(dated),
    notes = if (step == 86400) {
      "last days count in full"
    } else if (inclusive) {
      paste("each end takes in another", format_days(step / 86400))
    }
  )
}

reject_early_ends <- function(records, start, end) {
  early <- which(end < start)
  reject_rows(records, early, paste(
    "The contact in row", describe_row(records, early[[1]]),
    "ends before it starts."
  ))
}

# The step that an inclusive end takes in: the one in which it is written.
last_step <- function(end, clock) {
  on_minutes <- all(end$seconds[is.finite(end$seconds)] %% 60 == 0)
  clock$resolution %||% end$per_unit %||% if (on_minutes) 60 else 1
}

rows_with_lengths <- function(read, columns, start, clock) {
  if (!is.null(columns$duration)) {
    duration <- read_durations(read$records, columns$duration, clock)
    seconds <- duration$seconds
    note <- paste("durations in", duration$unit)
  } else {
    seconds <- clock$resolution %||% time_step(start)
    note <- paste("each row lasts", format_days(seconds / 86400))
  }
  if (!is.null(c(columns$duration, clock$resolution))) {
    warn_if_rows_outlast_step(read$ids, start, seconds)
  } else if (is.null(clock$unit) && identical(start$unit, "secs")) {
    warn_if_grades(read$records, columns$time[[1]], start$seconds)
  }
  list(start = start$seconds, end = start$seconds + seconds, notes = note)
}

time_step <- function(times) {
  if (isTRUE(times$whole_days)) {
    return(86400)
  }
  step <- stamp_step(times$seconds)
  if (step == Inf) {
    abort(c(
      "Every contact has the same time, so their length is unknown.",
      i = "Give {.arg resolution}, {.arg duration} or {.arg end}."
    ))
  }
  step
}

# An open start becomes the first time in the records, and an open end the last.
close_intervals <- function(rows, records, columns) {
  if (known_range(rows$start)[[1]] > -Inf && known_range(rows$end)[[2]] < Inf) {
    return(rows)
  }
  step <- rows$step %||% 0
  starts <- c(rows$start, rows$end - step, rows$limits)
  limits <- known_range(starts[is.finite(starts)]) + c(0, step)
  early <- which(rows$start == -Inf)
  late <- which(rows$end == Inf)
  if (limits[[1]] >= limits[[2]]) {
    j <- if (length(late) > 0) c(columns$end, columns$time) else columns$time
    records$ledger <- NULL
    reject_cells(
      records, j[[1]], c(late, early), "a time",
      "The records have too few times to say how long it lasted."
    )
  }
  rows$start[early] <- limits[[1]]
  rows$end[late] <- limits[[2]]
  rows$notes <- c(
    rows$notes,
    tally_note("took the first time for", length(early), "open start"),
    tally_note("took the last time for", length(late), "open end")
  )
  rows
}
