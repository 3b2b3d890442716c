#' A sexual contact network of 40 AIDS patients
#'
#' The cluster traced by Auerbach et al. (1984) and drawn as a network by
#' Klovdahl (1985). Patients are numbered as in Table III of Shakeri et al.
#'
#' @return An undirected igraph object with 40 vertices and 41 edges.
#' @references
#' Auerbach, Darrow, Jaffe and Curran (1984). Cluster of cases of the acquired
#' immune deficiency syndrome. *American Journal of Medicine* 76.
#'
#' Klovdahl (1985). Social networks and the spread of infectious diseases: the
#' AIDS example. *Social Science & Medicine* 21.
#' @export
#' @examples
#' head(general_degree(aids_network()))
aids_network <- function() {
  contacts <- c(
    1, 2, 2, 5, 3, 5, 4, 5, 5, 6, 5, 11, 7, 8, 8, 9, 8, 11, 9, 10,
    11, 16, 12, 16, 13, 14, 14, 16, 15, 16, 16, 17, 16, 20, 16, 21, 16, 22,
    18, 20, 19, 20, 19, 28, 22, 23, 22, 25, 22, 26, 23, 24, 26, 27, 26, 28,
    26, 31, 26, 38, 28, 29, 29, 30, 31, 32, 31, 36, 32, 33, 32, 34, 33, 34,
    34, 35, 36, 37, 38, 39, 38, 40
  )
  igraph::make_graph(contacts, n = 40, directed = FALSE)
}
