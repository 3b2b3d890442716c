# Runs the sampler, and says why if it finds no outbreak to fit the records.

# Records can have several explanations that one chain seldom passes between, so
# there are many chains.
fit_chains <- 8

# Work is counted in ties visited and not in seconds, so that a seed gives the
# same fit on any machine.
sample_posterior <- function(problem, draws, seed, threads) {
  cases <- known_case_count(problem$records)
  each <- max(ceiling(draws / fit_chains), 50)
  check_rows(fit_chains * each * cases, 150, "The fit")
  sampling <- list(
    seed = seed, chains = fit_chains, draws = each,
    most_work = 1.2e9 * (fit_chains * each / 1000) * max(cases / 100, 1)
  )
  parameters <- problem$parameters
  problem$parameters$start <- c(starting_values(parameters, fit_chains))
  sample <- native(
    ffi_fit, problem = problem, sampling = sampling, threads = threads
  )
  check_no_conflict(sample, problem)
  sample$values <- matrix(
    sample$values, ncol = length(parameters$name), byrow = TRUE,
    dimnames = list(NULL, parameters$name)
  )
  watched <- cbind(
    sample$values[, !is.na(parameters$shape), drop = FALSE],
    infected = tabulate(sample$cases$draw, length(sample$first))
  )
  mixing <- cbind(
    apply(watched, 2, chain_mixing, fit_chains),
    first = first_case_mixing(sample$first, fit_chains)
  )
  sample$mixing <- new_frame(list(
    name = colnames(mixing), rhat = unname(mixing["rhat", ]),
    ess = unname(mixing["ess", ])
  ))
  sample
}

# The kinds are those of fb_conflict_kind in src/infer/start.h.
check_no_conflict <- function(sample, problem) {
  stuck <- which(sample$conflict > 0)
  if (length(stuck) == 0) {
    return()
  }
  records <- problem$records
  kind <- min(sample$conflict[stuck])
  places <- sample$where[sample$conflict == kind]
  if (kind == 2) {
    abort(c(
      "No outbreak was found with the onsets in row
       {records$counts$row[[places[[1]]]]} of {.arg counts}.",
      i = "Check that there are enough people, and {.arg now} and {.arg ended}."
    ))
  }
  if (all(places == 0)) {
    abort("No outbreak of this model was found that could give the records.")
  }
  case <- describe_case(which.max(tabulate(places)), problem)
  if (kind == 3) {
    abort(c(
      "Nobody was found who could have infected {case}.",
      i = "Check the dates. Allow infection from outside with
           {.code imports = NULL}, or unseen cases with {.arg reported}.",
      i = "Numbers are exact moments. To mean some time on a day, give dates."
    ), case = case)
  }
  abort(c(
    "No course of illness in the model fits the records of {case}.",
    i = "Check the dates against the model's delays, the tests and
         {.arg ended}.",
    i = if (length(records$tests$vertex) > 0) {
      "Tests are taken to be right unless {.arg sensitivity} and
       {.arg specificity} are below 1, and {.code reported = 1} puts every case
       on the list."
    }
  ))
}

describe_case <- function(vertex, problem) {
  name <- describe(problem$layers[[1]]$names[[vertex]])
  for (arg in c("cases", "tests")) {
    table <- problem$records[[arg]]
    rows <- which(table$vertex == vertex)
    if (length(rows) > 0) {
      row <- table$row[[rows[[which.max(c(table$positive[rows], 0))]]]]
      return(paste0(name, ", in row ", row, " of `", arg, "`"))
    }
  }
  name
}
