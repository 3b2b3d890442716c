test_that("an error names the argument, the bad value and the user's call", {
  error <- rlang::catch_cnd(general_degree(karate(), order = "{3}"))
  expect_s3_class(error, "firebreak_error")
  expect_match(conditionMessage(error), "`order` must be a whole.*\"\\{3\\}\"")
  expect_equal(rlang::call_name(conditionCall(error)), "general_degree")
})

test_that("numbers are checked at their bounds", {
  expect_identical(check_numbers(c(a = 0L, b = 1L), min = 0, max = 1), c(0, 1))
  expect_equal(check_hops(Inf), Inf)
  for (bad in list(0, NA, NaN, Inf, "1", 1:2, NULL, list(1), factor(1))) {
    expect_refusal(check_number(bad, above = 0), "`bad` must be a finite")
  }
})
