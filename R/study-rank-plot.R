#' Plot a ranking of strategies
#'
#' The heat map of Benning (2022) has a panel for each strategy, best first. A
#' tile is dark green where the strategy is near the best, white where it is
#' furthest, and grey where nothing spread.
#'
#' @param object,x The result of [rank_strategies()], or some of its rows.
#' @param type The `"heatmap"`, or the `"scores"` with their intervals.
#' @param ... Not used.
#' @return A ggplot.
#' @exportS3Method ggplot2::autoplot
#' @examples
#' graphs <- list(
#'   grid = igraph::make_lattice(c(15, 15)),
#'   club = igraph::make_graph("Zachary")
#' )
#' ranking <- rank_strategies(compare_strategies(
#'   graphs, model_discrete_sir(0.2, 4), c("random", "degree", "near_infected"),
#'   rate = c(0.01, 0.02, 0.04), runs = 50, seed = 1
#' ))
#' plot(ranking)
#' plot(ranking, type = "scores")
autoplot.firebreak_ranking <- function(object, type = c("heatmap", "scores"),
                                       ...) {
  check_no_dots(...)
  type <- check_choice(type)
  check_columns(object, c("strategy", "rank_score", "low", "high"))
  tiles <- attr(object, "distances")
  scores <- new_frame(as.list(object))
  scores$strategy <- in_order(scores$strategy)
  if (type == "scores" || is.null(tiles)) {
    return(interval_plot(scores, "rank_score") + ggplot2::labs(
      x = "Rank score", caption = "Higher is better. With 95% intervals."
    ))
  }
  tiles <- tiles[tiles$strategy %in% scores$strategy, ]
  tiles$strategy <- factor(tiles$strategy, levels(scores$strategy))
  heat_map(tiles)
}

#' @rdname autoplot.firebreak_ranking
#' @export
plot.firebreak_ranking <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}

heat_map <- function(tiles) {
  axis <- dose_axis(tiles)
  tiles <- new_frame(c(
    label_scenarios(tiles, setdiff(names(tiles), "distance")), tiles["distance"]
  ))
  tiles$network <- in_order(tiles$network)
  tiles$doses <- percent_factor(tiles[[axis]])
  both_vary <- varies(tiles$coverage) && varies(tiles$rate)
  ggplot2::ggplot(tiles, ggplot2::aes(.data$network, .data$doses)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$distance)) +
    ggplot2::scale_fill_gradient(
      low = "darkgreen", high = "white", na.value = "grey60", labels = percent
    ) +
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(angle = 90)) +
    ggplot2::facet_wrap(
      c("strategy", if (both_vary) "rate", "scenario"[varies(tiles$scenario)]),
      labeller = cell_labeller
    ) +
    ggplot2::labs(
      x = "Network", y = dose_titles[[axis]], fill = "Distance\nfrom the best"
    )
}
