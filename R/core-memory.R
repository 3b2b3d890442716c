# How much memory a call may use, and the refusal of what would need more. A
# call gets half of what there is, since R goes on to copy its results.

memory_limit <- function() {
  min(chosen_memory_limit(), address_space_limit())
}

chosen_memory_limit <- function() {
  limit <- getOption("firebreak.memory") %||%
    (min(the$machine$memory, own_cgroup()$memory) / 2)
  check_number(limit, above = 0, infinite = TRUE, arg = "firebreak.memory")
}

# Not cached, because the free address space shrinks as R maps memory.
address_space_limit <- function() {
  .Call(ffi_machine)$address_space / 2
}

fits_in_memory <- function(bytes) {
  if (bytes <= memory_limit()) {
    return(TRUE)
  }
  if (bytes > chosen_memory_limit()) {
    return(FALSE)
  }
  # Garbage holds address space until it is collected.
  gc()
  bytes <= memory_limit()
}

fits_in_frame <- function(rows, bytes_per_row) {
  rows <= .Machine$integer.max && fits_in_memory(rows * bytes_per_row)
}

check_memory <- function(bytes, what) {
  if (!fits_in_memory(bytes)) abort_memory(bytes, what)
}

check_rows <- function(rows, bytes_per_row, what = "The result") {
  if (!fits_in_frame(rows, bytes_per_row)) abort_rows(rows, bytes_per_row, what)
}

abort_rows <- function(rows, bytes_per_row, what, estimated = FALSE) {
  bytes <- rows * bytes_per_row
  if (rows <= .Machine$integer.max) abort_memory(bytes, what, estimated)
  abort(
    c(
      "{what} would have {count} rows ({format_bytes(bytes)}), more than a data
       frame holds.",
      i = "Ask for less at a time."
    ),
    count = paste0(if (estimated) "about ", format_count(rows))
  )
}

abort_memory <- function(bytes, what, estimated = FALSE) {
  cure <- if (address_space_limit() < chosen_memory_limit()) {
    "Ask for less at a time, or start R with a higher {.code ulimit -v}, which
     now leaves {format_bytes(memory_limit())} for a call."
  } else {
    "Ask for less at a time, or change the limit of
     {format_bytes(memory_limit())} with
     {.code options(firebreak.memory = <bytes>)}."
  }
  abort(
    c(
      "{what} needs {roughly} {format_bytes(bytes)} of memory, which is not to
       be had.",
      i = cure
    ),
    roughly = if (estimated) "about" else "at least"
  )
}
