library(testthat)
library(firebreak)

test_check("firebreak")
