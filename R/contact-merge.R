# Joins the contacts of each pair that overlap or touch.

# `contacts` has `from`, `to`, `start`, `end` and perhaps `weight`. The result
# has `edges`, and `edge` in place of the people, in order of `start`.
merge_contacts <- function(contacts, directed) {
  pairs <- number_pairs(contacts[c("from", "to")], directed)
  contacts[c("from", "to")] <- NULL
  contacts$edge <- pairs$edge
  slack <- rounding_error(contacts$end)
  merge <- if (is.null(contacts$weight)) merge_unweighted else merge_weighted
  list(edges = pairs$edges, contacts = merge(contacts, slack))
}

lower_first <- function(ties) {
  ties[c("from", "to")] <- list(
    pmin(ties$from, ties$to), pmax(ties$from, ties$to)
  )
  ties
}

number_pairs <- function(ends, directed) {
  if (!directed) ends <- lower_first(ends)
  edge <- data.table::frankv(ends, ties.method = "dense")
  row <- integer(max(edge))
  row[edge] <- seq_along(edge)
  list(edge = edge, edges = cbind(ends$from[row], ends$to[row]))
}

# With a pair's starts and ends each in order, there is a gap wherever a start
# comes after the end before it. Only row numbers move until the last step.
merge_unweighted <- function(contacts, slack) {
  firsts <- order(contacts$edge, contacts$start)
  lasts <- order(contacts$edge, contacts$end)
  joins <- which_in_blocks(2, length(firsts), function(i) {
    row <- firsts[i]
    previous <- lasts[i - 1L]
    contacts$edge[row] == contacts$edge[previous] &
      contacts$start[row] <= contacts$end[previous] + slack
  })
  if (length(joins) > 0) {
    firsts <- firsts[-joins]
    lasts <- lasts[1L - joins]
  }
  by_time <- order(contacts$start[firsts])
  firsts <- firsts[by_time]
  lasts <- lasts[by_time]
  list(
    edge = contacts$edge[firsts], start = contacts$start[firsts],
    end = contacts$end[lasts]
  )
}

# Two records of one moment are one contact, so the greater weight holds. Each
# contact is cut at every start and end of its pair, and the pieces compete.
merge_weighted <- function(contacts, slack) {
  n <- length(contacts$edge)
  cuts <- list(
    edge = rep(contacts$edge, 2), at = c(contacts$start, contacts$end)
  )
  rank <- data.table::frankv(cuts, ties.method = "dense")
  at <- numeric(max(rank))
  at[rank] <- cuts$at
  first <- rank[seq_len(n)]
  pieces <- rank[n + seq_len(n)] - first
  check_rows(sum(as.double(pieces)), 40, "The table of overlapping contacts")

  lightest_first <- order(contacts$weight)
  pieces <- pieces[lightest_first]
  winner <- integer(length(at))
  winner[sequence(pieces, first[lightest_first])] <- rep(lightest_first, pieces)
  piece <- which(winner > 0)
  piece <- piece[at[piece + 1] - at[piece] > slack]
  edge <- contacts$edge[winner[piece]]
  weight <- contacts$weight[winner[piece]]
  start <- at[piece]
  end <- at[piece + 1]
  joins <- edge == data.table::shift(edge) &
    weight == data.table::shift(weight) &
    start <= data.table::shift(end) + slack
  joins[[1]] <- FALSE
  merged <- list(
    edge = edge[!joins], start = start[!joins], end = end[!c(joins[-1], FALSE)],
    weight = weight[!joins]
  )
  lapply(merged, `[`, order(merged$start))
}

# Where stamps give only the hour or the day, rows with one stamp are separate
# contacts within it, and not records of the same one. They go end to end.
queue_within_stamps <- function(contacts) {
  step <- stamp_step(contacts$start)
  seconds <- contacts$end - contacts$start
  if (step < 3600 || step == Inf || stats::median(seconds) >= step) {
    return(contacts)
  }
  keys <- contacts[c("from", "to", "start")]
  group <- data.table::frankv(keys, ties.method = "dense")
  shared <- which(tabulate(group)[group] > 1 & seconds < step)
  shared <- shared[order(group[shared])]
  before <- cumsum(seconds[shared]) - seconds[shared]
  wait <- before - before[match(group[shared], group[shared])]
  contacts$start[shared] <- contacts$start[shared] + wait
  contacts$end[shared] <- contacts$end[shared] + wait
  contacts
}
