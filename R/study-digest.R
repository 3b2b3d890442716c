# What a checkpoint knows a study by. The digest covers every field of a study
# but those named here, and passes over any that is NULL. So a new field counts
# by itself, and must be NULL when unused for saved checkpoints to keep opening.
study_digest <- function(studies, strategies, identities) {
  digest(plain_values(unname(Map(function(study, identities) {
    seen <- seen_by(strategies, study)
    study <- packed_study(study)
    study[c("first_run", "picker", "threads", "has_model")] <- NULL
    study$model$traits <- NULL
    study$measures$label <- NULL
    study$layers <- lapply(study$layers, function(layer) {
      unclass(layer)[setdiff(names(layer), c("roster", "rows", "named"))]
    })
    list(study, unname(identities), seen)
  }, studies, identities))))
}

# A ranking that the user made is known by its scores, and any other strategy by
# its settings.
strategy_identity <- function(strategy, study) {
  if (inherits(strategy, "target_score")) {
    return(signif(strategy_scores(strategy, study), 10))
  }
  fields <- setdiff(names(strategy), c("version", "label", "per_budget"))
  settings <- lapply(unclass(strategy)[fields], function(x) {
    if (is.function(x)) deparse(x) else x
  })
  list(class(strategy)[[1]], settings)
}

# What strategies may read of a graph besides its ties: a user's function sees
# all of it, and a setting may name a column of the roster.
seen_by <- function(strategies, study) {
  settings <- unlist(lapply(strategies, function(strategy) {
    Filter(is.character, unclass(strategy)[names(strategy) != "label"])
  }))
  roster <- as.list(study$network$roster)
  list(
    graph = if (any(vapply(strategies, is_custom, NA))) study_igraph(study),
    columns = roster[intersect(names(roster), settings)]
  )
}

reads_digest <- function(strategy) {
  digest(plain_values(if (is_custom(strategy)) variables_read(strategy$fun)))
}

# The user's variables that a function names. Those that it sets with `<<-` are
# left out, since they change as it runs.
variables_read <- function(fun) {
  if (is.primitive(fun)) {
    return(list())
  }
  words <- all.names(as.call(c(quote(list), formals(fun), body(fun))))
  set <- words[which(words == "<<-") + 1]
  wanted <- setdiff(words, c(set, names(formals(fun))))
  found <- list()
  env <- environment(fun)
  while (!isNamespace(env) && !identical(env, emptyenv())) {
    here <- intersect(wanted, names(env))
    found[here] <- lapply(here, variable_value, env)
    wanted <- setdiff(wanted, here)
    env <- if (identical(env, globalenv())) emptyenv() else parent.env(env)
  }
  found
}

# NULL for an argument that was never given.
variable_value <- function(name, env) {
  tryCatch(get(name, env), error = function(error) NULL)
}

# Any object as nested lists of bare vectors, with named parts in order of name.
# `within` holds the functions and environments that lead here, to end cycles.
plain_values <- function(x, within = list()) {
  if (is.function(x) || is.environment(x)) {
    if (any(vapply(within, identical, NA, x))) {
      return(NULL)
    }
    within <- c(within, list(x))
  }
  if (is.null(x) || (is.atomic(x) && !isS4(x))) {
    return(plain_vector(x))
  }
  parts <- lapply(object_parts(x), plain_values, within)
  if (!rlang::is_dictionaryish(parts) || length(parts) == 0) {
    return(unname(parts))
  }
  parts <- Filter(Negate(is.null), parts)
  labels <- sort(enc2utf8(names(parts)), method = "radix")
  list(labels, unname(parts[labels]))
}

plain_vector <- function(x) {
  if (is.null(x)) {
    return(NULL)
  }
  values <- if (is.complex(x)) c(Re(x), Im(x)) else as.vector(unclass(x))
  # Numbers that were worked out can differ in their last bits between machines.
  if (is.double(values)) {
    inexact <- which(values != trunc(values))
    values[inexact] <- signif(values[inexact], 12)
  }
  list(values, names(x), levels(x), dim(x), dimnames(x))
}

object_parts <- function(x) {
  if (igraph::is_igraph(x)) {
    list(
      igraph::vcount(x), igraph::is_directed(x),
      igraph::as_edgelist(x, names = FALSE), igraph::graph_attr(x),
      igraph::vertex_attr(x), igraph::edge_attr(x)
    )
  } else if (is.function(x)) {
    list(deparse(x), variables_read(x))
  } else if (is.environment(x) && environmentName(x) == "") {
    sapply(names(x), variable_value, x, simplify = FALSE)
  } else if (is.language(x)) {
    list(deparse(x))
  } else if (isS4(x)) {
    attributes(x)
  } else if (is.list(x)) {
    unclass(x)
  }
}

# An MD5 sum of the values alone. serialize() would also write flags that vary
# with the history of an object and the version of R.
digest <- function(x) {
  md5_of(function(connection) write_values(x, connection))
}

write_values <- function(x, connection) {
  write <- function(x) writeBin(x, connection, endian = "little")
  write(as.double(length(x)))
  if (is.list(x)) {
    for (part in x) write_values(part, connection)
  } else {
    write(if (is.character(x)) enc2utf8(as.vector(x)) else as.double(x))
  }
}
