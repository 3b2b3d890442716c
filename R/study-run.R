# Hands a study to the C. A user's picker can only run on R's own thread.
run_study <- function(entry, study, ...) {
  if (!is.null(study$picker$fun)) {
    local_generator()
    study$picker$ask <- custom_asker(study)
    study$threads <- 1
  }
  native(entry, study = study, ..., threads = study$threads)
}

# The function that C calls at each round of target_custom(). It returns a score
# for each vertex, with NA for those who are not to be vaccinated.
custom_asker <- function(study) {
  picker <- study$picker
  network <- study$layers[[1]]
  function(round) {
    if (round$is_first) seed_generator(study$seed, round$run)
    state <- study$model$states[round$state]
    answer <- with_user_errors(
      picker$fun(picker$graph, state, round$time), "target_custom"
    )
    if (is.character(answer) || inherits(answer, "igraph.vs")) {
      chosen <- as_vertices(unique(answer), network, "fun()")
      replace(rep(NA_real_, network$n), chosen, rev(seq_along(chosen)))
    } else {
      score <- as_vertex_values(answer, network, arg = "fun()", in_order = TRUE)
      signif(score, 10)
    }
  }
}
