# Results that were bound together repeat their runs. The columns that tell the
# copies apart are scenarios, and nothing is pooled or compared across them.

# The columns that name what was run, in every comparison.
combination <- c("network", "strategy", "coverage", "rate")

run_outcomes <- c(
  "final_size", "peak", "peak_time", "duration", "doses", "harm", "days_lost",
  "tests"
)

# The scenarios that a call can be given as named lists.
given_scenarios <- c("model", "measures")

# The columns whose labels can be set against each other, in order of choice.
comparable_columns <- function(results) {
  intersect(c("strategy", rev(given_scenarios)), names(results))
}

# The columns that measure a run, including any that the user has added.
measured_columns <- function(results) {
  numeric <- names(results)[vapply(results, is.numeric, TRUE)]
  setdiff(numeric, c(combination, "vertices", "run"))
}

# The columns that name one set of runs.
result_keys <- function(results, by = NULL, arg = "results") {
  if (!is.null(by)) {
    if (!is.character(by) || anyNA(by)) {
      abort("{.arg by} must be names of columns, not {describe(by)}.")
    }
    check_columns(results, by, arg)
  }
  run <- results[["run"]]
  keys <- unique(c(combination, intersect(given_scenarios, names(results)), by))
  if (is.null(run) || !has_repeats(results, keys, run)) {
    return(keys)
  }
  if (is.null(by)) {
    keys <- union(keys, find_scenarios(results, run, run_outcomes))
  }
  if (has_repeats(results, keys, run)) abort_repeated_runs(arg)
  keys
}

# A cell holds the strategies that can be compared with each other.
cell_keys <- function(keys) {
  setdiff(keys, "strategy")
}

has_repeats <- function(x, keys, run) {
  max(refine_groups(group_numbers(x, keys), run), 0) < nrow(x)
}

# A scenario sorts whole copies of the runs into groups. A column that measures
# each run cuts through the copies, and so makes more of them. Those with the
# fewest values are taken, until no run repeats.
find_scenarios <- function(x, run, measures) {
  group <- group_numbers(x, combination)
  copies <- count_copies(group, run)
  found <- Filter(function(values) {
    if (!is.atomic(values) || !is.null(dim(values))) {
      return(FALSE)
    }
    finer <- refine_groups(group, values)
    max(finer) > max(group) && max(finer) <= copies &&
      count_copies(finer, run) == copies
  }, as.list(x)[setdiff(names(x), c(combination, "run", measures))])
  sizes <- lengths(lapply(found, unique))
  keys <- character()
  for (size in sort(unique(sizes))) {
    keys <- names(found)[sizes <= size]
    if (!has_repeats(x, c(combination, keys), run)) break
  }
  keys
}

# The most that any run repeats in a group, summed over the groups.
count_copies <- function(group, run) {
  same <- refine_groups(group, run)
  sum(vapply(split(tabulate(same)[same], group), max, 0L))
}

abort_repeated_runs <- function(arg) {
  abort(c(
    "{.arg {arg}} has the same run more than once, and no column that tells the
     copies apart.",
    i = "If they are different scenarios, give each a column that says which
         before {.fn rbind}, and name it in {.arg by}.",
    i = "If they are more runs of one study, with another seed, number
         {.field run} so that it does not repeat."
  ))
}

# A column of `keys` is renamed if one of `values` has its name.
keyed_frame <- function(keys, values, class = NULL) {
  names(keys) <- make.unique(c(names(values), names(keys)))[-seq_along(values)]
  new_frame(c(keys, values), class)
}

# For plots and messages: the combination, and one `scenario` such as "b = 2".
label_scenarios <- function(x, keys) {
  parts <- lapply(setdiff(keys, combination), function(key) {
    paste(key, "=", x[[key]])
  })
  labels <- if (length(parts) > 0) do.call(paste, c(parts, sep = ", ")) else ""
  scenario <- in_order(rep_len(labels, length(x$strategy)))
  c(as.list(x)[combination], list(scenario = scenario))
}
