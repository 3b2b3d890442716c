# A plan as a number of doses for each group of the roster.

most_dose_groups <- 48

# As roster_groups(), for the column asked for, or else the groupings that best
# tell whom `plan` picks. A further one is crossed with them while it explains
# another tenth.
dose_groups <- function(contacts, plan, terms) {
  network <- as_layers(contacts)[[1]]
  choices <- possible_groupings(contacts, terms)
  if (is.character(terms$group)) {
    of <- choices[[terms$group]] %||% as_groups(network$roster[[terms$group]])
    return(list(column = terms$group, of = of))
  }
  allowed <- allowed_people(network, terms)
  is_picked <- (seq_len(network$n) %in% plan$vertex)[allowed]
  found <- list(of = factor(rep("everyone", network$n)))
  explained <- -Inf
  while (length(choices) > 0) {
    crossed <- lapply(choices, function(of) {
      if (is.null(found$column)) {
        return(of)
      }
      interaction(found$of, of, drop = TRUE, sep = ", ", lex.order = TRUE)
    })
    shares <- vapply(crossed, function(of) {
      share_explained(is_picked, of[allowed])
    }, 0)
    shares[vapply(crossed, nlevels, 0L) > most_dose_groups] <- -Inf
    best <- which.max(shares)
    if (shares[[best]] <= explained + 0.1) break
    explained <- shares[[best]]
    found <- list(column = c(found$column, names(best)), of = crossed[[best]])
    choices <- choices[-best]
  }
  found
}

allowed_people <- function(network, terms) {
  !seq_len(network$n) %in% c(bind_barred(terms$eligible, network), terms$known)
}

# Adjusted R squared, so that many small groups gain nothing by chance.
share_explained <- function(x, of) {
  spare <- length(x) - length(unique(of))
  if (!varies(x) || spare == 0) {
    return(0)
  }
  1 - sum((x - stats::ave(as.double(x), of))^2) / spare / stats::var(x)
}

# Factors, named by their column: those that the layers were drawn from, the
# roster's others that have few values, and the harm.
possible_groupings <- function(contacts, terms) {
  layers <- as_layers(contacts)
  network <- layers[[1]]
  drawn <- lapply(layers, drawn_grouping)
  names(drawn) <- vapply(layers, function(layer) layer$drawn$column, "")
  others <- network$roster[!names(network$roster) %in% terms$eligible]
  harm <- list(bind_harm(terms$harm, network, list(harm = 1)))
  names(harm) <- if (rlang::is_string(terms$harm)) terms$harm else "harm"
  others <- lapply(c(Filter(has_few_values, others), harm), function(values) {
    if (varies(values)) as_groups(values)
  })
  Filter(varies, c(drawn, Map(with_column_name, others, names(others))))
}

# Households are too many to list, and matter by their size.
drawn_grouping <- function(layer) {
  groups <- drawn_groups(layer)
  column <- layer$drawn$column
  of <- if (!is.null(layer$drawn$bands)) {
    with_column_name(factor(groups$labels[groups$of], groups$labels), column)
  } else if (is_listable(groups)) {
    labels <- as_names(sort(groups$labels, method = "radix"))
    with_column_name(factor(as_names(groups$labels)[groups$of], labels), column)
  } else {
    sizes <- tabulate(groups$of)[groups$of]
    ranges <- paste(column, "of", quantile_ranges(sizes, 3))
    factor(ranges, unique(ranges[order(sizes, na.last = NA)]))
  }
  none <- paste("no", column)
  droplevels(factor(
    ifelse(is.na(groups$of), none, as.character(of)), union(levels(of), none)
  ))
}

is_listable <- function(groups) {
  count <- length(groups$labels)
  count <= most_groups ||
    count < most_dose_groups && sum(!is.na(groups$of)) >= 10 * count
}

# "3", "B" and "yes" say nothing by themselves.
with_column_name <- function(of, column) {
  labels <- levels(of)
  is_bare <- !grepl("[[:alpha:]]{2}", sub(" to ", "", labels))
  if (any(is_bare | tolower(labels) %in% yes_or_no)) {
    levels(of) <- paste(column_title(column), labels)
  }
  of
}

# The plan with as many doses in each of `terms$dose_groups`, for people who are
# typical of it: evenly spaced in the order of their strength in this draw.
typical_plan <- function(plan, contacts, terms) {
  if (nrow(plan) == 0) {
    return(plan)
  }
  network <- report_network(contacts)
  of <- terms$dose_groups
  people <- order(network_strength(network))
  people <- people[allowed_people(network, terms)[people]]
  typical <- Map(function(members, doses) {
    members[ceiling((seq_len(doses) - 0.5) * length(members) / doses)]
  }, split(people, of[people]), tabulate(of[plan$vertex], nlevels(of)))
  vaccination_plan(
    contacts, target_people(I(unlist(typical, use.names = FALSE))), nrow(plan),
    initial = 0, seed = terms$seed
  )
}
