#' A network from contact records
#'
#' Reads who met whom, from a file or an object, and adds it up into one tie for
#' each pair. It says in one line what it took and what it left. Where two
#' readings are likely it stops, shows the columns, and gives the call to write.
#'
#' @section Files:
#' A table may have commas, semicolons, tabs, bars or spaces between fields, a
#' title, a header or none, and decimal commas. Its encoding may be UTF-8,
#' UTF-16 or UTF-32; anything else is taken for Windows-1252. Names are read as
#' text, so `007`, `1.10` and `NA` survive. It may have up to 20,000 columns,
#' and lines of up to 1 MB.
#'
#' A line that starts with `#`, `%` or `//` is a comment, unless the mark is
#' part of its first field, as in `#3,Ann`. Every row is used, or is counted in
#' the line that says what was read.
#'
#' The formats below are read too, and are recognised by their content. Any file
#' may be compressed with gzip, bzip2, xz or zip. For other formats, such as
#' JSON or Parquet, the error says what the file is.
#'
#' * Workbooks, xlsx or xls, with the readxl package.
#' * GML, GraphML, Pajek and Matrix Market; and GEXF, with the xml2 package.
#' * The `NODE` and `EDGE` lines of GEMF_FAVITES.
#' * Events, in which a column says that a link came `up` or went `down`.
#' * An `.rds` file of anything that `x` can be.
#'
#' @section Finding the columns:
#' The people are two columns with headings such as `from` and `to`, `i` and `j`
#' or `id1` and `id2`, or else the two that hold the same names. The weight is a
#' column headed `weight`, `duration`, `count` or the like. In a file without a
#' header, it is a column of numbers after the people, if no pair comes twice.
#'
#' Rows in which someone meets themselves are left out. Names that differ only
#' in case, spacing or leading zeros draw a warning, as do likely placeholders,
#' and names that look like age groups, weights or a running count.
#'
#' @param x A file's path, a data frame, an adjacency matrix (dense or sparse),
#'   an igraph or statnet graph, an epicontacts object, or a [contact_log()].
#' @param from,to The columns of people, by heading or position. Several columns
#'   make one name, joined by hyphens: `from = c("house1", "member1")`. `NULL`
#'   finds them.
#' @param weight The column of tie strengths. `NULL` finds one if there is one,
#'   and `NA` takes none.
#' @param people A roster: a path or a data frame whose first column has the
#'   names. It sets their order and adds those who met nobody. Its other columns
#'   become vertex attributes, which any argument that takes a value per person
#'   can name. Without one, names that are all numbers are sorted as numbers.
#' @param place For a table of who was where, the column of places, or several
#'   that must all agree, such as `c("room", "date")`; `from` is then the column
#'   of people. Those who shared a place are tied, by the lesser of their
#'   weights there; if stays have a start and an end, only those who overlapped.
#'   Give `TRUE` if the places are a matrix's columns or a two-mode graph's
#'   second mode.
#' @param ignore Placeholders that are not people, such as `-1`. Their rows are
#'   left out. `NA` leaves out rows that lack a name.
#' @param directed Whether a tie runs only from `from` to `to`. If not, the two
#'   directions add up, but a symmetric matrix counts once.
#' @param bad_rows What to do with a row of contacts that has a blank or
#'   impossible cell, or too many fields: stop with an `"error"`, or `"skip"` it
#'   with a warning that names it.
#' @param sheet The sheet of a workbook, by name or number. A second is the
#'   roster's, as in `c("badges", "staff")` or `c(NA, 2)`. By default it is the
#'   first that holds a table, with a warning if there are others.
#' @param time,end With `place`, the columns that say when stays start and end.
#'   `NULL` finds them, and `time = NA` ties those who shared a place whenever
#'   they were there.
#' @param inclusive Whether an end is the last step that counts, so that steps 1
#'   to 4 are four. `NULL` is `TRUE` for dates without a time of day, and
#'   otherwise `FALSE`.
#' @param date_order `"dmy"` or `"mdy"`, for dates that could be either.
#' @return An igraph object with one edge for each pair. Its `weight` is the sum
#'   of the weight column, or else the number of rows or of shared places. For a
#'   log it is the share of the cycle that the pair spends together.
#' @seealso [contact_log()], which keeps the times.
#' @export
#' @examples
#' # Invented records of a care home.
#' badges <- system.file("extdata", "badges.csv", package = "firebreak")
#' roster <- system.file("extdata", "roster.csv", package = "firebreak")
#' home <- contact_network(badges, people = roster)
#' vaccination_plan(home, target_score("age"), doses = 3)
#'
#' visits <- data.frame(
#'   person = c("A", "B", "B", "C"), room = c("gym", "gym", "hall", "hall")
#' )
#' contact_network(visits, place = "room")
contact_network <- function(x, from = NULL, to = NULL, weight = NULL,
                            people = NULL, place = NULL, ignore = NULL,
                            directed = FALSE, bad_rows = c("error", "skip"),
                            sheet = NULL, time = NULL, end = NULL,
                            inclusive = NULL, date_order = NULL) {
  given <- list(
    from = from, to = to, weight = weight, place = place, time = time, end = end
  )
  check_flag(directed)
  clock <- new_clock(date_order = date_order, inclusive = inclusive)
  scratch <- local_scratch()
  x <- open_input(x, scratch, "x")
  if (is_log(x)) {
    if (length(c(unlist(given), people, ignore, sheet)) > 0 || directed) {
      abort("A log has been read already. Give other arguments to
             {.fn contact_log}.")
    }
    return(network_igraph(as_network(x)))
  }
  if (is.null(place) && !all(is.na(c(time, end, inclusive)))) {
    abort("{.arg time}, {.arg end} and {.arg inclusive} describe stays, and need
           {.arg place}. To keep the times of contacts, use {.fn contact_log}.")
  }
  read <- read_contacts(
    x, given, scratch, "contact_network", people, ignore, directed, bad_rows,
    sheet
  )
  rows <- network_rows(read, given, clock)
  columns <- rows$columns
  ties <- if (is.null(columns$place)) rows$table else shared_places(rows$table)
  network <- sum_ties(ties, read, directed)
  if (nrow(network$edges) == 0 && !is.null(columns$place)) {
    warn(c(
      "No two people were ever in one place together, so there are no pairs.",
      i = joint_places_cure(columns)
    ))
  }
  tell_reading(read, columns, c(
    count_of(nrow(network$edges), "pair"), rows$notes,
    if (!directed && has_both_directions(rows$table)) {
      "the two directions of a pair add up"
    },
    if (is.null(c(columns$weight, columns$place))) "each row counts once"
  ))
  network_igraph(network)
}

# As usable_rows(), with weights and the times of stays, and their `columns`.
network_rows <- function(read, given, clock) {
  records <- read$records
  columns <- read$columns
  table <- read$ids
  stays <- if (!is.null(columns$place) && length(records$rows) > 0) {
    find_stay_columns(records, columns, names(Filter(is_declined, given)))
  }
  if (is.null(given$weight)) {
    taken <- c(unlist(columns), stays$time, stays$end, unlist(records$times))
    columns$weight <- find_weight(
      records, c(columns$from, columns$to), taken, pair_codes(read)
    )
  }
  if (!is.null(columns$weight) && length(records$rows) > 0) {
    table$weight <- column_amounts(records, columns$weight)
    unit <- heading_unit(records$headings[columns$weight])
    if (is.null(stays) && !is.null(unit)) {
      warn_of_long_rows(records, absurd_lengths(unit * table$weight))
    }
  }
  if (is.null(stays)) {
    downs <- if (!is.null(columns$event)) {
      which(!read_events(records, columns$event))
    }
    rows <- usable_rows(table, records, downs)
    rows$notes <- c(
      rows$notes, tally_note("passed over", length(downs), "\"down\" row")
    )
  } else {
    columns[names(stays)] <- stays
    times <- read_intervals(read, columns, clock)
    rows <- lasting_rows(usable_rows(c(table, times[1:2]), records))
    rows$notes <- c("only stays that overlap", times$notes, rows$notes)
  }
  c(rows, list(columns = columns))
}

sum_ties <- function(ties, people, directed) {
  pairs <- sum_by(if (directed) ties else lower_first(ties), c("from", "to"))
  n <- length(people$names)
  if (!directed && length(ties$from) == 2 * length(pairs$from) &&
        is.null(people$records$pair) && is.null(people$columns$place)) {
    warn_if_mirrored(cbind(ties$from, ties$to), n, "x")
  }
  new_network(
    n, people$names, cbind(pairs$from, pairs$to), as.double(pairs$weight),
    directed, people$roster
  )
}
