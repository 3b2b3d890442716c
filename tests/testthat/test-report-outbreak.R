ring <- igraph::connect(igraph::make_ring(30), 2)
ring_cases <- data.frame(name = c(3, 4, 2, 6, 7), onset = c(0, 2, 3, 7, 8))
ring_flu <- model_seir(0.3, 1, 0.3)

test_that("with cases, a report goes on from their fit", {
  report <- suppressWarnings(
    findings_of(ring, 4, model = ring_flu, cases = ring_cases, reported = 0.8)
  )
  fit <- report$fit
  expect_equal(fit$records$reported, 0.8)
  expect_length(intersect(report$plan$vertex, ring_cases$name), 0)
  expect_length(intersect(report$to_test$vertex, ring_cases$name), 0)
  expect_false(is.unsorted(-report$to_test$p_active))
  expected <- suppressMessages(expected_outbreak(ring, fit, seed = 2))
  expect_equal(
    report$answer$final_size[[1]], expected$final_size, tolerance = 0.1
  )
  expect_gt(report$disease$r0[[2]], report$disease$r0[[1]])

  links <- igraph::as_data_frame(transmission_tree(fit))
  chain <- report$chain
  expect_setequal(
    paste(chain$name[chain$source], chain$name)[!is.na(chain$source)],
    paste(links$from, links$to)
  )
  expect_match(words_of(report, "top"), "vaccinate today.*fitted to the cases")
  expect_match(words_of(report, "outbreak"), "records have 5 cases")
  expect_match(words_of(report, "testing"), "Test these people first")
  expect_s3_class(plot(report, "outbreak"), "ggplot")
  report$files <- c(cases = "line list.csv")
  expect_equal(top_facts(report)[["Place"]], "Not named: 30 people")
  expect_equal(findings_of(ring, 4, model = fit)$answer, report$answer)
  expect_refusal(
    findings_of(ring, 4, model = fit, cases = ring_cases), "already"
  )
})

test_that("what needs cases is refused without them", {
  expect_refusal(findings_of(ring, 4, reported = 0.5), "only with")
  expect_refusal(plot(findings_of(ring, 0, r0 = 2), "outbreak"), "no outbreak")
})

test_that("measures stand beside the doses, in cases and days lost", {
  isolate <- measure_isolation(0.7, delay = 1)
  report <- findings_of(
    ring, 4, model = ring_flu, precision = 0.03,
    measures = list(nothing = list(), isolate = isolate)
  )
  rows <- report$measures
  expect_equal(rows$measures, c(NA, NA, "isolate", "isolate"))
  expect_equal(rows$days_lost[1:2], c(0, 0))
  expected <- expected_outbreak(
    ring, ring_flu, target_people(report$plan),
    doses = c(0, 4), efficacy = 0.9, measures = isolate, precision = 0.02,
    seed = 2
  )
  for (outcome in c("final_size", "days_lost")) {
    expect_equal(rows[[outcome]][3:4], expected[[outcome]], tolerance = 0.06)
  }
  expect_match(words_of(report, "measures"), "Days lost.*Isolate, and the")
})
