# Tables in which one row says that a link came up, and another that it went
# down, as in `601 CONN 1 2 down`.

# The column of "up" and "down", or NULL.
find_events <- function(records, taken) {
  found <- Filter(function(j) {
    most_text_is(records$columns[[j]], function(x) {
      tolower(x) %in% c("up", "down")
    })
  }, setdiff(seq_along(records$columns), taken))
  words <- unlist(split_headings(records$headings[found] %||% ""))
  says_event <- is_unheaded(records) || any(words %in% c(
    "event", "state", "status", "action", "type", "change", "link", "up"
  ))
  has_extent <- any(record_kinds(records) %in% c("end", "duration"))
  if (length(found) == 1 && says_event && !has_extent) found
}

# The people of the ONE simulator's lines follow the word CONN.
connection_pair <- function(records) {
  if (length(records$columns) == 5 &&
        most_text_is(records$columns[[2]], function(x) x == "CONN")) {
    3:4
  }
}

# Whether each row is an "up"; NA for a bad row.
read_events <- function(records, j) {
  words <- by_distinct(as_names(records$columns[[j]]), function(text) {
    tolower(trim_space(as_utf8(text)))
  })
  is_up <- c(TRUE, FALSE)[match(words, c("up", "down"))]
  reject_cells(records, j, which(is.na(is_up)), "\"up\" or \"down\"")
  is_up
}

# The `start` and `end` of the contact that each event begins, and NA for the
# others. A link that is first seen to go down was up from the start.
pair_events <- function(ids, seconds, is_up, directed) {
  if (!directed) ids <- lower_first(ids)
  rows <- which(!is.na(seconds + is_up + ids$from + ids$to))
  rows <- rows[order(ids$from[rows], ids$to[rows], seconds[rows])]
  pair <- data.table::rleid(ids$from[rows], ids$to[rows])
  # Both badges may report one change.
  changes <- !duplicated(data.table::rleid(pair, is_up[rows]))
  repeats <- sum(!changes)
  rows <- rows[changes]
  pair <- pair[changes]
  following <- ifelse(
    duplicated(pair, fromLast = TRUE), c(seconds[rows[-1]], NA), Inf
  )
  start <- end <- rep(NA_real_, length(seconds))
  ups <- is_up[rows]
  start[rows[ups]] <- seconds[rows[ups]]
  end[rows[ups]] <- following[ups]
  orphans <- rows[!ups & !duplicated(pair)]
  start[orphans] <- -Inf
  end[orphans] <- seconds[orphans]
  list(
    start = start, end = end, limits = known_range(seconds),
    notes = tally_note("left out", repeats, "repeated event")
  )
}
