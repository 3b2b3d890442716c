test_that("a few vertices get a panel each, in their order", {
  shells <- shell_modulus(karate(), vertices = c(34, 1))
  lines <- plot(shells)$data
  expect_equal(levels(lines$panel), c("Vertex 34", "Vertex 1"))
  expect_equal(lines$value[lines$measure == "Modulus"], shells$modulus)
  expect_equal(lines$value[lines$measure == "Lower bound"], shells$lower)
  expect_equal(ggplot2::autoplot(shells)$data, lines)
})

test_that("many vertices are averaged", {
  lines <- plot(shell_modulus(karate(), order = Inf))$data
  expect_equal(levels(lines$panel), "Mean of 34 vertices")
  expect_equal(
    sum(lines$value[lines$measure == "Modulus"]),
    mean(shell_centrality(karate(), order = Inf)$score)
  )
})

test_that("subsets, stacks and lone shells draw without complaint", {
  withr::local_pdf(NULL)
  shells <- shell_modulus(karate(), vertices = 1:2)
  stacked <- rbind(shells, shell_modulus(karate(), 1, vertices = 3))
  expect_silent(print(plot(stacked)))
  expect_silent(print(plot(shells[shells$shell == 2, ])))
})

test_that("what cannot be drawn is refused", {
  shells <- shell_modulus(karate(), vertices = 1)
  expect_refusal(plot(shells[-5]), "no lower column")
  expect_refusal(plot(shells[0, ]), "no shells")
  expect_refusal(plot(shells, colour = "red"), "colour")
})
