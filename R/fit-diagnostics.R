# Whether chains agree and how much they hold, after Vehtari, Gelman, Simpson,
# Carpenter and Buerkner (2021), and the reasons not to trust a fit.

# `x` has the chains one after another. They are cut in half, so that a drift
# shows as a disagreement, and ranked, so that long tails do no harm.
split_chains <- function(x, chains) {
  x <- matrix(stats::qnorm((rank(x) - 3 / 8) / (length(x) + 1 / 4)),
              ncol = chains)
  half <- nrow(x) %/% 2
  matrix(x[seq_len(2 * half), ], nrow = half)
}

# The potential scale reduction `rhat` and the effective sample size `ess`.
chain_mixing <- function(x, chains) {
  if (!varies(x)) {
    return(c(rhat = NA_real_, ess = NA_real_))
  }
  x <- split_chains(x, chains)
  n <- nrow(x)
  padded <- rbind(sweep(x, 2, colMeans(x)), 0 * x)
  power <- Mod(stats::mvfft(padded))^2
  covariance <- rowMeans(Re(stats::mvfft(power, inverse = TRUE)))[1:n] /
    (2 * n * n)
  within <- covariance[[1]] * n / (n - 1)
  total <- covariance[[1]] + stats::var(colMeans(x))
  correlation <- c(1, 1 - (within - covariance[-1]) / total)
  # Geyer's (1992) initial monotone sequence.
  pairs <- colSums(matrix(correlation[seq_len(n - n %% 2)], nrow = 2))
  time <- 2 * sum(pmax(cummin(pairs), 0)) - 1
  c(rhat = sqrt(total / within), ess = length(x) / max(time, 1))
}

# The worst mixing of any of the likeliest first cases. One that is nearly
# certain, or nearly ruled out, changes too seldom to measure.
first_case_mixing <- function(first, chains) {
  shares <- sort(tabulate(first), decreasing = TRUE, index.return = TRUE)
  share <- shares$x / length(first)
  likely <- utils::head(shares$ix[share > 0.05 & share < 0.95], 3)
  mixing <- vapply(
    likely, function(v) chain_mixing(first == v, chains), c(rhat = 0, ess = 0)
  )
  c(rhat = max(mixing["rhat", ], 1), ess = min(mixing["ess", ], length(first)))
}

warn_of_fit <- function(fit, problem) {
  warn_of_disagreement(fit)
  warn_of_weak_data(fit, problem$parameters)
  warn_of_unexplained(fit)
  warn_of_long_delays(fit, problem$model)
}

# With 16 half chains, an rhat of 1.2 is what about 40 effective samples give.
# That is enough for chances of being first, which are read to about 10 points.
warn_of_disagreement <- function(fit) {
  mixing <- fit$mixing
  is_poor <- mixing$rhat > 1.1 | mixing$ess < 40
  poor <- setdiff(mixing$name[which(is_poor)], c("first", "r0"))
  poor[poor == "infected"] <- "the number infected"
  if (length(poor) > 0) {
    warn(c(
      "The chains disagree about {poor}, so the fit cannot be trusted.",
      i = "Ask for more {.arg draws}. If they still disagree, the records have
           several explanations, and a {.arg prior} must choose between them."
    ))
  }
  if (mixing$rhat[mixing$name == "first"] > 1.2) {
    warn(c(
      "The chains disagree about the first case, so {.field p_first} and the
       earliest infectors cannot be trusted.",
      i = "Ask for more {.arg draws}."
    ))
  }
}

# A gamma prior's shape grows by 1 with each event that the records show, and
# the variance of its logarithm is the shape's trigamma. Imports are left out:
# few outbreaks have enough of them to measure, and few users ask.
warn_of_weak_data <- function(fit, parameters) {
  is_weak <- vapply(seq_along(parameters$name)[-1], function(i) {
    shape <- parameters$shape[[i]]
    !is.na(shape) && stats::var(log(fit$draws[[parameters$name[[i]]]])) >
      min(trigamma(shape + 1), if (shape > 1) 0.8 * trigamma(shape) else Inf) &&
      shape < 1000
  }, NA)
  weak <- parameters$name[-1][is_weak]
  if (length(weak) > 0) {
    warn(c(
      "The records say little about {weak} beyond the prior.",
      i = "Results will depend on {.arg prior}, so give one that you believe."
    ))
  }
}

likely_names <- function(fit, chance) {
  quote_text(fit$names[intersect(order(-chance), which(chance > 0.5))])
}

warn_of_unexplained <- function(fit) {
  history <- fit$history
  is_import <- is.na(history$source) &
    fit$states$vertex != fit$first[fit$states$draw]
  chance <- chance_by_person(fit, fit$states$vertex[is_import])
  names <- likely_names(fit, chance)
  share <- mean(is_import)
  if (length(names) > 0 || (share > 0.3 && sum(chance) > 3)) {
    warn(c(
      "The recorded contacts explain some cases poorly: the fit puts about
       {max(round(sum(chance)), 1)} down to infection from outside.",
      i = if (length(names) > 0) {
        "{toString(names, 60)} probably met no case at the right time."
      },
      i = "Check the dates and {.arg reported}. If contacts are missing, the
           rate and the chances of the infectors are too high."
    ))
  }
}

# Without imports, a mistyped date can be explained by a case who incubates, or
# whose infector stays infectious, for longer than a whole illness should last.
warn_of_long_delays <- function(fit, bound) {
  history <- fit$history
  row_key <- function(vertex) fit$states$draw * length(fit$names) + vertex
  infector <- match(row_key(history$source), row_key(fit$states$vertex))
  delay <- history$onset - history$infected
  delay[!is.finite(delay)] <- 0
  stays <- lapply(bound$traits$infectious, state_clocks, bound = bound)
  if (all(lengths(stays) > 0) && !"recovery" %in% names(fit$draws)) {
    since_onset <- history$infected - history$onset[infector]
    delay <- pmax(delay, since_onset, na.rm = TRUE)
  }
  is_long <- delay > course_length(bound, 0.999)
  names <- likely_names(fit, chance_by_person(fit, fit$states$vertex[is_long]))
  if (length(names) > 0) {
    warn(c(
      "The recorded contacts explain {toString(names, 60)} only with a delay far
       longer than the model's.",
      i = "Check the dates, or allow for {.arg imports} or unseen cases."
    ))
  }
}
