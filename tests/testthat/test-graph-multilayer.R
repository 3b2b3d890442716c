named_graph <- function(names, ends) {
  igraph::set_vertex_attr(graph_of(ends, length(names)), "name", value = names)
}

second_layer <- function(...) {
  network_strength(as_layers(multilayer(...))[[2]])
}

test_that("layers are matched by name, else by id", {
  contact <- named_graph(c("a", "b", "c"), c(1, 2))
  news <- named_graph(c("c", "a", "b"), c(1, 2))
  expect_equal(second_layer(contact, news), c(1, 0, 1))
  expect_equal(second_layer(contact, graph_of(c(2, 3))), c(0, 1, 1))
  expect_output(print(multilayer(contact, news = news)), "3 vertices.*news")
})

test_that("a table may leave out people without ties", {
  contact <- named_graph(c("a", "b", "c"), c(1, 2))
  news <- data.frame(from = "c", to = "b")
  expect_equal(second_layer(contact, news), c(0, 1, 1))
  expect_equal(as_layers(multilayer(news, contact))[[1]]$n, 3)
  expect_equal(second_layer(graph_of(1:2, 3), data.frame(3, 1)), c(1, 0, 1))
})

test_that("layers of different people are refused", {
  contact <- named_graph(c("a", "b", "c"), c(1, 2))
  expect_refusal(multilayer(contact, graph_of(1:2)), "layer 2 has 2 vertices")
  expect_refusal(
    multilayer(contact, named_graph(c("a", "b", "d"), 1:2)), "has \"d\""
  )
  expect_refusal(
    multilayer(contact, named_graph(c("a", "b", "b"), 1:2)), "duplicated"
  )
  expect_refusal(as_layers(multilayer(contact, contact), 1), "a list")
})
