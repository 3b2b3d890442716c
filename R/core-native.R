# Calls an entry point in src/ffi/ with the arguments in `...`.
native <- function(entry, ..., threads = 1) {
  args <- list(...)
  progress <- the$progress %||% local_progress()
  runtime <- list(
    threads = thread_count(threads),
    simd = match(simd_path(), simd_paths) - 1,
    memory = memory_limit(),
    fail_allocation = the$fail_allocation %||% 0,
    progress = function(done, total) show_progress(progress, done, total),
    fail = abort_status
  )
  call_entry(entry, runtime, args)
}

# R CMD check cannot follow an entry point that is held in a variable, and asks
# nothing of one in `...`. src/init.c registers each with these two arguments.
call_entry <- function(...) .Call(...)

# Called from src/ffi/ when a kernel fails. In the order of fb_status.
abort_status <- function(status, bytes) {
  switch(status,
    abort_memory(bytes, "This request"),
    abort(c(
      "This request needs more than 2,147,483,647 rows or edges.",
      i = "Ask for less at a time."
    )),
    abort(c(
      "The strengths or rates are too large to add up.",
      i = "Rescale them, for instance with another unit of time."
    ))
  )
}

# Called from src/ffi/, where an object is checked before any kernel reads it.
abort_edited <- function(field) {
  abort(c(
    "An object in this call has been edited or damaged: its {.field {field}} is
     not valid, or does not fit its other parts.",
    i = "Make the log, model, vaccine or strategy again, with the function that
         made it.",
    i = "To keep part of a log, use {.fn subset}."
  ))
}

# In the order of fb_simd.
simd_paths <- c("portable", "avx2", "avx512")

available_simd_paths <- function() {
  simd_paths[seq_len(the$machine$simd + 1)]
}

simd_path <- function() {
  available <- rev(available_simd_paths())
  wanted <- getOption("firebreak.simd", available)
  check_choice(wanted, available, arg = "firebreak.simd")
}
