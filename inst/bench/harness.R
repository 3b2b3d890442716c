# Shared by the benchmarks: whole calls from R, timed beside their peer.

suppressPackageStartupMessages(library(firebreak))
options(cli.progress_show_after = Inf, width = 120)

bench_setting <- function() {
  cpu <- if (file.exists("/proc/cpuinfo")) {
    grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)[1]
  }
  version <- function(name) paste(name, utils::packageVersion(name))
  c(
    paste0(
      sub(".*: ", "", cpu), " (", Sys.info()[["machine"]], "), ",
      parallel::detectCores(), " cores, ", asNamespace("firebreak")$simd_path()
    ),
    paste(R.version.string, version("igraph"), version("firebreak"), sep = ", ")
  )
}

bench_header <- function(title) {
  writeLines(c("", paste("#", title), bench_setting(), ""))
}

# The median time of `code` in seconds, over as many repeats as `budget` allows.
seconds <- function(code, budget = 1) {
  code <- substitute(code)
  frame <- parent.frame()
  times <- numeric()
  gc()
  while (sum(times) < budget && length(times) < 200) {
    start <- Sys.time()
    eval(code, frame)
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  }
  stats::median(times)
}

# The most memory that `code` adds to the process, in megabytes. Linux only.
peak_megabytes <- function(code) {
  if (!file.exists("/proc/self/clear_refs")) {
    return(NA_real_)
  }
  read_status <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.numeric(gsub("\\D", "", line)) * 1024 / 1e6
  }
  gc()
  cat("5", file = "/proc/self/clear_refs") # resets the high-water mark
  before <- read_status("^VmRSS")
  force(code)
  read_status("^VmHWM") - before
}

bench_network <- function(name, directed = FALSE) {
  path <- file.path(Sys.getenv("FIREBREAK_NETWORKS"), paste0(name, ".csv"))
  if (!file.exists(path)) {
    stop("Set FIREBREAK_NETWORKS to a folder with ", name, ".csv.")
  }
  igraph::graph_from_data_frame(utils::read.csv(path), directed = directed)
}

bench_log <- function(name, ...) {
  path <- file.path(Sys.getenv("FIREBREAK_CONTACTS"), name)
  if (!file.exists(path)) {
    stop("Set FIREBREAK_CONTACTS to a folder with ", name, ".")
  }
  suppressMessages(contact_log(path, ...))
}

# For studies that are long and not timed. If FIREBREAK_SCRATCH names a folder,
# the value of `code` is kept there, so that a run can go on after a break.
kept <- function(name, code) {
  folder <- Sys.getenv("FIREBREAK_SCRATCH", tempdir())
  path <- file.path(folder, paste0(name, ".rds"))
  if (!file.exists(path)) saveRDS(code, path)
  readRDS(path)
}

# One row of a report. Give `at_least` or `at_most` where there is a target.
measure <- function(case, value, unit, at_least = NA, at_most = NA) {
  target <- c(
    if (!is.na(at_least)) paste(">=", at_least),
    if (!is.na(at_most)) paste("<=", at_most),
    ""
  )[[1]]
  met <- if (is.na(at_least)) value <= at_most else value >= at_least
  data.frame(case, value = signif(value, 3), unit, target, met)
}

# Prints the rows. If FIREBREAK_RESULTS names a folder, they are also saved
# there; the performance vignette reads inst/results/.
report <- function(name, ...) {
  table <- rbind(...)
  shown <- table
  shown$value <- vapply(table$value, format, "")
  shown$met <- ifelse(is.na(table$met), "", ifelse(table$met, "yes", "NO"))
  print(shown, row.names = FALSE, right = FALSE)
  folder <- Sys.getenv("FIREBREAK_RESULTS")
  if (nzchar(folder)) {
    path <- file.path(folder, paste0("bench-", name, ".csv"))
    utils::write.csv(table, path, row.names = FALSE)
    writeLines(bench_setting(), file.path(folder, "bench-setting.txt"))
  }
}
