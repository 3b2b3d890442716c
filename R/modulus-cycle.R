#' The shortest cycle
#'
#' Finds a cycle of least total length that repeats no vertex. It has at least
#' three vertices, or two on a directed graph, where it follows the arrows.
#'
#' Each search from a vertex finds its nearest cycle and rules out the vertices
#' on the way there, so few searches are needed. Self-loops are ignored, and of
#' parallel edges only the shortest counts.
#'
#' @inheritParams firebreak-arguments
#' @param lengths One length for each edge; zero is allowed. `NULL` counts hops.
#'   These are distances, not strengths, so a `weight` attribute is never used.
#' @return A data frame with a row for each edge of the cycle, in order: `edge`,
#'   `from`, `to` and `length`. Each row's `to` is the next one's `from`. It has
#'   no rows if there is no cycle.
#' @references
#' Shakeri (2017), section 5.3.
#' @family modulus
#' @export
#' @examples
#' shortest_cycle(aids_network())
#'
#' grid <- igraph::make_lattice(c(4, 4))
#' shortest_cycle(grid, lengths = rev(seq_len(igraph::ecount(grid))))
shortest_cycle <- function(graph, lengths = NULL) {
  early <- if (is.null(lengths) && igraph::is_igraph(graph)) early_cycle(graph)
  if (!is.null(early)) {
    return(early)
  }
  network <- as_network(graph, weights = NA)
  if (!is.null(lengths)) lengths <- check_lengths(lengths, network, graph)
  network_cycle(network, lengths)
}

# No cycle is shorter than a triangle, or a mutual pair if directed. Most real
# networks have one among their first few edges, and then the rest go unread.
early_cycle <- function(graph) {
  size <- 256
  while (8 * size <= igraph::ecount(graph)) {
    edges <- igraph::ends(graph, seq_len(size), names = FALSE)
    network <- read_igraph(graph, use_attribute = FALSE, edges)
    cycle <- network_cycle(network, NULL)
    if (nrow(cycle) == 3 - network$directed) {
      return(cycle)
    }
    size <- 4 * size
  }
}

network_cycle <- function(network, lengths) {
  cycle <- native(ffi_shortest_cycle, network = network, lengths = lengths)
  from <- network$names[cycle$vertex]
  new_frame(list(
    edge = cycle$edge,
    from = from,
    to = from[seq_along(from) %% length(from) + 1],
    length = if (is.null(lengths)) rep(1, length(from)) else lengths[cycle$edge]
  ))
}

check_lengths <- function(lengths, network, graph) {
  if (is.data.frame(graph) && length(lengths) == nrow(graph)) {
    lengths <- lengths[network$rows]
  }
  if (!is.numeric(lengths) || length(lengths) != nrow(network$edges)) {
    abort("{.arg lengths} must have one number for each of the
           {nrow(network$edges)} edge{?s}, not {describe(lengths)}.")
  }
  edge <- match(TRUE, !is.finite(lengths) | lengths < 0)
  if (!is.na(edge)) {
    abort("{.arg lengths} must be finite and not negative, but
           {describe_edge(network, edge)} has {describe(lengths[[edge]])}.")
  }
  lengths <- as.double(lengths)
  if (2 * sum(lengths) == Inf) {
    abort("{.arg lengths} are too large to add up; rescale them.")
  }
  lengths
}
