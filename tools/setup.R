# Installs the R packages that a job needs from the configured CRAN mirror.
job <- commandArgs(trailingOnly = TRUE)[[1]]

declared <- function(field) {
  entries <- strsplit(read.dcf("DESCRIPTION", field), ",")[[1]]
  trimws(sub("[(].*", "", entries))
}

needed <- c(
  declared("Imports"),
  if (job == "demo") "igraphdata" else declared("Suggests"),
  if (job == "lint") c("lintr", "pkgbuild", "remotes", "roxygen2")
)

# The package works with older ones, but is developed against these.
oldest <- c(
  cli = "3.6.0", ggplot2 = "3.5.0", igraph = "2.1.0", lintr = "3.4.0",
  rlang = "1.1.0", roxygen2 = "8.1.0", testthat = "3.1.6"
)

lacking <- function() {
  Filter(function(package) {
    !nzchar(system.file(package = package)) ||
      (package %in% names(oldest) &&
         utils::packageVersion(package) < oldest[[package]])
  }, needed)
}

if (length(lacking()) > 0) {
  repos <- getOption("repos")
  if (length(repos) == 0 || "@CRAN@" %in% repos) {
    # R's own list of mirrors starts with the one that redirects to the nearest.
    repos <- utils::getCRANmirrors(local.only = TRUE)$URL[[1]]
  }
  cores <- max(parallel::detectCores(), 1, na.rm = TRUE)
  Sys.setenv(MAKEFLAGS = paste0("-j", cores))
  message("Installing from CRAN: ", paste(lacking(), collapse = ", "))
  utils::install.packages(
    lacking(),
    lib = Sys.getenv("FIREBREAK_LIBRARY"), repos = repos, Ncpus = cores
  )
}
if (length(lacking()) > 0) {
  stop("Could not install ", paste(lacking(), collapse = ", "), call. = FALSE)
}
