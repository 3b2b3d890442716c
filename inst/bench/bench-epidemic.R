# The simulator against igraph::sir(), and what other models cost per event.
source("inst/bench/harness.R")
bench_header("Simulation")
set.seed(1)

random <- igraph::sample_gnm(10000, 100000)
attached <- igraph::sample_pa(10000, m = 10, directed = FALSE)
sir <- model_sir(0.015, 0.1)

# Both sides make the same number of runs. They take turns, as a machine's speed
# drifts, and the median round counts.
against_igraph <- function(name, graph, runs = 300, rounds = 7) {
  ours <- function(threads, seed) {
    seconds(
      simulate_epidemic(graph, sir, runs, seed = seed, threads = threads), 0.5
    )
  }
  figures <- vapply(seq_len(rounds), function(round) {
    peer <- seconds(igraph::sir(graph, 0.015, 0.1, no.sim = runs))
    c(1000 * peer / runs, peer / ours(1, round), peer / ours(2, round))
  }, numeric(3))
  figures <- apply(figures, 1, stats::median)
  rbind(
    measure(paste0(name, ": igraph::sir()"), figures[[1]], "ms a run"),
    measure(paste0(name, ": 1 thread"), figures[[2]], "x igraph", 6),
    measure(paste0(name, ": 2 threads"), figures[[3]], "x igraph", 12)
  )
}

per_event <- function(model, graph = random, until = Inf) {
  simulate <- function(record) {
    simulate_epidemic(
      graph, model, 100,
      initial = 10, until = until, record = record, seed = 1, threads = 1
    )
  }
  seconds(simulate("summary")) / nrow(simulate("events"))
}

base <- per_event(sir)
relative <- function(name, ...) {
  measure(name, per_event(...) / base, "x SIR per event", at_most = 3)
}
weighted <- igraph::set_edge_attr(random, "weight", value = rexp(100000))
two_layers <- multilayer(random, attached)

large <- igraph::sample_gnm(1e6, 1e7)
megabytes <- peak_megabytes(simulate_epidemic(large, sir, initial = 20))
dying <- function(runs) {
  seconds(simulate_epidemic(large, model_sir(0, 1), runs, threads = 1), 2)
}

report(
  "epidemic",
  against_igraph("SIR, random", random),
  against_igraph("SIR, preferential attachment", attached),
  measure("SIR", 1e9 * base, "ns an event"),
  relative("SEIR", model_seir(0.015, 0.5, 0.1)),
  relative("SIS", model_sis(0.015, 0.1), until = 50),
  relative("SAIS", model_sais(0.015, 0.1, 0.005, 0.01), until = 80),
  relative(
    "SAIS, two layers", model_sais(0.015, 0.1, 0.005, 0.01, 0.01), two_layers,
    until = 80
  ),
  relative("SIR, weighted", sir, weighted),
  measure("SIR, 1e6 vertices and 1e7 edges", megabytes, "MB", at_most = 1000),
  measure(
    "An outbreak that dies at once there",
    (dying(5e6) - dying(1)) / 5, "microseconds"
  )
)
