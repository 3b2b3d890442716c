# Runs the tests against the installed build, and ends with the counts.
filter <- commandArgs(trailingOnly = TRUE)
Sys.setenv(NOT_CRAN = "true")
options(cli.progress_show_after = Inf)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (any(nzchar(filter))) filter[[1]],
  package = "firebreak", load_package = "installed",
  reporter = "summary", stop_on_failure = FALSE
))

# A warning that no test expected is a failure, deprecations included.
failed <- sum(results$failed, results$error, results$warning)
skipped <- sum(results$skipped)
cat(
  sum(results$passed), " passed, ", failed, " failed",
  if (skipped > 0) paste0(", ", skipped, " skipped"), "\n",
  sep = ""
)
quit(status = as.integer(failed > 0))
