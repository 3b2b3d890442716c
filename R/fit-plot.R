#' Plot a fit
#'
#' `plot(fit)` shows the cases on record as bars. The line is the mean number of
#' onsets, whether they are reported or not, and the band holds 90% of the
#' draws. Up to `now` these are the fit's estimates. After it they are its
#' forecast for three courses of illness, if nothing is done.
#'
#' A case without a date of onset is shown at its removal, or else at its first
#' positive test.
#'
#' `plot(fit, graph)` shows the people instead, by their chance of being
#' infected now.
#'
#' @param object,x A result of [fit_outbreak()].
#' @param graph The contacts, to draw the people on.
#' @param ... With `graph`, arguments of [autoplot.firebreak_plan()], such as
#'   `score = "p_first"`.
#' @return A ggplot.
#' @seealso [simulate_epidemic()] for other forecasts.
#' @exportS3Method ggplot2::autoplot
#' @examples
#' ring <- igraph::connect(igraph::make_ring(30), 2)
#' cases <- data.frame(name = c(3, 4, 2, 6, 7), onset = c(0, 2, 3, 7, 8))
#' fit <- fit_outbreak(
#'   ring, model_seir(0.3, 1, 0.3), cases,
#'   reported = 0.8, imports = 0, draws = 400, seed = 1
#' )
#' plot(fit)
#' plot(fit, ring)
autoplot.firebreak_fit <- function(object, graph = NULL, ...) {
  if (!is.null(graph)) {
    return(fit_people_plot(object, graph, ...))
  }
  check_no_dots(...)
  onsets_plot(check_fit(object))
}

#' @rdname autoplot.firebreak_fit
#' @export
plot.firebreak_fit <- function(x, graph = NULL, ...) {
  ggplot2::autoplot(x, graph, ...)
}

onsets_plot <- function(fit) {
  bands <- fit$onsets
  step <- c(bands$to - bands$from, 1)[[1]]
  is_dated <- !is.numeric(fit$origin)
  at <- function(days) {
    if (is_dated) as_axis_date(fit$origin + 86400 * days) else fit$origin + days
  }
  bars <- recorded_cases(fit)
  interval <- ceiling((bars$time - fit$now) / step)
  bars$time <- at(fit$now + step * (interval - 0.5))
  plot <- ggplot2::ggplot(mapping = ggplot2::aes(.data$time)) +
    ggplot2::geom_col(
      ggplot2::aes(y = .data$cases, fill = .data$kind), bars,
      width = 0.8 * step
    )
  caption <- paste0(
    "The dashed line is at ", format_moment(fit$now, fit$origin), "."
  )
  if (!is.null(bands)) {
    bands$time <- at((bands$from + bands$to) / 2)
    plot <- plot + band_layers(bands)
    caption <- paste0(
      "Blue: all onsets, seen or not, with their central 90%.\n", caption
    )
  }
  span <- if (abs(step - 1) < 1e-6) "a day" else format_days(step)
  plot + ggplot2::geom_vline(xintercept = at(fit$now), linetype = "dashed") +
    ggplot2::scale_fill_manual(limits = unique(bars$kind), values = c(
      Onset = hues[["vermilion"]], Removal = hues[["green"]],
      `Positive test` = hues[["gold"]]
    )) +
    ggplot2::labs(
      x = if (is_dated) "Date" else "Day", y = paste("Cases in", span),
      fill = "On record", caption = caption
    )
}

band_layers <- function(bands) {
  list(
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$low, ymax = .data$high), bands,
      fill = hues[["blue"]], alpha = 0.2
    ),
    ggplot2::geom_line(
      ggplot2::aes(y = .data$mean), bands,
      colour = hues[["blue"]], linewidth = 0.8
    )
  )
}

# A date with a fraction, which puts a day's noon at its mark on the axis.
as_axis_date <- function(moment) {
  wall <- as.POSIXct(format(moment, "%Y-%m-%d %H:%M:%S"), "UTC")
  .Date(as.double(wall) / 86400 - 0.5)
}
