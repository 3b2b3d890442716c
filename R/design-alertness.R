#' The cheapest alertness that ends an epidemic
#'
#' Chooses each person's `alerting` and `informing` rates in [model_sais()] so
#' that the epidemic stays below its second threshold, and so dies out, at the
#' least cost (Shakeri 2017, Algorithm 7). The answer is checked with
#' [epidemic_threshold()] before it is returned.
#'
#' Bounds and costs are in multiples of `alert_infection`, and the rates
#' returned are absolute. A vertex costs `(cost_alerting * alerting +
#' cost_informing * informing) / alert_infection`. That price does not depend on
#' the answer, so campaigns can be compared.
#'
#' `cost = "fractional"` is the dissertation's B.28. It divides each vertex's
#' cost by its exposure to the epidemic's eigenvector, of length 1 in each
#' component, and by a term that grows with its own rates. High rates for well
#' connected people are then cheap, and the spending goes to fewer of them.
#'
#' The answer is only just enough, so an outbreak fades slowly. For a margin of
#' safety, design for a higher `infection`.
#'
#' @section Method:
#' The algorithm alternates between the epidemic's eigenvector and the
#' semidefinite program B.29, corrected to have \eqn{\preceq} in B.27 and its
#' bounds the right way round. That program's dual has rank one, so its
#' optimality conditions are solved directly, with no dense matrix.
#'
#' Without informing, the answer is the exact optimum. With it the problem is
#' not convex, and the algorithm's answer can leave a community where an
#' outbreak survives on too little news; see [epidemic_threshold()]. Rates are
#' then raised until no such place is found. The result is a good campaign, but
#' not certainly the cheapest.
#'
#' Contacts that form many small communities take the longest; see
#' `vignette("performance")`. Graphs of more than 2,000 vertices are refused if
#' informing is allowed.
#'
#' @inheritParams firebreak-arguments
#' @param graph A [multilayer()] of an undirected contact layer and an
#'   information layer, which may be directed or disconnected. On a lone graph
#'   there is no informing.
#' @param infection,recovery,alert_infection Rates as in [model_sais()].
#'   `alert_infection` must be above 0 and no more than `infection`.
#' @param max_alerting,max_informing,min_alerting,min_informing Bounds on the
#'   rates, as multiples of `alert_infection`: one number, or one per vertex.
#' @param cost_alerting,cost_informing The price of each such multiple: one
#'   number, or one per vertex.
#' @param cost How rates are priced; see Details.
#' @return A data frame with `vertex`, `name`, `alerting`, `informing` and
#'   `cost`, then `contact_degree` and `information_degree`: the number of
#'   vertices that reach this one in each layer. `plot()` draws the rates
#'   against both degrees.
#'
#'   If even the maximum rates fail, the error gives the largest infection rate
#'   that they can contain.
#' @inherit model_sir references
#' @family thresholds and designs
#' @export
#' @examples
#' layers <- multilayer(aids_network(), igraph::make_ring(40))
#' plan <- optimal_alertness(layers, infection = 0.6, recovery = 1,
#'                           alert_infection = 0.2)
#' head(plan[order(-plan$cost), ])
#' plot(plan)
#'
#' model <- model_sais(0.6, 1, 0.2, plan$alerting, plan$informing)
#' epidemic_threshold(layers, model)
optimal_alertness <- function(graph, infection, recovery, alert_infection,
                              max_alerting = 10, max_informing = 5,
                              min_alerting = 0, min_informing = 0,
                              cost_alerting = 1.5, cost_informing = 1,
                              weights = NULL, threads = NULL,
                              cost = c("linear", "fractional")) {
  cost <- check_choice(cost)
  layers <- as_layers(graph, weights)
  network <- layers[[1]]
  given <- bind_rates(list(
    infection = check_rate(infection),
    recovery = check_period(recovery),
    alert_infection = check_rate(alert_infection, above = 0, min = -Inf),
    max_alerting = check_rate(max_alerting),
    max_informing = check_rate(max_informing),
    min_alerting = check_rate(min_alerting),
    min_informing = check_rate(min_informing),
    cost_alerting = check_rate(cost_alerting),
    cost_informing = check_rate(cost_informing)
  ), network)
  if (length(layers) == 1) given$max_informing <- given$min_informing
  check_alertness(layers, given)

  whole <- alertness_problem(given)
  system <- sais_system(layers, any(given$max_informing > 0), threads)
  problem <- alertness_problem(lapply(given, `[`, system$vertices))
  problem$system <- system
  if (cost == "fractional") problem$mode <- pricing_mode(problem)
  found <- solve_alertness(problem, given$infection)
  campaign <- whole$lowest
  campaign[system$vertices, ] <- found
  verify_campaign(layers, whole$rates, campaign, threads)

  # The fractional cost has no meaning for someone without contacts.
  costs <- vertex_costs(whole, campaign)
  if (cost == "fractional") costs[costs > 0] <- NA
  costs[system$vertices] <- vertex_costs(problem, found)
  plan <- vertex_columns(
    network,
    alerting = campaign[, 1], informing = campaign[, 2], cost = costs,
    contact_degree = layer_degree(layers, 1),
    information_degree = layer_degree(layers, 2)
  )
  people_frame(plan, network, class = "firebreak_alertness")
}

max_informed_vertices <- 2000

check_alertness <- function(layers, given) {
  check_rate_order(given, "alert_infection", "infection")
  check_rate_order(given, "min_alerting", "max_alerting")
  check_rate_order(given, "min_informing", "max_informing")
  if (layers[[1]]$directed) {
    abort(c(
      "The contact layer of {.arg graph} must be undirected.",
      i = "Only the information layer may be directed."
    ))
  }
  if (length(layers) == 1 && any(given$min_informing > 0)) {
    abort(c(
      "{.arg min_informing} is above 0, but {.arg graph} has no second layer.",
      i = "Join graphs with {.fn multilayer}."
    ))
  }
  if (layers[[1]]$n > max_informed_vertices && any(given$max_informing > 0)) {
    abort(c(
      "With informing, {.arg graph} can have at most
       {format_count(max_informed_vertices)} vertices, not
       {format_count(layers[[1]]$n)}.",
      i = "Use smaller layers, or {.code max_informing = 0}."
    ))
  }
}

check_rate_order <- function(given, low, high) {
  at <- match(TRUE, given[[low]] > given[[high]])
  if (!is.na(at)) {
    abort("{.arg {low}} must be no more than {.arg {high}}, but
           {describe(given[[low]][[at]])} is above
           {describe(given[[high]][[at]])}.")
  }
}

alertness_problem <- function(given) {
  unit <- given$alert_infection
  list(
    rates = given[c("infection", "recovery", "alert_infection")],
    lowest = cbind(given$min_alerting, given$min_informing) * unit,
    highest = cbind(given$max_alerting, given$max_informing) * unit,
    price = cbind(given$cost_alerting, given$cost_informing) / unit
  )
}

solve_alertness <- function(problem, infection) {
  if (campaign_growth(problem, problem$lowest)$value < 1) {
    return(problem$lowest)
  }
  growth <- campaign_growth(problem, problem$highest)$value
  if (growth > 1) abort_uncontained(problem, growth, infection)
  cheapest_campaign(problem)
}

abort_uncontained <- function(problem, growth, infection) {
  alone <- containable_share(problem) * mean(infection)
  abort(c(
    "Even the maximum rates cannot contain this epidemic.",
    i = "The largest {label} rate that they can contain is
         {format_rounded_down(mean(infection) / growth)}, with
         {.arg alert_infection} scaled down in proportion.",
    i = if (length(alone) > 0) {
      "With {.arg alert_infection} as it is, the largest is
       {format_rounded_down(alone)}."
    },
    i = "Raise {.arg max_alerting} or {.arg max_informing}, or lower
         {.arg alert_infection}."
  ), label = paste0(if (varies(infection)) "mean ", "infection"))
}

# Rounds down to six digits, so that the rate shown can be contained.
format_rounded_down <- function(rate) {
  unit <- 10^(floor(log10(rate)) - 5)
  format(floor(rate / unit) * unit, digits = 6)
}

# The share of `infection` that the highest rates contain when the other rates
# stay the same, or NULL if alert people alone would sustain the epidemic.
containable_share <- function(problem) {
  excess <- function(share) {
    problem$rates$infection <- problem$rates$infection * share
    campaign_growth(problem, problem$highest)$value - 1
  }
  least <- max(problem$rates$alert_infection / problem$rates$infection)
  if (excess(least) < 0) stats::uniroot(excess, c(least, 1), tol = 1e-9)$root
}

verify_campaign <- function(layers, rates, campaign, threads) {
  if (nrow(campaign) == 0) {
    return()
  }
  rates <- with_campaign(rates, campaign)
  threshold <- second_threshold(layers, rates, threads)
  if (threshold < mean(rates$infection / rates$recovery)) {
    abort(c(
      "The rates found leave the second threshold at {describe(threshold)},
       which is too low.",
      i = "Raise {.arg max_alerting} or {.arg max_informing}."
    ))
  }
}

layer_degree <- function(layers, layer) {
  n <- layers[[1]]$n
  if (layer > length(layers)) {
    return(integer(n))
  }
  tabulate(network_arcs(layers[[layer]])$to, n)
}

#' @rdname optimal_alertness
#' @param x,object A result of `optimal_alertness()`.
#' @param ... With `graph`, which `plot()` then draws, as for
#'   [other scores][autoplot.firebreak_plan].
#' @exportS3Method ggplot2::autoplot
autoplot.firebreak_alertness <- function(object, graph = NULL, ...) {
  if (!is.null(graph)) {
    return(autoplot.firebreak_vertices(object, graph, ...))
  }
  check_no_dots(...)
  channels <- c("alerting", "informing")
  check_columns(object, c(channels, "contact_degree", "information_degree"))
  points <- data.frame(
    channel = rep(channels, each = nrow(object)),
    rate = c(object$alerting, object$informing),
    contact = rep(object$contact_degree, 2),
    information = rep(object$information_degree, 2)
  )
  # Vertices with the same degrees overlap, so the highest rates go on top.
  ggplot2::ggplot(
    points[order(points$rate), ],
    ggplot2::aes(.data$contact, .data$information, colour = .data$rate)
  ) +
    ggplot2::geom_point(size = 2.5) +
    ggplot2::facet_wrap("channel") +
    ggplot2::scale_colour_viridis_c(direction = -1, end = 0.95) +
    ggplot2::labs(
      x = "Degree in the contact layer", y = "Degree in the information layer",
      colour = "Rate"
    )
}

#' @rdname optimal_alertness
#' @export
plot.firebreak_alertness <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}
