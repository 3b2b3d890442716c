test_that("important walks are members, and overlap by one over the modulus", {
  withr::local_seed(1)
  for (i in 1:8) {
    graph <- messy_graph(6, 12, directed = i %% 2 == 0, weighted = i > 2)
    strength <- literal_strengths(graph)
    key <- function(walk) paste(sort(walk), collapse = " ")
    for (case in literal_families(graph)) {
      if (length(case$walks) == 0) next
      walks <- important_walks(graph, case$family)
      found <- vapply(split(walks$edge, walks$walk), key, "")
      expect_true(all(found %in% vapply(case$walks, key, "")))
      expect_equal(sum(walks$probability[walks$step == 1]), 1)

      usage <- vapply(1:12, function(e) {
        sum(walks$probability[walks$edge == e])
      }, 1)
      expect_equal(usage, extremal_density(graph, case$family)$usage)
      overlap <- sum((usage^2 / strength)[strength > 0])
      expect_bounds(modulus(graph, case$family), 1 / overlap, slack = 1e-6)
    }
  }
})

test_that("steps come in the order walked, and the likeliest walk first", {
  ends <- igraph::as_edgelist(karate())
  arrive <- function(edges, vertex) {
    for (e in edges) vertex <- ends[e, 3 - match(vertex, ends[e, ])]
    vertex
  }
  families <- list(
    family_between(17, 27), family_via(17, 3, 27), family_via(17, 2:3, 27)
  )
  for (family in families) {
    walks <- important_walks(karate(), family)
    expect_named(walks, c("walk", "probability", "step", "edge"))
    expect_false(is.unsorted(-walks$probability))
    expect_equal(walks$step, sequence(tabulate(walks$walk)))
    expect_setequal(vapply(split(walks$edge, walks$walk), arrive, 1, 17), 27)
  }

  loops <- important_walks(karate(), family_loops())
  closes <- vapply(split(loops$edge, loops$walk), function(edges) {
    start <- intersect(ends[edges[[1]], ], ends[rev(edges)[[1]], ])
    arrive(edges, start) == start
  }, TRUE)
  expect_true(all(closes))
})

test_that("parallel edges share a walk by strength", {
  graph <- graph_of(c(1, 2, 1, 2, 2, 3, 2, 2), weight = c(1, 3, 1, 1))
  walks <- important_walks(graph, family_between(1, 3))
  expect_equal(walks$edge, c(2, 3, 1, 3))
  expect_equal(walks$probability, c(0.75, 0.75, 0.25, 0.25))
})
