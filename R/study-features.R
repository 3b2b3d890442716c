# What a study involves, and which methods support that. A method is used only
# if it lists every feature of the study, so a new feature is sent elsewhere or
# refused until a method has been taught it.

# The names of a study's features. The model's own come from the table in the
# file src/model/features.c.
study_features <- function(study) {
  bound <- study$model
  traits <- bound$traits
  vaccine <- bound$vaccine
  drawn <- study$start$count_states[study$start$counts > 0]
  known <- intersect(study$start$states, traits$cases)
  is_timed <- !is.null(vaccine$onset) || !is.null(vaccine$waning)
  present <- c(
    horizon = study$until < Inf,
    traits$features,
    log = !is.null(bound$shifts),
    posterior = !is.null(study$start$posterior),
    measures = isTRUE(study$measures$cut_contacts),
    measure_costs = length(study$measures$each) > 0,
    rolling_doses = is_rolling(study),
    leaky_vaccine = vaccine$susceptibility < 1,
    transmission_cut = vaccine$infectiousness < 1,
    harm_cut = vaccine$harm < 1,
    timed_protection = is_timed && vaccine$protection > 0,
    waning_own_state =
      !is.null(vaccine$waning) && traits$features[["own_vaccinated_state"]],
    unusual_first_cases =
      !all(intersect(drawn, traits$cases) %in% traits$like_any_case),
    uncounted_starters = !all(c(drawn, known) %in% traits$infected)
  )
  names(present)[present]
}

# What every method that follows a run event by event supports.
event_features <- c(
  "horizon", "reinfection", "outside_infection", "rival_routes", "escape",
  "induced_changes", "healthy_inducers", "own_vaccinated_state",
  "endless_latency", "uncounted_cases", "no_route", "rolling_doses", "harm_cut",
  "waning_own_state", "unusual_first_cases", "uncounted_starters"
)

vaccine_features <- c("leaky_vaccine", "transmission_cut", "timed_protection")

# With these, a run is in law all that its first cases reach in a sampled
# transmission graph without the protected.
sample_features <- c(
  "steps", "delays", "branches", "dispersion", "own_vaccinated_state"
)

method_features <- list(
  # The engines.
  continuous = c(event_features, "measure_costs"),
  timed = c(
    event_features, vaccine_features, "delays", "branches", "dispersion", "log",
    "posterior", "measures", "measure_costs"
  ),
  discrete = c(event_features, vaccine_features, "steps", "dispersion"),
  bulk = c(
    vaccine_features, "horizon", "delays", "branches", "dispersion", "log",
    "outside_infection", "rival_routes", "escape", "own_vaccinated_state",
    "endless_latency", "uncounted_cases", "no_route", "harm_cut",
    "unusual_first_cases", "uncounted_starters"
  ),
  # Estimates from samples, and the search on them. The search needs only the
  # right order of plans, and weighs each case by its chance of counting.
  samples = sample_features,
  search = c(
    sample_features, "uncounted_cases", "uncounted_starters", "endless_latency",
    "healthy_inducers", "no_route"
  ),
  # The sampler of fit_outbreak(), of a model's own features.
  fit = c(
    "delays", "branches", "dispersion", "endless_latency", "uncounted_cases",
    "own_vaccinated_state"
  )
)

unsupported <- function(method, study) {
  setdiff(study_features(study), method_features[[method]])
}

supports <- function(method, study) {
  length(unsupported(method, study)) == 0
}

# The first that can, so that models without memory keep the engine that has
# always run them.
choose_engine <- function(study) {
  features <- study_features(study)
  engines <- if ("steps" %in% features) "discrete" else c("continuous", "timed")
  for (engine in engines) {
    missing <- setdiff(features, method_features[[engine]])
    if (length(missing) == 0) {
      return(engine)
    }
  }
  abort("A model in {study$model$time} time cannot be run with
         {gsub('_', ' ', missing)}.")
}

# `engine` is the user's choice. A checkpoint's digest has the engine's name, so
# the bulk engine needs a new name whenever its runs for a seed change.
with_engine <- function(study, engine) {
  is_bulk <- engine == "fastest" && supports("bulk", study)
  study$engine <- if (is_bulk) "bulk" else choose_engine(study)
  study
}

# The fastest engine that gives a run the same draws whoever is vaccinated.
with_common_draws <- function(study) {
  study <- with_engine(study, "fastest")
  if (study$engine == "continuous") study$engine <- "timed"
  study
}

check_engine <- function(engine) {
  engines <- c("stable", "fastest")
  if (identical(engine, engines)) {
    engine <- getOption("firebreak.engine", engines)
    return(check_choice(engine, engines, arg = "firebreak.engine"))
  }
  check_choice(engine, engines, arg = "engine")
}

samples_are_exact <- function(study) {
  supports("samples", study)
}

needs_trials <- function(study) {
  !supports("search", study) && has_doses(study) && can_run(study)
}

# What the search's samples leave out of the disease itself, in words.
unsampled_dynamics <- function(study) {
  words <- c(
    horizon = "the horizon `until`",
    reinfection = "reinfection",
    outside_infection = "infection from outside",
    rival_routes = "the choice between kinds of infection",
    escape = "changes of state other than illness",
    induced_changes = "changes of state other than illness"
  )
  unique(words[intersect(names(words), unsupported("search", study))])
}

can_run <- function(study) {
  study$until < Inf || !study$model$traits$can_cycle
}
