# Reads columns of moments and of durations.
#
# `clock` holds the user's `unit` (in seconds, or NULL), `resolution`, `tz`,
# `date_order` and `inclusive`. Times are read as a list of `seconds`, whether
# they are `dated` (and then count from 1970), and any unit or zone they showed.

new_clock <- function(time_unit = NULL, resolution = NULL, tz = NULL,
                      date_order = NULL, inclusive = NULL) {
  unit <- if (is_difftime(time_unit)) {
    check_seconds(time_unit, NULL, "time_unit")
  } else if (!is.null(time_unit)) {
    seconds_in[[check_choice(time_unit, names(seconds_in))]]
  }
  if (!is.null(resolution)) {
    resolution <- check_seconds(resolution, unit %||% 1, "resolution")
  }
  if (!is.null(tz) && !check_string(tz) %in% c("UTC", OlsonNames())) {
    abort("{.arg tz} must be one of {.fn OlsonNames}, not {describe(tz)}.")
  }
  if (!is.null(date_order)) check_choice(date_order, c("dmy", "mdy"))
  list(
    unit = unit, resolution = resolution, tz = tz, date_order = date_order,
    inclusive = if (!is.null(inclusive)) check_flag(inclusive)
  )
}

# A length of time, given as a difftime or as a number of `unit`s.
check_seconds <- function(x, unit, arg) {
  if (is_difftime(x)) {
    unit <- seconds_in[[units(x)]]
    x <- as.double(x)
  }
  check_number(x, above = 0, arg = arg) * unit
}

read_times <- function(records, which, clock) {
  if (length(which) == 1) {
    return(read_time_column(records, which, clock))
  }
  # The parts add up on the wall clock, and only their sum has a time zone.
  parts <- lapply(seq_along(which), function(k) {
    unit <- heading_unit(records$headings[which[[k]]]) %||% clock$unit
    wall <- list(unit = unit, date_order = clock$date_order)
    read_time_column(records, which[[k]], wall)
  })
  times <- parts[[which.max(vapply(parts, `[[`, TRUE, "dated"))]]
  times$seconds <- Reduce(`+`, lapply(parts, `[[`, "seconds"))
  if (times$dated) times$seconds <- from_wall_clock(times$seconds, clock$tz)
  times$whole_days <- NULL
  check_read_times(times, records, which[[length(which)]], clock)
}

read_time_column <- function(records, j, clock) {
  column <- records$columns[[j]]
  heading <- records$headings[j]
  if (is_compact_date(column, heading)) column <- expand_dates(column)
  times <- if (inherits(column, "POSIXt")) {
    zone <- c(attr(column, "tzone"), "")[[1]]
    list(seconds = as.double(column), dated = TRUE, tz = zone)
  } else if (inherits(column, "Date")) {
    seconds <- from_wall_clock(86400 * as.double(column), clock$tz)
    list(seconds = seconds, dated = TRUE, whole_days = TRUE)
  } else if (is_difftime(column)) {
    list(seconds = as.double(column, units = "secs"), dated = FALSE)
  } else if (is_time_column(column)) {
    text <- unique(column)
    times <- parse_stamps(as_utf8(as.character(text)), clock)
    times$seconds <- times$seconds[match(column, text)]
    c(times, list(whole_days = !any(grepl(":", text, fixed = TRUE))))
  } else {
    numbers <- as_numbers(records, j)
    numbers <- check_finite(numbers, records, j, "a number", clock$cure)
    numbered_times(numbers, heading, clock$unit)
  }
  check_read_times(times, records, j, clock)
}

check_read_times <- function(times, records, j, clock) {
  kind <- paste(c("a valid time", if (!is.null(clock$tz)) "for that time zone"),
                collapse = " ")
  times$seconds <- check_finite(times$seconds, records, j, kind, clock$cure)
  times
}

# As in 20250313 or 20250313093000.
is_compact_date <- function(column, heading) {
  if (is.object(column)) {
    return(FALSE)
  }
  pattern <- "^(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(T?\\d{6}Z?)?$"
  text <- as_names(spread_sample(column, 200))
  fits <- grepl(pattern, text)
  mean(fits) >= 0.5 && (
    any(grepl("date|day", heading, ignore.case = TRUE)) ||
      all(nchar(text[fits]) > 8)
  )
}

expand_dates <- function(column) {
  by_distinct(column, function(values) {
    text <- sub("^(....)(..)(..)T?", "\\1-\\2-\\3 ", as_names(values))
    sub(" (..)(..)(..)", " \\1:\\2:\\3", text)
  })
}

numbered_times <- function(numbers, heading, unit) {
  # Spreadsheets count days from the end of 1899.
  could_be_days <- is.null(unit) &&
    all(abs(known_range(numbers) - 45000) < 15000)
  if (could_be_days && any(grepl("date", heading, ignore.case = TRUE))) {
    seconds <- round(86400 * (numbers - 25569), 2)
    return(list(
      seconds = seconds, dated = TRUE, unit = "a spreadsheet's days",
      per_unit = if (all(seconds %% 86400 == 0, na.rm = TRUE)) 86400
    ))
  }
  unit <- unit %||% heading_unit(heading)
  if (could_be_days && is.null(unit) &&
        any(numbers != round(numbers), na.rm = TRUE)) {
    abort(c(
      "Times such as {describe(numbers[[1]])} could be a spreadsheet's dates, or
       seconds.",
      i = "Add {.code time_unit = \"days\"} for dates, or
           {.code time_unit = \"secs\"}."
    ))
  }
  unit <- unit %||% if (is_epoch(numbers, per_second = 1000)) 0.001 else 1
  seconds <- if (unit == 1) numbers else numbers * unit
  list(
    seconds = seconds, dated = unit <= 1 && is_epoch(seconds),
    unit = unit_name(unit), per_unit = unit
  )
}

unit_name <- function(unit) {
  name <- c(names(seconds_in), "milliseconds")[c(seconds_in, 0.001) == unit]
  c(name, paste("steps of", format_days(unit / 86400)))[[1]]
}

read_durations <- function(records, j, clock) {
  column <- records$columns[[j]]
  unit <- if (is_difftime(column)) {
    seconds_in[[units(column)]]
  } else if (is_clock_column(column)) {
    1
  } else {
    heading_unit(records$headings[j]) %||% clock$unit %||% 1
  }
  list(seconds = unit * column_amounts(records, j), unit = unit_name(unit))
}

# One order of day and month serves all the columns, so any of them settles it.
shared_date_order <- function(records, which) {
  has_times <- function(x) most_text_is(x, is_time_text)
  texts <- Filter(has_times, records$columns[which])
  if (length(texts) > 1) {
    text <- as_utf8(unlist(lapply(texts, function(x) as.character(unique(x)))))
    attr(date_days(unique(capture(text, stamp_pattern)[[1]]), NULL), "order")
  }
}

# The smallest step between stamps, unless most steps are of one size: a
# recorder that restarts out of phase leaves a stray small one.
stamp_step <- function(seconds) {
  steps <- diff(sort(code_values(seconds)$values))
  slack <- rounding_error(seconds)
  steps <- steps[steps > slack]
  usual <- stats::median(steps)
  stray <- length(steps) >= 20 && mean(abs(steps - usual) <= slack) > 0.5 &&
    mean(steps < usual - slack) < 0.1
  if (stray) usual else min(steps, Inf)
}
