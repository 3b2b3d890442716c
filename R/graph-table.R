# Reads a data frame of undirected edges. `rows` maps edges back to its rows.
read_edge_table <- function(table, use_attribute) {
  check_table_layout(table)
  from <- table_names(table[[1]])
  to <- table_names(table[[2]])
  rows <- filled_rows(table, from, to)
  from <- from[rows]
  to <- to[rows]

  names <- unique(c(from, to))
  edges <- cbind(match(from, names), match(to, names))
  warn_if_mirrored(edges, length(names))
  column <- if (use_attribute) weight_name(names(table))
  network <- new_network(
    n = length(names), names = names, edges = edges,
    weight = if (!is.null(column)) table[[column]][rows], directed = FALSE
  )
  network$rows <- rows
  network
}

# Catches the ways in which a file is commonly read wrongly, each of which would
# otherwise pass for a different network.
check_table_layout <- function(table) {
  if (ncol(table) < 2) {
    abort(c(
      "{.arg graph} needs two columns of people, but has {ncol(table)}.",
      i = "If it came from a file, check the separator, as in
           {.code read.csv(file, sep = \";\")}, and {.arg skip} any title."
    ))
  }
  people <- as.list(table)[1:2]
  if (!all(vapply(people, is_plain_column, TRUE))) {
    abort("The first two columns of {.arg graph} must be text, factors or
           numbers.")
  }
  if (!is.null(weight_name(names(people)))) {
    abort("The first two columns of {.arg graph} must be the people, but one of
           them is the weight.")
  }
  if (ncol(table) > 2 && holds_row_numbers(people)) {
    abort(c(
      "The first column of {.arg graph} holds row numbers, not people.",
      i = "Drop it with {.code graph[-1]}."
    ))
  }
  heading <- which(
    people[[1]] %in% c("from", "From", "FROM", "source", "Source") &
      people[[2]] %in% c("to", "To", "TO", "target", "Target")
  )
  if (length(heading) > 0) {
    abort(c(
      "Row {heading[[1]]} of {.arg graph} holds column headings, not people.",
      i = "Remove it, or {.arg skip} the lines above it when reading the file."
    ))
  }
}

is_plain_column <- function(x) {
  is.atomic(x) && is.null(dim(x))
}

holds_row_numbers <- function(people) {
  first <- people[[1]]
  names(people)[[1]] %in% c("", "X", "...1") && is.integer(first) &&
    length(first) > 1 && !is.unsorted(first, strictly = TRUE) %in% c(TRUE, NA)
}

# Trims spaces, no-break ones too, by bytes so that text in an unknown encoding
# passes unharmed.
table_names <- function(column) {
  text <- as_names(column)
  if (is.numeric(column)) {
    return(text)
  }
  padding <- "^([ \t]|\\xc2\\xa0)+|([ \t]|\\xc2\\xa0)+$"
  padded <- grep(padding, text, useBytes = TRUE, perl = TRUE)
  if (length(padded) > 0) {
    trimmed <- gsub(padding, "", text[padded], useBytes = TRUE, perl = TRUE)
    Encoding(trimmed) <- Encoding(text[padded])
    text[padded] <- trimmed
  }
  text[text == ""] <- NA
  text
}

filled_rows <- function(table, from, to) {
  incomplete <- which(is.na(from) | is.na(to))
  empty <- rep(TRUE, length(incomplete))
  for (column in Filter(is_plain_column, table)) {
    empty <- empty & is.na(table_names(column[incomplete]))
  }
  if (!all(empty)) {
    abort(c(
      "Row {incomplete[!empty][[1]]} of {.arg graph} does not name two people.",
      i = if (nrow(table) > 1 && (all(is.na(from)) || all(is.na(to)))) {
        "One of the first two columns is empty. They must be the people."
      } else {
        "Fill it in or remove it."
      }
    ))
  }
  which(!is.na(from))
}

warn_if_mirrored <- function(edges, n) {
  ties <- edges[edges[, 1] != edges[, 2], , drop = FALSE] - 1
  forwards <- ties[, 1] * n + ties[, 2]
  backwards <- ties[, 2] * n + ties[, 1]
  if (nrow(ties) > 0 && backwards[[1]] %in% forwards &&
        all(backwards %in% forwards)) {
    warn(c(
      "{.arg graph} lists every pair in both directions, so each tie counts
       twice.",
      i = "Keep one row for each pair, or make a directed graph with
           {.fn igraph::graph_from_data_frame}."
    ))
  }
}
