# A report's outbreaks start among the people who are present. The engines draw
# first cases from everyone, and one who meets nobody stays alone. On the days
# that a plan is made from, the absent are marked as immune. On the days of a
# test that would tell the rules who was to leave, so their outbreaks are taken
# out of each mean instead, which leaves the mean of the others.

absent_people <- function(contacts) {
  which(!Reduce(`|`, lapply(as_layers(contacts), function(layer) {
    network_strength(orient(layer, "all")) > 0
  })))
}

# Whether every outbreak is one counted first case and those that it leads to.
has_lone_first_case <- function(study) {
  !needs_no_first_case(study) &&
    all(study$start$count_states %in% study$model$counted)
}

# A `start_at` that makes the absent immune, which also keeps doses from them.
# NULL if that leaves too few people for the doses and a first case.
absent_start <- function(contacts, terms, doses) {
  absent <- absent_people(contacts)
  if (!terms$starts_among_present || length(absent) == 0 || doses == 0) {
    return(NULL)
  }
  allowed <- allowed_people(as_layers(contacts)[[1]], terms)
  present <- setdiff(seq_len(as_layers(contacts)[[1]]$n), absent)
  if (doses < length(present) && doses <= sum(allowed[present])) {
    list(V = I(absent))
  }
}

first_case_runs <- 1e4

# Each person's chance of being the first case while `absent`, given the doses
# of the study's picker.
absent_starts <- function(study, absent) {
  n <- study$network$n
  chances <- numeric(n)
  if (length(absent) == 0 || !has_lone_first_case(study)) {
    return(chances)
  }
  if (is.null(study$picker)) {
    return(replace(chances, absent, 1 / n))
  }
  study[c("runs", "until")] <- list(as.integer(first_case_runs), 0)
  replace(chances, absent, record_vertices(study)$risk[absent])
}

# The outcomes of one strategy, for outbreaks that start among those present.
among_present <- function(outcomes, study, absent) {
  starts <- absent_starts(study, absent)
  share <- sum(starts)
  if (share == 0 || share >= 1) {
    return(outcomes)
  }
  theirs <- c(
    final_size = share, p_large = 0, harm = sum(starts * study$harm),
    if (!is.null(study$measures)) share * lone_case_costs(study, absent)
  )
  Map(function(value, outcome) {
    value <- max(value - theirs[[outcome]], 0) / (1 - share)
    min(value, switch(outcome, p_large = 1, final_size = study$network$n, Inf))
  }, outcomes, sub("_(low|high)$", "", names(outcomes)))
}

# Measures cost something even where the first case infects nobody.
lone_case_costs <- function(study, absent) {
  study$runs <- 200L
  study$start[c("states", "counts", "count_states")] <-
    list(study$start$count_states, integer(), integer())
  some <- absent[unique(round(seq(1, length(absent), length.out = 10)))]
  rowMeans(vapply(some, function(vertex) {
    study$start$vertices <- vertex
    colMeans(record_summary(study)[c("days_lost", "tests")])
  }, c(days_lost = 0, tests = 0)))
}
