#' Plot a comparison of strategies
#'
#' Draws each strategy's mean outcome with its 95% interval: against coverage or
#' rate if there are several, and otherwise side by side. Each
#' [scenario][summary.firebreak_comparison] has its own panel; but if there is
#' only one strategy, a named list of measures or models takes its place.
#'
#' With `against`, it sets the outcome against a cost, with a point for each
#' choice of measures, strategy and doses. Filled points, joined by a line, are
#' the choices that no other beats on both means.
#'
#' A strategy's colour depends only on its label, so it is the same in every
#' plot, and colour-blind readers can tell the colours apart. `"none"` is grey.
#' Strategies that share a colour, such as one kind with different settings,
#' differ in shape and line type.
#'
#' @param object,x The result of [compare_strategies()].
#' @inheritParams contrast_strategies
#' @param ... Not used.
#' @param against A cost, such as `"days_lost"`, `"tests"` or `"doses"`.
#' @return A ggplot.
#' @exportS3Method ggplot2::autoplot
#' @examples
#' results <- compare_strategies(
#'   aids_network(), model_sir(0.3, 0.1), c("random", "degree"),
#'   coverage = c(0, 0.1, 0.2), seed = 1
#' )
#' plot(results)
#' plot(subset(results, coverage == 0.1), outcome = "peak")
autoplot.firebreak_comparison <- function(object, outcome = "final_size", ...,
                                          by = NULL, against = NULL) {
  check_no_dots(...)
  values <- check_outcome(object, outcome, "object")
  keys <- result_keys(object, by, "object")
  groups <- group_rows(object, keys)
  heads <- first_rows(object, groups, keys)
  means <- group_intervals(values, groups)
  title <- paste("Mean", outcome_title(outcome))
  if (is.null(against)) {
    return(means_plot(heads, means, title))
  }
  costs <- check_outcome(object, check_against(object, against), "object")
  trade_off_plot(heads, means, title, group_intervals(costs, groups), against)
}

# `heads` has the columns that name each mean.
means_plot <- function(heads, means, title) {
  compared <- compared_column(heads)
  means <- new_frame(c(label_compared(heads, compared), means))
  means$network <- in_order(means$network)
  # In order of outcome, so that the legend is stacked like the lines.
  means$strategy <- stats::reorder(as.character(means$strategy), means$mean)
  axis <- dose_axis(means)
  plot <- if (varies(means[[axis]])) {
    dose_response_plot(means, axis) + ggplot2::labs(y = title) +
      compared_legend(compared, c("colour", "shape", "linetype"))
  } else {
    interval_plot(means, "mean") + ggplot2::labs(x = title)
  }
  # Measures are there to be compared, which takes one scale.
  is_alike <- varies(heads[["measures"]]) && !varies(means$network)
  plot + cell_facets(means, axis, scales = if (is_alike) "fixed" else "free") +
    compared_subtitle(heads, compared) +
    ggplot2::labs(caption = "With 95% intervals for the mean.")
}

#' @rdname autoplot.firebreak_comparison
#' @export
plot.firebreak_comparison <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}

dose_response_plot <- function(means, axis) {
  ggplot2::ggplot(means, ggplot2::aes(
    .data[[axis]], .data$mean,
    colour = .data$strategy
  )) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$low, ymax = .data$high, fill = .data$strategy),
      colour = NA, alpha = min(0.15, 0.9 / nlevels(means$strategy)),
      na.rm = TRUE, show.legend = FALSE
    ) +
    ggplot2::geom_line(
      ggplot2::aes(linetype = .data$strategy),
      linewidth = 0.7
    ) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$strategy), size = 2.2) +
    ggplot2::scale_x_continuous(labels = percent) +
    strategy_scales(
      means$strategy, c("colour", "fill", "shape", "linetype"),
      breaks = rev(levels(means$strategy))
    ) +
    ggplot2::theme(legend.key.width = ggplot2::unit(2.5, "lines")) +
    ggplot2::labs(x = dose_titles[[axis]])
}
