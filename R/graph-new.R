# What every reader of graphs needs; see as_network() for the fields.

new_network <- function(n, names, edges, weight, directed, roster = NULL) {
  if (!is.double(edges)) storage.mode(edges) <- "double"
  structure(
    list(
      n = as.integer(n),
      names = names %||% as.character(seq_len(n)),
      named = !is.null(names),
      edges = edges,
      weight = weight,
      directed = directed,
      reversed = FALSE,
      roster = if (length(roster) > 0) roster
    ),
    class = "firebreak_network"
  )
}

weight_name <- function(names) {
  found <- grep("^ *weight *$", names, ignore.case = TRUE, useBytes = TRUE)
  if (length(found) > 1) {
    abort(c(
      "{.arg graph} has more than one set of weights: {.field {names[found]}}.",
      i = "Keep one, or pass it as {.arg weights}."
    ))
  }
  if (length(found) == 1) names[[found]]
}

is_multilayer <- function(x) {
  inherits(x, "firebreak_multilayer")
}
