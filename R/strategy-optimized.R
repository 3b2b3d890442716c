#' Search for the best people to vaccinate
#'
#' Instead of ranking by a centrality, this searches for the set of vertices
#' that leaves the fewest cases on average, or the least `harm`, given the
#' model, the strengths and directions of ties, the first cases, the vaccine and
#' the number of doses. With `start_at` it protects against those cases. It
#' gains most on sparse or clustered networks, where a few doses can cut off
#' whole regions.
#'
#' The search samples who would infect whom. It starts from several sets:
#' reverse greedy (dose everyone, then remove the least useful dose again and
#' again), adaptive degree (recount degrees after each pick), degree, strength
#' and, unless the graph is large, betweenness and general degree. Where the
#' possible sets are few, it tries them all.
#'
#' By simulated annealing it also looks for the set that best cuts apart the
#' ties that most often transmit, which matters most when transmission is nearly
#' certain, as for measles. It improves the best sets by exchanging doses, and
#' picks the winner on fresh samples. Where no set comes near to stopping a
#' large outbreak, the exchanges end sooner. None of the samples are the runs
#' that a simulation then reports. The result is a good set, not certainly the
#' best; it depends on the seed, but not on the number of threads.
#'
#' Past about a million and a half ties for each unit of `effort`, there is time
#' only for reverse greedy from a few times the doses, which is kept if it beats
#' adaptive degree.
#'
#' Each number of doses gets a search of its own. Within the set, the doses that
#' prevent most in the search come first. On a log, that order is for the days
#' to come, while a plan's `averted` is for the recorded days.
#'
#' @section Logs, and the days to come:
#' A plan that fits the recorded days closely does worse on the next ones,
#' because whom people meet recurs more reliably than for how long. So on a
#' [contact_log()] the search sums each pair's contacts, as [contact_network()]
#' does, and takes the square root of each sum, which brings long and short ties
#' closer together. It then sets the rate of infection so that a random first
#' case infects as many people as on the plain sums. It knows of no ties but the
#' recorded ones. Judge the plan with [split_contacts()] and `plan_on`.
#'
#' The search is for exactly the recorded days, in the order that people met, if
#' `days` says so or the log is played once (`cycle = Inf`).
#'
#' @section Ties that were drawn by chance:
#' On layers from [sample_contacts()], the search never looks at the draw that
#' it is given. It searches the mean of several other draws, and real runs on up
#' to 32 more choose among its finalists. So it goes only by the roster and by
#' any measured layers, and people who are alike in those can stand in for each
#' other.
#'
#' @section What the samples hold:
#' The samples are exact when infection runs its course unaided, never to
#' return: [model_sir()], [model_seir()], [model_discrete_sir()] and the like,
#' on any layers, with delays, branches, dispersion and rates by vertex. Only
#' the model's `infected` states count, so with `infected = "D"` the search
#' minimises deaths.
#'
#' They leave out the times of the recorded days, measures, a vaccine's leaks,
#' waning and other effects, and the order of a rolling campaign. Then the
#' search goes on by real runs. Its finalists are the best sets for weaker and
#' stronger infections, the plain rankings, and a set built greedily from who
#' infected whom in real runs; or every set, if there are few. All are run on
#' the same random numbers, and the worse half drops out until one is left.
#'
#' With a list of models, each brings finalists, and the least mean over the
#' models wins.
#'
#' The same is done, with a warning, for a finite `until`, reinfection,
#' infection from outside, and states such as SAIS's alert one, where the
#' samples are a poorer guide. A model that need not end can be run only if it
#' has an `until`.
#'
#' @section Rolling campaigns:
#' After the doses given before the outbreak, the search adds the best further
#' 2%, 4%, 8% and 16% of the vertices in turn, as far as the supply goes, and
#' the rest follow by adaptive degree. Such a campaign has to slow the
#' outbreak's growth, so each stage is planned as if it came before an outbreak
#' with half the rate of infection. That order is one of the finalists. The
#' winner is fixed: to react to the outbreak, see [target_near_infected()].
#'
#' @param effort How hard to search, up to 10,000. Time grows about in
#'   proportion, and memory as the square root.
#' @param days On a log, whether to plan for the days that come after it, or for
#'   exactly those that it recorded.
#' @inherit target_none return
#' @family strategies
#' @export
#' @examples
#' graph <- aids_network()
#' model <- model_sir(infection_rate(graph, r0 = 3, recovery = 0.1), 0.1)
#' vaccination_plan(graph, "optimized", doses = 4, model = model, seed = 1)
#' vaccination_plan(graph, "optimized", 2, model, start_at = 20, seed = 1)
#'
#' results <- compare_strategies(
#'   graph, model, list(target_optimized(effort = 0.5), "degree"),
#'   coverage = 0.15, seed = 1
#' )
#' summary(results)
target_optimized <- function(effort = 1, days = c("coming", "recorded")) {
  effort <- check_number(effort, above = 0, max = 1e4)
  days <- check_choice(days, c("coming", "recorded"))
  strategy <- new_strategy(
    "optimized",
    effort = effort, per_budget = TRUE,
    label = strategy_label("optimized", effort = effort, days = days)
  )
  # The default is not stored, so that the strategy matches saved checkpoints.
  if (days == "recorded") strategy$days <- days
  strategy
}

#' @export
strategy_scores.target_optimized <- function(strategy, study) {
  if (!study$has_model) {
    abort(c(
      "{.fn target_optimized} needs a {.arg model} to search against.",
      i = "Give one, as in {.code model = model_sir(0.3, 0.1)}."
    ))
  }
  n <- study$network$n
  if (n == 0) {
    return(numeric())
  }
  studies <- each_scenario(study)
  is_drawn <- has_doses(study) && has_drawn_ties(study)
  rankings <- if (!is_drawn) starting_rankings(studies[[1]], strategy$effort)
  if (wants_coming_days(strategy, study)) {
    studies <- lapply(studies, on_coming_days)
  }
  if (is_drawn) {
    return(replace(numeric(n), best_over_draws(studies, strategy$effort), n:1))
  }
  orders <- lapply(studies, search_order, strategy$effort, rankings)
  if (length(studies) > 1 && has_doses(study) || needs_trials(studies[[1]])) {
    orders <- list(best_by_trials(studies, strategy$effort, orders, rankings))
  }
  replace(numeric(n), orders[[1]], n:1)
}

#' @export
strategy_caveat.target_optimized <- function(strategy, study) {
  if (!study$has_model || !has_doses(study)) {
    return(NULL)
  }
  missed <- unsampled_dynamics(study)
  if (length(missed) == 0) {
    return(NULL)
  }
  paste(
    "`target_optimized()` can only approximate",
    paste0(cli::ansi_collapse(missed), "."),
    if (can_run(study)) {
      "Real runs choose among its finalists and the plain rankings."
    } else {
      "Give `until`, so that real runs can check its plan."
    }
  )
}
