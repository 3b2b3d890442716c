# Where on its logs a run begins.

# The logs share the clock of the first. A run begins between the two `moments`,
# and a layer's shift, NA if it is fixed, is its own time when that clock is 0.
bind_clock <- function(layers, bound, start_time) {
  is_timed <- !vapply(layers, function(layer) is.null(layer$timed), TRUE)
  if (!is.null(start_time) && !any(is_timed)) {
    abort("{.arg start_time} applies only to a {.fn contact_log}.")
  }
  if (any(is_timed) && is_discrete(bound)) {
    warn(c(
      "A model in discrete steps cannot follow a log's times, so it runs on the
       summed network.",
      i = "Use a model in continuous time, such as {.fn model_sir}."
    ))
  }
  if (!any(is_timed) || is_discrete(bound)) {
    return(list(moments = c(0, 0)))
  }
  logs <- layers[is_timed]
  shifts <- vapply(logs, log_shift, 0, logs[[1]])
  list(
    moments = if (is.null(start_time)) {
      starting_window(lapply(logs, `[[`, "timed"), shifts)
    } else {
      rep(log_time(logs[[1]], start_time, "start_time"), 2)
    },
    shifts = replace(rep(NA_real_, length(layers)), is_timed, shifts)
  )
}

# The first and last moment at which a run can begin: the spans of the logs that
# are played once or, if all repeat, the longest cycle.
starting_window <- function(logs, shifts) {
  cycles <- vapply(logs, `[[`, 0, "cycle")
  once <- cycles == Inf
  if (!any(once)) {
    return(c(0, max(cycles)))
  }
  range(-shifts[once], vapply(logs[once], `[[`, 0, "span") - shifts[once])
}
