# A fit's parameters, in the order of src/infer/problem.h: imports, recovery and
# groups of routes. But for imports, the sampler sees each as a factor.
#   name          as in summary()
#   unit          the model's own rate, or 1 if it has several
#   is_rate       whether it has just one
#   shape, rate   of the factor's gamma prior; NA unless it is estimated
#   value         where it starts, or stays
#   of_route      the parameter of each route
#   of_transition likewise for the model as given; NA for none
new_parameters <- function(model, bound, layers, estimate, prior, imports,
                           usual_imports) {
  estimate <- check_estimate(estimate)
  routes <- bound$transitions[bound$traits$routes]
  route_names <- if ("layers" %in% estimate) {
    labels <- layer_names(layers)
    labels[!nzchar(labels)] <- which(!nzchar(labels))
    paste0("infection_", labels[vapply(routes, `[[`, 0L, "layer")])
  } else {
    rep("infection", length(routes))
  }
  name <- c("imports", "recovery", unique(route_names))
  owner <- vapply(bound$transitions, function(x) {
    if (x$from %in% bound$traits$infectious) 2L else NA_integer_
  }, 0L)
  owner[bound$traits$routes] <- match(route_names, name)
  unit <- vapply(seq_along(name), function(i) {
    sole_rate(bound$transitions[owner %in% i], is_stay = i == 2)
  }, 0)
  is_estimated <- c(
    is.null(imports), "recovery" %in% estimate,
    rep(any(c("infection", "layers") %in% estimate), length(name) - 2)
  )
  if (is_estimated[[2]]) check_stretchable(bound$transitions[owner %in% 2])
  if ("layers" %in% estimate) warn_idle_layers(model)
  parameters <- list(
    name = name, unit = replace(unit, is.na(unit), 1),
    is_rate = c(TRUE, !is.na(unit[-1])),
    value = c(imports %||% usual_imports, rep(1, length(name) - 1)),
    of_route = match(route_names, name),
    of_transition = replace(
      rep(NA_integer_, length(model$transitions)),
      vapply(model$transitions, can_happen, NA), owner
    )
  )
  with_priors(parameters, is_estimated, prior)
}

warn_idle_layers <- function(model) {
  is_idle <- function(x) !is.null(x$by) && !can_happen(x)
  idle <- Filter(is_idle, model$transitions)
  if (length(idle) > 0) {
    warn(c(
      "The model's rate on layer {describe(idle[[1]]$layer)} is 0, so it is not
       estimated.",
      i = "Give it a rough guess above 0."
    ))
  }
}

check_estimate <- function(estimate) {
  choices <- c("infection", "layers", "recovery")
  if (length(estimate) == 0 || identical(estimate, "none")) {
    return(character())
  }
  for (x in estimate) check_choice(x, choices, arg = "estimate")
  estimate
}

# The one rate that all the transitions have, or NA. A delay's is 1 / its mean.
sole_rate <- function(transitions, is_stay) {
  rates <- lapply(transitions, function(x) x$rate %||% (1 / x$delay$mean))
  rates <- unique(unlist(rates))
  is_sole <- length(rates) == 1 && (!is_stay || length(transitions) == 1)
  if (is_sole) rates else NA_real_
}

check_stretchable <- function(transitions) {
  kinds <- unlist(lapply(transitions, function(x) x$delay$kind))
  if (length(transitions) == 0) {
    abort("Recovery cannot be estimated, since nobody in the model recovers.")
  }
  if (any(kinds %in% c("fixed", "observed"))) {
    abort(c(
      "Recovery cannot be estimated with a fixed or observed delay.",
      i = "Use a rate, or a delay such as {.fn delay_gamma}."
    ))
  }
}

# By default the standard deviation is twice the mean. For recovery and imports
# it equals the mean, which gives less weight to explanations that fit any
# records: that nobody recovers, and that everybody is an import.
with_priors <- function(parameters, is_estimated, prior) {
  check_prior(prior, parameters$name[is_estimated])
  mean <- parameters$value
  sd <- mean * ifelse(seq_along(mean) <= 2, 1, 2)
  for (name in names(prior)) {
    i <- match(name, parameters$name)
    mean[[i]] <- prior[[name]][[1]] / parameters$unit[[i]]
    sd[[i]] <- prior[[name]][[2]] / parameters$unit[[i]]
  }
  parameters$shape <- replace((mean / sd)^2, !is_estimated, NA)
  parameters$rate <- replace(mean / sd^2, !is_estimated, NA)
  parameters
}

check_prior <- function(prior, estimated) {
  if (length(prior) == 0) {
    return()
  }
  if (!rlang::is_bare_list(prior) || !rlang::is_dictionaryish(prior)) {
    abort(c(
      "{.arg prior} must be a list that is named by parameter, not
       {describe(prior)}.",
      i = "Write {.code list(infection = c(mean, sd))}."
    ))
  }
  for (name in names(prior)) {
    if (!name %in% estimated) {
      abort(c(
        "{.arg prior} has {describe(name)}, which is not being estimated.",
        i = if (length(estimated) > 0) "These are: {quote_text(estimated)}."
      ))
    }
    arg <- paste0("prior$", name)
    moments <- check_numbers(prior[[name]], above = 0, arg = arg)
    if (length(moments) != 2 || abs(log10(moments[[2]] / moments[[1]])) > 6) {
      abort("{.arg {arg}} must be a mean and a standard deviation within a
             factor of a million of it.")
    }
  }
}

# A column for each parameter. Chains start far apart in the speed of recovery,
# as far as its prior allows, because short and long illnesses can both explain
# a list of removals.
starting_values <- function(parameters, chains) {
  start <- matrix(parameters$value, chains, length(parameters$name), TRUE)
  if (!is.na(parameters$shape[[2]])) {
    start[, 2] <- rep_len(c(1, 1 / 30, 3, 1 / 5), chains)
  }
  for (i in which(parameters$shape > 1)) {
    limits <- stats::qgamma(c(0.01, 0.99), parameters$shape[[i]],
                            parameters$rate[[i]])
    start[, i] <- pmin(pmax(start[, i], limits[[1]]), limits[[2]])
  }
  start
}

# From the parameters' `values`, a row for each draw, to the transitions'.
transition_factors <- function(parameters, values) {
  factors <- values[, parameters$of_transition, drop = FALSE]
  unname(replace(factors, is.na(factors), 1))
}

# The model with a factor on each transition's rate.
model_with_factors <- function(model, factors, network) {
  for (i in which(factors != 1)) {
    x <- model$transitions[[i]]
    if (is.null(x$delay)) {
      x$rate <- I(factors[[i]] * bind_rate(x$rate, network, "rate"))
      if (length(x$rate) == 1) x$rate <- unclass(x$rate)
    } else {
      x$delay <- scale_delay(x$delay, 1 / factors[[i]])
    }
    model$transitions[[i]] <- x
  }
  model
}

# The reproduction number of each draw. It is too slow to work out for each, so
# it is interpolated along each group's factor, and the groups' effects are
# added. Recovering faster is taken to be the same as infecting more slowly,
# which is exact on a fixed network.
draw_r0 <- function(values, r0_at) {
  speed <- stats::median(values[, 2])
  values <- values * (speed / values[, 2])
  centre <- colMeans(values)
  groups <- seq_along(centre)[-(1:2)]
  curves <- vapply(groups, function(i) {
    interpolate_rising(function(x) r0_at(replace(centre, i, x)), values[, i])
  }, values[, 1])
  overlap <- if (length(groups) > 1) (length(groups) - 1) * r0_at(centre) else 0
  pmax(rowSums(curves) - overlap, 0)
}

# A rising function at each of `x`, from a few of its values.
interpolate_rising <- function(f, x) {
  ends <- pmax(range(x), 1e-3 * max(x))
  if (ends[[1]] == ends[[2]]) {
    return(rep(f(ends[[1]]), length(x)))
  }
  knots <- exp(seq(
    log(ends[[1]]), log(ends[[2]]),
    length.out = 3 + round(log(ends[[2]] / ends[[1]]) / 2)
  ))
  y <- vapply(knots, f, 0)
  if (any(y == 0)) {
    return(stats::approx(knots, y, x, rule = 2)$y)
  }
  exp(stats::splinefun(log(knots), log(y), method = "natural")(log(x)))
}
