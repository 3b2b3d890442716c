# A matrix in the Matrix Market format. Matrix::readMM() takes no arrays, and
# ignores entries beyond the number that the file announces.
read_matrix_market <- function(path) {
  banner <- tolower(read_lines(path, 1))
  says <- function(word) grepl("matrixmarket", banner) && grepl(word, banner)
  if (says("complex|skew|hermitian")) {
    abort("The Matrix Market file must hold numbers that are not negative.")
  }
  read <- function(...) {
    read_as("Matrix Market", scan(
      path, comment.char = "%", quiet = TRUE, fileEncoding = "UTF-8-BOM", ...
    ))
  }
  check_memory(10 * file.size(path), "Reading this file")
  numbers <- read()
  size <- numbers[seq_len(3 - says("array"))]
  if (!isTRUE(all(size >= 0 & size == trunc(size)))) abort_matrix_market()
  check_rows(max(size[1:2]), 200, "The table of people")
  values <- numbers[-seq_along(size)]
  cells <- if (says("array")) {
    array_cells(values, size, says("symmetric"))
  } else {
    listed_cells(values, size, says("pattern"), says("real|integer"))
  }
  matrix <- Matrix::sparseMatrix(
    cells$i, cells$j, x = cells$x, dims = size[1:2]
  )
  if (!says("symmetric")) {
    return(matrix)
  }
  if (size[[1]] != size[[2]]) abort_matrix_market()
  Matrix::forceSymmetric(matrix, if (any(cells$i > cells$j)) "L" else "U")
}

listed_cells <- function(values, size, is_pattern, is_valued) {
  widths <- c(if (!is_valued) 2, if (!is_pattern) 3)
  width <- widths[widths * size[[3]] == length(values)][1]
  if (is.na(width)) abort_matrix_market()
  values <- matrix(values, width)
  ids <- values[1:2, ]
  if (!isTRUE(all(ids >= 1 & ids <= size[1:2] & ids == trunc(ids)))) {
    abort_matrix_market()
  }
  list(i = values[1, ], j = values[2, ], x = if (width == 3) values[3, ] else 1)
}

# An array runs down each column, from the diagonal if it is symmetric.
array_cells <- function(values, size, is_symmetric) {
  first <- if (is_symmetric) seq_len(size[[2]]) else rep(1, size[[2]])
  counts <- size[[1]] - first + 1
  if (any(counts < 0) || sum(counts) != length(values)) abort_matrix_market()
  list(
    i = sequence(counts, first), j = rep(seq_along(counts), counts), x = values
  )
}

abort_matrix_market <- function() {
  abort(c(
    "The entries of the Matrix Market file do not fit the sizes at its top.",
    i = "It may have been cut short or edited."
  ))
}
