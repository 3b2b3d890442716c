#' Strategies that watch the outbreak
#'
#' These choose afresh at each round of a campaign (see [vaccinate()]), as does
#' `target_degree(live = TRUE)`. They count hops and ignore weights. The immune
#' are the recovered and those whom a dose has protected.
#'
#' * `target_near_infected()` ranks by the number of infected vertices within
#'   `k` hops. It breaks ties by [k_degree()], from which `discount` can leave
#'   out the vaccinated or the immune. On a directed graph it counts the
#'   infected that can reach the vertex.
#' * `target_coreness()` ranks by k-shell, from [igraph::coreness()] on the
#'   simplified graph; with `live`, on the graph without the immune.
#' * `target_percolation()` ranks by [percolation_centrality()], with the
#'   current cases as its state.
#'
#' `target_near_infected()` keeps a table of neighbourhoods that all threads and
#' runs share. Past 512 MB, or an eighth of the `firebreak.memory` option, it
#' searches for them as needed instead, in memory linear in the graph.
#'
#' @inheritParams target_degree
#' @param discount Whom to leave out of the k-degree that breaks ties.
#' @inherit target_none return
#' @family strategies
#' @export
#' @examples
#' results <- compare_strategies(
#'   igraph::make_lattice(c(15, 15)), model_sir(0.4, 0.2),
#'   list(target_near_infected(2), target_coreness(TRUE), target_percolation()),
#'   rate = 0.01, runs = 20, seed = 1
#' )
#' summary(results)
target_near_infected <- function(k = 1,
                                 discount = c("none", "vaccinated", "immune")) {
  k <- check_hops(k)
  discount <- check_choice(discount)
  label <- strategy_label("near_infected", k = k, discount = discount)
  new_strategy("near_infected", k = k, discount = discount, label = label)
}

#' @rdname target_near_infected
#' @export
target_coreness <- function(live = FALSE) {
  live <- check_flag(live)
  label <- strategy_label("coreness", live = live)
  new_strategy("coreness", live = live, label = label)
}

#' @rdname target_near_infected
#' @export
target_percolation <- function() {
  new_strategy("percolation")
}

#' The 23 strategies of Benning (2022)
#'
#' The strategies that the thesis compares, under its labels.
#'
#' | label | strategy |
#' |---|---|
#' | `BC`, `CC`, `R` | [target_betweenness()], [target_closeness()], random |
#' | `k-NH` | `target_degree(k)` |
#' | `k-NH-iIMM` | `target_degree(k, live = TRUE)` |
#' | `k-INH` | `target_near_infected(k)` |
#' | `k-INH-VAC` | `target_near_infected(k, "vaccinated")` |
#' | `k-INH-IMM` | `target_near_infected(k, "immune")` |
#'
#' Each `k` runs from 1 to 4.
#'
#' @param split For `BC`. The default is true betweenness; the thesis's own
#'   algorithm computes `"equal"`. See [layered_betweenness()].
#' @return A named list of strategies for [compare_strategies()].
#' @inherit model_discrete_sir references
#' @family strategies
#' @export
#' @examples
#' names(benning_strategies())
benning_strategies <- function(split = c("paths", "equal")) {
  for_each_k <- function(label, target, ...) {
    rlang::set_names(lapply(1:4, target, ...), paste0(1:4, "-", label))
  }
  c(
    list(
      BC = target_betweenness(check_choice(split)),
      CC = target_closeness(),
      R = target_random()
    ),
    for_each_k("NH", target_degree),
    for_each_k("INH", target_near_infected),
    for_each_k("INH-VAC", target_near_infected, "vaccinated"),
    for_each_k("INH-IMM", target_near_infected, "immune"),
    for_each_k("NH-iIMM", target_degree, live = TRUE)
  )
}

#' @export
strategy_picker.target_near_infected <- function(strategy, study) {
  list(
    kind = "near_infected", k = strategy$k, discount = strategy$discount,
    score = k_degree_scores(strategy, study),
    table_bytes = min(512e6, memory_limit() / 8)
  )
}

#' @export
strategy_picker.target_coreness <- function(strategy, study) {
  network <- as_network(study$network, weights = NA)
  network$named <- FALSE
  graph <- igraph::simplify(network_igraph(network))
  core <- as.double(igraph::coreness(graph, mode = "out"))
  if (strategy$live) {
    list(kind = "live_coreness", score = core)
  } else {
    ranked_picker(core)
  }
}

#' @export
strategy_picker.target_percolation <- function(strategy, study) {
  list(kind = "percolation")
}
