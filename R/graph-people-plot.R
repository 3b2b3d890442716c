#' Plot a plan, or a score for each person
#'
#' With `graph`, draws the network. A plan's people are marked, and sized by
#' what their doses avert unless that is unknown or mostly noise. A
#' centrality, [outbreak_risk()] or any other result with a row for each person
#' sizes and shades them by its score. Without `graph`, draws the scores
#' themselves, with 95% intervals where there are standard errors: for a plan,
#' what each dose averts.
#'
#' People are matched by name, and those without a row are small and grey. A
#' result with several models gets a panel for each, as do results that were
#' bound together with a column that tells them apart.
#'
#' The layout depends on the network alone, so plots of it can be compared. A
#' log is summed, a [multilayer()] shows its first layer, and directions are not
#' shown. Of more than 15,000 ties, each person's closest are drawn.
#'
#' @param object,x The result of [vaccination_plan()], or one with a row for
#'   each person, or some of its rows.
#' @param graph The network, in any form that the result could be made from.
#' @param score The column to show, such as `"influence"`. By default it is
#'   `averted`, `score` or `risk`.
#' @param labels How many people to name on the network, from the top of the
#'   plan or of the scores. A plan's names move apart to fit, with a line to
#'   their person. Of other names, those that would overlap are left out.
#' @param layout A matrix with the two coordinates of each person in `graph`, as
#'   from [igraph::layout_with_fr()].
#' @param ... Not used.
#' @return A ggplot.
#' @exportS3Method ggplot2::autoplot
#' @examples
#' patients <- aids_network()
#' model <- model_sir(0.3, 0.1)
#' plan <- vaccination_plan(patients, "degree", 5, model, seed = 1)
#' plot(plan, patients)
#' plot(plan)
#' plot(outbreak_risk(patients, model, seed = 1), patients, score = "influence")
autoplot.firebreak_plan <- function(object, graph = NULL, score = NULL,
                                    labels = 30, layout = NULL, ...) {
  check_no_dots(...)
  check_columns(object, c("rank", "name"))
  if (nrow(object) == 0 && is.null(graph)) abort("The plan has no doses.")
  usual <- c("averted", if (is.null(graph)) "score")
  score <- score_column(object, score, usual)
  rows <- scored_rows(object, score, key = "rank")
  rows$place <- object$rank
  if (is.null(graph)) {
    return(ranked_plot(rows, score, "Dose"))
  }
  people_plot(rows, object, graph, labels, layout, chosen_layers, score)
}

#' @rdname autoplot.firebreak_plan
#' @exportS3Method ggplot2::autoplot
autoplot.firebreak_vertices <- function(object, graph = NULL, score = NULL,
                                        labels = 10, layout = NULL, ...) {
  check_no_dots(...)
  check_columns(object, "name")
  score <- score_column(object, score, c("score", "risk", "weight", "alerting"))
  if (is.null(score)) abort_no_score()
  key <- intersect(c("name", "vertex"), names(object))
  rows <- scored_rows(object, score, key)
  rows$place <- stats::ave(-rows$value, rows$panel, FUN = function(x) {
    rank(x, ties.method = "first")
  })
  if (is.null(graph)) {
    return(ranked_plot(rows, score, "Rank"))
  }
  people_plot(rows, object, graph, labels, layout, score_layers, score)
}

#' @rdname autoplot.firebreak_plan
#' @export
plot.firebreak_plan <- function(x, graph = NULL, ...) {
  if (is_plain_plot(x, graph, c("rank", "name"), ...)) {
    return(plot(as.data.frame(x), ...))
  }
  ggplot2::autoplot(x, graph, ...)
}

#' @rdname autoplot.firebreak_plan
#' @export
plot.firebreak_vertices <- function(x, graph = NULL, ...) {
  if (is_plain_plot(x, graph, "name", ...)) {
    return(plot(as.data.frame(x), ...))
  }
  ggplot2::autoplot(x, graph, ...)
}

# Chosen columns, or arguments of base graphics, ask for a data frame's plot.
is_plain_plot <- function(x, graph, needed, ...) {
  ours <- names(formals(autoplot.firebreak_plan))
  given <- rlang::names2(rlang::enexprs(...))
  is.null(graph) && !(all(needed %in% names(x)) && all(given %in% ours))
}

# NULL if none of the `usual` columns has a value.
score_column <- function(result, score, usual) {
  if (is.null(score)) {
    return(Find(function(x) {
      is.numeric(result[[x]]) && !all(is.na(result[[x]]))
    }, usual))
  }
  check_columns(result, check_string(score), "x")
  if (!is.numeric(result[[score]]) || all(is.na(result[[score]]))) {
    abort("{.arg score} must name a column of numbers, but {describe(score)} has
           none.")
  }
  score
}

abort_no_score <- function() {
  abort(c(
    "There are no scores to plot.",
    i = "Name a column in {.arg score}. For a plan, give {.arg graph} to see who
         was chosen, or make it with a {.arg model} to see what they avert."
  ))
}

# `key` names the columns whose values occur once in a panel.
scored_rows <- function(result, score, key) {
  column <- function(name) {
    values <- if (length(name) == 1) result[[name]]
    if (is.numeric(values)) values else rep(NA_real_, nrow(result))
  }
  value <- column(score)
  new_frame(list(
    name = as_names(result$name), panel = result_panels(result, key),
    value = replace(value, !is.finite(value), NA),
    se = column(if (identical(score, "score")) "se" else paste0(score, "_se"))
  ))
}

result_panels <- function(result, key) {
  row <- group_numbers(result, key)
  copies <- max(tabulate(row), 1)
  if (copies == 1) {
    return(in_order(character(nrow(result))))
  }
  tells_apart <- function(column) {
    values <- result[[column]]
    is_plain_column(values) && length(unique(values)) == copies &&
      !anyDuplicated(refine_groups(row, values))
  }
  column <- Find(tells_apart, c("model", "strategy", rev(names(result))))
  if (is.null(column)) {
    abort(c(
      "The result repeats a {.field {key[[1]]}}, and no column tells the copies
       apart.",
      i = "Give each part a column that says which it is, before {.fn rbind}."
    ))
  }
  in_order(paste(column, "=", result[[column]]))
}

panel_facets <- function(rows, ...) {
  if (varies(rows$panel)) ggplot2::facet_wrap("panel", ...)
}

score_title <- function(score) {
  if (score == "averted") {
    return("Averted by\nthe dose")
  }
  title <- outcome_title(score)
  paste0(toupper(substr(title, 1, 1)), substring(title, 2))
}

# On the network --------------------------------------------------------------

# `layers` gives those that show the rows, given the size of a plain dot.
people_plot <- function(rows, result, graph, labels, layout, layers, score) {
  labels <- check_number(labels, min = 0, whole = TRUE, infinite = TRUE)
  network <- as_layers(graph)[[1]]
  ids <- locate_people(result, network)
  plot <- network_plot(network, layout)
  rows[c("x", "y")] <- plot$data[ids, c("x", "y")]
  rows <- rows[order(rows$place), ]
  named <- rows[stats::ave(rows$place, rows$panel, FUN = seq_along) <= labels, ]
  is_plan <- inherits(result, "firebreak_plan")
  naming <- if (is_plan) every_name_layers else name_layers
  plot + layers(rows, score, dot_size(network$n)) +
    naming(named, plot$data) + panel_facets(rows)
}

# As name_layers(), but no name is left out.
every_name_layers <- function(people, everyone) {
  # A line of text, in a picture about five inches wide.
  line <- drawing_extent(everyone) / 30
  places <- complex(nrow(people))
  for (rows in split(seq_along(places), people$panel)) {
    places[rows] <- name_places(people[rows, ], line)
  }
  people[c("xend", "yend")] <- list(Re(places), Im(places) + line)
  moved <- people[Re(places) != people$x | Im(places) != people$y, ]
  people[c("x", "y")] <- list(Re(places), Im(places))
  c(
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), moved,
      colour = "grey20", linewidth = 0.2
    ),
    name_layers(people, everyone, check_overlap = FALSE)
  )
}

# Each name takes the nearest place where it covers no earlier name and no
# named person. Its middle is a `line` above that place.
name_places <- function(people, line) {
  dots <- complex(real = people$x, imaginary = people$y)
  half <- 0.3 * line * (nchar(short_name(people$name), "width") + 1)
  shifts <- line * c(0, outer(1i * exp(2i * pi * 0:11 / 12), 1:8) - 1i)
  places <- dots
  for (i in seq_along(dots)) {
    earlier <- seq_len(i - 1)
    tried <- dots[[i]] + shifts
    gaps <- outer(c(places[earlier], dots[-i] - 1i * line), tried, `-`)
    reach <- half[[i]] + c(half[earlier], rep(0.3 * line, length(dots) - 1))
    covered <- colSums(abs(Re(gaps)) < reach & abs(Im(gaps)) < 0.95 * line)
    places[[i]] <- tried[[which.min(covered)]]
  }
  places
}

# Both draw the first rows on top.
chosen_layers <- function(rows, score, dot) {
  rows <- rows[rev(seq_len(nrow(rows))), ]
  marks <- function(...) {
    ggplot2::geom_point(
      ..., data = rows, shape = 21, colour = "white", stroke = 0.3
    )
  }
  size <- mark_size(nrow(rows), dot)
  colour <- hues[["vermilion"]]
  list(
    if (!is.null(score) && can_size(rows)) {
      list(
        marks(ggplot2::aes(fill = "Vaccinated", size = .data$value)),
        size_scale(rows, score, c(0.65, 1.5) * size)
      )
    } else {
      marks(ggplot2::aes(fill = "Vaccinated"), size = size)
    },
    ggplot2::scale_fill_manual(NULL, values = colour),
    ggplot2::guides(
      fill = ggplot2::guide_legend(override.aes = list(size = 4), order = 1),
      size = ggplot2::guide_legend(override.aes = list(fill = colour))
    )
  )
}

mark_size <- function(marks, dot) {
  max(2 * dot, min(30 / sqrt(marks), 3))
}

# Whether sizes would show more of the values than of their sampling error.
can_size <- function(rows) {
  !anyNA(rows$value) && !isTRUE(mean(rows$value^2) <= 2 * mean(rows$se^2))
}

score_layers <- function(rows, score, dot) {
  rows <- rows[rev(which(!is.na(rows$value))), ]
  list(
    ggplot2::geom_point(
      ggplot2::aes(size = .data$value, fill = .data$value), rows,
      shape = 21, colour = "white", stroke = dot / 10
    ),
    size_scale(rows, score, c(1.2 * dot, 3 + 1.5 * dot)),
    ggplot2::scale_fill_viridis_c(
      score_title(score),
      option = "mako", begin = 0.2, end = 0.8, direction = -1,
      limits = range(0, rows$value), labels = legend_numbers, guide = "legend"
    )
  )
}

size_scale <- function(rows, score, sizes) {
  ggplot2::scale_radius(
    score_title(score),
    range = sizes, limits = range(0, rows$value), labels = legend_numbers
  )
}

legend_numbers <- function(x) {
  format(x, big.mark = ",", decimal.mark = ".", scientific = 6, trim = TRUE)
}

# Without it ------------------------------------------------------------------

# A line for each person while their names fit, and then a curve of all.
ranked_plot <- function(rows, score, place_title) {
  if (is.null(score)) abort_no_score()
  rows <- rows[!is.na(rows$value), ]
  rows <- rows[order(rows$panel, rows$place), ]
  margin <- stats::qnorm(0.975) * rows$se
  rows[c("low", "high")] <- list(rows$value - margin, rows$value + margin)
  is_short <- max(table(rows$panel)) <= 40
  names <- short_name(rows$name)
  if (is_short) rows$place <- factor(rev(seq_len(nrow(rows))))
  has_intervals <- any(margin > 0, na.rm = TRUE)
  ggplot2::ggplot(rows, ggplot2::aes(.data$place, .data$value)) +
    ggplot2::geom_hline(yintercept = 0, linewidth = 0.3) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high),
      colour = "grey55", na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = hues[["blue"]], size = 1 + is_short) +
    ggplot2::labs(
      x = if (!is_short) place_title, y = squish(score_title(score)),
      caption = if (has_intervals) "With 95% intervals."
    ) +
    panel_facets(rows, scales = if (is_short) "free_y" else "fixed") +
    if (is_short) {
      list(
        ggplot2::scale_x_discrete(labels = rlang::set_names(names, rows$place)),
        ggplot2::coord_flip()
      )
    }
}
