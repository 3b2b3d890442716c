# The disease that a report assumes, and the worse cases that it tries.

worse_spread <- 1.5
worse_vaccine <- 2 / 3

# A list of the `model`, its `r0` on these contacts (NA if it has none), and the
# `meaning` of that, as r0_meaning() takes it. There is also a `faster`
# model, whose R0 comes second; unless this is only a refit of the disease
# `like` to other contacts.
report_disease <- function(contacts, terms, like = NULL) {
  model <- quoted_model(terms)
  study <- new_study(
    contacts, with_first_cases(model, TRUE), seed = 1, threads = terms$threads
  )
  turnover <- mean_rate(bind_period(terms$recovery, study$network, "recovery"))
  progress <- local_progress()
  stages <- if (is.null(like)) 2 else 1
  progress_stage(progress, 1, stages)
  fit <- if (!is.null(terms$model)) {
    measure_r0(study)
  } else {
    fit_r0(study, terms$r0, mean(turnover), like$scale)
  }
  progress_stage(progress, stages, stages)
  faster <- if (is.null(like)) worse_fit(fit)
  fit$r0 <- c(fit$r0, faster$r0)
  if (is_played_once(fit)) fit <- as_played_once(fit, faster$scale)
  list(
    model = scale_infection(model, fit$scale, study),
    faster = if (is.null(like)) scale_infection(model, faster$scale, study),
    r0 = fit$r0, meaning = fit$meaning,
    scale = fit$scale, infectious_days = 1 / turnover
  )
}

quoted_model <- function(terms) {
  model <- unscaled_model(terms)
  if (rlang::is_bare_list(model)) model[[1]] else model
}

# A fit has the `scale` of the rates of infection, the `r0` and its `meaning`,
# and the `population` unless that is "mean_degree". In a sparse network no rate
# may reach `r0`, as a tie transmits only once.
fit_r0 <- function(study, r0, turnover, guess) {
  network <- with_merged_layers(study)$network
  rough <- r0 * turnover / mean(network_strength(network))
  fit <- list(scale = rough, r0 = r0, meaning = "mean_degree")
  population <- study_population(study)
  for (meaning in c("generation", "first_case")) {
    found <- find_reproduction(population, meaning, guess %||% rough, r0)
    if (!found$out_of_reach) {
      fit[c("scale", "meaning")] <- list(found$scale, meaning)
      fit$population <- population
      break
    }
  }
  if (fit$meaning != "generation") {
    warn("No infection rate gives these contacts an R0 of {r0}. The rate is set
          instead so that {r0_meaning(fit$meaning, r0)}.")
  }
  fit
}

# Not every model has an R0.
measure_r0 <- function(study) {
  unknown <- list(scale = 1, r0 = NA)
  tryCatch(firebreak_error = function(error) unknown, {
    population <- study_population(study)
    r0 <- find_reproduction(population, "generation")$value
    fit <- list(
      scale = 1, r0 = r0, meaning = "generation", population = population
    )
    if (r0 > 0) fit else unknown
  })
}

# Where the contacts cannot give so high an R0, the rate is doubled.
worse_fit <- function(fit) {
  r0 <- fit$r0 * worse_spread
  if (is.null(fit$population)) {
    return(list(scale = fit$scale * worse_spread, r0 = r0))
  }
  at_double <- function(...) {
    find_reproduction(fit$population, fit$meaning, 2 * fit$scale, ...)
  }
  found <- at_double(target = r0)
  if (found$out_of_reach) {
    list(scale = 2 * fit$scale, r0 = at_double()$value)
  } else {
    list(scale = found$scale, r0 = r0)
  }
}

is_played_once <- function(fit) {
  identical(fit$meaning, "generation") && identical(fit$population$cycles, Inf)
}

# The R0 is that of the log repeated, but the report's outbreaks end with the
# records. So the report states what a first case does in those.
as_played_once <- function(fit, faster_scale) {
  infected <- vapply(c(fit$scale, faster_scale), function(scale) {
    find_reproduction(fit$population, "first_case", scale)$value
  }, 0)
  if (!is.null(faster_scale)) {
    warn(c(
      "The log is played once, so {r0_meaning('played_once', infected[[1]])}.
       The R0 would be {signif(fit$r0[[1]], 3)} only if it were repeated.",
      i = "For outbreaks that outlast the records, leave out {.arg cycle}."
    ))
  }
  fit[c("r0", "meaning")] <- list(infected, "played_once")
  fit
}

r0_meaning <- function(meaning, r0) {
  sprintf(signif(r0, 3), fmt = switch(meaning,
    generation = "each case infects %s others while cases are few",
    first_case = "a random first case infects %s others",
    played_once = "a random first case infects %s others before the log ends",
    mean_degree = "someone with average contact exposes others %s times"
  ))
}

scale_infection <- function(model, factor, study) {
  if (factor == 1) {
    return(model)
  }
  if (is_fit(model)) {
    infecting <- infecting_transitions(model$model, study)
    model$factors[, infecting] <- factor * model$factors[, infecting]
    return(model)
  }
  if (is_discrete(model)) {
    chance <- bind_rate(model$probability, study$network, "probability")
    model$probability <- scale_chance(chance, factor)
    return(model)
  }
  for (i in infecting_transitions(model, study)) {
    rate <- bind_rate(model$transitions[[i]]$rate, study$network, "rate")
    model$transitions[[i]]$rate <- factor * rate
  }
  model
}

# The compiled model numbers only the transitions that can happen.
infecting_transitions <- function(model, study) {
  compiled <- which(vapply(model$transitions, can_happen, NA))
  compiled[study$model$traits$contagions]
}

scale_chance <- function(chance, factor) {
  1 - (1 - chance)^factor
}

weaker_vaccine <- function(efficacy) {
  weaker <- as_vaccine(efficacy)
  effects <- c("infection", "transmission", "harm")
  weaker[effects] <- lapply(weaker[effects], `*`, worse_vaccine)
  weaker
}
