# A data frame for each kind of `record`.

record_summary <- function(study) {
  check_rows(study$runs, if (is.null(study$measures)) 40 else 56)
  columns <- run_study(ffi_record_summary, study)
  new_frame(c(list(run = seq_len(study$runs)), columns))
}

record_curves <- function(study, times) {
  states <- study$model$states
  times <- times %||% default_times(study)
  # Checking and sorting so many would itself be slow.
  if (length(times) > 1e6) {
    check_rows(prod(study$runs, length(times), length(states)), 20)
  }
  times <- check_times(times, study$until)
  per_run <- length(times) * as.double(length(states))
  rows <- study$runs * per_run
  check_rows(rows, if (is.null(study$measures)) 20 else 24)
  if (study$until < Inf) study$until <- max(times)
  counts <- run_study(ffi_record_curves, study, times = times)
  new_frame(
    c(list(
      run = rep(seq_len(study$runs), each = per_run),
      time = rep(times, each = length(states), times = study$runs),
      state = new_factor(rep_len(seq_along(states), rows), states)
    ), counts),
    class = "firebreak_curves"
  )
}

# Without `until`, the runs are made twice: once to see how long they last.
default_times <- function(study) {
  end <- study$until
  if (end == Inf) end <- max(record_summary(study)$duration)
  if (is_discrete(study$model) || end == 0) {
    check_rows(end + 1, 20)
    seq(0, end)
  } else if (study$until < Inf) {
    seq(0, end, length.out = 101)
  } else {
    pretty(c(0, end), 100)
  }
}

most_times <- 5e7

check_times <- function(times, until) {
  if (length(times) > most_times) {
    abort("{.arg times} can have at most {format_count(most_times)} values, not
           {format_count(length(times))}.")
  }
  times <- check_numbers(times, min = 0)
  if (is.unsorted(times, strictly = TRUE)) times <- sort(unique(times))
  if (max(times) > until) {
    abort("{.arg times} goes up to {max(times)}, beyond {.arg until}, which is
           {until}.")
  }
  times
}

record_events <- function(study) {
  events <- run_study(ffi_record_events, study)
  states <- study$model$states
  new_frame(list(
    run = events$run,
    time = events$time,
    vertex = events$vertex,
    name = study$network$names[events$vertex],
    from = states[events$from],
    to = states[events$to],
    source = events$source,
    source_name = study$network$names[events$source]
  ))
}

record_vertices <- function(study) {
  sums <- run_study(ffi_record_vertices, study)
  vertex_frame(
    study$network,
    risk = sums$runs / study$runs,
    mean_time = replace(sums$total_time / sums$runs, sums$runs == 0, NA)
  )
}
