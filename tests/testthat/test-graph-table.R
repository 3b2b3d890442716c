test_that("a table reads as igraph would read it", {
  table <- data.frame(
    a = factor(c("10", "2", "066")), b = c("2", "066", "7"), WEIGHT = 1:3
  )
  graph <- igraph::graph_from_data_frame(table, directed = FALSE)
  expect_equal(general_degree(table), general_degree(graph))
  expect_equal(general_degree(table, order = 1)$score, c(1, 3, 5, 3))
})

test_that("numbers keep their digits and names lose their padding", {
  numbers <- data.frame(from = c(100000, 2.5), to = c(1e15, 100000L))
  expect_equal(
    as_network(numbers)$names, c("100000", "2.5", "1000000000000000")
  )
  padded <- data.frame(from = c("a", "b"), to = c(" b\u00a0", " voil\u00e0 "))
  expect_equal(as_network(padded)$names, c("a", "b", "voil\u00e0"))
})

test_that("empty rows are dropped and half-empty ones refused", {
  table <- data.frame(
    from = c("a", "", "b"), to = c("b", NA, "c"), weight = c(1, NA, 2)
  )
  expect_equal(general_degree(table, 1)$score, c(1, 3, 2))
  expect_equal(general_degree(table, 1, weights = 3:5)$score, c(3, 8, 5))
  expect_equal(nrow(general_degree(table[2, ])), 0)
  table$to[[3]] <- " "
  expect_refusal(general_degree(table), "Row 3")
})

test_that("a list with every pair both ways draws a warning", {
  table <- data.frame(from = c(1, 2, 2, 3), to = c(2, 1, 3, 2))
  expect_warning(general_degree(table), "both", class = "firebreak_warning")
  expect_no_warning(general_degree(table[1:3, ]))
})

test_that("files that were read wrongly are refused", {
  read <- function(...) general_degree(utils::read.csv(text = c(...)))
  expect_refusal(read("from;to", "a;b"), "separator")
  expect_refusal(read("Ward,", "from,to", "a,b"), "Row 1.*headings")
  expect_refusal(read(",from,to", "1,a,b", "2,b,c"), "row numbers")
  expect_refusal(read(",from,to", ",a,b", ",b,c"), "columns is empty")
  expect_refusal(read("weight,from,to", "1,a,b"), "is the weight")
  expect_refusal(read("from,to,weight", "a,b,\"0,5\""), "row 1.*\"0,5\"")
  expect_refusal(read("a,b,weight,Weight", "x,y,1,2"), "more than one")
})
