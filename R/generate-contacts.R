#' Contacts from a roster
#'
#' Draws a network for people whose contacts were never measured, from their
#' households, classes or wards, and from a survey's matrix of who meets whom.
#' Give a model a rate for each layer, as in
#' `model_sir(list(household = 0.1, class = 0.02), 0.25)`. See
#' `vignette("rosters")` for how near this comes to measured contacts.
#'
#' Each pair of people is tied by chance, independently of the others, and every
#' tie has the strength 1. A group that is too small for its mean gets all its
#' ties. Someone whose group or age is missing has no ties in that layer.
#'
#' @section Mixing matrices:
#' `mixing` may be a matrix, a data frame or a file, with the same labels on its
#' rows and columns. It may be what `contact_matrix()` of the socialmixr or the
#' contactdata package returns: in both, a row is the group of the person who
#' has the contacts. It may also be a long table with the columns `age_from`,
#' `age_to` and `contact`.
#'
#' The labels are values of `by`, or bands of age in years. `"5-17"`, `"[5,18)"`
#' and contactdata's `"05_18"` all run up to the 18th birthday. `"65+"` and
#' `"under 5"` are open.
#'
#' A tie has two ends, so two groups must report the same total of contacts with
#' each other. For this roster's numbers of people they seldom do. The mean of
#' the two totals is used, and a message says how much that changes.
#'
#' @section Drawn ties are not real ones:
#' Someone who has many ties in one draw has no more than their classmates in
#' the next. So a strategy that picks people for their ties gets a warning.
#' [target_optimized()] searches over other draws, so that only what the roster
#' knows can count, and [vaccination_report()] answers in groups.
#'
#' @inheritParams firebreak-arguments
#' @param people The roster, as a path or a data frame, with a row for each
#'   person and their name first. If it starts with one of `groups`, or with
#'   `by`, and has no column `name` or `id`, people are numbered.
#' @param groups The mean number of ties that someone has within their group,
#'   named by the roster's column that holds the groups. `Inf` joins all the
#'   members of each.
#' @param mixing The mean number of contacts that someone in a row's group has
#'   with each column's group.
#' @param by The column of the roster that `mixing` goes by. `NULL` takes the
#'   one that holds its labels, or else `age`.
#' @param sheet The roster's sheet in a workbook, by name or position.
#' @return A [multilayer()] of igraph objects that carry the roster: a layer
#'   named after each of `groups`, and then `mixing`.
#' @family generators
#' @export
#' @examples
#' roster <- system.file("extdata", "roster.csv", package = "firebreak")
#' ages <- c("0-64", "65+")
#' survey <- matrix(c(4, 2, 5, 1), 2, dimnames = list(ages, ages))
#' home <- sample_contacts(roster, c(wing = 6), survey, by = "age", seed = 1)
#' home
#' reproduction_number(home, model_sir(list(wing = 0.08, mixing = 0.02), 0.25))
sample_contacts <- function(people, groups = NULL, mixing = NULL, by = NULL,
                            seed = NULL, sheet = NULL) {
  groups <- check_group_means(groups, has_mixing = !is.null(mixing))
  if (!is.null(by)) by <- check_string(by)
  if (!is.null(by) && is.null(mixing)) {
    abort("{.arg by} names the column for {.arg mixing}, which is not given.")
  }
  seed <- as_seed(seed)
  scratch <- local_scratch()
  if (!is.null(mixing)) mixing <- read_mixing(mixing, scratch)
  roster <- read_grouped_roster(people, c(names(groups), by), scratch, sheet)

  designs <- Map(group_design, names(groups), groups, list(roster))
  if (!is.null(mixing)) designs$mixing <- mixing_design(mixing, by, roster)
  check_designs_fit(designs, length(roster$names))
  layers <- Map(draw_layer, designs, seq_along(designs), list(roster), seed)
  tell_drawing(layers, designs, roster)
  new_multilayer(layers)
}

check_group_means <- function(groups, has_mixing) {
  if (length(groups) == 0) {
    if (!has_mixing) abort("Give {.arg groups}, {.arg mixing} or both.")
    return(NULL)
  }
  if (!rlang::is_dictionaryish(groups)) {
    abort(c(
      "Each of {.arg groups} must be named by a different column of the
       roster.",
      i = "Write {.code c(household = Inf, class = 10)}."
    ))
  }
  if (has_mixing && "mixing" %in% names(groups)) {
    abort("The layer from {.arg mixing} has that name, so rename the roster's
           column {.field mixing}.")
  }
  vapply(groups, check_number, 0, min = 0, infinite = TRUE, arg = "groups")
}

# read_roster() takes the first column for the names, which it is not if it is
# one of the `grouping` columns.
read_grouped_roster <- function(people, grouping, scratch, sheet) {
  people <- open_input(people, scratch)
  if (is_opened_file(people)) {
    records <- suppressWarnings(read_table(people, scratch, sheet = sheet))
    if (any(records$headings[1] %in% grouping)) {
      people <- new_frame(roster_columns(records, length(records$columns) + 1))
      names(people) <- sub("^name_1$", "name", names(people))
      sheet <- NULL
    }
  }
  if (is.data.frame(people) && any(names(people)[1] %in% grouping)) {
    id <- utils::head(which(tolower(names(people)) %in% c("name", "id")), 1)
    names <- if (length(id) == 1) people[[id]] else seq_len(nrow(people))
    others <- as.list(people)[setdiff(seq_along(people), id)]
    people <- new_frame(c(list(name = names), others))
  }
  read_roster(people, scratch, sheet = sheet)
}

group_design <- function(column, mean, roster) {
  grouped <- code_groups(grouping_column(roster, column, "groups"))
  each <- seq_along(grouped$labels)
  others <- tabulate(grouped$of, length(each)) - 1
  small <- if (mean < Inf) sum(others < mean) else 0
  new_design(
    grouped, each, each, mean / others, column,
    notes = if (small > 0) {
      paste(count_of(small, "group"), "too small for the mean")
    }
  )
}

check_designs_fit <- function(designs, n) {
  ties <- vapply(designs, function(x) sum(x$ties), 0)
  if (graph_fits(n * length(designs), sum(ties))) {
    return()
  }
  if (!graph_fits(n * length(designs), 0)) {
    check_graph_size(n * length(designs), 0)
  }
  design <- designs[[which.max(ties)]]
  abort(c(
    "The layers would have {format_count(round(sum(ties)))} ties, which is more
     than fit in memory.",
    i = "Layer {describe(names(which.max(ties)))} has most, and its group
         {describe(as_names(design$labels[group]))} has
         {format_count(design$size[[group]])} people.",
    i = "Give it a lower mean. If that group stands for none, make it missing."
  ), group = design$first[[which.max(design$ties)]])
}

draw_layer <- function(design, position, roster, seed) {
  ends <- native(
    ffi_sample_blocks,
    members = order(design$of, na.last = NA, method = "radix"),
    start = as.integer(cumsum(c(0, design$size))),
    first = design$first, second = design$second, chance = design$chance,
    seed = seed, stream = position
  )$ends
  graph <- generated_graph(length(roster$names), ends)
  igraph::vertex_attr(graph) <- c(list(name = roster$names), roster$columns)
  igraph::set_graph_attr(graph, "drawn", list(
    column = design$column, bands = design$bands,
    by_chance = any(design$chance < 1)
  ))
}

tell_drawing <- function(layers, designs, roster) {
  parts <- Map(function(name, layer, design) {
    missing <- sum(is.na(design$of))
    notes <- c(
      count_of(igraph::ecount(layer), "tie"),
      if (missing > 0) {
        paste("none for", format_count(missing), "with no", design$column)
      },
      design$notes
    )
    paste0(quote_text(name), " (", toString(notes), ")")
  }, names(layers), layers, designs)
  inform(
    "Drew {parts} for {text}.",
    parts = unlist(parts), text = paste(
      c(count_of(length(roster$names), "person", "people"), roster$notes),
      collapse = "; "
    )
  )
  if (!is.null(designs$mixing)) inform("{designs$mixing$balance}")
}
