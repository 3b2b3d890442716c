# data.frame() without its checks, copies and name mangling.
new_frame <- function(columns, class = NULL) {
  rows <- if (length(columns) > 0) length(columns[[1]]) else 0L
  structure(
    columns,
    class = c(class, "data.frame"), row.names = .set_row_names(rows)
  )
}

vertex_columns <- function(network, ..., vertices = seq_len(network$n)) {
  list(vertex = vertices, name = network$names[vertices], ...)
}

vertex_frame <- function(network, ...) {
  people_frame(vertex_columns(network, ...), network)
}

# A result that can be drawn on its network. If people have no names, only their
# number can show that it is being drawn on the wrong one.
people_frame <- function(columns, network, class = "firebreak_vertices") {
  structure(new_frame(columns, class), unnamed = if (!network$named) network$n)
}

edge_frame <- function(network, ..., edges = seq_len(nrow(network$edges))) {
  ends <- if (network$reversed) 2:1 else 1:2
  new_frame(list(
    edge = edges,
    from = network$names[network$edges[edges, ends[[1]]]],
    to = network$names[network$edges[edges, ends[[2]]]],
    ...
  ))
}

new_factor <- function(codes, levels) {
  structure(codes, levels = levels, class = "factor")
}

# Stacks lists of like columns, in far less time and memory than rbind().
stack_columns <- function(parts) {
  lapply(rlang::set_names(names(parts[[1]])), function(column) {
    do.call(c, unname(lapply(parts, `[[`, column)))
  })
}

# The row numbers of each combination of `keys`, in order of first appearance.
group_rows <- function(x, keys) {
  unname(split(seq_len(nrow(x)), group_numbers(x, keys)))
}

# The same groups, as a number for each row.
group_numbers <- function(x, keys) {
  Reduce(refine_groups, as.list(x)[keys], rep(1L, nrow(x)))
}

refine_groups <- function(group, values) {
  distinct <- unique(values)
  if (length(distinct) < 2) {
    return(group)
  }
  group <- (group - 1) * length(distinct) + match(values, distinct)
  # Integers hash several times faster.
  if (max(group) <= .Machine$integer.max) group <- as.integer(group)
  match(group, unique(group))
}

first_rows <- function(x, groups, keys) {
  first <- vapply(groups, `[[`, integer(1), 1)
  lapply(as.list(x)[keys], `[`, first)
}
