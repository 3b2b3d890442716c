test_that("the centre of a star scores a quarter of its degree", {
  star <- igraph::make_star(9, mode = "undirected")
  scores <- modulus_betweenness(star, anchors = 1:9)
  expect_named(scores, c("vertex", "name", "score"))
  expect_equal(scores$score[[1]], 8 / 4)
})

test_that("both methods agree with quadratic programs", {
  skip_if_not_installed("quadprog")
  withr::local_seed(1)
  for (i in 1:8) {
    graph <- messy_graph(5, if (i > 6) 4 else 8, i %% 2 == 0, i > 2)
    exact <- function(walks) literal_modulus(graph, walks)$modulus
    anchored <- vapply(1:5, function(v) {
      exact(literal_anchored(graph, 1:3, v))
    }, 1)
    expect_equal(
      modulus_betweenness(graph, 1:3, tol = 1e-9)$score, anchored
    )

    shares <- numeric(5)
    for (from in 1:5) {
      for (to in setdiff(1:5, from)) {
        direct <- exact(literal_between(graph, from, to))
        for (v in setdiff(1:5, c(from, to))[direct > 0]) {
          via <- exact(literal_via(graph, from, v, to))
          shares[v] <- shares[v] + via / direct
        }
      }
    }
    expect_equal(
      modulus_betweenness(graph, method = "all_pairs", tol = 1e-9)$score, shares
    )
  }
})

test_that("anchors default to the top tenth by shell centrality", {
  top <- order(-shell_centrality(karate())$score)[1:4]
  expect_identical(
    modulus_betweenness(karate(), threads = 2),
    modulus_betweenness(karate(), top, threads = 1)
  )
})

test_that("graphs without walks score zero", {
  for (n in 0:3) {
    for (method in c("anchors", "all_pairs")) {
      graph <- igraph::make_empty_graph(n, directed = FALSE)
      scores <- modulus_betweenness(graph, method = method)
      expect_equal(scores$score, numeric(n))
    }
  }
})

test_that("bad anchors are refused", {
  expect_refusal(modulus_betweenness(karate(), 1), "at least two")
  expect_refusal(modulus_betweenness(karate(), c(1, 99)), "`anchors` has 99")
  expect_refusal(modulus_betweenness(karate(), 1:2, "all_pairs"), "no use")
  expect_refusal(modulus_betweenness(karate(), method = "all"), "`method`")
})
