# Reads a data frame of undirected edges. `rows` maps edges back to its rows.
read_edge_table <- function(table, use_attribute) {
  people <- table_people(table)
  ends <- lapply(people, function(j) {
    coded <- code_values(table[[j]])
    list(names = trimmed_names(coded$values), codes = coded$codes)
  })
  names <- unique(c(ends[[1]]$names, ends[[2]]$names))
  names <- names[!is.na(names)]
  ids <- lapply(ends, function(end) match(end$names, names)[end$codes])
  rows <- filled_rows(table, ids[[1]], ids[[2]])
  edges <- cbind(ids[[1]][rows], ids[[2]][rows])
  warn_if_mirrored(edges, length(names))
  column <- if (use_attribute) weight_name(names(table))
  if (use_attribute && is.null(column)) tell_unused_weights(table[-people])
  network <- new_network(
    n = length(names), names = names, edges = edges,
    weight = if (!is.null(column)) table[[column]][rows], directed = FALSE
  )
  network$rows <- rows
  network
}

# The two columns of people: the first two, but for a weight before them. Tables
# of any other shape would pass for a different network, so they are refused.
table_people <- function(table) {
  if (ncol(table) < 2) {
    abort(c(
      "{.arg graph} needs two columns of people, but has {ncol(table)}.",
      i = "If it came from a file, check the separator, or read it with
           {.code contact_network(file)}."
    ))
  }
  headed <- headed_pairs(names(table))
  if (!is.null(weight_name(names(table)[1:2]))) {
    if (length(headed) != 1) {
      abort("The first two columns of {.arg graph} must be the people, but one
             of them is the weight.")
    }
    check_people_columns(table, headed[[1]])
    return(headed[[1]])
  }
  check_people_columns(table, 1:2)
  headed_first <- any(vapply(headed, setequal, TRUE, 1:2))
  if (nrow(table) > 0 && !headed_first) check_holds_ties(frame_records(table))
  1:2
}

check_people_columns <- function(table, columns) {
  people <- as.list(table)[columns]
  if (!all(vapply(people, is_plain_column, TRUE))) {
    abort("The first two columns of {.arg graph} must be text, factors or
           numbers.")
  }
  if (ncol(table) > 2 && holds_row_numbers(people)) {
    abort(c(
      "The first column of {.arg graph} holds row numbers, not people.",
      i = "Drop it with {.code graph[-1]}, or use {.code contact_network(x)}."
    ))
  }
  heading <- if (!is.numeric(people[[1]])) {
    which(people[[1]] %in% c("from", "From", "FROM", "source", "Source"))
  }
  heading <- heading[
    people[[2]][heading] %in% c("to", "To", "TO", "target", "Target")
  ]
  if (length(heading) > 0) {
    abort(c(
      "Row {heading[[1]]} of {.arg graph} holds column headings, not people.",
      i = "Remove it, or read the file with {.code contact_network(file)}."
    ))
  }
  if (ncol(table) > 2 && nrow(table) > 1 && all(is.na(people[[1]]))) {
    abort("One of the first two columns is empty. They must be the people.")
  }
}

check_holds_ties <- function(records) {
  if (!is.null(table_matrix(records))) {
    abort(c(
      "{.arg graph} is an adjacency matrix, not a table of edges.",
      i = "Read it with {.code contact_network(x)}."
    ))
  }
  kinds <- record_kinds(records)
  pair <- better_pair(records, kinds)
  if (!is.null(pair)) {
    check_whole_ids(records, pair, NULL, "contact_network")
    abort_columns(
      records, "The first two columns of {.arg graph} must be the people, but
                {describe_columns(records, pair)} look more like them.",
      "Read it with {.code {suggest_call(records, pair[[1]], pair[[2]])}}."
    )
  }
  if (lists_people(records, kinds)) {
    abort_columns(
      records, "The first two columns of {.arg graph} are not both people.",
      "A list of people goes with their contacts, as in
       {.code contact_network(contacts, people = x)}. If these are contacts,
       write {.code {suggest_call(records, 1, 2)}}."
    )
  }
  place <- which(kinds[1:2] %in% c("place", "home"))
  if (length(place) == 1) {
    warn(c(
      "The values of {describe_columns(records, place)} are taken for people.",
      i = "To tie those who shared one, use
           {.code contact_network(x, place = {column_labels(records, place)})}."
    ))
  }
}

# Columns that look more like the people than the first two do, or NULL.
better_pair <- function(records, kinds) {
  columns <- records$columns
  if (length(columns) == 2 || identical(which(kinds == "person"), 1:2)) {
    return(NULL)
  }
  pairs <- likely_pairs(records)
  if (length(pairs) == 0 && is_unheaded(records) && is.numeric(columns[[1]]) &&
        !any(vapply(columns[2:3], holds_numbers, TRUE))) {
    pairs <- if (isFALSE(is.unsorted(columns[[1]]))) list(2:3)
  }
  first_will_do <- vapply(pairs, function(pair) {
    setequal(pair, 1:2) || has_as_traits(1:2, pair, columns) ||
      are_labels(records, pair)
  }, TRUE)
  if (length(pairs) > 0 && !any(first_will_do)) pairs[[1]]
}

# Two later columns with a few values each, and nothing to say they are people.
are_labels <- function(records, pair) {
  min(pair) > 2 && !list(pair) %in% headed_pairs(records$headings) &&
    length(unique(unlist(lapply(records$columns[pair], spread_sample)))) < 6
}

# A line list or a roster has one row a person, and then their traits.
lists_people <- function(records, kinds) {
  first <- records$columns[1:2]
  if (!all(vapply(first, could_be_names, TRUE))) {
    return(TRUE)
  }
  apart <- !any(first[[2]] %in% first[[1]])
  # Numbers overlap by chance, so there the heading has to be plain.
  plain <- lengths(split_headings(records$headings[1:2])) == 1 &
    vapply(first, is.numeric, TRUE)
  measures <- kinds[1:2] %in% c("trait", "time", "duration", "count")
  if (sum(measures) == 1 && kinds[[2]] != "end") {
    return(any(measures & (plain | apart & kinds[1:2] == "trait")))
  }
  keyed <- grepl("^(case|id|case.?id|name)$", tolower(records$headings[[1]]))
  all(keyed, apart, kinds[[2]] != "person", !anyDuplicated(first[[1]])) &&
    any(kinds[-(1:2)] %in% c("trait", "time"))
}

tell_unused_weights <- function(others) {
  kinds <- heading_kinds(names(others))
  unused <- names(others)[kinds %in% c("weight", "duration", "count", "unit")]
  if (length(unused) > 0) {
    inform("Each row counts once. To use the column {name} as strengths, give
            {.code weights = {name}}; to silence this, {.code weights = NA}.",
           name = quote_text(unused[[1]]))
  }
}

holds_row_numbers <- function(people) {
  first <- people[[1]]
  names(people)[[1]] %in% c("", "X", "...1") && is.integer(first) &&
    length(first) > 1 && !is.unsorted(first, strictly = TRUE) %in% c(TRUE, NA)
}

filled_rows <- function(table, from, to) {
  incomplete <- which(is.na(from) | is.na(to))
  empty <- rep(TRUE, length(incomplete))
  for (column in Filter(is_plain_column, table)) {
    empty <- empty & is.na(trimmed_names(column[incomplete]))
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

warn_if_mirrored <- function(edges, n, arg = "graph") {
  first <- edges[which.max(edges[, 1] != edges[, 2]), ]
  if (!any(edges[edges[, 1] == first[2], 2] == first[1])) {
    return()
  }
  ties <- edges[edges[, 1] != edges[, 2], , drop = FALSE] - 1
  forwards <- ties[, 1] * n + ties[, 2]
  backwards <- ties[, 2] * n + ties[, 1]
  if (nrow(ties) > 0 && all(backwards %in% forwards)) {
    warn(c(
      "{.arg {arg}} lists every pair in both directions, so each tie counts
       twice.",
      i = "Keep one row for each pair, or make a directed graph with
           {.code contact_network(x, directed = TRUE)}."
    ))
  }
}

abort_no_contacts <- function(arg) {
  abort("There are no contacts in {.arg {arg}}: it has no rows.")
}
