# The ids of chosen vertices, in the order given. NULL chooses all. `in_order`,
# or I(), says that `x` follows the network's own order, so that ids are meant.
as_vertices <- function(x, network, arg = rlang::caller_arg(x),
                        in_order = inherits(x, c("igraph.vs", "AsIs"))) {
  force(arg)
  force(in_order)
  if (is.null(x)) {
    return(seq_len(network$n))
  }
  if (inherits(x, "igraph.vs")) x <- sequence_vertices(x, network)
  if (!is.null(names(x))) x <- without_labels(x, network, arg)
  ids <- if (is.character(x) || is.factor(x)) {
    match_names(as.character(x), network, arg)
  } else if (is.logical(x) && length(x) == network$n && !anyNA(x)) {
    if (!in_order && !inherits(x, "AsIs")) warn_if_unordered(x, network, arg)
    which(x)
  } else if (is.numeric(x)) {
    check_ids(x, network, arg)
  } else {
    abort("{.arg {arg}} must be vertex ids or names, not {describe(x)}.")
  }

  if (is.numeric(x) && !in_order) warn_if_namesake(ids, network, arg)
  if (anyDuplicated(ids)) {
    abort("{.arg {arg}} has vertex
           {describe(network$names[[ids[[anyDuplicated(ids)]]]])} more than
           once.")
  }
  ids
}

# A sequence may come from another layer, where only its names still hold.
sequence_vertices <- function(sequence, network) {
  ids <- as.integer(sequence)
  names <- names(sequence)
  foreign <- !is.null(names) && network$named &&
    !identical(network$names[ids], names) && all(names %in% network$names)
  if (foreign) names else ids
}

# The names that which() gives repeat what its values say. Any others suggest a
# value for each person, such as a day of onset, and such values are not ids.
without_labels <- function(x, network, arg) {
  if (is.logical(x) && length(x) == network$n) {
    return(I(as_vertex_values(x, network, arg = arg) == 1))
  }
  if (is.numeric(x)) check_id_labels(x, network, arg)
  unname(x)
}

check_id_labels <- function(x, network, arg) {
  labels <- names(x)
  own <- network$names[match(x, seq_len(network$n))]
  differs <- nzchar(labels) & (is.na(own) | labels != own)
  is_person <- differs & labels %in% network$names
  cure <- "To choose by name, give {.code names(x)}. If the numbers are ids,
           give {.code unname(x)}."
  if (any(is_person, na.rm = TRUE)) {
    abort(c(
      "{.arg {arg}} has the number {describe(x[[i]])} for the person
       {describe(labels[[i]])}, but it takes only people, and would read that
       number as someone's id.",
      i = cure,
      i = if (arg == "start_at") "All of them start at time 0."
    ), i = which(is_person)[[1]])
  }
  if (any(differs, na.rm = TRUE)) {
    warn(c(
      "The numbers in {.arg {arg}} are read as ids. Their names, such as
       {describe(labels[which(differs)[[1]]])}, are nobody's and are ignored.",
      i = cure
    ))
  }
}

check_ids <- function(x, network, arg) {
  bad <- is.na(x) | x < 1 | x > network$n | x != trunc(x)
  if (any(bad)) {
    abort(c(
      "{.arg {arg}} has {describe(x[bad][[1]])}, but the graph's vertex ids are
       the whole numbers from 1 to {network$n}.",
      i = if (network$named) "Numbers are ids. To choose by name, give text."
    ))
  }
  as.integer(x)
}

# Where people are named by numbers, id 1 need not be the person named "1".
warn_if_namesake <- function(ids, network, arg) {
  if (!network$named) {
    return()
  }
  text <- as.character(ids)
  others <- which(text != network$names[ids] & text %in% network$names)
  if (length(others) > 0) {
    warn(c(
      "Numbers in {.arg {arg}} are ids: {id} is the person named
       {describe(network$names[[id]])}, not the one named \"{id}\".",
      i = "To choose by name, give text: {.code \"{id}\"}. If you mean ids, wrap
           them in {.fn I}."
    ), id = ids[[others[[1]]]])
  }
}

# A table's people have no order that its user chose.
warn_if_unordered <- function(x, network, arg) {
  if (!is.null(network$rows) && varies(x) &&
        !identical(network$names, as.character(seq_len(network$n)))) {
    warn(c(
      "{.arg {arg}} is matched by position to the people as they first appear in
       the table: {toString(quote_text(network$names), 40)}.",
      i = "Match by name instead, or give {.fn contact_network} a roster."
    ))
  }
}

match_names <- function(names, network, arg) {
  ids <- match(names, network$names, incomparables = NA)
  if (anyNA(ids)) {
    abort("{.arg {arg}} has {describe(names[is.na(ids)][[1]])}, but no vertex
           has that name.")
  }
  shared <- names[names %in% network$names[duplicated(network$names)]]
  if (length(shared) > 0) {
    abort(c(
      "{.arg {arg}} has {describe(shared[[1]])}, a name that is duplicated in
       the graph.",
      i = "Use vertex ids, or make the names unique."
    ))
  }
  ids
}

# One number per vertex, in the graph's order. `x` is a vector, matched by name
# if it has names, a per-vertex data frame with the values in `column`, or the
# name of a column of the roster.
as_vertex_values <- function(x, network, column = "score",
                             arg = rlang::caller_arg(x),
                             in_order = inherits(x, "AsIs")) {
  force(arg)
  by_position <- !in_order && (is.numeric(x) || is.logical(x))
  if (rlang::is_string(x)) x <- roster_values(x, network, arg)
  if (is.data.frame(x)) x <- frame_values(x, network, column, arg)
  if (!(is.numeric(x) || is.logical(x)) || length(x) != network$n) {
    abort("{.arg {arg}} must have one number for each of the {network$n}
           vertices, not {describe(x)}.")
  }
  if (needs_matching(names(x), network)) {
    x <- x[order(as_vertices(names(x), network, arg))]
  } else if (by_position && !identical(names(x), network$names)) {
    warn_if_unordered(x, network, arg)
  }
  if (anyNA(x)) {
    abort("{.arg {arg}} is missing for vertex
           {describe(network$names[is.na(x)][[1]])}.")
  }
  as.double(x)
}

# A column of the roster as numbers, or as true and false.
roster_values <- function(column, network, arg) {
  if (!column %in% names(network$roster)) {
    abort(c(
      "{.arg {arg}} is {describe(column)}, but the roster has no such column.",
      i = if (is.null(network$roster)) {
        "Give a roster as {.arg people} in {.fn contact_network}."
      } else {
        "It has {quote_text(names(network$roster))}."
      }
    ))
  }
  values <- unname(network$roster[[column]])
  if (is.numeric(values) || is.logical(values)) {
    return(values)
  }
  text <- as.character(values)
  answers <- c(yes = TRUE, y = TRUE, true = TRUE, no = FALSE, n = FALSE,
               false = FALSE)
  flags <- unname(answers[tolower(text)])
  if (any(is.na(flags) & !is.na(text))) {
    odd <- is.na(flags) & !is.na(text)
    wordy <- odd & is.na(suppressWarnings(as.numeric(text)))
    abort("{.arg {arg}} needs numbers, or yes and no, but the roster's
           {describe(column)} has the text {describe(text[[person]])} for
           {describe(network$names[[person]])}.",
          person = which.max(odd + wordy))
  }
  flags
}

needs_matching <- function(names, network) {
  if (is.null(names) || identical(names, network$names)) {
    return(FALSE)
  }
  if (!network$named) {
    return(setequal(names, network$names))
  }
  # Repeated names that are nobody's come from a look-up such as rates[role].
  !anyDuplicated(names) || any(names %in% network$names)
}

frame_values <- function(frame, network, column, arg) {
  check_columns(frame, column, arg)
  ids <- frame[["vertex"]]
  names <- if (!is.null(frame[["name"]])) as_names(frame[["name"]])
  ids_agree <- is.numeric(ids) &&
    (!network$named || identical(network$names[ids], names))
  chosen <- if (ids_agree) ids else names %||% ids
  if (is.null(chosen)) {
    return(frame[[column]])
  }
  ids <- as_vertices(chosen, network, arg, in_order = !is.null(names))
  unname(frame[[column]][order(ids)])
}
