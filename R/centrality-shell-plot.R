#' Plot shell modulus beside its estimates
#'
#' Draws the modulus, its two bounds and the general-degree term against the
#' shell. Up to twelve vertices get a panel each. More are averaged, with a
#' shell that a vertex lacks counting as 0, so that each line adds up to the
#' mean centrality.
#'
#' @param x,object A result of [shell_modulus()].
#' @param ... Must be empty.
#' @return A ggplot.
#' @family centralities
#' @export
#' @examples
#' plot(shell_modulus(aids_network(), order = Inf, vertices = c(16, 26)))
plot.firebreak_shells <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}

#' @rdname plot.firebreak_shells
#' @exportS3Method ggplot2::autoplot
autoplot.firebreak_shells <- function(object, ...) {
  check_no_dots(...)
  check_columns(object, c("vertex", "name", "shell", names(shell_measures)))
  if (nrow(object) == 0) {
    abort("There are no shells to plot: none of the vertices has a neighbour.")
  }
  points <- shell_points(object)
  ggplot2::ggplot(points) +
    ggplot2::aes(
      .data$shell, .data$value,
      colour = .data$measure, shape = .data$measure
    ) +
    shell_lines(points) +
    ggplot2::geom_point(size = 2) +
    ggplot2::facet_wrap(ggplot2::vars(.data$panel)) +
    ggplot2::scale_x_continuous(breaks = shell_breaks, minor_breaks = NULL) +
    ggplot2::scale_colour_manual(
      NULL,
      values = unname(hues[c("vermilion", "sky", "black", "blue")])
    ) +
    ggplot2::scale_shape_manual(NULL, values = c(6, 0, 16, 2)) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(x = "Shell (hops from the vertex)", y = "Modulus")
}

shell_measures <- c(
  upper = "Upper bound", general_degree = "General degree",
  modulus = "Modulus", lower = "Lower bound"
)

shell_breaks <- function(limits) {
  breaks <- unique(round(pretty(limits)))
  breaks[breaks >= 1]
}

# One row for each panel, shell and measure.
shell_points <- function(shells) {
  values <- as.matrix(as.data.frame(shells)[names(shell_measures)])
  egos <- group_rows(shells, c("vertex", "name"))
  if (length(egos) > 12) {
    shell <- sort(unique(shells$shell))
    values <- rowsum(values, shells$shell) / length(egos)
    panel <- factor(paste("Mean of", length(egos), "vertices"))
  } else {
    shell <- shells$shell
    names <- first_rows(shells, egos, "name")$name
    ego <- group_numbers(shells, c("vertex", "name"))
    panel <- new_factor(ego, make.unique(paste("Vertex", names)))
  }
  data.frame(
    panel, shell,
    measure = gl(ncol(values), nrow(values), labels = shell_measures),
    value = as.vector(values)
  )
}

# Lone shells are left out: ggplot2 complains of a line through one point.
shell_lines <- function(points) {
  joined <- tabulate(points$panel)[points$panel] > length(shell_measures)
  if (!any(joined)) {
    return(NULL)
  }
  list(
    ggplot2::geom_line(
      ggplot2::aes(linetype = .data$measure),
      data = points[joined, ]
    ),
    ggplot2::scale_linetype_manual(NULL, values = c(2, 1, 1, 2))
  )
}
