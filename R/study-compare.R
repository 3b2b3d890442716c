#' Compare vaccination strategies
#'
#' Simulates every combination of network, model, measures, strategy, coverage
#' and rate. Run `i` has the same random numbers in all of them, and is run `i`
#' of [simulate_epidemic()] with the same seed. A fixed ranking is computed once
#' for each network. If you need only means and chances, [expected_outbreak()]
#' is quicker.
#'
#' @section Workers:
#' If a [future::plan()] is set, the runs go to its workers, and the result is
#' identical to a local one. A network is sent once to each worker that takes
#' part in it. Workers use one thread each unless you give `threads`.
#' `vignette("clusters")` has a plan for Slurm.
#'
#' @section Checkpoints:
#' With `checkpoint`, each finished chunk of runs is saved in that folder, and
#' the same call later picks up where it stopped, with or without workers. A
#' damaged chunk is computed again. If `seed` is `NULL`, the folder's seed is
#' used, or that of another call which has just begun there. A folder that holds
#' another study is refused and left as it is. A [target_custom()] function is
#' recognised by its code and the graph's attributes, and its runs are made
#' again if a variable that it reads has changed. Runs that an earlier version
#' got wrong open with a warning, and are never mixed with new ones.
#'
#' @inheritParams simulate_epidemic
#' @inheritParams vaccinate
#' @param graph An igraph object, a data frame of edges, a [contact_log()] or a
#'   [multilayer()]; or a named list of them.
#' @param strategies A character vector of names such as `"degree"`, or a list
#'   of names and strategies. Names on it become the labels.
#' @param coverage,rate Shares of the vertices to vaccinate before the outbreak,
#'   and in each unit of time during it; see [vaccinate()].
#' @param doses Numbers of doses before the outbreak, in place of `coverage`.
#' @param plan_on The contacts that strategies see, such as the earlier part
#'   from [split_contacts()], while outbreaks run on `graph`. People are matched
#'   by name, and those who are missing from it have no known contacts. For a
#'   list of graphs, give a list with the same names. [target_ring()] still
#'   traces the contacts in `graph`.
#' @param runs The number of outbreaks for each combination.
#' @param checkpoint A folder for saving progress, or `NULL`.
#' @return A data frame with a row for each combination and run: `network`,
#'   `strategy`, `coverage`, `rate`, `vertices`, and the summary columns of
#'   [simulate_epidemic()]; with a named list of models or of measures, `model`
#'   or `measures` too. It has
#'   [summary()][summary.firebreak_comparison] and
#'   [plot()][autoplot.firebreak_comparison] methods.
#' @seealso [contrast_strategies()], [rank_strategies()], [vaccination_plan()].
#' @export
#' @examples
#' graph <- aids_network()
#' model <- model_sir(infection_rate(graph, r0 = 3, recovery = 0.1), 0.1)
#' results <- compare_strategies(
#'   graph, model, c("random", "degree", "general_degree"),
#'   coverage = c(0.05, 0.1, 0.2), runs = 500, seed = 1
#' )
#' summary(results)
#' plot(results)
compare_strategies <- function(graph, model, strategies = "none", coverage = 0,
                               rate = 0, runs = 1000, initial = 1,
                               start_at = NULL, until = Inf, start = 0,
                               supply = 1, efficacy = 1, checkpoint = NULL,
                               weights = NULL, seed = NULL,
                               threads = NULL, doses = NULL, eligible = NULL,
                               harm = NULL, plan_on = NULL, start_time = NULL,
                               engine = c("stable", "fastest"),
                               measures = NULL) {
  engine <- check_engine(engine)
  graphs <- as_graph_list(graph)
  strategies <- as_strategy_list(strategies)
  terms <- campaign_terms(
    coverage, rate, start, supply, efficacy, doses, eligible
  )
  runs <- check_count(runs, min = 1)
  cells <- length(terms$coverage)
  models <- if (rlang::is_bare_list(model)) length(model) else 1
  scenarios <- models * length(as_measure_sets(measures))
  check_rows(
    prod(length(graphs), scenarios, length(strategies), cells, runs),
    if (is.null(measures)) 130 else 170
  )
  store <- if (!is.null(checkpoint)) read_checkpoint(checkpoint)
  has_own_seed <- !is.null(seed)
  seed <- as_seed(seed %||% store$seed)

  model <- with_first_cases(model, !missing(initial) || !is.null(start_at))
  by_network <- network_studies(
    graphs, plan_on, model, runs, initial, start_at, until,
    campaign = terms, weights = weights, seed = seed, threads = threads,
    harm = harm, start_time = start_time, measures = measures
  )
  studies <- do.call(c, unname(by_network))
  names(studies) <- rep(names(graphs), each = scenarios)
  check_strategies(strategies, studies)
  studies <- lapply(studies, with_engine, engine)
  if (!is.null(store)) {
    store <- claim_checkpoint(store, studies, strategies, has_own_seed)
    on.exit(release_claim(store$folder))
    studies <- with_study_seed(studies, store$seed)
  }
  chunks <- run_chunks(studies, strategies, store)
  comparison_frame(chunks, by_network, names(strategies), terms, runs)
}

# For each graph, its scenario_studies().
network_studies <- function(graphs, plan_on, ...) {
  if (!rlang::is_bare_list(plan_on)) {
    plan_on <- rep(list(plan_on), length(graphs))
  } else if (setequal(rlang::names2(plan_on), names(graphs))) {
    plan_on <- plan_on[names(graphs)]
  } else {
    abort("The list {.arg plan_on} must have the names of the list
           {.arg graph}.")
  }
  with_notes(Map(function(graph, plan_on) {
    scenario_studies(graph, ..., plan_on = plan_on)
  }, graphs, plan_on))$value
}

# The network and scenario of each study from network_studies().
study_labels <- function(by_network) {
  c(
    list(network = rep(names(by_network), lengths(by_network))),
    scenario_labels(do.call(c, unname(by_network)))
  )
}

as_graph_list <- function(graph) {
  if (!rlang::is_bare_list(graph)) {
    return(list(graph = graph))
  }
  if (length(graph) == 0 || !rlang::is_dictionaryish(graph)) {
    abort(c(
      "Each graph in the list {.arg graph} must have a different name.",
      i = "For layers on the same people, use {.fn multilayer}."
    ))
  }
  graph
}

as_strategy_list <- function(strategies) {
  if (inherits(strategies, "firebreak_strategy")) strategies <- list(strategies)
  if (!is.vector(strategies) || length(strategies) == 0) {
    abort("{.arg strategies} must be names or a list of strategies, not
           {describe(strategies)}.")
  }
  labels <- rlang::names2(strategies)
  if ("per_budget" %in% labels) {
    abort("Combine strategies with {.fn list}, not {.fn c}.")
  }
  strategies <- lapply(strategies, as_strategy, arg = "strategies")
  labels[labels == ""] <- vapply(strategies[labels == ""], `[[`, "", "label")
  if (anyDuplicated(labels)) {
    abort(c(
      "More than one of {.arg strategies} is labelled
       {describe(labels[[anyDuplicated(labels)]])}.",
      i = "Name the list to tell them apart."
    ))
  }
  rlang::set_names(strategies, labels)
}

comparison_frame <- function(chunks, by_network, labels, terms, runs) {
  studies <- do.call(c, unname(by_network))
  cells <- length(terms$coverage)
  per_strategy <- cells * runs
  per_network <- length(labels) * per_strategy
  rows <- length(studies) * per_network
  vertices <- vapply(studies, function(study) study$network$n, 0L)

  outcomes <- lapply(chunks[[1]]$columns, function(x) vector(typeof(x), rows))
  for (chunk in chunks) {
    before <- (chunk$network - 1L) * per_network +
      (chunk$strategy - 1L) * per_strategy + (seq_len(cells) - 1L) * runs
    at <- seq(chunk$first_run, length.out = chunk$runs) +
      rep(before, each = chunk$runs)
    for (name in names(outcomes)) outcomes[[name]][at] <- chunk$columns[[name]]
  }
  scenarios <- lapply(study_labels(by_network), rep, each = per_network)
  design <- list(
    strategy = rep(labels, each = per_strategy, length.out = rows),
    coverage = unlist(lapply(unname(vertices), function(n) {
      rep(cell_coverage(terms, n), each = runs, length.out = per_network)
    })),
    rate = rep(terms$rate, each = runs, length.out = rows),
    vertices = rep(unname(vertices), each = per_network),
    run = rep_len(seq_len(runs), rows)
  )
  new_frame(c(scenarios, design, outcomes), class = "firebreak_comparison")
}
