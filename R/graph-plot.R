# The one way of drawing a network.

most_ties_drawn <- 15000

# What is drawn: the `people`, with their `vertex`, `name`, `x` and `y`; the
# `ties`; and a `caption` if some of those are left out.
network_drawing <- function(network, layout = NULL) {
  if (network$n == 0) abort("{.arg graph} has nobody to draw.")
  ties <- ranked_ties(network)
  points <- read_layout(layout, network) %||% place_people(network$n, ties)
  people <- new_frame(list(
    vertex = seq_len(network$n), name = network$names,
    x = Re(points), y = Im(points)
  ))
  shown <- utils::head(ties, most_ties_drawn)
  list(
    people = people,
    ties = tie_segments(shown, people, is_weighted = varies(network$weight)),
    caption = if (nrow(shown) < nrow(ties)) {
      paste(
        "Each person's closest ties are drawn:", format_count(nrow(shown)),
        "of", paste0(format_count(nrow(ties)), ".")
      )
    }
  )
}

# The more ties, the fainter. Among them, the stronger are darker.
tie_segments <- function(ties, people, is_weighted) {
  ink <- min(max(20 / sqrt(nrow(ties)), 0.15), 1.5)
  if (is_weighted) {
    ink <- ink * (0.25 + (rank(ties$strength) / nrow(ties))^4)
  }
  new_frame(list(
    x = people$x[ties$from], y = people$y[ties$from],
    xend = people$x[ties$to], yend = people$y[ties$to],
    ink = rep_len(pmin(ink, 1), nrow(ties))
  ))
}

drawing_extent <- function(people) {
  max(diff(range(people$x)), diff(range(people$y)), 1e-9)
}

# A ggplot of the ties, and of everyone as a grey dot, to which layers are
# added. Its data are the people.
network_plot <- function(network, layout = NULL) {
  drawing <- network_drawing(network, layout)
  ggplot2::ggplot(drawing$people, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, alpha = .data$ink),
      drawing$ties,
      colour = "grey70", linewidth = 0.25
    ) +
    ggplot2::scale_alpha_identity() +
    ggplot2::geom_point(
      colour = "grey45", size = dot_size(network$n), stroke = 0
    ) +
    ggplot2::coord_equal(clip = "off") +
    ggplot2::theme_void() +
    ggplot2::theme(
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(12, 12, 6, 12)
    ) +
    ggplot2::labs(caption = drawing$caption)
}

# Names above the `people`, edged in white. With `check_overlap`, a name that
# would cover an earlier one is left out.
name_layers <- function(people, everyone, check_overlap = TRUE) {
  text <- function(shift, colour) {
    ggplot2::geom_text(
      ggplot2::aes(label = short_name(.data$name)), people,
      position = ggplot2::position_nudge(Re(shift), Im(shift)),
      colour = colour, size = 3, vjust = -0.9 - dot_size(nrow(everyone)) / 5,
      check_overlap = check_overlap
    )
  }
  edge <- drawing_extent(everyone) / 600 * c(1 + 1i, 1 - 1i, -1 + 1i, -1 - 1i)
  c(lapply(edge, text, "white"), list(text(0, "black")))
}

short_name <- function(name) {
  name <- encodeString(name)
  ifelse(nchar(name) > 24, paste0(substr(name, 1, 21), "..."), name)
}

dot_size <- function(n) {
  min(max(25 / sqrt(n), 0.7), 2.5)
}

read_layout <- function(layout, network) {
  if (is.null(layout)) {
    return(NULL)
  }
  if (is.data.frame(layout)) layout <- as.matrix(layout)
  if (!is.numeric(layout) || !identical(dim(layout), c(network$n, 2L)) ||
        !all(is.finite(layout))) {
    abort("{.arg layout} must be a matrix of finite numbers, with two columns
           and a row for each of the {network$n} people.")
  }
  if (needs_matching(rownames(layout), network)) {
    ids <- as_vertices(rownames(layout), network, "layout")
    layout <- layout[order(ids), , drop = FALSE]
  }
  complex(real = layout[, 1], imaginary = layout[, 2])
}

# The vertex of each row of a result. People go by name, since another reading
# of the same contacts may have them in another order.
locate_people <- function(result, network) {
  names <- as_names(result$name)
  ids <- result[["vertex"]]
  size <- attr(result, "unnamed") %||% network$n
  if (network$n > size || network$n < size && !network$named) {
    abort_wrong_graph(paste("it has", network$n, "people, not", size))
  }
  if (is.numeric(ids) && identical(network$names[ids], names)) {
    return(as.integer(ids))
  }
  strangers <- unique(names[is.na(names) | !names %in% network$names])
  if (length(strangers) > 0) {
    abort_wrong_graph(paste0(
      "it has nobody named ", describe(strangers[[1]]),
      if (length(strangers) > 1) paste(", nor", length(strangers) - 1, "more")
    ))
  }
  match_names(names, network, "x")
}

abort_wrong_graph <- function(reason) {
  abort(c(
    "{.arg graph} is not the network of this result: {reason}.",
    i = "Give the one that the result was made from."
  ))
}
