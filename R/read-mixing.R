# Reads a survey's mixing matrix.

# A square matrix with the same labels on both sides, in which a row is the
# group of the person who has the contacts.
read_mixing <- function(mixing, scratch) {
  mixing <- open_input(mixing, scratch)
  if (is_opened_file(mixing) || is.data.frame(mixing)) {
    mixing <- table_mixing(read_table(mixing, scratch))
  } else if (is.list(mixing)) {
    mixing <- socialmixr_matrix(mixing)
  } else if (inherits(mixing, "Matrix")) {
    mixing <- as.matrix(mixing)
  }
  if (!is.matrix(mixing) || !is.numeric(mixing) || length(mixing) == 0) {
    abort("{.arg mixing} must be a matrix of numbers by one grouping, a table or
           a file, not {describe(mixing)}.")
  }
  # socialmixr names the sides, which shows a matrix that has been transposed.
  is_contact <- grepl("^contact[._]", names(dimnames(mixing)))
  if (identical(is_contact, c(TRUE, FALSE))) {
    inform("The rows of {.arg mixing} are headed as the contacts, so it is read
            transposed.")
    mixing <- t(mixing)
  }
  check_mixing_cells(label_mixing(unclass(mixing)))
}

socialmixr_matrix <- function(result) {
  if (!is.null(result[["normalisation"]])) {
    abort(c(
      "{.arg mixing} has been split into parts, so its matrix does not hold mean
       numbers of contacts.",
      i = "Make it again without splitting."
    ))
  }
  result[["matrix"]] %||% result
}

table_mixing <- function(records) {
  if (is.null(records$headings) && length(records$rows) > 1) {
    records <- with_first_row_as_headings(records)
  }
  for (sides in long_mixing_sides) {
    at <- match(sides, tolower(records$headings))
    if (!anyNA(at)) {
      return(long_mixing(records, at))
    }
  }
  if (length(records$columns) == length(records$rows)) {
    records$labels <- records$labels %||% records$headings
  }
  # table_matrix() would take a blank for 0, but in a survey it is not known.
  records$columns <- lapply(records$columns, function(column) {
    if (is.numeric(column) && !anyNA(column)) {
      return(column)
    }
    replace(as_names(column), is_blank(column), "?")
  })
  mixing <- if (!is.null(records$headings) && length(records$columns) > 1) {
    table_matrix(records, any_shape = TRUE)
  }
  if (is.null(mixing)) {
    abort("{.arg mixing} must be a table with the groups as its headings, and
           again in its first column.")
  }
  mixing
}

# Labels such as "0" and "1-4" can pass for a row of data.
with_first_row_as_headings <- function(records) {
  records$headings <- vapply(seq_along(records$columns), function(j) {
    as_names(column_as_written(records, j)[[1]])
  }, "")
  keep_rows(records, -1)
}

# The headings of the person's group and of their contacts'.
long_mixing_sides <- list(
  c("age_from", "age_to"), c("age.group", "contact.age.group"), c("from", "to")
)

long_mixing <- function(records, at) {
  sides <- lapply(records$columns[at], tidy_names)
  values <- Filter(is.numeric, records$columns[-at])
  if (length(values) != 1) {
    abort("Beside {describe_columns(records, at)}, {.arg mixing} must have one
           column of numbers, not {length(values)}.")
  }
  labels <- unique(unlist(sides))
  check_rows(length(labels)^2, 80, "The matrix of {.arg mixing}")
  cells <- cbind(match(sides[[1]], labels), match(sides[[2]], labels))
  again <- anyDuplicated(cells)
  if (again > 0) {
    abort(c(
      "{.arg mixing} has the contacts of {describe(sides[[1]][[again]])} with
       {describe(sides[[2]][[again]])} more than once.",
      i = "Keep the rows of one country and setting."
    ))
  }
  mixing <- matrix(NA_real_, length(labels), length(labels))
  dimnames(mixing) <- list(labels, labels)
  replace(mixing, cells, values[[1]])
}

label_mixing <- function(mixing) {
  rows <- tidy_names(rownames(mixing) %||% colnames(mixing))
  columns <- tidy_names(colnames(mixing) %||% rownames(mixing))
  if (length(rows) == 0 || anyNA(rows) || anyDuplicated(rows)) {
    abort(c(
      "Each row of {.arg mixing} must have a different label.",
      i = "Give it {.fn dimnames}, and leave out any group of unknown age."
    ))
  }
  order <- match(rows, columns)
  if (anyNA(order)) order <- match(make.names(rows), columns)
  if (nrow(mixing) != ncol(mixing) || anyNA(order) || anyDuplicated(order)) {
    abort(c(
      "{.arg mixing} must have the same groups as rows and as columns.",
      i = "Its rows are {quote_text(rows)}.",
      i = "Its columns are {quote_text(columns)}."
    ))
  }
  matrix(as.double(mixing[, order]), length(rows), dimnames = list(rows, rows))
}

check_mixing_cells <- function(mixing) {
  bad <- which(!is.finite(mixing) | mixing < 0 | mixing > 1e15, arr.ind = TRUE)
  if (nrow(bad) > 0) {
    abort(c(
      "{.arg mixing} must hold numbers of contacts, but has
       {describe(mixing[bad][[1]])} for {describe(sides[[1]])} with
       {describe(sides[[2]])}.",
      i = "Write 0 where two groups never meet."
    ), sides = rownames(mixing)[bad[1, ]])
  }
  mixing
}
