# Reads a matrix of contacts as records, one for each cell that is filled.

check_not_ragged_matrix <- function(records) {
  if (length(records$columns) < 4 || length(records$rows) > 1e5) {
    return()
  }
  rows <- as_names(records$columns[[1]])
  columns <- records$headings[-1]
  if (sum(columns %in% rows) > max(2, length(columns) / 2)) {
    abort("{.arg x} looks like an adjacency matrix, but its rows and columns
           differ: see {describe(odd[[1]])}.",
          odd = c(setdiff(rows, columns), setdiff(columns, rows),
                  rows[duplicated(rows)], columns[duplicated(columns)]))
  }
}

# The matrix that a table holds, or NULL. Its rows may be named by a first
# column, and read.csv() may have made its headings syntactic.
table_matrix <- function(records, any_shape = FALSE) {
  n <- length(records$rows)
  width <- length(records$columns)
  if (n < 2 || !(any_shape || (width - n) %in% 0:1) ||
        !all(vapply(records$columns, is_plain_column, TRUE))) {
    return(NULL)
  }
  labelled <- if (any_shape) is.null(records$labels) else width > n
  names <- records$labels
  if (labelled) names <- tidy_names(column_as_written(records, 1))
  cells <- if (labelled) 2:width else 1:width
  headings <- records$headings[cells]
  order <- match(make.names(names), make.names(headings))
  if (setequal(names, headings)) order <- match(names, headings)
  matched <- length(order) == n && !anyNA(order) && !anyDuplicated(order)
  if (matched) cells <- cells[order]

  grid <- vapply(records$columns[cells], cell_numbers, numeric(n))
  if (any_shape || matched) {
    return(
      structure(grid, dimnames = list(names, if (matched) names else headings))
    )
  }
  if (is_bare_adjacency(grid) && length(headed_pairs(c(headings, ""))) == 0) {
    names <- names %||% if (!is_unheaded(records)) headings
    structure(grid, dimnames = list(names, names))
  }
}

cell_numbers <- function(column) {
  if (is.numeric(column) || is.logical(column)) {
    return(replace(as.double(column), is.na(column), 0))
  }
  text <- as_names(column)
  as.vector(parse_numbers(replace(text, is_blank(text) | text == "-", "0")))
}

is_bare_adjacency <- function(grid) {
  nrow(grid) > 2 && !anyNA(grid) &&
    (all(diag(grid) == 0) || all(grid %in% 0:1) ||
       nrow(grid) > 3 && all(grid == t(grid)))
}

matrix_records <- function(x, place) {
  if (!isTRUE(place)) x <- square_matrix(x)
  names <- rownames(x) %||% seq_len(nrow(x))
  cells <- matrix_cells(x)
  table <- list(row = names[cells$i], column = cells$j, weight = cells$x)
  roster <- data.frame(name = names)
  if (isTRUE(place)) {
    return(
      new_records(table, roster = roster, place = 2L, pair = 1L, cells = TRUE)
    )
  }
  table$column <- names[cells$j]
  by_row <- order(cells$i, cells$j)
  by_column <- order(cells$j, cells$i)
  mirrored <- identical(cells$i[by_row], cells$j[by_column]) &&
    identical(cells$j[by_row], cells$i[by_column]) &&
    isTRUE(all.equal(cells$x[by_row], cells$x[by_column]))
  new_records(
    table, roster = roster, pair = 1:2, cells = TRUE,
    notes = if (!mirrored) "it is not symmetric",
    repeats = if (mirrored) cells$i > cells$j
  )
}

square_matrix <- function(x) {
  rows <- rownames(x) %||% colnames(x)
  columns <- colnames(x) %||% rows
  if (setequal(make.names(rows), columns)) {
    columns <- rows[match(columns, make.names(rows))]
  }
  if (nrow(x) != ncol(x) || !setequal(rows, columns)) {
    abort(c(
      "A matrix of contacts must have the same people as rows and as columns.",
      i = "If its columns are places, give {.code place = TRUE}."
    ))
  }
  if (!identical(rows, columns)) x <- x[, match(rows, columns), drop = FALSE]
  rownames(x) <- rows
  x
}

matrix_cells <- function(x) {
  at <- if (is.matrix(x)) {
    which(x != 0 | is.na(x), arr.ind = TRUE, useNames = FALSE)
  } else {
    Matrix::which(x != 0 | is.na(x), arr.ind = TRUE, useNames = FALSE)
  }
  values <- as.double(x[at])
  # People often leave the diagonal blank.
  values[is.na(values) & at[, 1] == at[, 2]] <- 0
  bad <- which(!is.finite(values) | values < 0)
  if (length(bad) > 0) {
    abort("The matrix must hold numbers that are not negative, but row
           {at[bad[[1]], 1]}, column {at[bad[[1]], 2]} does not.")
  }
  list(i = at[, 1], j = at[, 2], x = values)
}
