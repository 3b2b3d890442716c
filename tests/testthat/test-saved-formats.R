# What users saved with a released version must keep opening. The fixtures were
# written by that version, and are never regenerated.
saved <- readRDS(test_path("fixtures", "format-1", "objects.rds"))

test_that("saved models, strategies and campaigns still run", {
  for (model in saved$models) {
    runs <- simulate_epidemic(
      aids_network(), model,
      vaccination = saved$campaign, until = 2.5
    )
    expect_equal(runs$doses, 4)
    expect_output(print(model), "Infected states")
  }
  for (strategy in saved$strategies) {
    plan <- vaccination_plan(aids_network(), strategy, 2, saved$models$sir)
    expect_equal(nrow(plan), if (gives_doses(strategy)) 2 else 0)
  }
  for (family in saved$families) {
    expect_gt(modulus(aids_network(), family)$modulus, 0)
  }
})

test_that("saved results still summarise", {
  expect_equal(summary(saved$results)$runs, c(10, 10))
  expect_equal(contrast_strategies(saved$results, "random")$strategy, "degree")
})

test_that("a saved checkpoint is taken up, and not computed again", {
  folder <- local_fixture("format-1", "checkpoint")
  local_no_runs()
  results <- compare_strategies(
    aids_network(), model_sir(0.3, 0.1), c("random", "degree"),
    coverage = 0.1, runs = 10, checkpoint = folder
  )
  expect_identical(results, saved$results)
})

later <- readRDS(test_path("fixtures", "format-2", "objects.rds"))

test_that("saved logs, delays, vaccines and rings still run", {
  expect_equal(
    format_2_study(later, NULL), format_2_study(format_2_objects(), NULL)
  )
  for (delay in later$delays) {
    runs <- simulate_epidemic(later$log, model_sir(0, delay), seed = 1)
    expect_gt(runs$duration, 0)
  }
  expect_equal(summary(later$results)$runs, c(10, 10))
})

test_that("a checkpoint in format 2 is taken up, and not computed again", {
  folder <- local_fixture("format-2", "checkpoint")
  local_native(function(entry, runtime, args) {
    if (entry$name == "ffi_record_summary") stop("computed again")
    .Call(entry, runtime, args)
  })
  expect_identical(format_2_study(later, folder), later$results)
})

latest <- readRDS(test_path("fixtures", "release-0.3.0", "objects.rds"))

# The drawn layers are igraph 2 objects, which igraph 1 cannot read.
test_that("saved fits, measures, drawn contacts and rates by layer still run", {
  skip_if_not_installed("igraph", "2.0.0")
  expect_equal(release_3_study(latest, NULL), latest$results)
  expect_equal(summary(latest$fit), latest$summary)
  expect_equal(nrow(as.data.frame(latest$fit)), 120)
  expect_s3_class(transmission_tree(latest$fit), "igraph")
  expect_s3_class(ggplot2::autoplot(latest$fit), "ggplot")
  runs <- simulate_epidemic(latest$contacts, latest$model, 20, seed = 1)
  expect_gt(max(runs$final_size), 1)
})

test_that("a saved report still prints, formats and plots", {
  skip_if_not_installed("igraph", "2.0.0")
  report <- readRDS(test_path("fixtures", "release-0.3.0", "report.rds"))
  expect_output(print(report), "takes off")
  expect_s3_class(ggplot2::ggplot_build(plot(report)), "ggplot_built")
  expect_s3_class(ggplot2::ggplot_build(plot(report, "doses")), "ggplot_built")
  expect_match(words_of(report, "top"), "A saved report")
  expect_match(words_of(report, "people"), "Reserves")
  expect_match(words_of(report, "rules"), "Like for like")
  expect_match(words_of(report, "measures"), "Days lost")
  expect_equal(download_of(format(report)$people)$name, report$plan$name)
})

test_that("a checkpoint with a fit and measures is not computed again", {
  skip_if_not_installed("igraph", "2.0.0")
  folder <- local_fixture("release-0.3.0", "checkpoint")
  local_no_runs()
  expect_identical(release_3_study(latest, folder), latest$results)
})
