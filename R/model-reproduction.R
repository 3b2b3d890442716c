#' How many people a case infects
#'
#' Two reproduction numbers of a model on a network, while cases are few. Both
#' allow for a tie transmitting only once, however long the case lasts.
#'
#' * `first_case` is the mean number of people whom a random first case would
#'   infect if nobody else did. It starts in the state in which
#'   [simulate_epidemic()] starts it.
#' * `generation` is the factor by which cases grow from one generation to the
#'   next, where nobody infects their own infector. This is the epidemiologist's
#'   R0. Later cases are better connected than the first, so it is often the
#'   larger.
#'
#' `generation` is the leading eigenvalue of the non-backtracking matrix of the
#' chances that ties transmit. It belongs to the part of the network where
#' growth is fastest. It is 0 on a tree, where every chain of infection ends,
#' and at most 1 on a ring. In a small or clustered network, cases soon compete
#' for the same people, and real generations grow by less.
#'
#' Delays, branches, dispersion, layers and rates per vertex all count. A
#' transition that only changes people around a case, such as alerting in
#' [model_sais()], is left out with a warning.
#'
#' @section Logs:
#' On a log of contacts, only paths that respect time transmit, and the first
#' case falls at a random moment of the cycle. The numbers come from a fixed
#' sample of cases, so they are the same at each call, and good to about 1%.
#' Generations need time to settle, so `generation` repeats a log that is played
#' once, with a warning. It also warns when cases are so infectious that many
#' generations pass within one busy spell.
#'
#' @section Fits:
#' For a fit from [fit_outbreak()], the numbers are those of a new outbreak at
#' the posterior's mean rates, with nobody immune yet. The fit's `summary()` has
#' the mean of `generation` over the draws instead, and its interval.
#'
#' @inheritParams simulate_epidemic
#' @param vaccination A campaign from [vaccinate()]. The doses given before the
#'   outbreak count, with the effects that they have at its start.
#' @param seed For strategies that pick by chance or search. It is fixed by
#'   default, so that the same call always gives the same numbers.
#' @return A data frame with `first_case` and `generation`. It has one row or,
#'   for a list of models, a row for each, named in the column `model`.
#' @seealso [infection_rate()] for the rate that gives either number.
#' @family models
#' @export
#' @examples
#' graph <- igraph::make_graph("Zachary")
#' model <- model_sir(infection = 0.1, recovery = 0.1)
#' reproduction_number(graph, model)
#' reproduction_number(graph, model, vaccinate("degree", coverage = 0.1))
reproduction_number <- function(graph, model, vaccination = NULL,
                                weights = NULL, seed = 1, threads = NULL) {
  if (!is.null(vaccination)) check_vaccination(vaccination)
  if (is.null(model)) check_model(model)
  studies <- scenario_studies(
    graph, with_first_cases(model, TRUE),
    campaign = vaccination, weights = weights, seed = seed, threads = threads
  )
  if (studies[[1]]$network$n == 0) {
    abort("{.arg graph} has nobody to be a first case.")
  }
  if (!is.null(vaccination)) {
    check_strategies(list(vaccination$strategy), studies)
  }
  progress <- local_progress()
  rows <- with_notes(lapply(seq_along(studies), function(i) {
    reproduction_row(studies[[i]], vaccination, function(number) {
      progress_stage(progress, 2 * (i - 1) + number, 2 * length(studies))
    })
  }))$value
  keys <- if (!is.null(names(studies))) list(model = names(studies))
  new_frame(c(keys, stack_columns(rows)))
}

# `begin` is told when each of the two numbers is started.
reproduction_row <- function(study, vaccination, begin) {
  groups <- if (is.null(vaccination)) {
    list(new_group())
  } else {
    dosed_groups(dose_chances(study, vaccination$strategy), study$model)
  }
  population <- study_population(study, groups)
  lapply(c(first_case = 1, generation = 2), function(i) {
    begin(i)
    find_reproduction(population, c("first_case", "generation")[[i]])$value
  })
}

# Those without a dose, those whom it did not protect, and those whom it did.
dosed_groups <- function(dosed, bound) {
  shot <- bound$vaccine
  groups <- list(
    new_group(1 - dosed),
    new_group(
      dosed * (1 - shot$protection), 1L, shot$susceptibility,
      shot$infectiousness
    ),
    new_group(dosed * shot$protection, bound$vaccinated, 1, shot$infectiousness)
  )
  Filter(function(group) any(group$share > 0), groups)
}

# Each person's chance of a dose before the outbreak. Ties and chance differ
# between runs, so a small network takes the mean of many plans.
dose_chances <- function(study, strategy) {
  if (study$campaign$per_round > 0) {
    warn("The reproduction numbers count only the doses given before the
          outbreak, and leave out {.arg rate}.")
  }
  if (!is.null(study$model$vaccine$waning)) {
    warn("The reproduction numbers are those before the vaccine wanes.")
  }
  study <- with_strategy(study, strategy)
  n <- study$network$n
  cheap <- identical(study$picker$kind, "ranked") ||
    isTRUE(study$picker$by_chance)
  size <- n + length(study$network$edges)
  plans <- if (cheap) min(ceiling(2e6 / size), 200) else 1
  doses <- numeric(n)
  for (run in seq_len(plans)) {
    study$first_run <- run
    doses <- doses + tabulate(run_study(ffi_plan, study)$vertex, n)
  }
  doses / plans
}
