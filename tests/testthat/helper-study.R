small_study <- function(..., strategies = c("none", "random", "degree"),
                        runs = 120, seed = 1) {
  compare_strategies(
    list(club = karate(), clinic = aids_network()), model_sir(0.3, 0.2),
    strategies,
    coverage = c(0.05, 0.2), rate = c(0, 0.02), runs = runs, seed = seed, ...
  )
}

# A comparison with the given peaks, which are listed by strategy.
made_up_study <- function(peaks, network = "a", vertices = 100) {
  frame <- data.frame(
    network, strategy = rep(names(peaks), lengths(peaks)), coverage = 0,
    rate = 0.01, vertices, run = sequence(lengths(peaks)),
    final_size = unlist(peaks, use.names = FALSE)
  )
  frame$peak <- frame$final_size
  new_frame(as.list(frame), "firebreak_comparison")
}

built <- function(plot) {
  withr::local_pdf(NULL)
  print(plot)
  ggplot2::ggplot_build(plot)$data
}
