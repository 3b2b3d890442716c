# The plot of an outcome against a cost, for comparisons and expected outbreaks.

check_against <- function(object, against) {
  check_string(against)
  if (against %in% c("days_lost", "tests") && !against %in% names(object)) {
    abort(c(
      "{.arg object} has no {.field {against}} column.",
      i = "Results have it only if they were run with {.arg measures}."
    ))
  }
  check_choice(against, measured_columns(object))
}

# `heads` names each choice, and `means` and `costs` have its intervals. Choices
# compete within a panel, which holds one network and one disease.
trade_off_plot <- function(heads, means, title, costs, against) {
  check_numbers(costs$mean, arg = against)
  points <- new_frame(c(
    label_scenarios(heads, setdiff(names(heads), "measures")), means,
    rlang::set_names(costs, c("cost", "cost_low", "cost_high")),
    list(label = rep_len(choice_labels(heads), length(means$mean)))
  ))
  # No vaccination is one choice, at whatever coverage.
  same <- c("network", "scenario", "strategy", "label", "mean", "cost")
  points <- points[!duplicated(group_numbers(points, same)), ]
  points$network <- in_order(points$network)
  points$strategy <- in_order(points$strategy)
  panels <- names(Filter(varies, points[c("network", "scenario")]))
  for (rows in group_rows(points, panels)) {
    panel <- points[rows, ]
    points[rows, "is_best"] <- is_unbeaten(panel$cost, panel$mean)
    points[rows, "label_at"] <- label_heights(panel$cost, panel$mean)
  }
  best <- points[points$is_best, ]
  has_line <- lengths(group_rows(best, panels))[group_numbers(best, panels)] > 1

  ggplot2::ggplot(points, ggplot2::aes(
    .data$cost, .data$mean,
    colour = .data$strategy
  )) +
    ggplot2::geom_line(data = best[has_line, ], colour = "grey75") +
    choice_marks() +
    strategy_scales(
      points$strategy, "colour",
      guide = if (varies(points$strategy)) "legend" else "none"
    ) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(c(0.05, 0.25))) +
    (if (length(panels) > 0) ggplot2::facet_wrap(panels, scales = "free")) +
    ggplot2::labs(
      x = paste("Mean", outcome_title(against)), y = title,
      caption = "Filled: nothing else beats it on both. With 95% intervals."
    )
}

choice_marks <- function() {
  list(
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high),
      na.rm = TRUE, show.legend = FALSE
    ),
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$cost_low, xmax = .data$cost_high),
      na.rm = TRUE, show.legend = FALSE
    ),
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$is_best),
      size = 2.8, fill = "white"
    ),
    ggplot2::geom_text(
      ggplot2::aes(y = .data$label_at, label = paste0("  ", .data$label)),
      colour = "grey15", size = 3.2, hjust = 0, vjust = -0.4
    ),
    ggplot2::scale_shape_manual(
      values = c(`TRUE` = 19, `FALSE` = 21), guide = "none"
    )
  )
}

# What tells a choice from the others, besides the colour of its strategy.
choice_labels <- function(heads) {
  gives_doses <- heads$strategy != "none"
  parts <- list(
    heads[["measures"]],
    if (varies(heads$coverage)) {
      ifelse(gives_doses, percent(heads$coverage), "")
    },
    if (varies(heads$rate)) {
      ifelse(gives_doses, paste("rate", percent(heads$rate)), "")
    }
  )
  trimws(do.call(paste, c(Filter(length, parts), list(""))))
}

# A choice is beaten by one that is no worse on either and better on one.
is_unbeaten <- function(x, y) {
  vapply(seq_along(x), function(i) {
    !any(x <= x[[i]] & y <= y[[i]] & (x < x[[i]] | y < y[[i]]))
  }, NA)
}

# Raises each label clear of those just below it.
label_heights <- function(x, y) {
  line <- 0.04 * diff(range(y))
  width <- 0.2 * diff(range(x))
  placed <- integer()
  for (i in order(y)) {
    near <- placed[abs(x[placed] - x[[i]]) <= width]
    y[[i]] <- max(y[[i]], y[near] + line)
    placed <- c(placed, i)
  }
  y
}
