# What the plots of comparisons, contrasts and rankings share.

interval_plot <- function(data, value) {
  ggplot2::ggplot(data, ggplot2::aes(
    .data[[value]], .data$strategy,
    colour = .data$strategy
  )) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$low, xmax = .data$high),
      na.rm = TRUE
    ) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$strategy), size = 2.2) +
    strategy_scales(data$strategy, c("colour", "shape"), guide = "none") +
    ggplot2::scale_y_discrete(limits = rev) +
    ggplot2::labs(y = NULL)
}

# What a plot sets side by side: the strategies or, failing that, the measures
# or models.
compared_column <- function(heads) {
  columns <- comparable_columns(heads)
  Find(function(key) varies(heads[[key]]), columns) %||% "strategy"
}

# label_scenarios(), with what is compared in the place of `strategy`.
label_compared <- function(heads, compared) {
  heads$strategy <- heads[[compared]]
  label_scenarios(heads, setdiff(names(heads), compared))
}

compared_legend <- function(compared, aesthetics) {
  if (compared == "strategy") {
    return(NULL)
  }
  titles <- c(measures = "Measures", model = "Model")
  legend <- ggplot2::guide_legend(titles[[compared]])
  rlang::inject(ggplot2::guides(!!!rlang::rep_named(aesthetics, list(legend))))
}

compared_subtitle <- function(heads, compared) {
  strategy <- as.character(heads$strategy[[1]])
  if (compared != "strategy" && strategy != "none") {
    ggplot2::labs(subtitle = paste("Strategy:", strategy))
  }
}

dose_titles <- c(
  coverage = "Vaccinated before the outbreak",
  rate = "Vaccinated per unit of time"
)

dose_axis <- function(data) {
  by_rate <- !varies(data$coverage) &&
    (varies(data$rate) || all(data$coverage == 0 & data$rate > 0))
  if (by_rate) "rate" else "coverage"
}

# A panel for each value of whatever varies and is not on the axis.
cell_facets <- function(data, axis, scales) {
  keys <- setdiff(c(cell_keys(combination), "scenario"), axis)
  keys <- Filter(function(key) varies(data[[key]]), keys)
  if (length(keys) == 0) {
    return(NULL)
  }
  ggplot2::facet_wrap(keys, scales = scales, labeller = cell_labeller)
}

cell_labeller <- function(labels) {
  if (!is.null(labels$rate)) labels$rate <- paste("rate", percent(labels$rate))
  ggplot2::label_value(labels)
}

percent_factor <- function(share) {
  factor(percent(share), unique(percent(sort(share))))
}
