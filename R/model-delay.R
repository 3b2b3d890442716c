#' How long a stage lasts
#'
#' A rate makes a wait exponential: most are short and a few very long. Real
#' latent and infectious periods gather around their mean, which changes how
#' large outbreaks are. A delay goes wherever the rate of a spontaneous
#' [transition()] does. Its clock starts when a person enters the state, and the
#' first of a state's clocks to ring decides where they go.
#'
#' `as_delay()` takes
#' * observed values, as numbers or [difftime]s, each of which is equally
#'   likely;
#' * a `function(n)` that draws `n` values. It is called once, for 20,000 values
#'   under a fixed seed, and R's own generator is left as it was;
#' * a distribution from the distributional or epiparameter package. Gamma,
#'   exponential, lognormal and Weibull ones are kept exactly, and any other
#'   becomes a table of its quantiles.
#'
#' Models call `as_delay()` themselves on all of these but plain numbers, which
#' they read as rates.
#'
#' @param mean,sd The mean and standard deviation of the delay itself, not of
#'   its logarithm. They are in the model's unit of time, and a [difftime] is
#'   read in days.
#' @param value The length of a delay that never varies.
#' @param x Something that describes a delay; see Details.
#' @return A delay: plain data, which can be saved, with its `mean` and `sd`.
#'   To change those, make a new delay; an edited one is refused.
#' @family models
#' @export
#' @examples
#' delay_gamma(mean = 4, sd = 2)
#' delay_lognormal(mean = 2, sd = 1)
#' delay_weibull(mean = 5, sd = 2)
#' delay_fixed(7)
#'
#' as_delay(c(3, 4, 4, 5, 9))
#' as_delay(function(n) 1 + stats::rexp(n, rate = 0.5))
delay_gamma <- function(mean, sd) {
  moments <- check_moments(mean, sd)
  shape <- 1 / moments$spread
  new_delay("gamma", c(shape, moments$mean / shape))
}

#' @rdname delay_gamma
#' @export
delay_lognormal <- function(mean, sd) {
  moments <- check_moments(mean, sd)
  variance <- log1p(moments$spread)
  new_delay("lognormal", c(log(moments$mean) - variance / 2, sqrt(variance)))
}

#' @rdname delay_gamma
#' @export
delay_weibull <- function(mean, sd) {
  moments <- check_moments(mean, sd)
  excess <- function(log_shape) {
    log(weibull_spread(exp(log_shape)) / moments$spread)
  }
  shape <- exp(stats::uniroot(excess, c(-4, 10), tol = 1e-14)$root)
  new_delay("weibull", c(shape, moments$mean / gamma(1 + 1 / shape)))
}

#' @rdname delay_gamma
#' @export
delay_fixed <- function(value) {
  new_delay("fixed", check_number(in_days(value), above = 0, arg = "value"))
}

# `parameters` are those that R's q*() functions take, in the engine's order:
#   gamma, weibull   shape, scale
#   lognormal        meanlog, sdlog
#   fixed, observed  the equally likely values, sorted
new_delay <- function(kind, parameters) {
  parameters <- as.double(parameters)
  moments <- delay_moments(kind, parameters)
  if (!all(is.finite(c(parameters, moments))) || moments[[1]] <= 0) {
    abort(c(
      "A delay must have a finite mean above 0 and a finite spread, but this one
       has mean {describe(moments[[1]])} and sd {describe(moments[[2]])}.",
      i = "Check its parameters, or use another unit of time."
    ))
  }
  structure(
    list(
      version = 1L, kind = kind, parameters = parameters,
      mean = moments[[1]], sd = moments[[2]]
    ),
    class = "firebreak_delay"
  )
}

# The engines draw from `parameters`, while print() shows `mean` and `sd`.
check_unedited <- function(delay) {
  if (!is.null(delay) && !is_consistent_delay(delay)) {
    abort(c(
      "A delay has been edited, so that its {.field mean} and {.field sd} are
       not those of the times that would be drawn.",
      i = "Make a new one, as in {.code delay_gamma(mean = 4, sd = 2)}."
    ))
  }
  delay
}

is_consistent_delay <- function(delay) {
  x <- delay$parameters
  is_known <- rlang::is_string(delay$kind) && switch(delay$kind,
    gamma = , lognormal = , weibull = length(x) == 2,
    fixed = length(x) == 1,
    observed = length(x) > 0,
    FALSE
  )
  stated <- c(delay$mean, delay$sd)
  is_known && is.numeric(x) && is.numeric(stated) && length(stated) == 2 &&
    isTRUE(all(abs(stated - delay_moments(delay$kind, x)) <= 1e-6 * stated[1]))
}

delay_moments <- function(kind, x) {
  switch(kind,
    gamma = x[[2]] * c(x[[1]], sqrt(x[[1]])),
    lognormal = exp(x[[1]] + x[[2]]^2 / 2) * c(1, sqrt(expm1(x[[2]]^2))),
    weibull = x[[2]] * gamma(1 + 1 / x[[1]]) *
      c(1, sqrt(weibull_spread(x[[1]]))),
    mean(x) * c(1, sqrt(mean((x / mean(x) - 1)^2)))
  )
}

scale_delay <- function(delay, by) {
  x <- delay$parameters
  new_delay(delay$kind, switch(delay$kind,
    gamma = ,
    weibull = x * c(1, by),
    lognormal = x + c(log(by), 0),
    fixed = ,
    observed = x * by
  ))
}

# The variance over the square of the mean.
weibull_spread <- function(shape) {
  max(expm1(lgamma(1 + 2 / shape) - 2 * lgamma(1 + 1 / shape)), 0)
}

check_moments <- function(mean, sd) {
  mean <- check_number(in_days(mean), above = 0, arg = "mean")
  sd <- check_number(in_days(sd), min = 0, arg = "sd")
  if (sd < mean / 1e4 || sd > mean * 100) {
    abort(c(
      "{.arg sd} must be from 0.0001 to 100 times {.arg mean}, but they are
       {describe(sd)} and {describe(mean)}.",
      i = if (sd < mean) "For a delay that never varies, use {.fn delay_fixed}."
    ))
  }
  list(mean = mean, spread = (sd / mean)^2)
}

in_days <- function(x) {
  if (is_difftime(x)) as.double(x, units = "days") else x
}

is_delay <- function(x) {
  inherits(x, "firebreak_delay")
}

# The `mean` of a delay, its `quantile` at each of `levels`, and its
# `log_density` and `log_survival` at each of `times`.
delay_distribution <- function(delay, levels = double(), times = double()) {
  native(ffi_delay_distribution, delay = delay, levels = levels, times = times)
}

table_size <- 20000

table_levels <- function(size = table_size) {
  (seq_len(size) - 0.5) / size
}

#' @export
format.firebreak_delay <- function(x, ...) {
  check_unedited(x)
  number <- function(value) format(value, digits = 4)
  if (x$kind == "fixed") {
    return(paste0("fixed (", number(x$mean), ")"))
  }
  paste0(x$kind, " (mean ", number(x$mean), ", sd ", number(x$sd), ")")
}

#' @export
print.firebreak_delay <- function(x, ...) {
  cat("<delay> ", format(x), "\n", sep = "")
  if (x$sd > 0) {
    ends <- signif(delay_distribution(x, c(0.025, 0.975))$quantile, 3)
    cat("95% from ", ends[[1]], " to ", ends[[2]], "\n", sep = "")
  }
  invisible(x)
}
