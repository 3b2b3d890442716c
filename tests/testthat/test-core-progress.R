test_that("long work draws a bar, and takes it down when stopped", {
  withr::local_options(
    cli.progress_show_after = 0, cli.progress_handlers_only = "logger"
  )
  log <- withr::local_tempfile()
  has_bar <- function() any(grepl("/1000", readLines(log)))
  local_time_limit_in_loop(has_bar)
  withr::with_output_sink(log, expect_error(
    simulate_epidemic(karate(), model_sis(1, 1), 1e5, initial = 9, until = 1e3),
    "time limit"
  ))
  expect_true(has_bar())
  expect_equal(cli::cli_progress_num(), 0)
  expect_null(the$progress)
})

# The lines that progress bars draw while `code` runs.
drawn_bars <- function(code) {
  withr::local_options(
    cli.progress_handlers_only = "cli", cli.dynamic = FALSE, cli.width = 80
  )
  lines <- cli::ansi_strip(capture_messages(code))
  trimws(grep("[0-9]%", lines, value = TRUE))
}

percent_drawn <- function(lines) {
  as.numeric(sub(".* ([0-9]+)%.*", "\\1", lines))
}

test_that("a report has one labelled bar, which never goes back", {
  withr::local_options(cli.progress_show_after = 0)
  badges <- system.file("extdata", "badges.csv", package = "firebreak")
  lines <- drawn_bars(vaccination_report(
    badges, 5,
    r0 = 1.5, strategies = list(target_optimized(0.2), "degree"),
    precision = 0.2, seed = 1, output = NULL
  ))
  expect_match(lines, "^Report ")
  expect_false(is.unsorted(percent_drawn(lines)))
  expect_equal(
    unique(sub(".*[|] ", "", lines)), utils::head(names(report_steps), -1)
  )
  expect_equal(cli::cli_progress_num(), 0)
  expect_null(the$progress)
})

test_that("a labelled bar waits for two seconds", {
  withr::local_options(cli.progress_show_after = NULL)
  before <- seconds_now()
  progress <- local_labelled_progress("Task", c(first = 1, second = 1))
  expect_gte(progress$due, before + 2)
  expect_lte(progress$due, seconds_now() + 2)
})

test_that("a labelled bar is silent until it is due, and once it is frozen", {
  withr::local_options(cli.progress_show_after = 0)
  progress <- local_labelled_progress("Task", c(first = 1, second = 1))
  progress$due <- seconds_now() + 3600
  expect_length(drawn_bars(progress_step(progress, "first")), 0)
  progress$due <- 0
  expect_match(drawn_bars(progress_step(progress, "second")), "50% [|] second")
  freeze_progress(progress)
  expect_length(drawn_bars(progress_step(progress, "second")), 0)
})

test_that("work under a labelled bar shares out its step", {
  progress <- local_labelled_progress("Task", c(first = 1, second = 1))
  progress_step(progress, "second")
  reached <- map_in_stages(1:2, function(i) {
    kernel <- local_progress()
    show_progress(kernel, 1, 2)
    show_progress(kernel, 0, 2)
    progress$reached
  })
  expect_equal(unlist(reached), c(5, 7) / 8)
  expect_equal(cli::cli_progress_num(), 1)
})

test_that("a call of several kernels has one bar, named after it", {
  progress <- local_progress()
  reached <- map_in_stages(1:2, function(i) {
    inner <- local_labelled_progress("Inner", c(first = 1, second = 1))
    show_progress(local_progress(), 3, 4)
    progress_step(inner, "first")
    expect_equal(cli::cli_progress_num(), 1)
    progress$reached
  })
  expect_equal(unlist(reached), c(3, 7) / 8)
  # An argument is evaluated within the call.
  name <- NULL
  general_degree({
    name <- called_function()
    karate()
  })
  expect_equal(name, "general_degree")
})
