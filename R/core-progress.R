# One bar serves a whole call. Work in several stages opens it with
# local_progress() and names each stage's share with progress_stage(); the
# kernels then report within that share. Work that opens it again shares out the
# current stage.
local_progress <- function(frame = parent.frame()) {
  outer <- the$progress
  progress <- rlang::new_environment(
    list(from = 0, to = 1, reached = 0, bar = NULL, parent = outer)
  )
  the$progress <- progress
  on_exit_from(frame, function() {
    the$progress <- outer
    if (!is.null(progress$bar)) cli::cli_progress_done(progress$bar)
  })
  progress
}

# For a task made of many calls. `shares` has the rough cost of each step, named
# by the words that the bar shows for it.
local_labelled_progress <- function(label, shares, frame = parent.frame()) {
  progress <- local_progress(frame)
  progress$ends <- cumsum(shares) / sum(shares)
  if (!is.null(progress$parent)) {
    return(progress)
  }
  progress$due <- seconds_now() + getOption("cli.progress_show_after", 2)
  progress$bar <- new_progress_bar(label, " | {cli::pb_status}")
  progress
}

# It has no estimate of the time left, since the shares are too rough for one.
new_progress_bar <- function(label, ending = "") {
  cli::cli_progress_bar(
    label,
    total = 1000, current = FALSE, .auto_close = FALSE,
    format = paste0("{cli::pb_name}{cli::pb_bar} {cli::pb_percent}", ending)
  )
}

progress_step <- function(progress, step) {
  i <- match(step, names(progress$ends))
  progress$step <- step
  progress$from <- c(0, progress$ends)[[i]]
  progress$to <- progress$ends[[i]]
  show_progress(progress, 0, 1, force = is.null(progress$parent))
}

progress_stage <- function(progress, stage, stages) {
  progress$from <- (stage - 1) / stages
  progress$to <- stage / stages
  if (stage > 1) show_progress(progress, 0, 1)
}

# lapply(), with an equal stage for each element.
map_in_stages <- function(x, f) {
  progress <- local_progress()
  lapply(rlang::set_names(seq_along(x), names(x)), function(i) {
    progress_stage(progress, i, length(x))
    f(x[[i]])
  })
}

# Each kernel of a stage counts from zero, so the bar keeps the furthest point.
# It is made on first use so that quick calls do not pay for it, and stays short
# of full, which would close it.
show_progress <- function(progress, done, total, force = FALSE) {
  share <- progress$from +
    (progress$to - progress$from) * min(done / max(total, 1), 1)
  if (!is.null(progress$parent)) {
    return(show_progress(progress$parent, share, 1))
  }
  progress$reached <- max(progress$reached, share)
  progress$bar <- progress$bar %||% new_progress_bar(called_function())
  if (seconds_now() >= (progress$due %||% 0)) {
    cli::cli_progress_update(
      id = progress$bar, set = floor(999 * progress$reached),
      status = progress$step, force = force
    )
  }
}

# The exported function that the user called.
called_function <- function() {
  calls <- public_calls()
  if (length(calls) > 0) rlang::call_name(calls[[1]])
}

# The bar stays as it is from now on.
freeze_progress <- function(progress) {
  progress$due <- Inf
}

seconds_now <- function() {
  proc.time()[["elapsed"]]
}

on_exit_from <- function(frame, action) {
  do.call(on.exit, list(as.call(list(action)), TRUE, FALSE), envir = frame)
}
