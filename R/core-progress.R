# One bar serves a whole call. Work in several stages opens it with
# local_progress() and names each stage's share with progress_stage(); the
# kernels then report within that share.
local_progress <- function(frame = parent.frame()) {
  outer <- the$progress
  progress <- rlang::new_environment(list(from = 0, to = 1, bar = NULL))
  the$progress <- progress
  on_exit_from(frame, function() {
    the$progress <- outer
    if (!is.null(progress$bar)) cli::cli_progress_done(progress$bar)
  })
  progress
}

progress_stage <- function(progress, stage, stages) {
  progress$from <- (stage - 1) / stages
  progress$to <- stage / stages
  if (stage > 1) show_progress(progress, 0, 1)
}

# cli decides when to draw. The bar is made on first use so that quick calls do
# not pay for it, and stays short of full, which would close it.
show_progress <- function(progress, done, total) {
  progress$bar <- progress$bar %||% cli::cli_progress_bar(
    total = 1000, current = FALSE, .auto_close = FALSE
  )
  share <- progress$from + (progress$to - progress$from) * done / max(total, 1)
  cli::cli_progress_update(id = progress$bar, set = floor(999 * share))
}

on_exit_from <- function(frame, action) {
  do.call(on.exit, list(as.call(list(action)), TRUE, FALSE), envir = frame)
}
