#' @rdname delay_gamma
#' @export
as_delay <- function(x) {
  read_delay(x, "x")
}

is_delay_like <- function(x) {
  is.function(x) || inherits(x, c(
    "firebreak_delay", "difftime", "distribution", "epiparameter",
    "multi_epiparameter"
  ))
}

read_delay <- function(x, arg) {
  if (is_delay(x)) {
    check_unedited(x)
  } else if (inherits(x, c("epiparameter", "multi_epiparameter"))) {
    read_epiparameter(x, arg)
  } else if (inherits(x, "distribution")) {
    read_distribution(x, arg)
  } else if (is.function(x)) {
    observed_delay(draw_delays(x, arg), arg)
  } else if (is.numeric(in_days(x))) {
    observed_delay(in_days(x), arg)
  } else {
    abort("{.arg {arg}} must be observed delays, a function that draws them, or
           a distributional or epiparameter object, not {describe(x)}.")
  }
}

observed_delay <- function(values, arg) {
  if (length(values) == 0) abort("{.arg {arg}} has no delays.")
  if (anyNA(values)) {
    abort(c(
      "{.arg {arg}} has a missing delay, at position
       {which.max(is.na(values))}.",
      i = "Leave out the delays that were not observed."
    ))
  }
  if (min(values) < 0) {
    abort("A delay cannot be negative, but {.arg {arg}} gives
           {describe(min(values))}.")
  }
  if (max(values) == Inf) {
    abort("A delay must be finite, but {.arg {arg}} gives Inf.")
  }
  if (max(values) == 0) {
    abort(c(
      "The delays in {.arg {arg}} are all zero.",
      i = "Leave out a stage that takes no time."
    ))
  }
  values <- sort(as.double(values))
  if (values[[1]] == max(values)) {
    new_delay("fixed", values[[1]])
  } else {
    new_delay("observed", values)
  }
}

draw_delays <- function(draw, arg) {
  n <- table_size
  values <- rlang::try_fetch(
    in_days(with_seed(1, draw(n))),
    error = function(error) {
      abort("{.arg {arg}} must be a {.code function(n)} that draws n delays, but
             it failed.", .parent = error)
    }
  )
  if (!is.numeric(values) || length(values) != n) {
    abort("{.arg {arg}} must be a {.code function(n)} that draws n delays, but
           for n = {format_count(n)} it gave {describe(values)}.")
  }
  values
}

read_distribution <- function(x, arg, unit = 1) {
  check_installed("distributional", "to read this delay")
  if (length(x) != 1 || is.na(x)) {
    abort("{.arg {arg}} must be one distribution, not
           {if (length(x) == 1) 'a missing one' else length(x)}.")
  }
  family <- stats::family(x)
  given <- function(name) unlist(distributional::parameters(x)[[name]])
  switch(family,
    gamma = new_delay("gamma", c(given("shape"), unit / given("rate"))),
    exponential = new_delay("gamma", c(1, unit / given("rate"))),
    lognormal = new_delay(family, c(given("mu") + log(unit), given("sigma"))),
    weibull = new_delay(family, c(given("shape"), unit * given("scale"))),
    sample = observed_delay(unit * given("x"), arg),
    observed_delay(unit * distribution_table(x, family, arg), arg)
  )
}

distribution_table <- function(x, family, arg) {
  # A mixture solves for each of its quantiles, which is slow.
  levels <- table_levels(if (family == "mixture") 1000 else table_size)
  values <- unlist(stats::quantile(x, levels))
  if (length(values) != length(levels)) {
    abort("{.arg {arg}} must be the distribution of one number.")
  }
  values
}

read_epiparameter <- function(x, arg) {
  check_installed("epiparameter", "to read this delay")
  if (inherits(x, "multi_epiparameter")) {
    abort(c(
      "{.arg {arg}} must be one distribution, not {length(x)}.",
      i = "Pick one, as in {.code {arg}[[1]]}."
    ))
  }
  if (any(grepl("offspring|fatality", x$epi_name, ignore.case = TRUE))) {
    abort("{.arg {arg}} must be a delay, not {describe(x$epi_name)}.")
  }
  if (!epiparameter::is_parameterised(x)) {
    abort(c(
      "{.arg {arg}} has no fitted distribution.",
      i = "Give its mean and sd to {.fn delay_gamma}."
    ))
  }
  unit <- epiparameter_unit(x$metadata$units, arg)
  distribution <- x$prob_distribution
  offset <- attr(distribution, "offset") %||% 0
  if (inherits(distribution, "distribution") && offset == 0) {
    return(read_distribution(distribution, arg, unit))
  }
  observed_delay(unit * stats::quantile(x, table_levels()), arg)
}

epiparameter_unit <- function(units, arg) {
  if (length(units) == 0 || is.na(units)) {
    return(1)
  }
  days <- c(hour = 1 / 24, day = 1, week = 7, month = 30.4375, year = 365.25)
  unit <- days[sub("s$", "", tolower(units))]
  if (is.na(unit)) {
    abort("{.arg {arg}} must be in a unit of time, not {describe(units)}.")
  }
  unname(unit)
}
