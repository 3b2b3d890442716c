# The one network that a strategy sees where a study has several layers, and
# what it is told about ties that were drawn by chance.

# How much each layer counts: its mean rate of infection, or 1 without a model.
# NULL where strategies see the first layer alone, as they do for a model that
# only numbers its layers: its runs for a seed depend on that.
seen_layer_rates <- function(study) {
  from_roster <- any(vapply(study$layers, is_from_roster, TRUE))
  if (!study$has_model) {
    return(if (from_roster) rep(1, length(study$layers)))
  }
  if (from_roster || isTRUE(study$model$by_layer)) infection_by_layer(study)
}

# With several models, the mean over them. NULL if nothing spreads.
infection_by_layer <- function(study) {
  rates <- numeric(length(study$layers))
  scenarios <- each_scenario(study)
  for (scenario in scenarios) {
    for (x in contagions(scenario$model)) {
      rates[[x$layer]] <- rates[[x$layer]] + mean(x$rate) / length(scenarios)
    }
  }
  if (any(rates > 0)) rates
}

seen_layers <- function(study) {
  which((seen_layer_rates(study) %||% 1) > 0)
}

# The study with the layers that strategies see as its `network`.
with_merged_layers <- function(study) {
  seen <- seen_layers(study)
  if (identical(seen, 1L)) {
    return(study)
  }
  network <- merge_layers(study$layers[seen], seen_layer_rates(study)[seen])
  study[c("graph", "network")] <- list(NULL, network)
  study
}

#' @export
strategy_caveat.firebreak_strategy <- function(strategy, study) {
  if (has_doses(study) && reads_ties(strategy)) {
    c(
      if (!asks_about_ties(strategy)) drawn_ties_caveat(strategy, study),
      unseen_layers_caveat(study)
    )
  }
}

reads_ties <- function(strategy) {
  if (inherits(strategy, "target_score")) {
    return(is.function(strategy$score))
  }
  !inherits(strategy, c("target_none", "target_random", "target_people"))
}

# These find their ties by asking people, as a real campaign can. So their worth
# on a drawn network is real, though their list of names is not.
asks_about_ties <- function(strategy) {
  inherits(strategy, c("target_acquaintance", "target_ring"))
}

# Whether infection spreads along ties that were drawn by chance.
has_drawn_ties <- function(study) {
  layers <- study$layers
  any(vapply(layers[infection_by_layer(study) > 0], is_by_chance, TRUE))
}

drawn_ties_caveat <- function(strategy, study) {
  if (any(vapply(study$layers[seen_layers(study)], is_by_chance, TRUE))) {
    paste(
      quote_text(strategy$label), "picks people for ties that were drawn by
      chance, so its plan names nobody in particular and would do less well on
      their real contacts. Use \"optimized\", which goes by the roster alone, or
      `target_score()` with a column of the roster."
    )
  }
}

# This caveat is only for plans, which are acted on. A simulation rightly shows
# what the strategy does with the first layer.
unseen_layers_caveat <- function(study) {
  if (study$runs == 0 && is.null(seen_layer_rates(study)) &&
        any(infection_by_layer(study)[-1] > 0)) {
    "Strategies see only the first layer, though infection spreads on others.
     For them to see all, give the model its rates as a list by layer, or name
     the layers in `transition()`."
  }
}

# Warns that a plan's names depend on ties that were drawn by chance, where
# strategy_caveat() has not said so.
tell_of_drawn_plan <- function(strategy, study) {
  if (!has_doses(study)) {
    return()
  }
  caveat <- if (asks_about_ties(strategy)) drawn_ties_caveat(strategy, study)
  if (!is.null(caveat)) warn("{squish(caveat)}")
  if (inherits(strategy, "target_optimized") && study$has_model &&
        has_drawn_ties(study)) {
    inform("Some ties were drawn by chance, so people who are alike in all else
            can stand in for each other. {.field averted} is for this one
            draw.")
  }
}
