hostile <- c(
  "<script>alert(1)</script>", "<img src=x onerror=alert(1)>", "*x*", "a|b",
  "`r stop()`", "```", "$1 -- $2", "&amp;", "{stop()}", "%s%n", "=1+1",
  "![](none.png)", "\\newpage", "<!--html_preserve-->", "\u674e"
)

test_that("the page is whole, and users' text in it is only text", {
  skip_without_pandoc()
  folder <- withr::local_tempdir()
  contacts <- file.path(folder, "{stop()} `r stop()` &lt;.csv")
  ties <- t(utils::combn(c(hostile, "<u>{stop()}"), 2))
  data.table::fwrite(list(from = ties[, 1], to = ties[, 2]), contacts)
  roster <- data.frame(hostile, rep(hostile[c(1, 5, 9)], 5))
  names(roster) <- c("name", "<i>{stop()}`r stop()`")
  output <- file.path(folder, "{stop()} 100% $x 'a'.html")
  expect_warning(
    report <- findings_of(
      contacts, 15, people = roster, eligible = hostile, output = output,
      title = hostile[[1]], setting = hostile[[2]], disease = hostile[[5]]
    ),
    "not on the roster"
  )
  expect_setequal(dir(folder), basename(c(contacts, output)))

  page <- page_text(output)
  headings <- regmatches(page, gregexpr("(?<=<h2>)[0-9]", page, perl = TRUE))
  expect_equal(headings[[1]], as.character(1:6))
  expect_no_match(page, "<script>alert|<img src=x|<u>|<i>\\{")
  expect_no_match(page, "<[^>]*(src|href)=\"(?!data:)|url\\(", perl = TRUE)
  expect_match(page, "<title>&lt;script&gt;alert(1)&lt;/script", fixed = TRUE)
  expect_equal(download_of(page)$name, sub("^=", "'=", report$plan$name))

  entities <- c(lt = "<", gt = ">", quot = "\"", `#96` = "`", amp = "&")
  for (name in names(entities)) {
    page <- gsub(paste0("&", name, ";"), entities[[name]], page, fixed = TRUE)
  }
  for (text in c(hostile, names(roster)[[2]])) {
    expect_match(page, paste0(">", text, "</t"), fixed = TRUE)
  }
  expect_match(page, basename(contacts), fixed = TRUE)
  expect_match(page, "Warnings.*not on the roster: \"<u>\\{stop\\(\\)\\}\"")
})

test_that("what is read is said once at the console, and kept", {
  ties <- igraph::as_data_frame(karate())
  said <- capture_messages(report <- vaccination_report(
    ties, 1, strategies = "degree", precision = 0.2, seed = 1, output = NULL
  ))
  expect_length(said, 1)
  expect_match(words_of(report, "read"), "Read 78 rows: 34 people")
  printed <- squish(paste(utils::capture.output(report), collapse = " "))
  expect_match(printed, "takes off.*Vaccinating the 1 person listed could")
})

test_that("no input is overwritten, and nothing is written into the package", {
  skip_without_pandoc()
  folder <- withr::local_tempdir()
  input <- file.path(folder, "contacts.html")
  writeLines("a,b", input)
  write_to <- function(output) findings_of(input, 1, output = output)
  expect_refusal(write_to(file.path(folder, ".", "contacts.html")), "made from")
  expect_refusal(
    findings_of(karate(), 1, people = input, output = input), "made from"
  )
  expect_refusal(write_to(file.path(folder, "plan.csv")), "ends in")
  expect_refusal(write_to(file.path(folder, "no", "a.html")), "does not exist")
  expect_refusal(write_to(file.path(installed_file(), "a.html")), "installed")
  skip_on_os("windows")
  file.symlink(input, file.path(folder, "link.html"))
  expect_refusal(write_to(file.path(folder, "link.html")), "made from")
  expect_equal(readLines(input), "a,b")
})

test_that("a missing pandoc is found out before any work", {
  skip_without_pandoc()
  rmarkdown::find_pandoc(cache = FALSE, dir = withr::local_tempdir())
  withr::defer(rmarkdown::find_pandoc(cache = FALSE))
  withr::local_envvar(PATH = "", RSTUDIO_PANDOC = "")
  expect_refusal(vaccination_report("no such file", 1), "pandoc")
})

test_that("arguments that contradict each other are refused", {
  expect_refusal(findings_of(karate(), 1, coverage = 0.1), "either")
  expect_refusal(findings_of(karate(), NULL), "either")
  expect_refusal(
    findings_of(karate(), 1, r0 = 2, model = model_sir(1, 1)), "not both"
  )
  expect_refusal(findings_of(igraph::make_empty_graph(3), 1), "no contacts")
})

drafted <- function(env = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = env), "report.Rmd")
  rmarkdown::draft(path, "vaccination-report", "firebreak", edit = FALSE)
}

test_that("an edited template is used, and a broken one spoils no page", {
  skip_without_pandoc()
  template <- drafted()
  output <- file.path(dirname(template), "plan.html")
  write_with <- function(line) {
    cat("\n", line, "\n", file = template, append = TRUE)
    findings_of(karate(), 0, template = template, output = output)
  }
  write_with("Ring the ward.")
  expect_error(write_with("`r stop('broken')`"), "broken")
  expect_match(page_text(output), "Ring the ward.")
  expect_setequal(dir(dirname(template)), c("report.Rmd", "plan.html"))
})

test_that("the template knits by itself with the params of release 0.1.0", {
  skip_without_pandoc()
  graph <- withr::local_tempfile(fileext = ".rds")
  saveRDS(club_with_roles(), graph)
  page <- page_text(rmarkdown::render(
    drafted(),
    params = list(
      graph = graph, r0 = 1.5, infectious_days = 5, coverage = 0.06,
      efficacy = 0.8, strategies = c("random", "degree"), runs = 200, seed = 7
    ),
    envir = new.env(), quiet = TRUE
  ))
  expect_equal(download_of(page)$name, c("p34", "p1"))
  expect_match(page, "for 5 days.*infects 1.5 others.*80% of people.*seed 7")
})

test_that("bad rows can be skipped, and the report keeps the warning", {
  ties <- igraph::as_data_frame(karate())
  ties$weight <- c(NA, rep(1, 77))
  report_on <- function(...) {
    suppressMessages(vaccination_report(
      ties, 2, r0 = 1.5, strategies = "degree", precision = 0.2, seed = 1,
      output = NULL, ...
    ))
  }
  expect_refusal(report_on(), "bad_rows")
  expect_warning(report <- report_on(bad_rows = "skip"), "1 bad row")
  expect_match(report$warnings, "1 bad row", all = FALSE)
})
