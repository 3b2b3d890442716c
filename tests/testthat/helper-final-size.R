# Every set of m things (as a bitmap) with each of its subsets.
nested_sets <- local({
  known <- list()
  function(m) {
    if (length(known) < m || is.null(known[[m]])) {
      set <- subset <- 0
      for (bit in 2^(seq_len(m) - 1)) {
        set <- c(set, set + bit, set + bit)
        subset <- c(subset, subset, subset + bit)
      }
      member <- outer(2^(seq_len(m) - 1), seq_len(2^m) - 1, bitwAnd) > 0
      known[[m]] <<- list(member = member, set = set + 1, subset = subset + 1)
    }
    known[[m]]
  }
})

# Exact mean outbreaks on a small graph, as a function of the protected
# vertices. `escape(pressure, cases)` is the chance that each case infects
# nobody in a set, given the total of its rates to them. The chances P of the
# possible outbreaks solve the triangular equations of Ball (1986): over the
# subsets B of any A, P(B) / Pr(B spares all outside A) adds up to the chance
# that the first cases are in A.
exact_outbreaks <- function(rates, escape, initial = 1, start_at = NULL) {
  function(protected) {
    open <- setdiff(seq_len(nrow(rates)), protected)
    sets <- nested_sets(length(open))
    size <- colSums(sets$member)
    log_escape <- log(escape(rates[open, open] %*% !sets$member, open))
    terms <- sets$member[, sets$subset] * log_escape[, sets$set]
    equations <- Matrix::sparseMatrix(
      sets$set, sets$subset,
      x = exp(-colSums(terms)), triangular = TRUE
    )
    starts_within <- if (is.null(start_at)) {
      choose(size, initial) / choose(length(open), initial)
    } else {
      colSums(sets$member & open %in% start_at) == length(start_at)
    }
    sum(size * as.vector(Matrix::solve(equations, as.double(starts_within))))
  }
}

exact_sir <- function(graph, infection, recovery, ...) {
  rates <- t(t(literal_adjacency(graph)) * infection)
  recovery <- rep_len(recovery, nrow(rates))
  exact_outbreaks(rates, function(x, v) recovery[v] / (recovery[v] + x), ...)
}

exact_discrete_sir <- function(graph, probability, duration, ...) {
  rates <- t(t(literal_adjacency(graph)) * -log(1 - probability))
  exact_outbreaks(rates, function(x, v) exp(-duration[v] * x), ...)
}

# For known first cases and two doses: the mean over those that take.
with_efficacy <- function(outbreak, efficacy) {
  neither <- outbreak(integer())
  one <- vapply(1:12, outbreak, 0)
  function(dosed) {
    efficacy^2 * outbreak(dosed) + (1 - efficacy)^2 * neither +
      efficacy * (1 - efficacy) * sum(one[dosed])
  }
}
