# What networks and logs share: from any input to rows of numbered people, and
# the line that accounts for those rows.

# A list of the `records`, the `columns` that are known so far, the people's
# `names` and `roster`, and `ids`: `from` and either `to` or `place`, numbered,
# for each row. `x` has been through open_input(), `given` has the columns that
# the user named, and `fun` is the function that messages should suggest.
read_contacts <- function(x, given, scratch, fun, people = NULL, ignore = NULL,
                          directed = FALSE, bad_rows = "error", sheet = NULL) {
  ledger <- new_ledger(bad_rows)
  sheets <- check_sheets(sheet)
  records <- as_records(x, given, scratch, ledger, sheets$x)
  if (length(records$rows) == 0 && is.null(records$pair)) abort_no_contacts("x")
  if (!isTRUE(records$cells)) records$ledger <- ledger
  if (is.data.frame(x)) records$earlier_roster <- attr(x, "people")
  if (is_log(x)) records$roster <- log_roster(x$network)
  if (!directed && !is.null(records$repeats)) {
    records <- keep_rows(records, !records$repeats)
  }

  columns <- given_columns(given, records, directed, fun)
  ends <- columns[intersect(c("from", "to"), names(columns))]
  found <- number_people(records, ends, people, ignore, scratch, sheets$people)
  if (!is.null(columns$place)) {
    places <- code_names(records, columns$place)
    ignore <- ignored_names(ignore)
    check_named(records, places, columns$place, ignore)
    known <- setdiff(places$names, c(ignore, NA))
    found$ids$place <- match(places$names, known)[places$codes]
  }
  # The names are numbers now, and long columns of text are heavy.
  records$columns[unlist(ends)] <- lapply(
    records$columns[unlist(ends)], utils::head
  )
  c(found, list(records = records, columns = columns, ledger = ledger))
}

# The sheets of `x` and of `people`, where they are given.
check_sheets <- function(sheet) {
  is_sheet <- is.character(sheet) || is.numeric(sheet)
  if (!is.null(sheet) && !(is_sheet && length(sheet) %in% 1:2)) {
    abort("{.arg sheet} must be one or two names or numbers, not
           {describe(sheet)}.")
  }
  sheets <- rlang::set_names(as.list(sheet), c("x", "people")[seq_along(sheet)])
  Filter(Negate(is.na), sheets)
}

given_columns <- function(given, records, directed, fun) {
  if (!is.null(records$place)) {
    given[c("from", "place")] <- list(records$pair, records$place)
  }
  given <- Filter(function(x) !is.null(x) && !is_declined(x), given)
  most <- ifelse(names(given) %in% c("weight", "duration"), 1, Inf)
  columns <- Map(match_columns, given, list(records), names(given), most)
  if (is.null(columns$place)) {
    return(pair_columns(records, columns, fun))
  }
  if (!is.null(columns$to) || directed) {
    abort("With {.arg place}, a row has one person and ties have no direction:
           drop {.arg to} and {.arg directed}.")
  }
  columns$from <- find_visitor(records, columns$from, unlist(columns))
  columns
}

pair_columns <- function(records, columns, fun) {
  from_source <- !is.null(records$pair)
  if (!from_source && is.null(c(columns$end, columns$duration))) {
    columns$event <- find_events(records, unlist(columns))
    if (!is.null(columns$event)) records$pair <- connection_pair(records)
  }
  ends <- find_people(records, columns$from, columns$to, unlist(columns), fun)
  if (!from_source && length(ends$from) == 1) {
    warn_if_not_people(records, unlist(ends), guessed = is.null(columns$from))
  }
  utils::modifyList(columns, ends)
}

# The rows of `table` that are contacts, and notes on those that are not. Rows
# that are `spent` were used up in making others.
usable_rows <- function(table, records, spent = NULL) {
  dropped <- union(rejected_rows(records), spent)
  ignored <- if (anyNA(table[1:2], recursive = TRUE)) {
    setdiff(which(is.na(table[[1]]) | is.na(table[[2]])), dropped)
  }
  selves <- setdiff(which(table$from == table$to), dropped)
  dropped <- c(dropped, ignored, selves)
  weightless <- setdiff(which(table$weight == 0), dropped)
  dropped <- c(dropped, weightless)
  if (length(dropped) > 0) table <- lapply(table, `[`, -dropped)
  list(table = table, notes = c(
    tally_note("ignored", length(ignored), "row"),
    tally_note("left out", length(selves), "self-contact"),
    tally_note("left out", length(weightless), "row of no weight",
               "rows of no weight")
  ))
}

# Whether a pair comes as A-B and as B-A. A long table is taken to have one.
has_both_directions <- function(ties) {
  if (is.null(ties$to) || length(ties$to) > 2e5) {
    return(!is.null(ties$to))
  }
  n <- max(ties$from, ties$to, 0)
  any((ties$from * n + ties$to) %in% (ties$to * n + ties$from))
}

# Why several columns of places may leave no pairs: a template, or NULL.
joint_places_cure <- function(columns) {
  if (length(columns$place) > 1) {
    "Several columns in {.arg place} mean all of them at once. For any one of
     them, read each on its own and join them with {.fn multilayer}."
  }
}

tell_reading <- function(read, columns, notes) {
  records <- read$records
  label <- function(j) paste(describe_columns(records, j), collapse = " + ")
  roles <- columns[setdiff(names(columns), c("from", "to"))]
  left <- setdiff(seq_along(records$columns), c(unlist(columns), read$settings))
  ends <- Filter(length, list(columns$from, columns$to))
  people <- count_of(length(read$names), "person", "people")
  notes <- c(notes, report_rejected(read$ledger), records$notes, read[["note"]])
  if (isTRUE(records$cells)) {
    return(inform(
      "Read a matrix: {text}.", text = paste(c(people, notes), collapse = "; ")
    ))
  }
  parts <- c(
    paste(people, "from", paste(vapply(ends, label, ""), collapse = " and ")),
    sprintf("%s from %s", names(roles), vapply(roles, label, "")), notes,
    if (length(left) > 0) {
      paste("did not use", toString(describe_columns(records, left), 200))
    }
  )
  # Rows with too many fields have gone from the records already.
  rows <- length(records$rows) + length(read$ledger$rows) -
    length(rejected_rows(records))
  inform("Read {count_of(rows, 'row')}: {text}.",
         rows = rows, text = paste(parts, collapse = "; "))
}
