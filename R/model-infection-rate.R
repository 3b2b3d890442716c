#' The infection rate that gives a reproduction number
#'
#' Turns a basic reproduction number into the rate per unit of tie strength that
#' [model_sir()] and the other continuous models take.
#'
#' `"mean_degree"` gives `r0 * recovery / k`, where `k` is the mean strength
#' (outwards, if the graph is directed): an average case makes `r0` infectious
#' contacts. `"spectral"` gives `r0 * recovery / lambda`, where `lambda` is the
#' largest eigenvalue of the adjacency matrix. It allows for hubs, and puts the
#' mean-field epidemic threshold at `r0 = 1`. Both count repeated contacts with
#' one neighbour, so a case on a sparse graph infects fewer than `r0` people.
#'
#' @inheritParams firebreak-arguments
#' @param graph An igraph object, a data frame of undirected edges, or a
#'   [multilayer()], whose first layer is used.
#' @param r0 The basic reproduction number.
#' @param recovery The rate of recovery.
#' @param method How to measure the graph's connectivity; see Details.
#' @return One number.
#' @family models
#' @export
#' @examples
#' infection_rate(aids_network(), r0 = 3, recovery = 0.1)
#' infection_rate(aids_network(), r0 = 3, recovery = 0.1, method = "spectral")
infection_rate <- function(graph, r0, recovery,
                           method = c("mean_degree", "spectral"),
                           weights = NULL) {
  r0 <- check_number(r0, min = 0)
  recovery <- check_number(recovery, above = 0)
  method <- check_choice(method)
  network <- as_layers(graph, weights)[[1]]
  strength <- network_strength(network)
  if (!any(strength > 0)) {
    abort(c(
      "{.arg graph} has no ties, so no infection rate gives it an {.arg r0}.",
      i = "Self-loops and edges of weight 0 are not ties."
    ))
  }
  contacts <- switch(method,
    mean_degree = mean(strength),
    spectral = perron_value(network)
  )
  if (contacts == 0) {
    abort(c(
      "{.arg graph} has no cycle, so its largest eigenvalue is 0.",
      i = "Use {.code method = \"mean_degree\"}."
    ))
  }
  r0 * recovery / contacts
}
