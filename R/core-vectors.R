# Small tools for vectors and columns.

is_plain_column <- function(x) {
  is.atomic(x) && is.null(dim(x))
}

is_difftime <- function(x) {
  inherits(x, "difftime")
}

# `NA` for a column asks that none be looked for.
is_declined <- function(x) {
  identical(x, NA)
}

is_blank <- function(x) {
  is.na(x) | grepl("^([ \t]|\\xc2\\xa0)*$", x, useBytes = TRUE, perl = TRUE)
}

trim_space <- function(text) {
  space <- "[\\h\\v\u200b\ufeff]+"
  gsub(paste0("^", space, "|", space, "$"), "", text, perl = TRUE)
}

# The groups that `pattern` captures, a column each; NA where it does not match.
capture <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  last <- first + attr(found, "capture.length") - 1
  lapply(seq_len(ncol(first)), function(j) {
    replace(substring(text, first[, j], last[, j]), which(found < 0), NA)
  })
}

# `fun(x)`, worked out once for each distinct value. It keeps the attribute
# `order`, in which date_days() says whether the day or the month came first.
by_distinct <- function(x, fun, ...) {
  values <- unique(x)
  result <- fun(values, ...)
  structure(as.vector(result)[match(x, values)], order = attr(result, "order"))
}

# The distinct `values`, as they first appear, and their `codes`. Most appear
# early, and a small table of those is far quicker than one for all of `x`.
code_values <- function(x) {
  find <- if (is.character(x)) data.table::chmatch else match
  values <- unique(utils::head(x, 5e5))
  codes <- find(x, values)
  if (anyNA(codes)) {
    late <- which(is.na(codes))
    more <- unique(x[late])
    codes[late] <- length(values) + find(x[late], more)
    values <- c(values, more)
  }
  list(values = values, codes = codes)
}

# Up to `size` evenly spaced values, from the same rows of any column.
spread_sample <- function(column, size = 20000) {
  n <- length(column)
  if (n <= size) column else column[round(seq(1, n, length.out = size))]
}

# The numbers in from:to that pass `test`, without its temporaries for them all.
which_in_blocks <- function(from, to, test, size = 1e5) {
  unlist(lapply(if (from <= to) seq(from, to, by = size), function(first) {
    block <- first:min(first + size - 1, to)
    block[test(block)]
  }))
}

rounding_error <- function(x) {
  8 * .Machine$double.eps * max(abs(known_range(x)))
}

# range(x, na.rm = TRUE), without the copy of `x` that it makes.
known_range <- function(x) {
  c(min(x, Inf, na.rm = TRUE), max(x, -Inf, na.rm = TRUE))
}

# The total `weight`, or else the number of rows, for each value of `keys`.
#' @importFrom data.table .N .SD
sum_by <- function(table, keys) {
  table <- data.table::setDT(table[c(keys, intersect("weight", names(table)))])
  as.list(if (is.null(table$weight)) {
    table[, list(weight = .N), keyby = keys]
  } else {
    table[, lapply(.SD, sum), keyby = keys]
  })
}

# Values as people's names. as.character() would turn 100000 into "1e+05".
as_names <- function(x) {
  text <- as.character(x)
  if (is.double(x) && !is.object(x)) {
    whole <- is.finite(x) & x == trunc(x)
    text[whole] <- sprintf("%.0f", x[whole] + 0)
    text[is.na(x)] <- NA
  }
  text
}

varies <- function(x) {
  length(unique(x)) > 1
}

# A factor whose levels are in order of first appearance.
in_order <- function(x) {
  factor(x, unique(x))
}
