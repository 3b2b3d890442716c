# Parts and variants of a study from new_study().

# The contact layer as igraph, for users' own functions.
study_igraph <- function(study) {
  if (igraph::is_igraph(study$graph)) {
    study$graph
  } else {
    network_igraph(study$network)
  }
}

# The same study with only some cells of its campaign.
with_cells <- function(study, cells) {
  by_cell <- c("up_front", "per_round")
  study$campaign[by_cell] <- lapply(study$campaign[by_cell], `[`, cells)
  study
}

# The study without the fields that only strategies read, as workers get it.
packed_study <- function(study) {
  study[setdiff(names(study), c("graph", "network", "scenarios"))]
}

# The same study under each of its models.
each_scenario <- function(study) {
  if (is.null(study$scenarios)) {
    return(list(study))
  }
  lapply(study$scenarios$models, function(parts) {
    study[names(parts)] <- parts
    study$scenarios <- NULL
    study
  })
}

# The study as strategies see it.
as_seen <- function(study) {
  seen <- study$seen
  if (is.null(seen)) {
    return(study)
  }
  on_seen_clock <- function(x) {
    x$model$shifts <- seen$shifts
    x$start$moments <- seen$moments
    x$engine <- choose_engine(x)
    x
  }
  study[c("graph", "network", "layers", "seen")] <-
    list(NULL, seen$layers[[1]], seen$layers, NULL)
  if (!is.null(study$scenarios)) {
    study$scenarios$models <- lapply(study$scenarios$models, on_seen_clock)
  }
  on_seen_clock(study)
}
