#' Random modular graph
#'
#' A graph of equal modules, with edges at random within each and between them.
#' Degrees are close to Poisson, both inside a vertex's module and outside it.
#'
#' Every pair is joined independently, so `degree` and `mixing` hold on average.
#' Modules differ in size by at most one vertex.
#'
#' @inheritParams sample_connected
#' @param modules The number of modules.
#' @param degree The mean degree. On a directed graph it counts edges in and out
#'   together.
#' @param mixing The share of edges that join different modules.
#' @param directed Whether to give each edge a direction at random.
#' @return An igraph object with no self-loops, and at most one edge between two
#'   vertices. The vertex attribute `community` numbers the modules, each of
#'   which is a run of consecutive vertices.
#' @references
#' Shakeri (2017), section 3.4.4.
#' @family generators
#' @export
#' @examples
#' graph <- sample_modular(200, modules = 8, degree = 6, mixing = 0.1, seed = 1)
#' igraph::modularity(graph, igraph::V(graph)$community)
sample_modular <- function(n, modules, degree, mixing, directed = FALSE,
                           seed = NULL) {
  n <- check_count(n, min = 1)
  modules <- check_count(modules, min = 1, max = n)
  degree <- check_number(degree, min = 0)
  mixing <- check_number(mixing, min = 0, max = 1)
  directed <- check_flag(directed)
  check_graph_size(n, n * min(degree, n) / 2)

  size <- n %/% modules + (seq_len(modules) <= n %% modules)
  outsiders <- n - sum(size^2) / n
  check_module_room(degree, mixing, min(size) - 1, outsiders)
  chance <- function(wanted, room) pmin(wanted / room, 1, na.rm = TRUE)
  drawn <- native(
    ffi_sample_modular,
    size = size, within = chance(degree * (1 - mixing), size - 1),
    between = chance(degree * mixing, outsiders), directed = directed,
    seed = as_seed(seed)
  )
  generated_graph(
    n, drawn$ends,
    community = rep.int(seq_len(modules), size), directed = directed
  )
}

# A vertex can be joined to `insiders` in its module and `outsiders` beyond it.
check_module_room <- function(degree, mixing, insiders, outsiders) {
  most <- min(
    if (mixing < 1) insiders / (1 - mixing),
    if (mixing > 0) outsiders / mixing
  )
  if (degree > most * (1 + 1e-12)) {
    abort(c(
      "No modular graph has a {.arg degree} of {describe(degree)} at a
       {.arg mixing} of {describe(mixing)}: a vertex has {insiders} other{?s} in
       its module and {format_count(round(outsiders))} outside.",
      i = "{.arg degree} must be from 0 to {floor(most * 100) / 100}, unless you
           change {.arg modules} or {.arg mixing}."
    ))
  }
}

#' LFR benchmark graph
#'
#' A graph with known communities, in which both degrees and community sizes
#' follow power laws. It is the usual test of community detection.
#'
#' The least degree is whatever gives `mean_degree`. Each vertex sends the share
#' `mixing` of its edges outside its community, rounded up or down so that the
#' share is right over the whole graph.
#'
#' Not every draw of degrees and sizes can be wired. Edges that do not fit in a
#' community go outside it, and those that fit nowhere are dropped. A graph is
#' returned only if it keeps 99% of its edges and its mixing is within 0.01,
#' give or take one edge (at `mixing = 0`, half an edge for each community).
#' Otherwise it is drawn again, and repeated failure is an error.
#'
#' @inheritParams sample_connected
#' @param mean_degree,max_degree The mean degree, and the most that a vertex may
#'   have.
#' @param mixing The share of each vertex's edges that leave its community.
#' @param community_size The smallest and largest size of a community, as in
#'   `c(20, 40)`. One number makes them all that size.
#' @param degree_exponent,size_exponent The chance of a degree or size \eqn{k}
#'   is proportional to \eqn{k} to the power of minus this, from 0 to 10.
#' @return An undirected igraph object, with no self-loops or parallel edges.
#'   The vertex attribute `community` numbers the communities from the largest
#'   down, each of which is a run of consecutive vertices.
#' @references
#' Lancichinetti, Fortunato and Radicchi (2008). Benchmark graphs for testing
#' community detection algorithms.
#'
#' Shakeri (2017), section 5.5.
#' @family generators
#' @export
#' @examples
#' graph <- sample_lfr(
#'   400,
#'   mean_degree = 5, max_degree = 10, mixing = 0.2, community_size = c(20, 40),
#'   seed = 1
#' )
#' table(igraph::V(graph)$community)
#' found <- igraph::cluster_fast_greedy(graph)
#' igraph::compare(found$membership, igraph::V(graph)$community, "nmi")
sample_lfr <- function(n, mean_degree, max_degree, mixing, community_size,
                       degree_exponent = 2, size_exponent = 1, seed = NULL) {
  n <- check_count(n, min = 2)
  max_degree <- check_count(max_degree, min = 1, max = n - 1)
  mean_degree <- check_number(mean_degree, min = 1, max = max_degree)
  mixing <- check_number(mixing, min = 0, max = 1)
  sizes <- check_community_size(community_size, n)
  degree_exponent <- check_number(degree_exponent, min = 0, max = 10)
  size_exponent <- check_number(size_exponent, min = 0, max = 10)
  check_community_room(n, max_degree, mixing, sizes)
  check_graph_size(n, n * mean_degree / 2)

  drawn <- native(
    ffi_sample_lfr,
    n = n, mixing = mixing,
    degree = degree_distribution_with(mean_degree, max_degree, degree_exponent),
    size = new_distribution(sizes[[1]], (sizes[[1]]:sizes[[2]])^-size_exponent),
    seed = as_seed(seed)
  )
  if (drawn$failure > 0) abort_lfr(drawn$failure)
  generated_graph(n, drawn$ends, community = drawn$community)
}

check_community_size <- function(community_size, n) {
  sizes <- check_numbers(community_size, min = 1, max = n, whole = TRUE)
  if (length(sizes) > 2 || is.unsorted(sizes)) {
    abort("{.arg community_size} must be the smallest size and then the largest,
           not {.val {sizes}}.")
  }
  sizes <- range(sizes)
  most <- n %/% sizes[[1]]
  if (most * sizes[[2]] < n) {
    abort(c(
      "No number of communities of {sizes[[1]]} to {sizes[[2]]} vertices adds up
       to {n}.",
      i = "Widen {.arg community_size} down to {n %/% (most + 1)} or up to
           {ceiling(n / most)}."
    ))
  }
  sizes
}

check_community_room <- function(n, max_degree, mixing, sizes) {
  inner <- floor((1 - mixing) * max_degree + 1e-9)
  if (inner >= sizes[[2]]) {
    abort(c(
      "No such graph exists: a vertex of {.arg max_degree} {max_degree} needs
       {inner} neighbour{?s} in a community of at most {sizes[[2]]}.",
      i = "Let {.arg community_size} reach {inner + 1}, lower {.arg max_degree}
           or raise {.arg mixing}."
    ))
  }
  if (mixing > 0 && 2 * sizes[[1]] > n) {
    abort(c(
      "No such graph exists: a {.arg mixing} of {describe(mixing)} needs two
       communities, but there is room for only one.",
      i = "Let {.arg community_size} start at {n %/% 2} or less."
    ))
  }
}

new_distribution <- function(least, weight) {
  list(least = least, cumulative = cumsum(weight) / sum(weight))
}

# A power law up to `max_degree`, cut off below to have the given mean. The
# least degree keeps only part of its weight, so that any mean can be met.
degree_distribution_with <- function(mean_degree, max_degree, exponent) {
  degree <- seq_len(max_degree)
  weight <- degree^-exponent
  excess <- rev(cumsum(rev(weight * (degree - mean_degree))))
  lowest <- sum(weight * degree) / sum(weight)
  if (mean_degree < lowest * (1 - 1e-12)) {
    abort(c(
      "No such graph exists: {.arg mean_degree} must be from
       {ceiling(lowest * 100) / 100} to {max_degree}, not
       {describe(mean_degree)}.",
      i = "A lower {.arg max_degree} or a higher {.arg degree_exponent} allows
           less."
    ))
  }
  least <- max(1, which(excess <= 0))
  if (least < mean_degree) {
    weight[[least]] <- excess[[least + 1]] / (mean_degree - least)
  }
  new_distribution(least, weight[least:max_degree])
}

# In the order of fb_lfr_outcome.
abort_lfr <- function(failure) {
  switch(failure,
    abort(c(
      "No such graph was found: too few communities are large enough for the
       vertices of high degree.",
      i = "Raise {.arg community_size} or {.arg mixing}, or lower
           {.arg mean_degree} or {.arg max_degree}."
    )),
    abort(c(
      "No such graph was found: the edges do not fit within and between the
       communities at this {.arg mixing}.",
      i = "Lower {.arg mean_degree} or {.arg max_degree}, or choose a
           {.arg community_size} well above the degrees and well below
           {.arg n}."
    ))
  )
}
