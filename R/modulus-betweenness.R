#' Betweenness by modulus
#'
#' Scores a vertex by the richness of all the walks that pass through it, where
#' ordinary betweenness counts only shortest paths.
#'
#' With `method = "anchors"` (equation 3.6), the score is the 2-modulus of
#' [family_betweenness()]: the walks from one anchor, through the vertex, to
#' another. An anchor is scored with itself left out. If every neighbour is an
#' anchor, the centre of a star scores its degree / 4, not the printed degree,
#' because each walk crosses two edges. Every vertex takes one solve over the
#' whole graph.
#'
#' With `method = "all_pairs"` (equation 3.4), the score is a sum over the
#' ordered pairs of other vertices, so an undirected pair counts twice. Each
#' adds the modulus of its walks via the vertex, divided by the modulus of all
#' its walks. Time grows with the cube of the number of vertices, and on a
#' directed graph each term is a solve of its own, which suits only a few dozen.
#'
#' @inheritParams modulus
#' @param anchors At least two vertices. `NULL` takes the top tenth by
#'   [shell_centrality()], rounded up and at least two; ties go to lower ids.
#' @param method Whether to count the walks between `"anchors"`, or between
#'   `"all_pairs"` of vertices.
#' @return A data frame with `vertex`, `name` and `score`.
#' @references
#' Shakeri (2017), sections 3.2 and 3.3.2.
#' @family centralities
#' @family modulus
#' @export
#' @examples
#' scores <- modulus_betweenness(aids_network())
#' head(scores[order(-scores$score), ])
modulus_betweenness <- function(graph, anchors = NULL,
                                method = c("anchors", "all_pairs"), tol = 1e-6,
                                weights = NULL, mode = c("out", "in", "all"),
                                threads = NULL) {
  network <- as_network(graph, weights, mode)
  tol <- check_tol(tol)
  if (check_choice(method) == "anchors") {
    anchors <- choose_anchors(anchors, network, threads)
  } else if (!is.null(anchors)) {
    abort("{.arg anchors} has no use with {.code method = \"all_pairs\"}; leave
           one of them out.")
  }
  solved <- native(
    ffi_modulus_betweenness,
    network = network, anchors = anchors, tol = tol, threads = threads
  )
  warn_modulus_gap(max(solved$gap, 0), tol)
  vertex_frame(network, score = solved$score)
}

choose_anchors <- function(anchors, network, threads) {
  if (is.null(anchors)) {
    score <- signif(shell_centrality(network, threads = threads)$score, 10)
    return(sort(utils::head(order(-score), max(ceiling(network$n / 10), 2))))
  }
  anchors <- as_vertices(anchors, network)
  if (length(anchors) < 2) {
    abort("{.arg anchors} must have at least two vertices, not
           {length(anchors)}.")
  }
  sort(anchors)
}
