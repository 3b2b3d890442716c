# Reads a table in plain text, and accounts for every line of it.

read_text_table <- function(path, scratch, hints = list(), ledger = NULL) {
  size <- measure_text(path)
  layout <- find_layout(read_lines(path, head_lines), hints)
  is_long <- size$lines >= head_lines
  if (is.null(layout) && is_long) {
    # The table may start beneath a very long preamble.
    check_table_memory(c(size, fields = 1), as_lines = TRUE)
    layout <- find_layout(read_lines(path), hints)
  }
  if (is.null(layout)) {
    return(new_records(list()))
  }
  size$fields <- max(layout$width, count_fields(size$longest, layout$sep))
  layout$ascii <- size$ascii
  check_table_memory(size)
  records <- if (is_long) read_long_file(path, layout, scratch)
  records <- records %||% read_tidied_file(path, layout, scratch, size)
  records$notes <- c(
    tally_note("skipped", layout$title, "line of title", "lines of title"),
    records$notes
  )
  records$semicolons <- layout$sep == ";"
  records$ledger <- ledger
  drop_total(drop_repeated_header(drop_wide_rows(records, layout$width)))
}

head_lines <- 2500
most_line_bytes <- 2^20

# The file's `bytes` and `lines`, the text of its `longest` line, and whether it
# is all `ascii`. What no table could hold is refused here, before slow work.
measure_text <- function(path) {
  start <- readBin(path, "raw", 2^16)
  ending <- if (any(start == 13) && !any(start == 10)) "\r" else "\n"
  size <- native(ffi_measure_lines, path = enc2native(path), ending = ending)
  connection <- file(path, "rb")
  on.exit(close(connection))
  seek(connection, size$offset)
  bytes <- readBin(connection, "raw", min(size$length, most_line_bytes))
  if (size$length > most_line_bytes) {
    abort(c(
      "Line {format_count(size$number)} of the file has
       {format_bytes(size$length)}, which is too long, or has too many columns,
       to be a row of a table.",
      i = "Give each record a line of its own."
    ))
  }
  longest <- as_utf8(rawToChar(bytes[bytes != 0]))
  for (sep in c(",", ";", "\t", "|", " ")) {
    check_column_count(count_fields(longest, sep))
  }
  c(size[c("lines", "ascii")], bytes = file.size(path), longest = longest)
}

# Short rows take many times their size: each cell becomes a number or a
# pointer, and later steps sort and code the rows.
check_table_memory <- function(size, as_lines = FALSE) {
  per_line <- 80 + 8 * size$fields + 80 * as_lines
  check_memory(
    (1 + 3 * as_lines) * size$bytes + size$lines * per_line, "Reading this file"
  )
}

# Most long files are regular below the header, and need no pass through R.
# NULL if this one is not.
read_long_file <- function(path, layout, scratch) {
  # fread() goes by the ending, and would try to unpack the file again.
  if (grepl("[.](gz|bgz|bz2|zip|tar)$", path)) path <- join_files(path, scratch)
  columns <- read_fields(path, layout, skip = layout$skip)
  first <- columns[[1]]
  regular <- is.list(columns) && length(columns) == layout$width &&
    !(layout$sep == " " && anyNA(columns[[layout$width]]))
  if (regular && is.character(first)) {
    values <- code_values(first)$values
    regular <- all(values[has_comment_mark(values)] %in% layout$names)
  }
  if (regular) {
    lines <- (layout$skip + 1):(layout$skip + length(first))
    records <- file_records(columns, path, layout, layout$skip, lines)
    records$notes <- c(aside_notes(layout$above), records$notes)
    records
  }
}

read_tidied_file <- function(path, layout, scratch, size) {
  check_table_memory(size, as_lines = TRUE)
  lines <- read_lines(path)
  kinds <- classify_lines(lines, layout$sample)
  kinds[seq_len(layout$skip)] <- sub("row", "header", layout$above)
  kept <- which(kinds == "row")
  if (length(kept) == 0) {
    return(new_records(rep(list(character()), layout$width), layout$headings))
  }
  body <- lines[kept]
  if (layout$sep == " ") body <- chartr("\t", " ", trimws(body))
  tidied <- write_scratch_lines(body, scratch)
  columns <- read_fields(tidied, layout)
  if (!is.list(columns)) {
    check_quotes(body, kept)
    tidied <- write_scratch_lines(widen_first(body, layout$sep, size), scratch)
    columns <- read_fields(tidied, layout)
  }
  if (!is.list(columns)) {
    abort(c("The file is not a regular table.", x = "{columns}"))
  }
  # A quoted field may run over several lines.
  if (length(columns[[1]]) != length(kept)) {
    check_quotes(body, kept)
    kept <- NULL
  }
  records <- file_records(
    columns, tidied, layout, 0, kept, attr(lines, "recoded")
  )
  records$notes <- c(aside_notes(kinds), records$notes)
  records
}

# fread() counts the fields of a sample of lines, and stops at a wider one.
widen_first <- function(lines, sep, size) {
  fields <- count_fields(lines, sep)
  size$fields <- max(fields)
  check_table_memory(size, as_lines = TRUE)
  padding <- strrep(paste0(sep, "\"\""), max(fields) - fields[[1]])
  replace(lines, 1, paste0(lines[[1]], padding))
}

# Counts the lines that are not rows, from classify_lines().
aside_notes <- function(kinds) {
  doubtful <- which(kinds == "commented out")
  if (length(doubtful) > 0) {
    warn(c(
      "Line {doubtful[[1]]} of the file looks like a row, but starts with a
       comment mark and is left out.",
      i = if (length(doubtful) > 1) "So {?is/are} {length(doubtful) - 1} more.",
      i = "If it is a row, put quotes around its first field. If it is a
           comment, put a space after the mark."
    ))
  }
  comments <- sum(kinds == "comment") + length(doubtful)
  c(
    tally_note("skipped", comments, "comment line"),
    tally_note("skipped", sum(kinds == "empty"), "empty row")
  )
}

# The columns, or the reader's complaint. Numbers are left to the reader, since
# millions of distinct time stamps are slow to hold as text.
read_fields <- function(path, layout, skip = 0, as_text = NULL) {
  complaint <- NULL
  complain <- function(condition) {
    text <- as_utf8(conditionMessage(condition))
    if (!grepl("bit64", text, fixed = TRUE)) complaint <<- text
    tryInvokeRestart("muffleWarning")
  }
  table <- tryCatch(withCallingHandlers(data.table::fread(
    file = path, sep = layout$sep, dec = ".", skip = skip, header = FALSE,
    fill = TRUE, na.strings = NULL, select = as_text,
    colClasses = list(character = as_text %||% which(!layout$numeric)),
    keepLeadingZeros = TRUE, integer64 = "double", logical01 = FALSE,
    encoding = "UTF-8", data.table = FALSE, showProgress = FALSE,
    nThread = thread_count()
  ), warning = complain), error = complain)
  columns <- complaint %||% as.list(table)
  # data.table 1.14.8 forgets `integer64` for a value that its sample missed.
  for (j in which(vapply(columns, inherits, TRUE, "integer64"))) {
    text <- read_fields(path, layout, skip, as_text = j)[[1]]
    columns[[j]] <- suppressWarnings(as.double(text))
  }
  columns
}

file_records <- function(columns, path, layout, skip, lines, recoded = FALSE) {
  for (j in which(vapply(columns, is.character, TRUE) & !layout$ascii)) {
    if (!all(validUTF8(columns[[j]]))) {
      columns[[j]] <- as_utf8(columns[[j]])
      recoded <- TRUE
    }
  }
  new_records(
    columns, layout$headings,
    lines = lines, text = column_reader(path, layout, skip),
    notes = if (recoded) "took the encoding for Windows-1252"
  )
}

column_reader <- function(path, layout, skip) {
  list(path, layout, skip) # forced, so that no caller is kept alive
  function(column) read_fields(path, layout, skip, as_text = column)[[1]]
}

check_quotes <- function(body, lines) {
  open <- cumsum(nchar(gsub("[^\"]", "", body))) %% 2 == 1
  if (open[[length(open)]]) {
    abort("Line {lines[[max(0, which(!open)) + 1]]} of the file opens a
           quotation that is never closed.")
  }
}

drop_wide_rows <- function(records, width) {
  filled <- lapply(records$columns[-seq_len(width)], function(column) {
    which(!is_blank(column))
  })
  wide <- sort(unique(unlist(filled)))
  reject_rows(
    records, wide,
    paste("Row", describe_row(records, wide[[1]]),
          "has more fields than the others."),
    "Put quotes around any value that holds the separator."
  )
  records$columns <- utils::head(records$columns, width)
  records$headings <- records$headings[seq_along(records$columns)]
  if (length(wide) > 0) keep_rows(records, -wide) else records
}

# Files that were joined end to end repeat their header.
drop_repeated_header <- function(records) {
  named <- which(nzchar(records$headings))
  if (length(named) == 0 || length(records$rows) == 0 ||
        !all(vapply(records$columns[named], is.character, TRUE))) {
    return(records)
  }
  repeated <- which(records$columns[[named[[1]]]] == records$headings[named[1]])
  for (j in named[-1]) {
    repeated <- repeated[records$columns[[j]][repeated] == records$headings[j]]
  }
  skip_rows(records, repeated, "repeated header")
}

drop_total <- function(records) {
  n <- length(records$rows)
  last <- vapply(records$columns, function(x) as.character(x[n])[1], "")
  filled <- last[!is_blank(last)]
  if (length(filled) < length(last) && all(is_value(filled[-1])) &&
        grepl("^((grand )?totals?|sum):?$", tolower(filled[1]))) {
    records <- keep_rows(records, -n)
    records$notes <- c(records$notes, "skipped a row of totals")
  }
  records
}
