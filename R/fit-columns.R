# Finds and reads the columns of line lists, tests and counts.

# For each role, words that a heading may have, from the surest to the least.
case_words <- list(
  onset = list(
    "onset",
    c("symptom", "symptoms", "symptomatic", "ill", "sick", "unwell",
      "infectious")
  ),
  removed = list(
    c("removed", "removal"),
    c("recovered", "recovery", "isolated", "isolation", "quarantined",
      "quarantine", "excluded", "resolved", "resolution")
  ),
  time = list(
    c("sample", "sampled", "swab", "swabbed", "specimen", "collected",
      "collection", "taken", "tested", "onset"),
    c("time", "date", "day", "when", "datetime", "timestamp", "t")
  ),
  result = list(
    c("result", "results"),
    c("positive", "outcome", "status", "detected", "pcr", "lft", "test")
  ),
  cases = list(
    c("cases", "onsets", "incidence"),
    c("count", "counts", "n", "number", "new")
  )
)

# The records of `x`, which is the argument `arg`. `reading` has the `network`,
# the `clock`, a `scratch` folder and any `sheet`.
read_case_table <- function(x, arg, reading) {
  x <- open_input(x, reading$scratch, arg)
  is_file <- is_opened_file(x)
  sheet <- reading$sheet
  if (!is.null(names(sheet))) sheet <- if (arg %in% names(sheet)) sheet[[arg]]
  hints <- list(
    people = if (arg != "counts") reading$network$names,
    is_header = function(fields) {
      any(unlist(split_headings(fields)) %in% c("name", "onset", "result"))
    }
  )
  records <- read_table(
    x, reading$scratch, hints, sheet = if (is_file) sheet, arg = arg
  )
  records$arg <- arg
  # Any column of dates can settle the order of day and month, but one that is
  # not used must not raise the question.
  records$date_order <- tryCatch(
    shared_date_order(records, seq_along(records$columns)),
    firebreak_error = function(error) NULL
  )
  records
}

# The column that has `role`, or NULL. `fits` says whether a column's values
# could be the role's, and `taken` columns have other roles.
find_case_column <- function(records, role, fits, taken = NULL) {
  words <- split_headings(records$headings %||% character())
  open <- setdiff(seq_along(words), taken)
  found <- open[vapply(words[open], identical, TRUE, role)]
  open <- open[vapply(records$columns[open], fits, TRUE)]
  for (clues in case_words[[role]]) {
    if (length(found) > 0) break
    found <- open[vapply(words[open], function(x) any(x %in% clues), TRUE)]
  }
  if (length(found) > 1) {
    abort_columns(
      records, "In {.arg {arg}}, {.field {role}} could be {.or {choices}}.",
      "Give the right one the heading {.val {role}}.",
      arg = records$arg, role = role, choices = describe_columns(records, found)
    )
  }
  if (length(found) == 1) found
}

need_case_column <- function(records, role, fits, taken = NULL) {
  find_case_column(records, role, fits, taken) %||% abort_columns(
    records, "{.arg {arg}} has no column for {.field {role}}.",
    "Give it the heading {.val {role}}.", arg = records$arg, role = role
  )
}

is_unknown_value <- function(column) {
  words <- c("na", "n/a", "unknown", "not known", "unk", "nk", "?", "-", "--")
  is_blank(column) | tolower(tidy_names(column)) %in% words
}

holds_moments <- function(column) {
  if (!is_plain_column(column)) {
    return(FALSE)
  }
  known <- column[!is_unknown_value(column)]
  length(known) == 0 || is.numeric(known) || is_difftime(known) ||
    is_time_column(known) || most_text_is(known, is_value)
}

# People ----------------------------------------------------------------------

# The column headed "name", or else the one that names most people.
find_name_column <- function(records, network, taken) {
  plain <- which(vapply(records$columns, is_plain_column, TRUE))
  open <- setdiff(plain, taken)
  headings <- tolower(records$headings[open])
  for (heading in c("name", "vertex")) {
    if (sum(headings == heading) == 1) {
      return(open[headings == heading])
    }
  }
  known <- vapply(open, function(j) {
    sum(code_names(records, j)$names %in% network$names)
  }, 0)
  is_personal <- record_kinds(records)[open] == "person"
  score <- known + is_personal / 2
  best <- open[score == max(score, 0.5)]
  if (length(best) != 1) {
    abort_columns(
      records, "It is not clear which column of {.arg {arg}} names people.",
      "Give it the heading {.val name}, and write names as in {.arg graph},
       such as {describe(example)}.",
      arg = records$arg, example = network$names[[1]]
    )
  }
  best
}

read_case_people <- function(records, j, network) {
  coded <- code_names(records, j)
  names <- coded$names[coded$codes]
  by_id <- identical(tolower(records$headings[j]), "vertex") &&
    is.numeric(records$columns[[j]])
  known <- if (by_id) as.character(seq_len(network$n)) else network$names
  ids <- match(names, known, incomparables = NA)
  ids[is.na(ids)] <- match(names[is.na(ids)], tidy_names(known),
                           incomparables = NA)
  reject_case_rows(records, which(is.na(names)), "names nobody")
  unknown <- which(is.na(ids))
  reject_case_rows(
    records, unknown,
    paste0("has ", describe(names[unknown[1]]), ", who is not in the graph"),
    "Correct the name, or add the person to the roster."
  )
  shared <- which(names %in% known[duplicated(known)])
  reject_case_rows(
    records, shared,
    paste0("has ", describe(names[shared[1]]), ", a name that several share"),
    "Make the names in the graph unique."
  )
  ids
}

reject_case_rows <- function(records, i, problem, cure = NULL) {
  if (length(i) > 0) {
    reject_rows(records, i, paste0(
      "Row ", describe_row(records, i[[1]]), " of `", records$arg, "` ",
      problem, "."
    ), cure)
  }
}

# Moments ---------------------------------------------------------------------

# Days are counted from `origin`: the first log's, or else 0 or the start of
# 1970, which the first moment to be read decides. So it is an environment.
new_case_clock <- function(layers, date_order) {
  timed <- Find(Negate(is.null), lapply(layers, `[[`, "timed"))
  zone <- attr(timed$origin, "tzone")
  rlang::env(
    origin = timed$origin, has_log = !is.null(timed), tz = zone,
    date_order = new_clock(date_order = date_order)$date_order,
    log_order = timed$date_order
  )
}

# The span of days, `from` and `to`, in which each row's moment lies: a whole
# day for a date, an instant for anything else, and NA if it is not known.
read_case_moments <- function(records, j, clock) {
  spans <- new_frame(list(
    from = rep(NA_real_, length(records$rows)),
    to = rep(NA_real_, length(records$rows))
  ))
  known <- if (!is.null(j)) which(!is_unknown_value(records$columns[[j]]))
  if (length(known) == 0) {
    return(spans)
  }
  records <- keep_rows(records, known)
  spans[known, ] <- if (holds_dates(records, j, clock)) {
    dated_spans(records, j, clock)
  } else {
    numbered_spans(records, j, clock)
  }
  spans
}

# Numbers are dates if they look like 20250313, or like a spreadsheet's count of
# days where dates are to be expected.
holds_dates <- function(records, j, clock) {
  column <- records$columns[[j]]
  expects_dates <- inherits(clock$origin, "POSIXt") ||
    any(grepl("date", records$headings[j], ignore.case = TRUE))
  is_serial <- is.numeric(column) && all(abs(column - 45000) < 15000)
  is_time_column(column) || is_compact_date(column, "date") ||
    (is_serial && expects_dates)
}

numbered_spans <- function(records, j, clock) {
  column <- records$columns[[j]]
  clock$origin <- clock$origin %||% 0
  if (!clock$has_log && !is.numeric(clock$origin)) abort_mixed_moments(records)
  days <- if (is_difftime(column)) {
    as.double(column, units = "days")
  } else {
    numbers <- as_numbers(records, j)
    if (is.logical(column)) numbers[] <- NA
    unit <- heading_unit(records$headings[j]) %||% 86400
    numbers * (unit / 86400) - clock_origin(clock)
  }
  days <- check_finite(days, records, j, "a date or a number of days")
  list(days, days)
}

dated_spans <- function(records, j, clock) {
  column <- records$columns[[j]]
  if (!is_time_column(column)) records$headings[[j]] <- "date"
  order <- clock$date_order %||% records$date_order %||% clock$log_order
  times <- read_time_column(records, j, list(tz = clock$tz, date_order = order))
  if (!times$dated) {
    reject_cells(records, j, seq_along(column), "a date")
  }
  clock$origin <- clock$origin %||% .POSIXct(0, "UTC")
  if (is.numeric(clock$origin)) abort_mixed_moments(records, clock$has_log)
  seconds <- times$seconds
  is_day <- if (inherits(column, "POSIXt")) {
    # Spreadsheets' dates arrive as midnights.
    records$arg != "now" && all(format(column, "%H%M%S") == "000000")
  } else if (is.numeric(column)) {
    all(column == trunc(column) & column < 1e8)
  } else {
    !grepl(":|[0-9]{14}|T[0-9]{6}", as.character(column))
  }
  if (inherits(column, "POSIXt") && is_day) {
    wall <- 86400 * as.double(as.Date(format(column, "%Y-%m-%d")))
    seconds <- from_wall_clock(wall, clock$tz)
  } else if (is.numeric(column) && column[[1]] < 1e6) {
    seconds <- from_wall_clock(seconds, clock$tz)
  }
  ends <- seconds + is_day * day_length(seconds, clock$tz)
  lapply(list(seconds, ends), function(x) (x - as.double(clock$origin)) / 86400)
}

# In seconds, of days that start then.
day_length <- function(seconds, tz) {
  if (is.null(tz)) {
    return(86400)
  }
  86400 + zone_offset(seconds, tz) - zone_offset(seconds + 86400, tz)
}

abort_mixed_moments <- function(records, has_log = FALSE) {
  if (has_log) {
    abort(c(
      "{.arg {records$arg}} has dates, but the log has only numbers.",
      i = "Give days on the log's clock, or read the log with its dates."
    ))
  }
  abort(c(
    "The records have both dates and numbers of days, as in
     {.arg {records$arg}}.",
    i = "Use one or the other throughout."
  ))
}

# Results ---------------------------------------------------------------------

result_words <- list(
  positive = c(
    "positive", "pos", "p", "+", "+ve", "detected", "reactive", "present",
    "yes", "y", "true", "t", "1"
  ),
  negative = c(
    "negative", "neg", "n", "-", "-ve", "notdetected", "undetected", "nd",
    "nonedetected", "nonreactive", "notreactive", "absent", "no", "false", "f",
    "0"
  ),
  void = c(
    NA, "", "na", "n/a", "void", "invalid", "inconclusive", "indeterminate",
    "equivocal", "pending", "awaited", "unknown", "notdone", "nottested", "?"
  )
)

# A name in `result_words` for each value, or NA.
result_kinds <- function(column) {
  text <- tolower(tidy_names(column))
  text <- gsub("[ ._]|(?<=[a-z])-", "", text, perl = TRUE)
  kinds <- rep(names(result_words), lengths(result_words))
  kinds[match(text, unlist(result_words))]
}

holds_results <- function(column) {
  is_plain_column(column) && !anyNA(utils::head(result_kinds(column), 1))
}
