# The whole study of Benning (2022, chapter 5): 23 strategies at 7 rates on 25
# graphs of 10,000 vertices.
#
# Usage: Rscript benning-study.R [runs] [ranks.csv] [checkpoint folder]
#
# To use a cluster, set a future plan and then source() this file.
library(firebreak)
given <- commandArgs(trailingOnly = TRUE)
settings <- replace(c(20, "benning-ranks.csv", NA), seq_along(given), given)

n <- 10000
geometric <- function(diameter) {
  function(density, seed) sample_geometric(n, n * density, diameter, seed)
}
families <- list(
  RND = list(
    densities = c(6, 8, 10:14), cap = 0.02,
    sample = function(density, seed) sample_connected(n, n * density, seed)
  ),
  SWG = list(
    densities = c(8, 10:14), cap = 0.03,
    sample = function(density, seed) sample_small_world(n, density, seed = seed)
  ),
  GEO_32 = list(densities = c(6, 8, 10:14), cap = 0.1, sample = geometric(32)),
  GEO_128 = list(densities = 10:14, cap = 0.12, sample = geometric(128))
)

graphs <- list()
for (name in names(families)) {
  for (density in families[[name]]$densities) {
    graphs[[paste(name, density)]] <-
      families[[name]]$sample(density, seed = length(graphs) + 1)
  }
}

results <- compare_strategies(
  graphs, model_discrete_sir(probability = 0.015, duration = 8),
  benning_strategies(),
  rate = seq(0.0025, 0.01, by = 0.00125), runs = as.numeric(settings[[1]]),
  until = 300, checkpoint = if (!is.na(settings[[3]])) settings[[3]], seed = 1
)

ranks <- do.call(rbind, lapply(names(families), function(name) {
  runs <- results[startsWith(results$network, paste0(name, " ")), ]
  ranking <- rank_strategies(runs, cap = families[[name]]$cap)
  # The score leaves out runs that did not take off, so the mean peak of all
  # runs goes beside it. Cells share their random numbers within a run.
  strategy <- factor(runs$strategy, ranking$strategy)
  peaks <- tapply(runs$peak, list(strategy, runs$run), mean)
  took_off <- tapply(runs$peak >= n / 100, strategy, mean)
  margin <- 1.96 * apply(peaks, 1, stats::sd) / sqrt(ncol(peaks))
  data.frame(
    family = name, runs = ncol(peaks), strategy = ranking$strategy,
    round(ranking[c("rank_score", "low", "high")], 4),
    took_off = round(as.vector(took_off), 3),
    peak = round(unname(rowMeans(peaks)), 1),
    peak_margin = round(unname(margin), 1)
  )
}))
utils::write.csv(ranks, settings[[2]], row.names = FALSE)
print(ranks, row.names = FALSE)
