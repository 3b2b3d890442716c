# A strategy is plain data, so that it can be saved and sent to workers. What it
# does lives in methods for its class, `target_<kind>`:
#
# * strategy_scores() if it is a fixed ranking, which most are;
# * strategy_picker() if it needs its own picker in src/strategy/.
#
# `per_budget` makes the ranking be asked for afresh for each number of doses.
new_strategy <- function(.kind, ..., label = .kind, per_budget = FALSE) {
  structure(
    list(version = 1L, label = label, per_budget = per_budget, ...),
    class = c(paste0("target_", .kind), "firebreak_strategy")
  )
}

# "degree", or "degree (k = 2)" when settings differ from the defaults.
strategy_label <- function(.kind, ...) {
  settings <- list(...)
  defaults <- formals(paste0("target_", .kind))[names(settings)]
  usual <- mapply(function(x, usual) x == eval(usual)[[1]], settings, defaults)
  if (all(usual)) {
    return(.kind)
  }
  changed <- paste(names(settings), "=", settings)[!usual]
  paste0(.kind, " (", paste(changed, collapse = ", "), ")")
}

# One score per vertex, highest first. `study` is from new_study(), and its
# campaign has one cell.
strategy_scores <- function(strategy, study) {
  UseMethod("strategy_scores")
}

# A list for C, whose `kind` names the picker.
strategy_picker <- function(strategy, study) {
  UseMethod("strategy_picker")
}

# Texts for warnings, if the strategy cannot do all that the study asks.
strategy_caveat <- function(strategy, study) {
  UseMethod("strategy_caveat")
}

#' @export
strategy_picker.firebreak_strategy <- function(strategy, study) {
  ranked_picker(strategy_scores(strategy, study))
}

ranked_picker <- function(score) {
  score <- as.double(score)
  rounded <- signif(score, 10)
  order <- order(rounded, decreasing = TRUE, method = "radix")
  list(
    kind = "ranked", order = order, score = score,
    tie_ends = cumsum(rle(rounded[order])$lengths)
  )
}

as_strategy <- function(x, arg = rlang::caller_arg(x)) {
  if (inherits(x, "firebreak_strategy")) {
    return(x)
  }
  if (!rlang::is_string(x) || !x %in% strategy_shorthands()) {
    abort(c(
      "{.arg {arg}} must be a strategy such as {.code target_degree()}, or the
       name of one, not {describe(x)}.",
      i = "The names are {.val {strategy_shorthands()}}."
    ))
  }
  getExportedValue("firebreak", paste0("target_", x))()
}

strategy_shorthands <- function() {
  targets <- grep("^target_", getNamespaceExports("firebreak"), value = TRUE)
  needing_input <- c("score", "custom", "people")
  sort(setdiff(sub("^target_", "", targets), needing_input))
}

#' @export
print.firebreak_strategy <- function(x, ...) {
  cat("<strategy> ", x$label, "\n", sep = "")
  invisible(x)
}

is_custom <- function(strategy) {
  inherits(strategy, "target_custom")
}
