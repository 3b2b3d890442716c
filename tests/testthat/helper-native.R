live_allocations <- function() .Call(ffi_machine)$allocations

# Has native() call `around` in place of .Call().
local_native <- function(around, frame = parent.frame()) {
  namespace <- asNamespace("firebreak")
  original <- namespace$native
  wrapped <- original
  environment(wrapped) <- rlang::env(namespace, call_entry = around)
  unlockBinding("native", namespace)
  assign("native", wrapped, namespace)
  withr::defer(assign("native", original, namespace), frame)
}

# Sets R's time limit at a loop's first report for which `ready()` holds, so
# that it strikes in the C however slow the machine is.
local_time_limit_in_loop <- function(ready = function() TRUE,
                                     frame = parent.frame()) {
  withr::defer(setTimeLimit(), frame)
  is_set <- FALSE
  local_native(frame = frame, function(entry, runtime, args) {
    report <- runtime$progress
    runtime$progress <- function(done, total) {
      report(done, total)
      if (is_set || total == 0 || !ready()) {
        return()
      }
      is_set <<- TRUE
      setTimeLimit(elapsed = 0.05, transient = TRUE)
    }
    .Call(entry, runtime, args)
  })
}

# Makes it an error to simulate, though a model may still be compiled.
local_no_runs <- function(frame = parent.frame()) {
  local_native(function(entry, runtime, args) {
    if (entry$name != "ffi_model_traits") stop("computed again")
    .Call(entry, runtime, args)
  }, frame)
}
