# Records are the rows of a table, from any source, before their meaning is
# known:
#   columns   a list of vectors
#   headings  their headings, or NULL if a file has none
#   rows      the number that each row has for the user
#   lines     the line in the file of each of those numbers, or NULL
#   notes     guesses made and rows left out so far, to be told to the user
#   text      for a file, a function that reads a column again, as text
#   iso_dates whether dates were typed as such, and are written in ISO form
#   verbatim  whether spaces around names tell them apart
#   ledger    where bad rows are entered, if the user may choose to skip them
new_records <- function(columns, headings = names(columns), ...) {
  force(headings)
  columns <- unname(as.list(columns))
  rows <- seq_len(if (length(columns) > 0) NROW(columns[[1]]) else 0)
  list(columns = columns, headings = headings, rows = rows, ...)
}

most_columns <- 20000

check_column_count <- function(count) {
  if (count > most_columns) {
    abort(c(
      "The table has {format_count(count)} columns, and at most
       {format_count(most_columns)} are read.",
      i = "Give each record a row of its own, or make a sparse matrix."
    ))
  }
}

frame_records <- function(frame) {
  check_column_count(length(frame))
  columns <- lapply(frame, function(column) {
    if (inherits(column, "POSIXlt")) column <- as.POSIXct(column)
    if (inherits(column, "integer64")) as.character(column) else column
  })
  labelled <- is.character(.row_names_info(frame, 0))
  new_records(columns, labels = if (labelled) rownames(frame))
}

keep_rows <- function(records, keep) {
  records$columns <- lapply(records$columns, function(column) {
    if (is_plain_column(column)) column[keep] else column
  })
  records$rows <- records$rows[keep]
  records
}

# `what` names one of the rows `i`, for the note that counts them.
skip_rows <- function(records, i, what) {
  if (length(i) > 0) {
    records <- keep_rows(records, -i)
    records$notes <- c(records$notes, tally_note("skipped", length(i), what))
  }
  records
}

describe_row <- function(records, i) {
  row <- records$rows[[i]]
  line <- records$lines[row]
  paste0(row, if (!is.null(line)) paste0(" (line ", line, " of the file)"))
}

# How the user would name columns: by heading where that is unambiguous.
column_labels <- function(records, which = seq_along(records$columns)) {
  headings <- records$headings %||% character(length(records$columns))
  clear <- nzchar(headings) & !headings %in% headings[duplicated(headings)]
  labels <- replace(quote_text(headings), !clear, seq_along(headings)[!clear])
  labels[which]
}

describe_columns <- function(records, which) {
  labels <- column_labels(records, which)
  numbered <- !startsWith(labels, "\"")
  labels[numbered] <- paste("column", labels[numbered])
  labels
}

# A column as it was written: as numbers, `1.10` and `1.1` would be one person.
column_as_written <- function(records, j) {
  column <- records$columns[[j]]
  if (!is.null(records$text) && !is.character(column) && !is.integer(column)) {
    return(records$text(j)[records$rows])
  }
  column
}

# Spreadsheets leave empty rows behind.
drop_empty_rows <- function(records) {
  columns <- Filter(is_plain_column, records$columns)
  numeric <- vapply(columns, is.numeric, TRUE)
  if (length(columns) == 0 || !all(vapply(columns[numeric], anyNA, TRUE))) {
    return(records)
  }
  first <- columns[[1]]
  values <- unique(first)
  blanks <- values[is_blank(values)]
  empty <- if (length(blanks) > 0) which(first %in% blanks)
  for (column in columns[-1]) empty <- empty[is_blank(column[empty])]
  skip_rows(records, empty, "empty row")
}

# A separator at the end of every line leaves an empty last column.
drop_trailing_columns <- function(records) {
  last <- length(records$columns)
  while (last > 2 && !any(nzchar(records$headings[last])) &&
           all(is_blank(unique(records$columns[[last]])))) {
    last <- last - 1
  }
  records$columns <- records$columns[seq_len(last)]
  records$headings <- records$headings[seq_len(last)]
  records
}

# The record of bad rows. It is an environment, so any step can add to it.
new_ledger <- function(bad_rows) {
  choice <- check_choice(bad_rows, c("error", "skip"))
  rlang::env(skip = choice == "skip", rows = integer(), problems = character())
}

# Stops at the bad rows `i`, or enters them in the ledger if they are to be
# skipped. `problem` is a sentence about the first, and `cure` is a template.
reject_rows <- function(records, i, problem, cure = NULL) {
  ledger <- records$ledger
  if (length(i) == 0) {
    return()
  }
  some_are_good <- length(i) < length(records$rows)
  if (!isTRUE(ledger$skip) || !some_are_good) {
    abort(c(
      "{problem}",
      i = if (length(i) > 1) "{length(i) - 1} more row{?s} {?is/are} like it.",
      i = cure,
      i = if (!is.null(ledger) && some_are_good) {
        "To leave out such rows, give {.code bad_rows = \"skip\"}."
      }
    ))
  }
  if (!records$rows[[i[[1]]]] %in% ledger$rows) {
    ledger$problems <- c(ledger$problems, problem)
  }
  ledger$rows <- union(ledger$rows, records$rows[i])
}

rejected_rows <- function(records) {
  rejected <- records$ledger$rows
  if (length(rejected) > 0) which(records$rows %in% rejected)
}

# Warns of the rows that were skipped, and returns a note that counts them.
report_rejected <- function(ledger) {
  rows <- sort(ledger$rows)
  if (length(rows) > 0) {
    problems <- utils::head(ledger$problems, 5)
    bullets <- sprintf("{problems[[%d]]}", seq_along(problems))
    warn(c(
      "Left out {count_of(length(rows), 'bad row')}: {list_rows(rows)}.",
      rlang::set_names(bullets, "*")
    ))
  }
  tally_note("left out", length(rows), "bad row")
}

# As in "rows 2 and 4".
list_rows <- function(rows, most = 10) {
  shown <- as.character(utils::head(rows, most))
  if (length(rows) > most) {
    shown <- c(shown, paste(format_count(length(rows) - most), "more"))
  }
  as.character(cli::pluralize("{?row/rows} {shown}"))
}
