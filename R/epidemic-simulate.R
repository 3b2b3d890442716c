#' Simulate an epidemic on a network
#'
#' Runs a model exactly, with the runs spread over threads.
#' Run `i` depends only on the seed and `i`, so it is the same whatever is
#' recorded and however many runs or threads there are.
#'
#' @inheritParams firebreak-arguments
#' @param graph An igraph object, a data frame of edges, a [contact_log()] or a
#'   [multilayer()].
#' @param model A model, such as [model_sir()] or an [epidemic_model()], or a
#'   fit from [fit_outbreak()]; or a named list of them, as scenarios. Results
#'   then gain a `model` column, and one plan serves them all.
#' @param runs The number of independent outbreaks.
#' @param initial The number of random vertices that start in state `I` or, if
#'   the model has no `I`, in the first infected state that can start an
#'   outbreak. Name the counts for other states, as in `c(I1 = 20, I2 = 20)`.
#' @param start_at Chosen first cases to start with instead, or a list of
#'   vertices named by state. They are never vaccinated. If it names no case, as
#'   in `list(R = immune)`, `initial` are drawn among the rest. All start at
#'   time 0.
#' @param vaccination A campaign from [vaccinate()], or `NULL` for none.
#' @param until The time at which to stop. A model that need not end, such as
#'   SIS, requires one, and one that would take days to reach is refused.
#' @param record What to return; see below.
#' @param times For `record = "curves"`, the times at which to count. By default
#'   about a hundred cover the longest run, or every step in a discrete model.
#'   For `"incidence"`, the times at which intervals start: by default each
#'   day, unless runs last under 3 days or over 1,000.
#' @param harm What each person's infection costs, such as their chance of
#'   death: a value per person, or the name of a column of the roster.
#' @param start_time On a log, when the outbreak begins: a date, a date-time or
#'   a number of days, as [contact_log()] describes. By default each run begins
#'   at a random moment of the cycle, or of the span if the log is played once.
#'   Times in the result are in days from there.
#' @param plan_on The contacts that the strategy sees, if not `graph`; see
#'   [compare_strategies()].
#' @param engine Both are exact. `"stable"` keeps a seed's runs from one version
#'   of firebreak to the next. `"fastest"` is often much quicker, and its
#'   runs for a seed may change with the version. It finds who is infected when
#'   as shortest paths, which needs a continuous model in which nobody is
#'   infected twice and all doses come before the outbreak. It runs as
#'   `"stable"` does for anything else, and also:
#'   * with `measures`, or going on from a fit;
#'   * if neighbours move someone who is no longer susceptible, as when they
#'     trace a case or infect the alerted;
#'   * if a transition is `by` the susceptible or the vaccinated;
#'   * if doses wane and the model has transitions to or from its vaccinated
#'     state.
#'
#'   The option `firebreak.engine` sets the default.
#' @param measures A [measure][measure_isolation] such as isolation, or a list
#'   of measures that act together; or a named list of those, as scenarios,
#'   which gives results a `measures` column.
#' @return A data frame that depends on `record`.
#'
#' `"summary"` has a row per run:
#' * `run`
#' * `final_size`: the vertices ever infected, first cases included
#' * `peak` and `peak_time`: the most infected at once, and when first reached
#' * `duration`: when the last case ended. If some remain, it is `until`, or
#'   without one the time of the last change
#' * `doses`: those given, whether or not they worked
#' * `harm`, if you or the [vaccine()] give one: its total over the people in
#'   `final_size`
#' * `days_lost` and `tests`, with `measures`: what they cost
#'
#' `"curves"` has `run`, `time`, `state` (a factor) and `count`, and can be
#' [plotted][autoplot.firebreak_curves]. With `measures`, `apart` is how many of
#' `count` are kept apart; its sum over the states is the number at that time.
#'
#' `"events"` has a row per change of state, in order: `run`, `time`, `vertex`,
#' `name`, `from`, `to`, and the `source` and `source_name` of the vertex that
#' induced it, or `NA`. Everyone begins susceptible; first cases and early doses
#' are changes at time 0.
#'
#' `"vertices"` has `vertex`, `name`, `risk` (the share of runs in which it was
#' infected) and `mean_time` (of its first infection in those runs, or `NA`).
#'
#' `"incidence"` has `run`, `time`, `new_cases` (the infections from that time
#' until the next, or the end) and `reproduction`: the mean number of people
#' whom those cases go on to infect, or `NA`. It is too low for cases who are
#' still infectious at `until`.
#' @section From a fit:
#' With the result of [fit_outbreak()] as `model`, runs go on from its `now`,
#' which is their time 0. Each takes one draw of the rates, of who is infected
#' and of the delays still to run. Sizes count new cases only. Doses are given
#' at `now` and take their `delay` to work; strategies choose them seeing the
#' known cases alone, so a dose may fall on someone who is infected already.
#' `until` is in days from `now`, or a date if the fit has dates.
#' Infections from outside go on only if `until` is finite. With `initial` or
#' `start_at`, it is a new outbreak at the fitted rates instead.
#' @seealso [compare_strategies()] to run many campaigns side by side.
#' @export
#' @examples
#' graph <- igraph::make_graph("Zachary")
#' flu <- model_sir(infection = 0.1, recovery = 0.2)
#' simulate_epidemic(graph, flu, runs = 3, seed = 1)
#' simulate_epidemic(graph, flu, start_at = 17, record = "events", seed = 1)
#'
#' protected <- simulate_epidemic(
#'   graph, flu,
#'   runs = 200, vaccination = vaccinate("degree", coverage = 0.1),
#'   record = "curves", seed = 1
#' )
#' plot(protected)
simulate_epidemic <- function(graph, model, runs = 1, initial = 1,
                              start_at = NULL, vaccination = NULL, until = Inf,
                              record = c("summary", "curves", "events",
                                         "vertices", "incidence"),
                              times = NULL, weights = NULL, seed = NULL,
                              threads = NULL, harm = NULL, plan_on = NULL,
                              start_time = NULL,
                              engine = c("stable", "fastest"),
                              measures = NULL) {
  # The default of release 0.2.0, which scripts may spell out.
  if (identical(record, c("summary", "curves", "events", "vertices"))) {
    record <- "summary"
  }
  record <- check_choice(record)
  engine <- check_engine(engine)
  if (!is.null(harm) && record != "summary") {
    abort("{.arg harm} applies only with {.code record = \"summary\"}.")
  }
  if (!is.null(times) && !record %in% c("curves", "incidence")) {
    abort("{.arg times} applies only with {.code record = \"curves\"} or
           {.val incidence}.")
  }
  if (!is.null(vaccination)) check_vaccination(vaccination)
  model <- with_first_cases(model, !missing(initial) || !is.null(start_at))
  studies <- scenario_studies(
    graph, model, check_count(runs, min = 1), initial, start_at, until,
    campaign = vaccination, weights = weights, seed = seed, threads = threads,
    harm = harm, plan_on = plan_on, start_time = start_time, measures = measures
  )
  if (!is.null(vaccination)) {
    check_strategies(list(vaccination$strategy), studies)
    studies <- lapply(studies, with_strategy, vaccination$strategy)
  }
  recorder <- switch(record,
    summary = record_summary,
    curves = function(study) record_curves(study, times),
    incidence = function(study) record_incidence(study, times),
    events = record_events,
    vertices = record_vertices
  )
  results <- lapply(lapply(studies, with_engine, engine), recorder)
  stack_scenarios(results, scenario_labels(studies))
}

# `labels` has columns with a value for each of the results.
stack_scenarios <- function(results, labels) {
  if (length(labels) == 0) {
    return(results[[1]])
  }
  labels <- lapply(labels, rep, vapply(results, nrow, 0L))
  stacked <- new_frame(
    c(labels, stack_columns(results)),
    class = setdiff(class(results[[1]]), "data.frame")
  )
  structure(stacked, unnamed = attr(results[[1]], "unnamed"))
}
