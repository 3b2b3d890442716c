#' Fit a model to an outbreak that is under way
#'
#' Takes what is known so far, and works out how fast the disease spreads, who
#' is probably infected, and who infected whom. It allows for cases that nobody
#' has seen, infection from outside and imperfect tests.
#'
#' @section The records:
#' Each of `cases`, `tests` and `counts` is a data frame, or the path of any
#' table or workbook that [contact_log()] can open. Headings such as "Date of
#' onset" are recognised, and other columns are ignored. People are named as in
#' `graph`; a column `vertex` may give their ids instead.
#'
#' A date means some time on that day. Numbers and date-times are exact, and
#' numbers are days on the log's clock. Outside a log's own dates, its cycle is
#' repeated.
#'
#' A case joins the list at its onset or, if the list has only removals, when it
#' is removed. A blank date is one that is not known.
#'
#' @section The model:
#' It may be [model_sir()], [model_seir()] or an [epidemic_model()] in which a
#' case passes once through a chain of states, which may branch. Any delays,
#' dispersion, weights, layers and logs will do. Reinfection, discrete time and
#' changes of state other than illness are refused.
#'
#' The outbreak starts with one case, who is equally likely to be anyone. If
#' cases can go unseen, it starts at most ten courses of illness before the
#' first record. Imports arrive from then on.
#'
#' A parameter is a rate in the model's units where the model has just one, and
#' otherwise a factor on the model's rates. `recovery` is the speed of passing
#' through the infectious states; for a delay, it is 1 over the mean. By default
#' a prior has the model's value as its mean, and a standard deviation twice as
#' large (for `recovery`, as large). That of `imports` is exponential, and
#' expects one for every 20 known cases, or half of one if that is more.
#'
#' @section When not to trust it:
#' Eight Markov chains move everyone's times of infection, onset and recovery,
#' and run for longer if they mix slowly. There is a warning if
#' * the chains disagree, about a parameter or about the first case;
#' * the records say little about a parameter beyond its prior;
#' * the contacts explain some cases poorly, so that they count as imports or
#'   need a delay far longer than the model's.
#'
#' The records say little about `reported`, so it is taken as given. Leaving it
#' at 1 when cases are missed makes the rate too low.
#'
#' @inheritParams simulate_epidemic
#' @param model A model; see below. Rates that are estimated need only be rough.
#' @param cases A line list: `name`, and `onset` (becoming infectious) or
#'   `removed` (recovering, or being kept apart) or both.
#' @param tests `name`, `time` and `result`, such as "pos", "negative" or "not
#'   detected". A test can find someone while they are infectious.
#' @param counts `time` and `cases`: the reported onsets of each day, other than
#'   those in `cases`. A number is the start of its day, and a day without a row
#'   had none.
#' @param now When the records end; by default, with the last of them. A date
#'   means the end of that day.
#' @param reported The chance that a case is in `cases` or `counts`.
#' @param imports Infections from outside, per person and day. `NULL` estimates
#'   it, and 0 allows a single first case.
#' @param sensitivity,specificity The chances that a test is right about someone
#'   who is infectious, and about someone who is not.
#' @param ended Whether nobody is still infected. Then `now` is by default late
#'   enough for the last case to have recovered.
#' @param estimate Any of `"infection"` (one factor on the model's rates),
#'   `"layers"` (one for each layer) and `"recovery"`; or `NULL` for none.
#' @param prior A list of `c(mean, sd)` for gamma priors, named by the
#'   parameters as in [summary.firebreak_fit()].
#' @param draws The number of draws from the posterior to keep.
#' @param state The states whose entry is an onset; cases that enter none are
#'   silent, and never reported. By default onset is becoming infectious, and a
#'   case is silent if it never enters `"I"` or, in a model without that state,
#'   any that counts as infected.
#' @param date_order `"dmy"` or `"mdy"`, for dates such as 01/02/2025.
#' @param sheet The sheet of a workbook, or one for each table, as in
#'   `c(cases = "Line list", tests = "Swabs")`.
#' @return A fit, which is plain data. See [summary.firebreak_fit()] and
#'   [transmission_tree()].
#' @export
#' @examples
#' example <- function(name) system.file("extdata", name, package = "firebreak")
#' home <- contact_log(example("badges.csv"), people = example("roster.csv"))
#' flu <- model_seir(20, delay_lognormal(2, 1), delay_gamma(4, 2))
#'
#' fit <- fit_outbreak(
#'   home, flu, example("cases.csv"), reported = 0.7, draws = 400, seed = 1
#' )
#' summary(fit)
#' head(as.data.frame(fit))
fit_outbreak <- function(graph, model, cases = NULL, tests = NULL,
                         counts = NULL, now = NULL, reported = 1,
                         imports = NULL, sensitivity = 1, specificity = 1,
                         ended = FALSE, estimate = "infection", prior = NULL,
                         draws = 1000, weights = NULL, seed = NULL,
                         threads = NULL, state = NULL, date_order = NULL,
                         sheet = NULL) {
  observation <- list(
    reported = check_number(reported, above = 0, max = 1),
    sensitivity = check_number(sensitivity, above = 0, max = 1),
    specificity = check_number(specificity, above = 0, max = 1),
    ended = check_flag(ended)
  )
  if (!is.null(imports)) imports <- check_number(imports, min = 0, max = 1e6)
  draws <- check_count(draws, min = 1, max = 1e8)
  seed <- as_seed(seed)
  layers <- as_layers(graph, weights)
  bound <- bind_fit_model(graph, model, layers)
  read <- with_notes({
    records <- read_outbreak(
      cases, tests, counts, now, layers, date_order, sheet
    )
    note_log_cycles(records, layers, bound$shifts)
    observed_records(records, observation, bound, state, is.null(now))
  })
  problem <- new_problem(
    model, bound, layers, read$value, estimate, prior, imports
  )
  progress <- local_labelled_progress(
    "fit_outbreak", c(sampling = 8, "reproduction numbers" = 1, forecast = 1)
  )
  progress_step(progress, "sampling")
  sample <- sample_posterior(problem, draws, seed, threads)
  progress_step(progress, "reproduction numbers")
  r0 <- draw_r0(sample$values, function(values) {
    factors <- transition_factors(problem$parameters, t(values))
    scaled <- model_with_factors(model, factors, layers[[1]])
    suppressMessages(suppressWarnings(
      reproduction_number(graph, scaled, weights = weights, threads = threads)
    ))$generation
  })
  fit <- new_fit(model, problem, sample, r0, draws)
  progress_step(progress, "forecast")
  fit$onsets <- expected_onsets(
    fit, graph, problem$time_scale, weights, seed, threads
  )
  doubts <- with_notes(warn_of_fit(fit, problem))$warnings
  fit$notes <- grep("beyond the log", read$messages, value = TRUE)
  fit$warnings <- c(read$warnings, doubts)
  fit
}

bind_fit_model <- function(graph, model, layers) {
  if (layers[[1]]$n == 0) abort("{.arg graph} has nobody to be a case.")
  bound <- bind_model(model, layers)
  for (x in bound$transitions) check_unedited(x$delay)
  check_fit_features(bound)
  warn_unused_layers(graph, model, bound)
  bound$shifts <- bind_clock(layers, bound, NULL)$shifts
  bound
}

# The records, with how they came to be made.
observed_records <- function(records, observation, bound, state, is_open) {
  states <- reporting_states(bound, state)
  cases <- records$cases
  if (is.null(cases) && is.null(records$counts)) observation$reported <- 0
  if (!is.null(cases) && !is.null(records$counts)) {
    inform("{.arg counts} are taken to leave out the people in {.arg cases}.")
  }
  records$is_complete <- observation$reported == 1 && !states$has_silent
  all_removed <- records$is_complete && is.null(records$counts) &&
    !anyNA(cases$removed$from)
  if (observation$ended && is_open && !all_removed) {
    records$now <- records$now + course_length(bound, 0.999)
  }
  c(records, observation, list(
    onset_states = states$onset, shown_states = states$shown,
    listed_at_removal = is.null(records$counts) &&
      all(is.na(cases$onset$from)) && !all(is.na(cases$removed$from))
  ))
}

# As fb_problem in src/infer/problem.h.
new_problem <- function(model, bound, layers, records, estimate, prior,
                        imports) {
  span <- records$now - records$first
  time_scale <- course_length(bound)
  if (time_scale == 0) time_scale <- if (span > 0) span / 4 else 1
  usual_imports <- max(0.5, known_case_count(records) / 20) /
    (layers[[1]]$n * (span + time_scale))
  is_anchored <- records$is_complete && !all(is.na(c(
    records$cases$onset$from, records$cases$removed$from,
    records$counts$time$from
  )))
  list(
    model = bound, layers = layers, records = records, time_scale = time_scale,
    earliest = if (is_anchored) -Inf else records$first - 10 * time_scale,
    parameters = new_parameters(
      model, bound, layers, estimate, prior, imports, usual_imports
    )
  )
}

# A fit. Times are in days from `origin`: that of the graph's first log, which
# is the clock of a run's starting moment, or else the records' own zero.
#   model     as given
#   names     of the people, in the graph's order; `named` if they are its own
#   tie_totals  of the layers, from tie_totals()
#   origin    a date-time, or a number of days
#   now       when the records end; it is not reduced to a log's cycle
#   known     ids of those whom the records show to have been infected
#   records   `cases`, `tests` and `counts` from read_outbreak(), `reported`,
#             and the `onset_states` and `shown_states` of reporting_states()
# By draw:
#   factors   a matrix with a column for each of `model$transitions`: the factor
#             on its rate, by which a delay's times are divided
#   imports   per person and day
#   first     the id of the first case
#   draws     a data frame of the parameters that summary() shows
# With a row for each draw and person who is not susceptible at `now`:
#   states    draw, vertex, state (a position in `model$states`), leaves (days
#             from `now`, or Inf), to (the next state, or NA), infectiousness
#   history   source (an id, or NA), and the times `infected` and `onset`
# And for print() and summary():
#   active    positions of the states that are incubating or infectious
#   relative  the parameters that are factors, and not rates
#   mixing    name, rhat and ess
#   onsets    from expected_onsets(), for plot()
#   notes, warnings
new_fit <- function(model, problem, sample, r0, draws) {
  parameters <- problem$parameters
  records <- problem$records
  network <- problem$layers[[1]]
  kept <- round(seq(1, length(sample$first), length.out = draws))
  sample$cases$draw <- match(sample$cases$draw, kept)
  rows <- lapply(sample$cases, `[`, !is.na(sample$cases$draw))
  values <- sample$values[kept, , drop = FALSE]
  shown <- c(seq_along(parameters$name)[-(1:2)], 2, 1)
  shown <- shown[!is.na(parameters$shape[shown])]
  rates <- lapply(shown, function(i) unname(values[, i]) * parameters$unit[[i]])
  names(rates) <- parameters$name[shown]
  positive <- records$tests$vertex[records$tests$positive == 1]
  is_past <- names(rows) %in% c("source", "infected", "onset")
  structure(
    list(
      version = 1L, model = model, names = network$names,
      named = network$named, tie_totals = tie_totals(problem$layers),
      origin = records$origin, now = records$now,
      known = sort(union(
        as.integer(records$cases$vertex), if (records$specificity == 1) positive
      )),
      records = records[c(
        "cases", "tests", "counts", "reported", "onset_states", "shown_states"
      )],
      factors = transition_factors(parameters, values),
      imports = unname(values[, 1]), first = sample$first[kept],
      draws = new_frame(c(rates, list(r0 = r0[kept]))),
      states = new_frame(rows[!is_past]), history = new_frame(rows[is_past]),
      active = active_states(problem$model),
      relative = intersect(parameters$name[!parameters$is_rate], names(rates)),
      mixing = rbind(sample$mixing, new_frame(
        c(list(name = "r0"), as.list(chain_mixing(r0, fit_chains)))
      ))
    ),
    class = "firebreak_fit"
  )
}

# The infectious states, and those that lead to them.
active_states <- function(bound) {
  moves <- state_moves(bound$transitions)
  active <- bound$traits$infectious
  for (step in seq_along(bound$states)) {
    active <- union(active, moves$from[moves$to %in% active & moves$from != 1])
  }
  sort(active)
}
