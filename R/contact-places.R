# Turns visits (`from`, `place`, perhaps `weight`) into ties. If they have a
# `start` and an `end`, a place ties only those who overlapped there.
shared_places <- function(visits) {
  totals <- sum_by(visits, c("place", "from"))
  if (is.null(visits$weight)) totals$weight <- NULL
  if (is.null(visits$start)) {
    last <- cumsum(tabulate(totals$place))[totals$place]
    return(pair_visits(totals, last))
  }
  # Number each person-and-place, so that two people are tied once for a place.
  visits$from <- data.table::frankv(
    visits[c("place", "from")], ties.method = "dense"
  )
  met <- shared_stays(visits[c("from", "place", "start", "end")])
  met <- sum_by(lower_first(met), c("from", "to"))
  ties <- list(from = totals$from[met$from], to = totals$from[met$to])
  if (!is.null(totals$weight)) {
    ties$weight <- pmin(totals$weight[met$from], totals$weight[met$to])
  }
  ties
}

# Pairs each visit with those that follow it, up to the visit `last`.
pair_visits <- function(visits, last) {
  later <- last - seq_along(last)
  check_rows(sum(as.double(later)), 60, "The table of those who shared a place")
  one <- rep(seq_along(later), later)
  other <- one + sequence(later)
  ties <- list(from = visits$from[one], to = visits$from[other])
  for (column in intersect(c("weight", "end"), names(visits))) {
    ties[[column]] <- pmin(visits[[column]][one], visits[[column]][other])
  }
  ties$start <- visits$start[other]
  ties
}

# Pairs the visits to one place whose times, from `start` to `end`, overlap.
shared_stays <- function(visits) {
  visits <- lapply(visits, `[`, order(visits$place, visits$start))
  n <- length(visits$place)
  # Among all departures and arrivals in order, count the arrivals so far.
  events <- order(rep(visits$place, 2), c(visits$end, visits$start))
  leaves <- events <= n
  last <- integer(n)
  last[events[leaves]] <- cumsum(!leaves)[leaves]
  ties <- pair_visits(visits, last)
  lapply(ties, `[`, ties$from != ties$to)
}

# The contacts or stays that last some time, as a `table`, and `notes`.
lasting_rows <- function(rows) {
  instant <- which(rows$table$end <= rows$table$start)
  if (length(instant) > 0) {
    warn(c(
      "{length(instant)} contact{?s} of no length cannot transmit, and {?is/are}
       left out.",
      i = "If an end is the last step that counts, give
           {.code inclusive = TRUE}. To give only these a length, set
           {.arg resolution} in {.fn contact_log}."
    ))
    rows$table <- lapply(rows$table, `[`, -instant)
    rows$notes <- c(rows$notes, tally_note(
      "left out", length(instant), "row of no length", "rows of no length"
    ))
  }
  rows
}
