# Checks that what was read could be true. Times are in seconds, with NA on rows
# that are left out.

# One mistyped month stretches a log with idle weeks, and one mistyped duration
# outweighs all the other contacts.
warn_of_stray_rows <- function(records, rows) {
  stray <- stray_times(rows$start)
  if (length(stray$rows) == 0 && !is.null(rows$end)) {
    long <- absurd_lengths(rows$end - rows$start)
    if (warn_of_long_rows(records, long)) {
      return()
    }
    stray <- stray_times(rows$end)
  }
  if (length(stray$rows) > 0) {
    warn(c(
      "Row {describe_row(records, stray$rows[[1]])} has a time that is
       {format_days(stray$gap / 86400)} from all the rest.",
      i = more_rows(records, stray$rows),
      i = "The idle time between would shrink any outbreak. If it is a slip,
           correct or remove the row, and read the records again."
    ))
  }
}

more_rows <- function(records, rows) {
  if (length(rows) > 1) {
    paste0("See also ", list_rows(records$rows[rows[-1]]), ".")
  }
}

# The few `rows` that lie beyond a `gap` which is long beside both the stretch
# that holds the rest and its longest pause.
stray_times <- function(seconds) {
  sample <- spread_sample(seconds)
  sample <- sort(sample[is.finite(sample)])
  n <- length(sample)
  few <- max(n %/% 20, min(n %/% 8, 3))
  if (few == 0) {
    return(NULL)
  }
  core <- sample[(few + 1):(n - few)]
  limits <- range(core)
  least_gap <- max(diff(limits) / 2, 5 * max(diff(core)), 86400)
  if (all(abs(known_range(seconds) - limits) <= least_gap)) {
    return(NULL)
  }
  sides <- lapply(c(-1, 1), function(side) {
    beyond <- side * seconds - max(side * limits)
    outside <- sort(c(0, beyond[is.finite(beyond) & beyond > 0]))
    gap <- which(diff(outside) > least_gap)[1]
    list(
      rows = which(is.finite(beyond) & beyond > outside[gap]),
      gap = diff(outside)[gap]
    )
  })
  list(
    rows = sort(c(sides[[1]]$rows, sides[[2]]$rows)),
    gap = min(sides[[1]]$gap, sides[[2]]$gap, Inf, na.rm = TRUE)
  )
}

# The few `rows` that last over six hours, and ten times as long as any other.
absurd_lengths <- function(seconds) {
  if (length(seconds) < 5 || known_range(seconds)[[2]] <= 6 * 3600) {
    return(NULL)
  }
  closed <- seconds[is.finite(seconds) & seconds > 0]
  few <- max(length(closed) %/% 100, min(length(closed) %/% 5, 3))
  longest <- utils::head(sort(closed, decreasing = TRUE), few + 1)
  jumps <- which(longest[-few - 1] > pmax(10 * longest[-1], 6 * 3600))
  if (length(jumps) > 0) {
    others <- longest[[max(jumps) + 1]]
    rows <- which(is.finite(seconds) & seconds > others)
    list(rows = rows, seconds = seconds[[rows[[1]]]], others = others)
  }
}

warn_of_long_rows <- function(records, long) {
  if (!is.null(long)) {
    warn(c(
      "Row {describe_row(records, long$rows[[1]])} lasts
       {format_days(long$seconds / 86400)}, though the rest last at most
       {format_days(long$others / 86400)}.",
      i = more_rows(records, long$rows),
      i = "If its duration or its end is a slip, correct it."
    ))
  }
  !is.null(long)
}

# Times that count steps, but are read as seconds, pile up on one another.
warn_if_rows_outlast_step <- function(ids, start, seconds) {
  top <- lapply(c(ids[1:2], start["seconds"]), utils::head, 1e5)
  top <- lapply(top, `[`, do.call(order, unname(top)))
  gaps <- diff(top$seconds)[diff(top[[1]]) == 0 & diff(top[[2]]) == 0]
  gaps <- gaps[which(gaps > 0)]
  lasts <- stats::median(utils::head(seconds, 1e5), na.rm = TRUE)
  # Without a pair that comes twice, all the stamps must be that close.
  step <- if (length(gaps) > 0) {
    stats::median(gaps)
  } else {
    diff(known_range(start$seconds))
  }
  if (isTRUE(step > 0 && lasts > 10 * step)) {
    step <- if (length(gaps) > 0) step else stamp_step(start$seconds)
    warn(c(
      "Rows last {format_count(signif(lasts / step, 3))} times their step:
       {format_days(lasts / 86400)}, though they come
       {format_days(step / 86400)} apart.",
      i = "If the times count steps, give the length of one, as in
           {.code time_unit = as.difftime(5, units = \"mins\")}."
    ))
  }
}

warn_if_grades <- function(records, j, seconds) {
  limits <- known_range(seconds)
  if (limits[[1]] >= -10 && limits[[2]] <= 10 && anyDuplicated(seconds) &&
        all(seconds == trunc(seconds), na.rm = TRUE)) {
    warn(c(
      "The times in {describe_columns(records, j)} are only the whole numbers
       from {limits[[1]]} to {limits[[2]]}, which look more like grades than
       seconds.",
      i = "If they are grades, use
           {.code contact_network(x, weight = {column_labels(records, j)})}. If
           they count days or steps, give {.arg time_unit}."
    ))
  }
}

# Times in days that are read as seconds give a log of a few minutes, with
# contacts of a fraction of a second.
check_not_days <- function(start, end) {
  rows <- lapply(list(start = start, end = end), spread_sample)
  rows <- lapply(rows, `[`, is.finite(rows$end - rows$start))
  seconds <- rows$end - rows$start
  seconds <- seconds[seconds > 0]
  if (length(seconds) > 0 && stats::median(seconds) < 0.5 &&
        max(rows$end) - min(rows$start) < 1000) {
    abort(c(
      "As seconds, most contacts would last a fraction of one. The times look
       more like days.",
      i = "Give {.code time_unit = \"days\"}, or {.code time_unit = \"secs\"}."
    ))
  }
}

# `pair` has the two columns of people, which were `guessed` or given.
warn_if_not_people <- function(records, pair, guessed) {
  top <- lapply(records$columns, utils::head, 2000)
  for (j in pair[vapply(top[pair], is.numeric, TRUE)]) {
    other <- setdiff(pair, j)
    likeness <- if (is_running_count(top, j, other)) {
      "a running count"
    } else if (is_like_weights(records, top, j, other, guessed)) {
      "weights"
    }
    if (!is.null(likeness)) {
      return(warn(c(
        "The people are taken from {describe_columns(records, j)}, which looks
         more like {likeness}.",
        i = "If so, give the right columns as {.arg from} and {.arg to}."
      )))
    }
  }
}

is_running_count <- function(columns, j, other) {
  column <- columns[[j]]
  if (length(column) < 10 || !could_be_count(column)) {
    return(FALSE)
  }
  usable <- utils::head(which(vapply(columns, could_be_names, TRUE)), 12)
  keys <- lapply(setdiff(usable, c(j, other)), c, other)
  is_counted <- function(keys) {
    any(vapply(keys, function(key) counts_rows(column, columns[key]), TRUE))
  }
  # Ids run in order too, as in a tree or a clique, but both ends share them.
  if (mean(column %in% columns[[other]]) >= 0.05) {
    return(anyDuplicated(new_frame(columns[c(j, other)])) && is_counted(keys))
  }
  is_counted(c(keys, other)) || length(columns) > 2 && all(diff(column) == 1)
}

is_like_weights <- function(records, columns, j, other, guessed) {
  has_fractions <- function(x) {
    is.numeric(x) && mean(x != trunc(x), na.rm = TRUE) > 0.2
  }
  variety <- lengths(lapply(columns[c(j, other)], unique))
  is_last_and_few <- j > 2 && j == length(columns) && variety[[1]] <= 10 &&
    variety[[2]] >= 3 * variety[[1]]
  kinds <- record_kinds(records)[c(j, other)]
  identical(kinds %in% c("weight", "duration", "count"), c(TRUE, FALSE)) ||
    isTRUE(has_fractions(columns[[j]]) && !has_fractions(columns[[other]])) ||
    guessed && is_unheaded(records) && is_last_and_few
}

warn_if_age_bands <- function(names) {
  if (are_age_bands(names)) {
    warn(c(
      "Names such as {quote_text(names[1:2])} look like age groups, but each is
       taken for one person.",
      i = "A matrix of mixing between groups does not say who met whom. Give
           contacts between people."
    ))
  }
}

# A stand-in for "someone" joins strangers into a hub, which then gets a dose.
# "NA" and "0" are often real, so they must stand out further.
warn_of_placeholders <- function(names, ids, listed) {
  pattern <- paste0(
    "^(-[0-9]+|9{3,}|[-?.]+|unk|unknown|unidentified|none|null|nan|#?n/a|",
    "missing|other|anonymous|visitor|<.*>|na|0)$"
  )
  suspects <- grep(pattern, names, ignore.case = TRUE, perl = TRUE)
  suspects <- suspects[!names[suspects] %in% listed]
  if (length(suspects) == 0 || length(suspects) > 10) {
    return()
  }
  rows <- Reduce(`+`, lapply(ids, tabulate, length(names)))
  usual <- grepl("^(9+|na|0)$", names[suspects], ignore.case = TRUE)
  bar <- ifelse(usual, 2 * max(2, rows[-suspects]), 1)
  found <- quote_text(names[suspects[rows[suspects] > bar]])
  if (length(found) > 0) {
    warn(c(
      "{found} {?has/have} many contacts, but may be
       {?a placeholder/placeholders} and not {?a person/people}.",
      i = "If so, give {.code ignore = c({toString(found)})}."
    ))
  }
}
