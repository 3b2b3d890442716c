#' Vaccinate the best connected first
#'
#' Each of these ranks vertices by a score, highest first; only once, unless it
#' is `live`. Scores that agree to ten significant digits tie, and ties break at
#' random in each run. On a directed graph a vertex is ranked by those it can
#' infect.
#'
#' * `target_degree()` ranks by [k_degree()]: the vertices within `k` hops,
#'   itself included, whatever the weights.
#' * `target_strength()` ranks by the total strength of its ties.
#' * `target_eigenvector()` ranks by eigenvector centrality, with strengths.
#'   It scores only the component where spread is fastest, and warns if there
#'   are others.
#' * `target_general_degree()` ranks by [general_degree()].
#'
#' @param k The number of hops.
#' @param live Whether to count afresh at each round of a campaign, on the
#'   network without the immune: the recovered and the vaccinated.
#' @inheritParams general_degree
#' @inherit target_none return
#' @family strategies
#' @export
#' @examples
#' graph <- aids_network()
#' vaccination_plan(graph, target_degree(k = 2), doses = 3)
#' vaccination_plan(graph, target_strength(), doses = 3)
#' vaccination_plan(graph, target_eigenvector(), doses = 3)
#' vaccination_plan(graph, target_general_degree(order = 2), doses = 3)
target_degree <- function(k = 1, live = FALSE) {
  k <- check_hops(k)
  live <- check_flag(live)
  label <- strategy_label("degree", k = k, live = live)
  new_strategy("degree", k = k, live = live, label = label)
}

#' @rdname target_degree
#' @export
target_strength <- function() {
  new_strategy("strength")
}

#' @rdname target_degree
#' @export
target_eigenvector <- function() {
  new_strategy("eigenvector")
}

#' @rdname target_degree
#' @export
target_general_degree <- function(order = 3) {
  order <- check_hops(order)
  label <- strategy_label("general_degree", order = order)
  new_strategy("general_degree", order = order, label = label)
}

#' @export
strategy_picker.target_degree <- function(strategy, study) {
  score <- k_degree_scores(strategy, study)
  if (strategy$live) {
    list(kind = "live_degree", k = strategy$k, score = score)
  } else {
    ranked_picker(score)
  }
}

k_degree_scores <- function(strategy, study) {
  sizes <- k_degree(study$network, strategy$k, threads = study$threads)
  as.double(sizes$score)
}

#' @export
strategy_scores.target_strength <- function(strategy, study) {
  network_strength(study$network)
}

#' @export
strategy_scores.target_eigenvector <- function(strategy, study) {
  score <- perron_vector(study$network)
  warn_unranked(score, study$network)
  score
}

# Someone without ties scores zero by any measure, and is no cause for concern.
warn_unranked <- function(score, network) {
  if (all(score > 0)) {
    return(invisible())
  }
  ties <- entry_graph(network_adjacency(network))
  part <- igraph::components(ties, "weak")$membership[seq_along(score)]
  unranked <- !part %in% part[score > 0] & tabulate(part)[part] > 1
  if (any(unranked)) {
    warn(c(
      "{.val eigenvector} scores {length(unique(part[unranked]))} whole
       component{?s} of the network zero, and so ranks {sum(unranked)} people
       last, in random order.",
      i = "{.val strength} and {.val general_degree} rank every component."
    ))
  }
}

#' @export
strategy_scores.target_general_degree <- function(strategy, study) {
  network <- study$network
  general_degree(network, strategy$order, threads = study$threads)$score
}
