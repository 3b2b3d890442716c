# Layers from sample_contacts(). Such a network has the field `drawn`:
#   column, values  the roster's column that it was drawn from
#   bands           the age bands that cut the column, or NULL
#   by_chance       whether another draw could have other ties

is_from_roster <- function(layer) {
  !is.null(layer$drawn)
}

is_by_chance <- function(layer) {
  isTRUE(layer$drawn$by_chance)
}

# The layer after its people have been put in another order.
reorder_drawn <- function(layer, order) {
  if (is_from_roster(layer)) layer$drawn$values <- layer$drawn$values[order]
  layer
}

# The groups' `labels`, and `of`: each person's group, or NA for a blank.
code_groups <- function(values) {
  if (!is.numeric(values)) {
    coded <- code_values(values)
    values <- tidy_names(coded$values)[coded$codes]
  }
  labels <- unique(values[!is.na(values)])
  list(of = match(values, labels), labels = labels)
}

# The groups within which a layer's ties were drawn, as from code_groups().
drawn_groups <- function(layer) {
  drawn <- layer$drawn
  if (is.null(drawn$values)) {
    abort("A layer was drawn from the roster's column {describe(drawn$column)},
           but no longer has it. Draw it again with {.fn sample_contacts}.")
  }
  if (is.null(drawn$bands)) {
    return(code_groups(drawn$values))
  }
  list(of = find_bands(drawn$values, drawn$bands), labels = drawn$bands$labels)
}

# The edges of another draw, from R's generator. The members of a group are
# alike to sample_contacts(), so shuffling them gives a draw that is as likely
# as this one, and keeps any strengths that the user has set since.
shuffled_edges <- function(layer, of) {
  person <- seq_len(layer$n)
  person[order(of, na.last = NA)] <-
    order(of, stats::runif(layer$n), na.last = NA)
  layer$edges[] <- person[layer$edges]
  layer$edges
}

# A list of `count` other draws of the layer.
other_draws <- function(layer, count) {
  of <- drawn_groups(layer)$of
  lapply(seq_len(count), function(i) {
    layer$edges <- shuffled_edges(layer, of)
    layer
  })
}

# The mean of `count` other draws, evened out so that each member of a group has
# about the group's mean strength, and none stands out by luck.
pooled_draws <- function(layer, count) {
  of <- drawn_groups(layer)$of
  wanted <- stats::ave(network_strength(layer), replace(of, is.na(of), 0L))
  edges <- lapply(other_draws(layer, count), `[[`, "edges")
  weight <- edge_strengths(layer) / count
  layer[c("edges", "weight")] <- list(do.call(rbind, edges), rep(weight, count))
  for (round in 1:5) {
    strength <- network_strength(layer)
    factor <- ifelse(strength > 0, sqrt(wanted / strength), 1)
    layer$weight <-
      layer$weight * factor[layer$edges[, 1]] * factor[layer$edges[, 2]]
  }
  layer
}
