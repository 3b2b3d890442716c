# Finds the columns of people, by heading or by content.

# The call that reads `from` and `to` as the people.
suggest_call <- function(records, from, to, fun = "contact_network") {
  code <- function(columns) {
    labels <- column_labels(records, columns)
    if (!all(startsWith(labels, "\""))) labels <- columns
    if (length(labels) > 1) paste0("c(", toString(labels), ")") else labels
  }
  paste0(fun, "(x, from = ", code(from), ", to = ", code(to), ")")
}

# A list of `from` and `to`, each one or more columns.
find_people <- function(records, from, to, taken, fun) {
  if (length(from) > 0 && length(to) > 0) {
    if (length(from) != length(to) || identical(from, to)) {
      abort("{.arg from} and {.arg to} must be different columns, and as many
             of each.")
    }
    return(list(from = from, to = to))
  }
  if (length(c(from, to)) > 0) abort("Give both {.arg from} and {.arg to}.")
  pairs <- if (is.null(records$pair)) {
    likely_pairs(records, taken)
  } else {
    list(records$pair)
  }
  if (length(pairs) == 0) abort_no_people(records, fun)
  pair <- pairs[[1]]
  if (length(pairs) > 1) {
    abort_columns(
      records, "More than one pair of columns could be the people.",
      "Give {.arg from} and {.arg to}, as in
       {.code {suggest_call(records, pair[[1]], pair[[2]], fun)}}."
    )
  }
  check_whole_ids(records, pair, taken, fun)
  list(from = pair[[1]], to = pair[[2]])
}

abort_no_people <- function(records, fun) {
  if (length(records$columns) == 1) {
    abort_columns(records, "Contacts need two columns of people, but there is
                            one.", "Check the file's separator.")
  }
  place <- which(record_kinds(records) %in% c("place", "home"))
  place <- c(column_labels(records, place), "<column>")[[1]]
  abort_columns(records, "No two columns hold the same people.", c(
    "If rows say who was where, write {.code {fun}(x, place = {place})}.",
    "If they link two groups, such as staff and patients, give {.arg from}
     and {.arg to}.",
    "A list of people goes in {.arg people}."
  ), place = place)
}

# The pairs of columns that could be the people, best first. More than one means
# that the table does not say.
likely_pairs <- function(records, taken = NULL) {
  columns <- records$columns
  usable <- setdiff(which(vapply(columns, could_be_names, TRUE)), taken)
  kinds <- record_kinds(records)
  pairs <- headed_pairs(records$headings %||% character())
  stays <- Filter(function(pair) is_stay(records, pair, kinds), pairs)
  usable <- setdiff(usable, unlist(stays))
  pairs <- Filter(function(pair) all(pair %in% usable), pairs)
  if (length(pairs) == 0) pairs <- role_pairs(records, usable)
  if (length(pairs) == 1) {
    return(pairs)
  }
  if (length(pairs) == 0) {
    # A heading such as "start" or "n1" rules out only one of several numbers.
    numeric <- vapply(columns, holds_numbers, TRUE) & length(columns) > 2
    other <- kinds %in% c("trait", "place", "home") |
      numeric & !kinds %in% c("", "person")
    usable <- setdiff(usable, which(other))
    usable <- usable[!vapply(usable, is_row_number, TRUE, records = records)]
    usable <- setdiff(usable, count_columns(columns, usable))
    if (length(usable) < 2) {
      return(list())
    }
    pairs <- counted_pairs(columns, usable)
    if (length(pairs) == 1) {
      return(pairs)
    }
    pairs <- utils::combn(utils::head(usable, 30), 2, simplify = FALSE)
  }
  best_pairs(columns, pairs)
}

could_be_names <- function(column) {
  is_plain_column(column) && !is.logical(column) && !is_time_column(column) &&
    !is_difftime(column)
}

# In `person, room, from, to`, the last two are times.
is_stay <- function(records, pair, kinds) {
  all(c("person", "place") %in% kinds[-pair]) &&
    is_interval(records$columns[pair], closely = FALSE)
}

is_interval <- function(ends, closely = TRUE) {
  if (!is.numeric(ends[[1]]) || !is.numeric(ends[[2]])) {
    return(FALSE)
  }
  start <- as.double(spread_sample(ends[[1]]))
  gap <- spread_sample(ends[[2]]) - start
  closed <- is.finite(gap)
  any(closed) && all(gap[closed] >= 0) &&
    (!closely || mean(gap[closed]) < diff(range(start[closed])) / 10)
}

# Some logs number each pair's meetings. That count could pass for a person, but
# it gives away the real ones: the pairs among `usable` that a column counts.
counted_pairs <- function(columns, usable) {
  usable <- utils::head(usable, 12)
  top <- lapply(columns, utils::head, 2000)
  counts <- Filter(function(j) could_be_count(top[[j]]), usable)
  if (length(usable) < 3 || length(counts) == 0) {
    return(list())
  }
  Filter(function(pair) {
    any(vapply(top[setdiff(counts, pair)], counts_rows, TRUE, top[pair]))
  }, utils::combn(usable, 2, simplify = FALSE))
}

could_be_count <- function(column) {
  is.numeric(column) && !anyNA(column) && column[1] %in% 0:1 &&
    sum(column > column[[1]]) > 3 && all(diff(cummax(column)) <= 1)
}

# Whether `column` numbers the rows that have the same `keys`.
counts_rows <- function(column, keys) {
  all(column - column[[1]] + 1 == data.table::rowidv(keys))
}

best_pairs <- function(columns, pairs) {
  values <- list()
  for (j in unique(unlist(pairs))) values[[j]] <- distinct_values(columns[[j]])
  fits <- lapply(pairs, function(pair) {
    pair_fit(columns[pair], values[pair], alone = length(columns) == 2)
  })
  shared <- vapply(fits, `[[`, 0, "shared")
  selves <- vapply(fits, `[[`, 0, "selves")
  left <- order(-shared)[sort(-shared) < 0]
  prefer <- function(good) if (any(good)) left[good] else left

  left <- prefer(!vapply(pairs[left], function(x) is_interval(columns[x]), NA))
  for (k in rev(left[order(left)])) {
    others <- pairs[setdiff(left, k)]
    if (any(vapply(others, has_as_traits, NA, pairs[[k]], columns))) {
      left <- setdiff(left, k)
    }
  }
  left <- prefer(vapply(fits[left], `[[`, NA, "varied"))
  left <- prefer(shared[left] > 0.6 * max(0, shared[left]))
  pairs[prefer(selves[left] == 0)]
}

distinct_values <- function(column) {
  values <- unique(column)
  if (is.numeric(values)) {
    return(values[!is.na(values)])
  }
  unique(stats::na.omit(trimmed_names(values)))
}

# How far two columns look like the ends of ties: they share names, and nobody
# meets themselves. Numbers overlap by chance, so they need to share more.
pair_fit <- function(ends, values, alone) {
  numeric <- vapply(values, is.numeric, TRUE)
  if (sum(numeric) == 1) {
    values[!numeric] <- list(
      suppressWarnings(as.numeric(values[!numeric][[1]]))
    )
  }
  both <- sum(values[[1]] %in% values[[2]])
  shared <- both / max(1, sum(lengths(values)) - both)
  selves <- share_equal(ends)
  by_chance <- any(numeric) && !alone &&
    (shared < 0.15 || selves > 0.01 && shared < 0.7)
  list(
    shared = if (by_chance || selves > 0.5) 0 else shared, selves = selves,
    varied = min(lengths(values)) > 5
  )
}

# Several columns that are often zero are counts, such as a matrix's cells.
count_columns <- function(columns, usable) {
  zeros <- vapply(columns[usable], function(x) mean(spread_sample(x) %in% 0), 0)
  if (sum(zeros > 0.15) > 2) usable[zeros > 0.15]
}

# Whether the pair of columns `traits` holds a trait of each of the `people`,
# such as a role: nearly everyone who is seen twice has the same value twice.
has_as_traits <- function(people, traits, columns) {
  if (any(people %in% traits)) {
    return(FALSE)
  }
  stacked <- function(pair) {
    unlist(lapply(columns[pair], function(x) as.vector(spread_sample(x))))
  }
  who <- stacked(people)
  what <- stacked(traits)
  first <- match(who, who)
  again <- first != seq_along(who)
  agree <- what[again] == what[first[again]]
  any(again) && !isTRUE(mean(agree, na.rm = TRUE) < 0.98)
}

# Members are often numbered within households, so that a name alone is several
# people. The sign is a second pair of columns that varies for one name.
check_whole_ids <- function(records, pair, taken, fun) {
  headings <- records$headings %||% character()
  groups <- headed_pairs(headings, "home")
  if (!list(pair) %in% headed_pairs(headings)) {
    beside <- if (pair[[2]] - pair[[1]] > 1) list(pair - 1L, pair + 1L)
    groups <- c(groups, headed_pairs(headings, c("", "place")), beside)
  }
  for (group in groups) {
    if (all(group %in% setdiff(seq_along(records$columns), c(pair, taken))) &&
          is_grouping(records$columns[group]) &&
          !has_as_traits(pair, group, records$columns)) {
      both <- Map(c, group, pair)
      abort_columns(records, "A person may take more than one column to name:
        one name in {describe_columns(records, pair[[1]])} goes with several
        values of {describe_columns(records, group[[1]])}.", "Give {.arg from}
        and {.arg to}, as in
        {.code {suggest_call(records, both[[1]], both[[2]], fun)}}, or else
        {.code {suggest_call(records, pair[[1]], pair[[2]], fun)}}.",
        both = both
      )
    }
  }
}

# People mostly meet within their group.
is_grouping <- function(ends) {
  all(vapply(ends, could_be_names, TRUE)) && share_equal(ends) > 0.1
}

share_equal <- function(ends) {
  rows <- lapply(ends, function(x) as.vector(spread_sample(x)))
  sum(rows[[1]] == rows[[2]], na.rm = TRUE) / length(rows[[1]])
}

# The column of people in a table of who was where.
find_visitor <- function(records, from, taken) {
  if (!is.null(from)) {
    return(from)
  }
  kinds <- record_kinds(records)
  usable <- setdiff(which(vapply(records$columns, could_be_names, NA)), taken)
  usable <- usable[!vapply(usable, is_row_number, TRUE, records = records)]
  for (kind in c("person", "")) {
    found <- usable[kinds[usable] == kind]
    if (length(found) == 1) {
      return(found)
    }
    if (length(found) > 1) break
  }
  abort_columns(records, "It is not clear which column holds the people.",
                "Give it as {.arg from}.")
}
