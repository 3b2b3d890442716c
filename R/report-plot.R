#' @rdname format.firebreak_report
#' @exportS3Method ggplot2::autoplot
autoplot.firebreak_report <- function(object,
                                      type = c("network", "doses", "outbreak"),
                                      ...) {
  check_no_dots(...)
  # Scripts may spell out the two types that there once were.
  if (identical(type, c("network", "doses"))) type <- "network"
  switch(check_choice(type),
    network = report_network_plot(object),
    doses = doses_plot(object),
    outbreak = outbreak_plot(object)
  )
}

#' @rdname format.firebreak_report
#' @export
plot.firebreak_report <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}

outbreak_plot <- function(report) {
  if (is.null(report$fit)) {
    abort("There is no outbreak to plot: the report was made without
           {.arg cases} or a fit.")
  }
  ggplot2::autoplot(report$fit)
}

most_named <- 50

# Why the network names nobody, or NULL if it names the chosen.
unnamed_reason <- function(report) {
  if (answers_in_groups(report$terms)) {
    "One draw of the ties, and of who gets the doses"
  } else if (nrow(report$plan) > most_named) {
    "Too many are marked to name them here"
  }
}

report_drawn_network <- function(report) {
  contacts <- report$contacts
  if (is_measured(report$terms)) {
    as_layers(contacts)[[1]]
  } else {
    report_network(contacts)
  }
}

report_network_plot <- function(report) {
  unnamed <- unnamed_reason(report)
  ggplot2::autoplot(
    report$plan, network_igraph(report_drawn_network(report)),
    labels = if (is.null(unnamed)) most_named else 0
  ) +
    ggplot2::labs(subtitle = unnamed)
}

# The curve of each strategy that was tried at every number of doses. All start
# from the one row without doses.
dose_lines <- function(report) {
  curve <- report$curve
  labels <- intersect(curve$strategy[-1], names(report$terms$strategies))
  lines <- curve[c(rep(1, length(labels)), which(curve$strategy %in% labels)), ]
  lines$strategy[seq_along(labels)] <- labels
  lines
}

doses_plot <- function(report) {
  terms <- report$terms
  lines <- dose_lines(report)
  labels <- unique(lines$strategy)
  styles <- strategy_styles(labels)
  ggplot2::ggplot(lines, ggplot2::aes(
    .data$budget, .data[[terms$outcome]], colour = .data$strategy
  )) +
    ggplot2::geom_vline(
      xintercept = terms$doses, colour = "grey60", linetype = "dashed"
    ) +
    ggplot2::geom_line(ggplot2::aes(linetype = .data$strategy)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$strategy), size = 2.2) +
    lapply(c("colour", "shape", "linetype"), function(aesthetic) {
      ggplot2::scale_discrete_manual(
        aesthetic,
        values = rlang::set_names(styles[[aesthetic]], styles$strategy),
        name = NULL, breaks = labels, labels = rule_titles(report, labels)
      )
    }) +
    ggplot2::scale_x_continuous(
      breaks = unique(report$curve$budget), minor_breaks = NULL
    ) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(x = "Doses", y = cases_or_harm(report))
}
