#' Plot differences from a baseline
#'
#' Draws a bar for each difference, with its 95% interval, and fades those that
#' are not significant.
#'
#' @param object,x The result of [contrast_strategies()].
#' @param significance A difference is significant if `p_adjusted` is below it.
#' @param ... Not used.
#' @return A ggplot.
#' @exportS3Method ggplot2::autoplot
#' @examples
#' results <- compare_strategies(
#'   aids_network(), model_sir(0.3, 0.1), c("random", "degree", "eigenvector"),
#'   coverage = c(0.05, 0.1, 0.2), seed = 1
#' )
#' plot(contrast_strategies(results, baseline = "degree"))
autoplot.firebreak_contrast <- function(object, significance = 0.05, ...) {
  check_no_dots(...)
  check_columns(object, c(combination, "difference", "low", "high"))
  check_columns(object, c("baseline", "outcome", "p_adjusted"))
  if (nrow(object) == 0) abort("{.arg object} has no rows.")
  significance <- check_number(significance, min = 0, max = 1)
  axis <- dose_axis(object)
  tests <- c("difference", "low", "high", "p_value", "p_adjusted")
  scenarios <- find_scenarios(object, run = 1, measures = tests)
  # A lone set of measures is what was contrasted, or the setting for it.
  named <- intersect("measures", names(object))
  heads <- as.list(object)[unique(c(combination, scenarios, named))]
  compared <- compared_column(heads)
  if (!varies(heads[[compared]])) compared <- c(named, compared)[[1]]
  bars <- new_frame(c(
    label_compared(heads, compared), as.list(object)[tests[1:3]]
  ))
  bars$network <- in_order(bars$network)
  bars$strategy <- in_order(bars$strategy)
  bars$doses <- percent_factor(bars[[axis]])
  bars$verdict <- "No"
  bars$verdict[which(object$p_adjusted < significance)] <- "Yes"
  either <- function(x) paste(unique(x), collapse = " or ")

  beside <- ggplot2::position_dodge(0.85)
  ggplot2::ggplot(bars, ggplot2::aes(
    .data$doses, .data$difference,
    ymin = .data$low, ymax = .data$high, group = .data$strategy
  )) +
    ggplot2::geom_col(
      ggplot2::aes(fill = .data$strategy, alpha = .data$verdict),
      position = beside, width = 0.8
    ) +
    # A white edge keeps the interval in sight against a dark bar.
    ggplot2::geom_linerange(
      position = beside, colour = "white", linewidth = 1.1, na.rm = TRUE
    ) +
    ggplot2::geom_linerange(position = beside, na.rm = TRUE) +
    ggplot2::geom_hline(yintercept = 0, linewidth = 0.3) +
    bar_marks(bars, beside) +
    compared_legend(compared, c("fill", "shape")) +
    compared_subtitle(heads, compared) +
    ggplot2::scale_alpha_manual(
      values = c(Yes = 1, No = 0.3), breaks = c("Yes", "No")
    ) +
    cell_facets(bars, axis, scales = "free_y") +
    ggplot2::labs(
      x = dose_titles[[axis]], alpha = "Significant",
      y = paste("Difference in mean", outcome_title(either(object$outcome))),
      caption = paste0(
        "Below zero is better than ", either(object$baseline), "."
      )
    )
}

#' @rdname autoplot.firebreak_contrast
#' @export
plot.firebreak_contrast <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}

# Bars that share a colour need a shape, on a white dot to show against them.
bar_marks <- function(bars, position) {
  if (!anyDuplicated(strategy_styles(bars$strategy)$colour)) {
    return(strategy_scales(bars$strategy, "fill"))
  }
  list(
    ggplot2::geom_point(
      ggplot2::aes(fill = .data$strategy),
      position = position, colour = "white", shape = 16, size = 3.2
    ),
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$strategy),
      position = position
    ),
    strategy_scales(bars$strategy, c("fill", "shape"))
  )
}
