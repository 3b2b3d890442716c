# `message` is a cli template, so users' text goes in as `{values}` only. It
# sees the caller's variables, and any more that are named in `...`.
abort <- function(message, ..., .parent = NULL) {
  values <- list2env(list(...), parent = parent.frame())
  cli::cli_abort(
    message,
    class = "firebreak_error", call = public_call(), parent = .parent,
    .envir = values
  )
}

warn <- function(message, ...) {
  values <- list2env(list(...), parent = parent.frame())
  cli::cli_warn(message, class = "firebreak_warning", .envir = values)
}

# A message that stays on one line, however narrow the console.
inform <- function(message, ...) {
  values <- list2env(list(...), parent = parent.frame())
  text <- cli::format_inline(squish(message), .envir = values)
  rlang::inform(text, class = "firebreak_message")
}

# The calls of exported functions that are under way, from the outermost.
public_calls <- function() {
  exports <- getNamespaceExports("firebreak")
  Filter(function(call) rlang::is_call(call, exports), sys.calls())
}

# The innermost of those: the one that the user can fix.
public_call <- function() {
  calls <- public_calls()
  if (length(calls) > 0) calls[[length(calls)]]
}

check_installed <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(c(
      "The {.pkg {package}} package is needed {purpose}.",
      i = "Install it with {.code install.packages(\"{package}\")}."
    ))
  }
}
