# Finds where the table is in a file's lines: the separator, comments, any title
# and the header. fread() would guess too, but it drops lines without a word.

# `hints` may have `headings` that the user named, `people` who are known, the
# `sep`, and `is_header()`, which knows by its fields a header of the kind of
# table that is wanted.
find_layout <- function(lines, hints) {
  sample <- sample_lines(lines[!is_empty_line(lines)], hints$sep)
  kinds <- if (!is.null(sample)) classify_lines(lines, sample)
  kept <- which(kinds == "row")
  if (length(kept) == 0) {
    return(NULL)
  }
  sep <- sample$sep
  hints$is_header <- hints$is_header %||% function(fields) FALSE
  rows <- sample_rows(lines[kept], sep)
  first <- first_table_row(rows, hints)
  rows <- rows[first:length(rows)]
  width <- max(usual_count(lengths(rows)), length(rows[[1]]))
  headings <- rows[[1]]
  headed <- is_header(headings, field_matrix(rows[-1], width), hints)
  if (!headed) {
    above <- lines[seq_len(kept[[first]] - 1)]
    headings <- commented_header(above, sep, width, hints)
    if (!is.null(headings)) kinds[[length(above)]] <- "header"
  }
  body <- field_matrix(if (headed) rows[-1] else rows, width)
  # write.table() gives its row names no heading.
  if (length(headings) == width - 1 && any(nzchar(body[, width]))) {
    headings <- c("", headings)
  }
  skip <- kept[[first]] - !headed
  list(
    sep = sep, sample = sample, width = width, title = first - 1, skip = skip,
    above = kinds[seq_len(skip)], names = unique(body[, 1]),
    headings = if (!is.null(headings)) c(headings, character(width))[1:width],
    numeric = apply(body, 2, function(x) all(is_plain_number(x, sep)))
  )
}

# In a file with semicolons, a point may well mark thousands.
is_plain_number <- function(text, sep) {
  grepl(if (sep == ";") "^-?[0-9]+$" else "^-?[0-9]+([.][0-9]+)?$", text)
}

# The row after any title: the header if it is plain, and else the first row
# that is as wide as the rest or that shares a name with them.
first_table_row <- function(rows, hints) {
  width <- usual_count(lengths(rows))
  filled <- vapply(rows, function(row) sum(nzchar(row)), 0L)
  top <- seq_len(min(length(rows), 30))
  recurs <- vapply(top, function(i) {
    rows[[i]][[1]] %in% c(setdiff(unlist(rows[-(1:i)]), ""), hints$people)
  }, TRUE)
  is_known <- vapply(rows[top], function(row) {
    hints$is_header(row) || any(row %in% hints$headings)
  }, TRUE)
  wide <- lengths(rows)[top] >= width - 1
  corner <- vapply(rows[top], function(row) width == 2 && row[[1]] == "", TRUE)
  fits <- wide & filled[top] + corner >= min(2, usual_count(filled)) &
    (lengths(rows)[top] == width |
       vapply(rows[top], looks_like_headings, TRUE, hints))
  has_values <- vapply(rows[top], function(row) any(is_value(row)), TRUE)
  header <- which(is_known & wide & !has_values)
  if (length(header) > 0 && !any(recurs[seq_len(header[[1]] - 1)])) {
    return(header[[1]])
  }
  first <- which.max(fits | recurs)
  # Headings over groups of columns leave gaps, and the real ones come next.
  spans <- filled[[first]] < width && !recurs[[first]] && !has_values[[first]]
  first + (spans && is_plain_header(rows[-seq_len(first)], hints))
}

is_plain_header <- function(rows, hints) {
  length(rows) > 1 && all(heading_kinds(rows[[1]]) != "") &&
    !any(rows[[1]] %in% c(hints$people, unlist(rows[-1])))
}

is_header <- function(first, body, hints) {
  first <- c(first, character(ncol(body) - length(first)))
  if (any(first %in% hints$headings) || heads_matrix(first, body)) {
    return(TRUE)
  }
  if (first[[1]] %in% hints$people) {
    return(FALSE)
  }
  body <- body[colSums(t(body) != first) > 0, , drop = FALSE]
  filled <- nzchar(first)
  recurs <- first[filled] %in% body
  if (any(is_value(first) | is_sheet_error(first))) {
    return(hints$is_header(first) && !any(recurs))
  }
  columns <- lapply(which(filled), function(j) body[nzchar(body[, j]), j])
  tops <- function(test) {
    any(vapply(columns, function(x) length(x) > 0 && test(x), TRUE) & !recurs)
  }
  if (tops(function(x) all(is_value(x)))) {
    return(TRUE)
  }
  if (looks_like_headings(first, hints)) {
    return(mean(recurs) < 0.5)
  }
  # An unknown word is a heading if nothing in its column is like it.
  !any(recurs) && (
    tops(function(x) mean(x %in% x[duplicated(x)]) > 0.7) ||
      !any(grepl("[0-9]", first)) && tops(function(x) all(grepl("[0-9]", x)))
  )
}

heads_matrix <- function(first, body) {
  labels <- utils::head(body[, 1], ncol(body) - 1)
  # A first row that has lost its time has an empty corner too.
  is_row <- all(is_time_text(labels)) && any(first[-1] %in% body[, -1])
  first[[1]] == "" && any(nzchar(body[, 1])) && !is_row ||
    ncol(body) > 3 && nrow(body) == ncol(body) - 1 && !anyDuplicated(labels) &&
      all(labels %in% first)
}

looks_like_headings <- function(fields, hints) {
  hints$is_header(fields) || has_heading_word(fields)
}

# As in `# FromNodeId  ToNodeId` or `#name,age`.
commented_header <- function(above, sep, width, hints) {
  line <- utils::tail(above, 1)
  last <- sub("^[#%/ ]+", "", line)
  if (length(last) == 1 && nzchar(last)) {
    fields <- split_fields(last, sep)[[1]]
    is_known <- hints$is_header(fields) ||
      (sep != " " && has_joined_mark(line) && has_heading_word(fields))
    if (length(fields) == width && is_known) fields
  }
}
