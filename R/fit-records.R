# The records of an outbreak, as a fit takes them. Moments are spans from
# read_case_moments(), and `row` tells the user where each record came from.
#   cases    vertex, onset, removed, row
#   tests    vertex, time, positive, row; in order of vertex
#   counts   time, cases, row; in order of time
#   first, now, origin, notes
read_outbreak <- function(cases, tests, counts, now, layers, date_order,
                          sheet) {
  if (is.null(cases) && is.null(tests) && is.null(counts)) {
    abort("Give at least one of {.arg cases}, {.arg tests} and {.arg counts}.")
  }
  clock <- new_case_clock(layers, date_order)
  reading <- list(
    network = layers[[1]], clock = clock, scratch = local_scratch(),
    sheet = sheet
  )
  records <- list(
    cases = if (!is.null(cases)) read_line_list(cases, reading),
    tests = if (!is.null(tests)) read_test_results(tests, reading),
    counts = if (!is.null(counts)) read_daily_counts(counts, reading)
  )
  check_some_case(records)
  spans <- record_spans(records)
  records$now <- read_now(now, spans, clock)
  records$first <- min(spans$from[spans$shows_case], records$now, na.rm = TRUE)
  records$origin <- clock$origin
  records
}

read_line_list <- function(x, reading) {
  records <- read_case_table(x, "cases", reading)
  removed <- find_case_column(records, "removed", holds_moments)
  onset <- find_case_column(records, "onset", holds_moments, removed)
  name <- find_name_column(records, reading$network, c(onset, removed))
  if (is.null(c(onset, removed))) check_undated(records, name)
  cases <- list(
    vertex = read_case_people(records, name, reading$network),
    onset = read_case_moments(records, onset, reading$clock),
    removed = read_case_moments(records, removed, reading$clock),
    row = row_labels(records)
  )
  again <- which(duplicated(cases$vertex))
  reject_case_rows(
    records, again,
    paste0(
      "has ", describe(reading$network$names[cases$vertex[again[1]]]),
      ", who is also in row ",
      cases$row[match(cases$vertex[again[1]], cases$vertex)]
    ),
    "Keep one row for each case: a fit does not allow reinfection."
  )
  reject_case_rows(
    records, which(cases$removed$to <= cases$onset$from),
    "has a removal that is not after its onset",
    "Correct the dates, or leave one of them blank."
  )
  say_columns(records, c(name = name, onset = onset, removed = removed))
  cases
}

# A column of times under another heading may be onsets, or dates of birth.
check_undated <- function(records, name) {
  is_timed <- vapply(records$columns, is_time_column, TRUE) |
    record_kinds(records) %in% c("time", "end")
  if (any(is_timed[-name])) {
    abort_columns(
      records, "{.arg cases} has times, but does not say what they are.",
      "Use the heading {.val onset} for becoming infectious, and {.val removed}
       for recovering or being kept apart."
    )
  }
}

read_test_results <- function(x, reading) {
  records <- read_case_table(x, "tests", reading)
  result <- need_case_column(records, "result", holds_results)
  time <- need_case_column(records, "time", holds_moments, result)
  name <- find_name_column(records, reading$network, c(result, time))
  kinds <- result_kinds(records$columns[[result]])
  reject_cells(
    records, result, which(is.na(kinds)), "a result",
    "Write {.val positive}, {.val negative} or {.val void}."
  )
  records <- skip_rows(records, which(kinds == "void"), "inconclusive test")
  vertex <- read_case_people(records, name, reading$network)
  spans <- read_case_moments(records, time, reading$clock)
  reject_case_rows(records, which(is.na(spans$from)), "has no time")
  say_columns(records, c(name = name, time = time, result = result))
  rows <- order(vertex)
  list(
    vertex = vertex[rows], time = spans[rows, ],
    positive = as.double(kinds[kinds != "void"] == "positive")[rows],
    row = row_labels(records)[rows]
  )
}

read_daily_counts <- function(x, reading) {
  records <- read_case_table(x, "counts", reading)
  is_count <- function(x) is.numeric(x) || most_text_is(x, Negate(is_time_text))
  cases <- need_case_column(records, "cases", is_count)
  time <- need_case_column(records, "time", holds_moments, cases)
  counts <- as_numbers(records, cases)
  reject_cells(
    records, cases, which(!counts %in% 0:reading$network$n),
    "a whole number from 0 to the number of people"
  )
  days <- read_case_moments(records, time, reading$clock)
  reject_case_rows(records, which(is.na(days$from)), "has no time")
  days$to <- days$to + (days$to == days$from)
  rows <- order(days$from)
  gaps <- days$from[rows[-1]] - days$to[rows[-length(rows)]]
  reject_case_rows(
    records, rows[which(gaps < -1e-9) + 1], "has a day that another row has",
    "Give one row for each day."
  )
  if (length(gaps) > 2 && all(abs(gaps - 6) < 0.1)) {
    warn("The rows of {.arg counts} are a week apart, but each is taken as one
          day's onsets, with none on the days between.")
  }
  say_columns(records, c(time = time, cases = cases))
  list(
    time = days[rows, ], cases = as.integer(counts[rows]),
    row = row_labels(records)[rows]
  )
}

row_labels <- function(records) {
  vapply(seq_along(records$rows), describe_row, "", records = records)
}

# Says which columns were guessed at, and which rows were left out.
say_columns <- function(records, columns) {
  headings <- records$headings[columns] %||% character(length(columns))
  guessed <- columns[tolower(headings) != names(columns)]
  notes <- c(
    if (length(guessed) > 0) {
      paste(names(guessed), "from", describe_columns(records, guessed))
    },
    records$notes
  )
  if (length(notes) > 0) {
    inform("In {.arg {records$arg}}: {paste(notes, collapse = '; ')}.")
  }
}

check_some_case <- function(records) {
  if (known_case_count(records) == 0) {
    abort(c(
      "The records show no case, so there is no outbreak to fit.",
      i = "Use {.fn simulate_epidemic} for one that has not begun."
    ))
  }
}

known_case_count <- function(records) {
  positive <- records$tests$vertex[records$tests$positive == 1]
  length(union(records$cases$vertex, positive)) + sum(records$counts$cases)
}

# Every moment on record, with the `arg` and `row` that it came from.
record_spans <- function(records) {
  part <- function(arg, column, shows_case) {
    table <- records[[arg]]
    rows <- length(table$row)
    list(
      from = as.double(table[[column]]$from),
      to = as.double(table[[column]]$to), arg = rep(arg, rows),
      row = as.character(table$row), shows_case = rep_len(shows_case, rows)
    )
  }
  stack_columns(list(
    part("cases", "onset", TRUE), part("cases", "removed", TRUE),
    part("tests", "time", records$tests$positive == 1),
    part("counts", "time", records$counts$cases > 0)
  ))
}

# A date means the end of that day.
read_now <- function(now, spans, clock) {
  if (is.null(now)) {
    if (all(is.na(spans$to))) {
      abort("No record has a date, so {.arg now} must say when they end.")
    }
    return(max(spans$to, na.rm = TRUE))
  }
  if (inherits(now, "POSIXlt")) now <- as.POSIXct(now)
  is_moment <- length(now) == 1 && !is_unknown_value(now) &&
    holds_moments(now) && !is.infinite(now)
  if (!is_moment) {
    abort("{.arg now} must be a number of days, a date or a date-time, not
           {describe(now)}.")
  }
  now <- read_case_moments(new_records(list(now = now), arg = "now"), 1, clock)
  is_late <- spans$from > now$to | spans$from == now$to & spans$to > now$to
  late <- which(is_late)
  if (length(late) > 0) {
    abort(c(
      "Row {spans$row[[late[[1]]]]} of {.arg {spans$arg[[late[[1]]]]}} has a
       time after {.arg now}.",
      i = "Give a later {.arg now}, or leave out what was not yet known then."
    ))
  }
  now$to
}

# A moment on a fit's clock, as its user would write it.
format_moment <- function(days, origin) {
  if (is.numeric(origin)) {
    return(paste("day", format(origin + days, digits = 5)))
  }
  moment <- round(origin + 86400 * days, "secs")
  if (format(moment, "%H%M%S") == "000000") {
    paste("the end of", format(as.Date(moment) - 1))
  } else {
    format(moment, "%Y-%m-%d %H:%M")
  }
}

# Says so if the records fall where a log has no contacts of its own.
note_log_cycles <- function(records, layers, shifts) {
  for (i in which(!is.na(shifts))) {
    timed <- layers[[i]]$timed
    ends <- c(records$first, records$now) + shifts[[i]]
    outside <- max(-ends[[1]], ends[[2]] - timed$span)
    if (outside < 1) next
    if (is.infinite(timed$cycle)) {
      warn("The records go beyond the log, which runs {describe_span(timed)} and
            is played once, so nobody meets then.")
    } else if (outside > 100 * timed$cycle) {
      warn("The records are {format_days(outside)} from the log, which runs
            {describe_span(timed)} and is repeated to reach them.")
    } else {
      inform("The records go beyond the log, so its cycle of
              {format_days(timed$cycle)} is repeated.")
    }
  }
}
