test_that("long work draws a bar, and takes it down when stopped", {
  withr::local_options(
    cli.progress_show_after = 0, cli.progress_handlers_only = "logger"
  )
  withr::defer(setTimeLimit())
  log <- capture.output(try(silent = TRUE, {
    setTimeLimit(elapsed = 1, transient = TRUE)
    simulate_epidemic(karate(), model_sis(1, 1), 1e5, initial = 9, until = 1e3)
  }))
  expect_match(log, "/1000", all = FALSE)
  expect_equal(cli::cli_progress_num(), 0)
  expect_null(the$progress)
})
