#' A report to act on
#'
#' Turns a contact file and a roster into one HTML page, which needs no other
#' file and no network. In plain words it gives:
#'
#' 1. the chance that an outbreak takes off and its size if it does, without and
#'    with the plan;
#' 2. the people, what each dose averts, reserves, and the list as a CSV file;
#' 3. the network with those people marked, and risk by group;
#' 4. what more or fewer doses would buy, and how near simple rules come;
#' 5. whether the plan holds if R0 or the vaccine is worse than assumed;
#' 6. what was read, every warning, and the assumptions.
#'
#' Its top names the place, the disease, R0 and the vaccine, and it ends with a
#' line to sign. Outbreaks start from someone unprotected who has any contact on
#' the days in question.
#'
#' It needs the rmarkdown package and pandoc. After two seconds, a progress bar
#' shows the step that it has reached.
#'
#' @section Days that the plan has not seen:
#' A plan looks better on the contacts that it was made from than it will on the
#' days to come. So a log is cut in two. A trial plan is made from the earlier
#' days and judged on the later ones, and that is the figure quoted. Rules and
#' other numbers of doses are judged in the same way. The people listed come
#' from all the days, and the page says how many the trial plan shared.
#'
#' Without times, or where no whole number of days leaves a fifth of the
#' contacts on each side, the plan is judged on the contacts that it was made
#' from, and the page says so.
#'
#' @section An outbreak under way:
#' With `cases`, or a fit as `model`, the page opens with the cases so far and
#' the forecast, who should be tested, and the likely chain of infection. Doses
#' are given now, only further cases count, and no days are held back. Without a
#' `model`, `r0` is the guess that the fit starts from. For tests, counts or
#' priors, call [fit_outbreak()] yourself.
#'
#' @section Contacts from a roster:
#' Where all the layers come from [sample_contacts()] and some ties are drawn by
#' chance, the page names nobody. It gives the doses for each group, and its
#' figures are for doses given to anyone within those groups. Without `group`,
#' they are the roles, classes, age bands or sizes of household that best tell
#' whom the search picks. The `plan` that is returned is one way to fill them.
#' Strategies that rank people by their ties are left out.
#'
#' Without a `model`, all layers have one rate. Drawn layers beside a measured
#' one need a `model`.
#'
#' @section The disease:
#' Without a `model`, it is [model_sir()] at the rate that gives an R0 of
#' `r0`, as `"generation"` in [infection_rate()] means it. The rate is set once
#' for the later days and once for the whole log. If no rate can give it,
#' `"first_case"` and then `"mean_degree"` are tried, with a warning. The
#' defaults describe no particular disease or vaccine, and the page says which
#' of them were left in place.
#'
#' The worse cases have an R0 half as large again, and a vaccine with two thirds
#' of each of its effects. The plan is not made again for them.
#'
#' @section Editing the page:
#' `rmarkdown::draft("mine.Rmd", "vaccination-report", "firebreak")` copies the
#' template. Change it, and give it as `template`; or fill in its `params` and
#' knit it.
#'
#' @inheritParams contact_log
#' @inheritParams expected_outbreak
#' @param x A file's path or a data frame, with or without times; a
#'   [contact_log()] or a [multilayer()]; or anything else that
#'   [contact_network()] reads.
#' @param doses The number of doses. Any that nobody can have are left over,
#'   with a warning.
#' @param coverage The share of people who get a dose, in place of `doses`.
#' @param r0 The basic reproduction number.
#' @param recovery The rate of recovery per day, or the infectious period as a
#'   [delay][delay_gamma].
#' @param model A model, in place of `r0` and `recovery`. With a named list, one
#'   plan serves them all; the first is quoted, and the rest join the worse
#'   cases. It may be a fit from [fit_outbreak()].
#' @param cases,reported,now A line list, the chance that a case is on it, and
#'   when it ends, as in [fit_outbreak()].
#' @param measures A [measure][measure_isolation], a list of measures that act
#'   together, or a named list of those. Each is shown with and without the
#'   doses, in cases and days lost. The plan is made without them.
#' @param title,setting,disease Text for the top of the page: its title, and the
#'   names of the place and of the disease.
#' @param group The column of the roster by which to show risk, and to make
#'   rules such as "nurses first". `NULL` finds one with a few values, and `NA`
#'   takes none.
#' @param strategies The strategies to compare. The plan is that of
#'   [target_optimized()] if it is among them, and otherwise that of whichever
#'   does best on the days that it is made from.
#' @param at Where to cut a log, as in [split_contacts()]. `NULL` is the whole
#'   number of days that comes nearest to halving its contacts, and `NA` makes
#'   no cut.
#' @param time The column of starts. `NULL` finds one if there is one, and `NA`
#'   reads the contacts without times.
#' @param time_unit The unit of times that are numbers, as in [contact_log()].
#' @param template The path of an edited copy of the template.
#' @param output The path of the page, ending in `.html`. A page that is there
#'   already is replaced. `NULL` writes none.
#' @return The findings, invisibly if a page was written: a list with `output`,
#'   the `contacts` as read, the `model`, the `plan` from [vaccination_plan()],
#'   and these data frames.
#'
#'   * `answer`, `curve` and `scenarios` have columns as in
#'     [expected_outbreak()]. They are for sections 1, 4 and 5. In
#'     `answer`, `plan` is `"none"`, `"tested"` (the trial plan) or `"hopeful"`
#'     (the people listed, on days that they were chosen from).
#'   * `sizes` has ranges of cases, `from` and `to`, and their chances `without`
#'     and `with` the plan. `if_large` is the two mean sizes of large outbreaks,
#'     or `NA` where they are too rare to tell.
#'   * `like_for_like` has any rules that seem worse than no doses, with their
#'     outcomes if a dose can also stop an outbreak from starting.
#'   * `reserves` has the `vertex` and `name` of those next in line.
#'   * `measures` has a row for each set of measures and `budget` of doses.
#'   * With a `fit`, `to_test` has each person's `p_active`, and `chain` the row
#'     of each case's likeliest `source`.
#'   * `groups` has each group's `people`, `doses`, and mean risk `without` and
#'     `with` the plan.
#'
#'   [format()][format.firebreak_report] and `plot()` make the page's parts.
#' @export
#' @examplesIf rlang::is_installed("rmarkdown") && rmarkdown::pandoc_available()
#' \donttest{
#' # Invented records of a care home.
#' badges <- system.file("extdata", "badges.csv", package = "firebreak")
#' roster <- system.file("extdata", "roster.csv", package = "firebreak")
#' report <- vaccination_report(
#'   badges, 10,
#'   people = roster, r0 = 2, recovery = 1 / 4, efficacy = 0.7,
#'   eligible = "consents", seed = 1, output = tempfile(fileext = ".html")
#' )
#' report
#' head(report$plan)
#' }
vaccination_report <- function(x, doses = NULL, people = NULL, r0 = 3,
                               recovery = 1 / 7, model = NULL, efficacy = 0.9,
                               eligible = NULL, harm = NULL, group = NULL,
                               strategies = c(
                                 "optimized", "degree", "strength", "random"
                               ),
                               coverage = NULL, at = NULL, until = Inf,
                               large = 0.1, precision = 0.03,
                               from = NULL, to = NULL,
                               time = NULL, end = NULL, duration = NULL,
                               weight = NULL, place = NULL, ignore = NULL,
                               directed = FALSE, time_unit = NULL,
                               resolution = NULL, cycle = NULL, tz = NULL,
                               date_order = NULL, seed = NULL, threads = NULL,
                               template = NULL,
                               output = "vaccination-report.html",
                               bad_rows = c("error", "skip"), sheet = NULL,
                               inclusive = NULL, cases = NULL, reported = 1,
                               now = NULL, measures = NULL, title = NULL,
                               setting = NULL, disease = NULL) {
  local_decimal_point()
  if (!is.null(output)) {
    check_can_render()
    if (!is.null(template)) {
      template <- check_file(check_string(template), "template")
    }
    output <- check_output(output, list(x, people, template, cases))
  }
  defaults <- c(
    r0 = missing(r0), recovery = missing(recovery), efficacy = missing(efficacy)
  )
  if (!is.null(model) && !all(defaults[c("r0", "recovery")])) {
    abort("Give {.arg model}, or {.arg r0} and {.arg recovery}, not both.")
  }
  if (is.null(doses) == is.null(coverage)) {
    abort("Give either {.arg doses} or {.arg coverage}.")
  }
  check_report_cases(cases, model, !missing(reported) || !is.null(now))
  terms <- list(
    title = if (!is.null(title)) check_string(title),
    setting = if (!is.null(setting)) check_string(setting),
    disease_name = if (!is.null(disease)) check_string(disease),
    measures = as_measure_sets(measures),
    line_list = if (!is.null(cases)) {
      list(
        cases = cases, reported = reported, now = now, date_order = date_order
      )
    },
    doses = if (!is.null(doses)) check_count(doses),
    coverage = if (is.null(doses)) check_number(coverage, min = 0, max = 1),
    r0 = check_number(r0, above = 0),
    recovery = check_period(recovery), model = model,
    efficacy = check_efficacy(efficacy), eligible = eligible, harm = harm,
    group = group, strategies = as_strategy_list(strategies), at = at,
    until = in_days(until), large = check_large(large),
    precision = check_precision(precision), seed = as_seed(seed),
    threads = threads, is_own_model = !is.null(model),
    is_own_strategies = !missing(strategies),
    defaults = defaults & c(is.null(model), is.null(model), TRUE)
  )
  reading <- list(
    people = people, from = from, to = to, time = time, end = end,
    duration = duration, weight = weight, place = place, ignore = ignore,
    directed = if (check_flag(directed)) TRUE, time_unit = time_unit,
    resolution = resolution, cycle = cycle, tz = tz, date_order = date_order,
    bad_rows = if (check_choice(bad_rows) == "skip") "skip", sheet = sheet,
    inclusive = inclusive
  )
  is_read <- is_log(x) || is_multilayer(x) || igraph::is_igraph(x)
  if (is_read && !is.null(cases)) reading$date_order <- NULL

  report <- make_report(
    x, Filter(Negate(is.null), reading), terms, template, output
  )
  if (is.null(output)) {
    return(report)
  }
  inform("Wrote {describe(output)}.")
  invisible(report)
}

# Rough shares of the time, for the progress bar.
report_steps <- c(
  "reading the contacts" = 1, "setting the infection rate" = 3,
  "setting it for all the days" = 2, "choosing the people" = 4,
  "making a trial plan" = 2, "trying rules and other doses" = 4,
  "judging the plan" = 1, "trying worse cases" = 2, "writing the page" = 2
)

make_report <- function(x, reading, terms, template, output) {
  progress <- local_labelled_progress("Report", report_steps)
  begin <- function(step) progress_step(progress, step)
  begin("reading the contacts")
  read <- with_notes(report_contacts(x, reading))
  found <- with_notes(report_findings(read$value, terms, begin))
  files <- Filter(rlang::is_string, list(
    contacts = x, roster = reading$people, cases = terms$line_list$cases
  ))
  report <- structure(
    c(found$value, list(
      files = vapply(files, basename, ""), read = read$messages,
      warnings = c(read$warnings, found$warnings), output = output
    )),
    class = "firebreak_report"
  )
  if (!is.null(output)) {
    begin("writing the page")
    # knitr would catch the bar's updates, and could print them in the page.
    freeze_progress(progress)
    render_report(report, template, output)
  }
  report
}

check_can_render <- function() {
  check_installed("rmarkdown", "to write a report")
  if (!has_pandoc()) {
    abort(c(
      "The program pandoc, version 2 or later, is needed to write a report.",
      i = "It comes with RStudio, or from {.url https://pandoc.org}."
    ))
  }
}

has_pandoc <- function() {
  rmarkdown::pandoc_available("2.0")
}

# The full path, with links followed.
check_output <- function(output, inputs) {
  check_string(output)
  if (!grepl("[.]html?$", output, ignore.case = TRUE) || dir.exists(output)) {
    abort("{.arg output} must be a file that ends in {.file .html}, not
           {describe(output)}.")
  }
  resolve <- function(path) normalizePath(path, "/", mustWork = FALSE)
  path <- resolve(file.path(resolve(dirname(output)), basename(output)))
  inputs <- vapply(Filter(rlang::is_string, inputs), resolve, "")
  problem <- if (path %in% inputs) {
    "is one of the files that the report is made from"
  } else if (startsWith(path, paste0(resolve(installed_file()), "/"))) {
    "is inside the installed package"
  } else if (!dir.exists(dirname(path))) {
    "is in a folder that does not exist"
  } else if (file.access(dirname(path), 2) != 0) {
    "is in a folder that cannot be written to"
  }
  if (!is.null(problem)) {
    abort("{.arg output} is {describe(output)}, which {problem}.")
  }
  path
}

installed_file <- function(...) {
  system.file(..., package = "firebreak")
}

# All is done in a scratch folder under plain names, so that pandoc never sees
# the name of `output`, and a failure leaves the last page as it was.
render_report <- function(report, template, output) {
  scratch <- tempfile("report")
  dir.create(scratch)
  draft <- tempfile("report", dirname(output))
  # The caller may itself be a document that is being knitted.
  saved <- options(knitr.duplicate.label = "allow")
  on.exit({
    options(saved)
    unlink(scratch, recursive = TRUE)
    unlink(draft, expand = FALSE)
  })
  if (is.null(template)) {
    template <- file.path(scratch, "report.Rmd")
    file.copy(copy.mode = FALSE, to = template, installed_file(
      "rmarkdown", "templates", "vaccination-report", "skeleton", "skeleton.Rmd"
    ))
  }
  if (!"report" %in% names(rmarkdown::yaml_front_matter(template)$params)) {
    abort("{.arg template} must be a copy of the package's template, with
           {.field report} among its {.field params}.")
  }
  page <- rmarkdown::render(
    template, "html_document",
    output_file = "page.html", output_dir = scratch,
    intermediates_dir = scratch,
    output_options = list(self_contained = TRUE, mathjax = NULL),
    params = list(report = report), envir = new.env(parent = globalenv()),
    quiet = TRUE
  )
  if (!file.copy(page, draft) || !file.rename(draft, output)) {
    abort("The page could not be written to {describe(output)}.")
  }
}
