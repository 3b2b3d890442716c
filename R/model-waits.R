# Arguments that are a rate, a delay or a length of time.

# A delay, or else rates. Plain numbers are always rates.
check_wait <- function(x, arg = rlang::caller_arg(x)) {
  force(arg)
  if (is_delay_like(x)) read_delay(x, arg) else check_rate(x, arg = arg)
}

# As check_wait(), but a rate must be above 0, so that the wait ends.
check_period <- function(x, arg = rlang::caller_arg(x)) {
  force(arg)
  if (is_delay_like(x)) {
    return(read_delay(x, arg))
  }
  check_rate(x, min = -Inf, above = 0, arg = arg)
}

# A length of time that is one number, or varies. Unlike in a model, a number is
# not a rate.
check_duration <- function(x, ..., arg = rlang::caller_arg(x)) {
  force(arg)
  if (length(x) == 1) x <- in_days(x)
  if (is_delay_like(x)) {
    read_delay(x, arg)
  } else {
    check_number(x, min = 0, ..., arg = arg)
  }
}

check_days <- function(x, arg = rlang::caller_arg(x)) {
  check_number(in_days(x), min = 0, infinite = TRUE, arg = arg)
}

mean_rate <- function(wait) {
  if (is_delay(wait)) 1 / wait$mean else wait
}

# A duration as the C reads it, which is always as a delay.
time_draw <- function(x) {
  if (is.numeric(x)) list(kind = "fixed", parameters = x) else x
}
