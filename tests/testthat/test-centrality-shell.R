all_literal_shells <- function(adjacency, order, conductance,
                               egos = seq_len(nrow(adjacency))) {
  unlist(lapply(egos, function(ego) {
    literal_shells(adjacency, ego, order, conductance)
  }))
}

test_that("the karate club's shells come out", {
  shells <- shell_modulus(karate(), vertices = c(1, 34))
  expect_named(shells, c(
    "vertex", "name", "shell", "modulus", "lower", "upper", "general_degree"
  ))
  expect_equal(shells$vertex, rep(c(1, 34), each = 3))
  expect_equal(shells$shell, rep(1:3, 2))
  expect_equal(
    round(shells$modulus, 4), c(16, 5.9920, 3.4425, 17, 6.8399, 3.6757)
  )
})

test_that("all 32 scientists of Table 3.1 come out", {
  printed <- c(
    "LIN FREEMAN" = 100, "BARRY WELLMAN" = 78, "RUSS BERNARD" = 67,
    "LEE SAILER" = 55, "DOUG WHITE" = 51, "PAT DOREIAN" = 44,
    "SUE FREEMAN" = 33, "NICK MULLINS" = 21, "RON BURT" = 20,
    "RICHARD ALBA" = 19, "STEVE SEIDMAN" = 17, "AL WOLFE" = 17,
    "CAROL BARNER-BARRY" = 15, "JACK HUNTER" = 14, "MAUREEN HALLINAN" = 14,
    "PAUL HOLLAND" = 12, "DAVOR JEDLICKA" = 11, "JOHN BOYD" = 11,
    "PHIPPS ARABIE" = 8, "DON PLOCH" = 7, "MARK GRANOVETTER" = 5,
    "CLAUDE FISCHER" = 5, "JOEL LEVINE" = 4, "NAN LIN" = 4,
    "NICK POUSHINSKY" = 4, "CHARLES KADUSHIN" = 4, "JOHN SONQUIST" = 2,
    "BRIAN FOSTER" = 1, "EV ROGERS" = 1, "GARY COOMBS" = 1, "ED LAUMANN" = 1,
    "SAM LEINHARDT" = 1
  )
  messages <- real_network("eies_messages", directed = TRUE)
  score <- shell_centrality(messages, Inf, vertices = names(printed))$score
  expect_equal(round(100 * score / max(score)), unname(printed))
})

test_that("it ranks much as conductance does", {
  agreement <- function(graph) {
    stats::cor(
      shell_centrality(graph, Inf)$score, conductance_centrality(graph)$score,
      method = "spearman"
    )
  }
  expect_equal(round(agreement(real_network("dolphins")), 2), 0.96)
  expect_equal(round(agreement(real_network("jazz")), 2), 0.99)
})

test_that("a chain of complete graphs has its closed form", {
  for (size in c(3, 6, 40)) {
    links <- lapply(0:4 * (size - 1), `+`, utils::combn(size, 2))
    shells <- shell_modulus(graph_of(unlist(links)), Inf, vertices = 1)
    m <- 1:5
    expect_digits(shells$modulus, 1 / (2 * (m - 1) / size + 1 / (size - 1)))
    expect_digits(shells$upper, (size - 1) / m)
    expect_digits(shells$lower, 1 / (m - 1 + 1 / (size - 1)))
  }
})

test_that("it matches Kirchhoff's laws on messy graphs", {
  withr::local_seed(1)
  for (i in 1:20) {
    n <- sample(2:40, 1)
    graph <- messy_graph(n, sample(3 * n, 1), weighted = i %% 2 == 0)
    order <- sample(c(1, 2, 3, Inf), 1)
    egos <- sample(n, min(n, 5))
    expect_digits(
      shell_modulus(graph, order, egos)$modulus,
      as.double(all_literal_shells(
        literal_adjacency(graph), order, kirchhoff_conductance, egos
      ))
    )
  }
})

test_that("large balls match too, whether thin or well knit", {
  withr::local_seed(2)
  graphs <- list(
    messy_graph(300, 400), messy_graph(300, 1500, weighted = TRUE),
    messy_graph(400, 3000), igraph::make_lattice(c(12, 12))
  )
  for (graph in graphs) {
    expected <- all_literal_shells(
      literal_adjacency(graph), Inf, kirchhoff_conductance, 1:2
    )
    for (path in available_simd_paths()) {
      withr::local_options(firebreak.simd = path)
      expect_digits(shell_modulus(graph, Inf, 1:2)$modulus, expected)
    }
  }
})

test_that("small digraphs match a quadratic program over all their paths", {
  skip_if_not_installed("quadprog")
  withr::local_seed(3)
  for (i in 1:25) {
    graph <- messy_graph(9, sample(12:24, 1), TRUE, weighted = i %% 2 == 0)
    adjacency <- literal_adjacency(graph)
    mode <- if (i %% 3 == 0) "in" else "out"
    if (mode == "in") adjacency <- t(adjacency)
    expect_digits(
      shell_modulus(graph, Inf, mode = mode)$modulus,
      all_literal_shells(adjacency, Inf, all_paths_conductance)
    )
  }
})

test_that("large digraphs match a general minimiser", {
  withr::local_seed(4)
  for (m in c(300, 600, 1200)) {
    graph <- messy_graph(150, m, directed = TRUE, weighted = m == 600)
    expect_digits(
      shell_modulus(graph, Inf, 1:3)$modulus,
      all_literal_shells(literal_adjacency(graph), Inf, diode_conductance, 1:3),
      digits = 9
    )
  }
})

test_that("an arc each way is an undirected edge", {
  withr::local_seed(5)
  for (orders in c(0, 12, 40)) {
    graph <- with_wide_strengths(messy_graph(150, 600), orders)
    ends <- t(igraph::as_edgelist(graph))
    both <- graph_of(
      c(ends, ends[2:1, ]), 150, TRUE, rep(igraph::E(graph)$weight, 2)
    )
    expect_digits(
      shell_centrality(both, Inf)$score, shell_centrality(graph, Inf)$score
    )
  }
})

test_that("strengths may span twelve orders of magnitude, and more", {
  withr::local_seed(6)
  for (orders in c(12, 46)) {
    for (m in c(150, 500)) {
      graph <- with_wide_strengths(messy_graph(100, m), orders)
      adjacency <- literal_adjacency(graph)
      expect_digits(
        shell_modulus(graph, Inf, 1:4)$modulus,
        all_literal_shells(adjacency, Inf, star_mesh_conductance, 1:4)
      )
    }
  }
})

test_that("a deep digraph with wide strengths ignores its numbering", {
  withr::local_seed(13)
  graph <- with_wide_strengths(messy_graph(400, 1200, directed = TRUE))
  renumbering <- sample(400)
  renumbered <- igraph::permute(graph, renumbering)
  expect_digits(
    shell_modulus(renumbered, Inf, renumbering[1:6])$modulus,
    shell_modulus(graph, Inf, 1:6)$modulus
  )
})

test_that("a very strong arc is not crossed backwards", {
  # Ignoring direction, 1 -> 2 <- 3 -> 5 would be a strong path.
  ends <- c(1, 2, 1, 3, 3, 2, 2, 4, 3, 5)
  for (strong in c(1e6, 1e12, 1e30)) {
    graph <- graph_of(ends, 5, TRUE, c(1, 1e-6, strong, 1e-6, 1))
    expect_digits(shell_modulus(graph, 2, 1)$modulus[[2]], 2 / (1 + 1e6))
  }
})

test_that("the bounds hold, and the modulus falls from shell to shell", {
  withr::local_seed(7)
  for (i in 1:40) {
    n <- sample(5:80, 1)
    graph <- messy_graph(n, sample(n:(4 * n), 1), directed = i %% 2 == 0)
    graph <- with_wide_strengths(graph, orders = c(0, 2, 12)[[i %% 3 + 1]])
    shells <- shell_modulus(graph, Inf)
    slack <- 1 + 1e-10
    with(shells, {
      expect_true(all(0 < lower & lower <= modulus & modulus <= upper))
      expect_true(all(lower <= general_degree * slack))
      expect_true(all(general_degree <= upper * slack))
      later <- which(shell > 1)
      expect_true(all(modulus[later] <= modulus[later - 1] * slack))
    })
  }
})

test_that("stronger ties never lower a modulus, and units carry through", {
  withr::local_seed(8)
  for (i in 1:20) {
    graph <- with_wide_strengths(messy_graph(60, 200, i %% 2 == 0), 3)
    weight <- igraph::E(graph)$weight
    modulus <- function(weights) {
      shell_modulus(graph, Inf, weights = weights)$modulus
    }
    before <- modulus(weight)
    raised <- weight * sample(c(1, 10), 200, replace = TRUE)
    expect_true(all(modulus(raised) >= before * (1 - 1e-10)))
    unit <- sample(c(1e-200, 1e-23, 1e200), 1)
    expect_digits(modulus(weight * unit), before * unit)
  }
})

test_that("branches add in parallel and a stalk adds in series", {
  withr::local_seed(9)
  for (directed in rep(c(FALSE, TRUE), 5)) {
    ends <- replicate(2, c(1, 2, sample(30, 140, TRUE)), simplify = FALSE)
    weight <- replicate(2, 10^stats::runif(71, -6, 6), simplify = FALSE)
    from_first <- function(ends, weight) {
      graph <- graph_of(ends, 60, directed, weight)
      modulus <- shell_modulus(graph, Inf, vertices = 1)$modulus
      c(modulus, numeric(30 - length(modulus)))
    }
    one <- from_first(ends[[1]], weight[[1]])
    other <- from_first(ends[[2]], weight[[2]])

    apart <- ifelse(ends[[2]] == 1, 1, ends[[2]] + 29)
    expect_digits(from_first(c(ends[[1]], apart), unlist(weight)), one + other)
    expect_digits(
      from_first(c(1, 2, ends[[1]] + 1), c(0.3, weight[[1]])),
      c(0.3, 1 / (1 / 0.3 + 1 / one[-30]))
    )
  }
})

test_that("the bounds match their definitions", {
  withr::local_seed(10)
  for (i in 1:10) {
    graph <- with_wide_strengths(messy_graph(25, 60, i %% 2 == 0), 2)
    adjacency <- literal_adjacency(graph)
    hops <- literal_hops(adjacency)[1, ]
    onward <- adjacency * (outer(hops + 1, hops, "==") & is.finite(hops))
    tree <- onward * (onward == rep(apply(onward, 2, max), each = 25))
    shells <- shell_modulus(graph, Inf, vertices = 1)
    steps <- vapply(shells$shell, function(k) sum(onward[, hops == k]), 0)
    expect_digits(shells$upper, 1 / cumsum(1 / steps))
    expect_digits(
      shells$lower,
      literal_shells(tree + t(tree), 1, Inf, kirchhoff_conductance)
    )
  }
})

test_that("each centrality adds up its column, as far as `min_modulus`", {
  graph <- withr::with_seed(11, messy_graph(60, 100, weighted = TRUE))
  shells <- shell_modulus(graph, order = 5)
  total <- function(x) {
    as.vector(tapply(x, factor(shells$vertex, 1:60), sum, default = 0))
  }
  expect_equal(general_degree(graph, 5)$score, total(shells$general_degree))
  for (method in c("exact", "upper", "lower")) {
    values <- shells[[if (method == "exact") "modulus" else method]]
    for (least in c(0, 0.7)) {
      expect_equal(
        shell_centrality(graph, 5, min_modulus = least, method = method)$score,
        total(values * (values >= least))
      )
    }
  }
})

test_that("a shell that just reaches `min_modulus` counts", {
  path <- igraph::make_ring(30, circular = FALSE)
  for (k in 1:20) {
    score <- shell_centrality(path, Inf, 1, min_modulus = 1 / k)$score
    expect_equal(score, sum(1 / 1:k))
  }
})

test_that("empty and edgeless graphs give the natural answer", {
  for (n in c(0, 3)) {
    graph <- igraph::make_empty_graph(n)
    expect_equal(shell_centrality(graph)$score, numeric(n))
    expect_equal(dim(shell_modulus(graph)), c(0, 7))
  }
})

test_that("neither threads nor the order of the edges change the result", {
  withr::local_seed(12)
  for (directed in c(FALSE, TRUE)) {
    graph <- messy_graph(200, 1200, directed, weighted = TRUE)
    shuffle <- sample(1200)
    shuffled <- graph_of(
      t(igraph::as_edgelist(graph)[shuffle, ]), 200, directed,
      igraph::E(graph)$weight[shuffle]
    )
    expect_identical(
      shell_modulus(shuffled, 4, threads = 3),
      shell_modulus(graph, 4, threads = 1)
    )
  }
})

test_that("bad arguments and oversized results are refused", {
  expect_refusal(shell_modulus(karate(), order = 0), "`order`.*not 0")
  expect_refusal(shell_centrality(karate(), min_modulus = -1), "`min_modulus`")
  expect_refusal(shell_centrality(karate(), method = "tree"), "`method`.*tree")
  withr::local_options(firebreak.memory = 1e6)
  expect_refusal(shell_modulus(igraph::make_ring(500), Inf), "needs at least 6")
})
