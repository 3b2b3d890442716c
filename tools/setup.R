# Installs the R packages that a job needs, going by DESCRIPTION.
#   demo, test   whatever is missing, built by Debian where possible
#   site         the same, with pkgdown
#   debian       the same, as if CRAN's newest had never been installed
#   cran, lint   CRAN's newest, which every later command then uses
job <- commandArgs(trailingOnly = TRUE)[[1]]
newest_library <- Sys.getenv("FIREBREAK_LIBRARY")
extra_library <- Sys.getenv("FIREBREAK_EXTRA_LIBRARY")
is_debian <- R.home() == "/usr/lib/R"

# The least version of each package in a field, by name.
declared <- function(field) {
  entries <- trimws(strsplit(read.dcf("DESCRIPTION", field), ",")[[1]])
  least <- ifelse(grepl(">=", entries), gsub(".*>=|[ )]", "", entries), "0.0")
  stats::setNames(least, trimws(sub("[(].*", "", entries)))
}

lacking <- function(wanted, libraries = .libPaths()) {
  has <- function(package, least) {
    path <- system.file("DESCRIPTION", package = package, lib.loc = libraries)
    nzchar(path) && utils::compareVersion(read.dcf(path, "Version"), least) >= 0
  }
  names(wanted)[!as.logical(Map(has, names(wanted), wanted))]
}

# An interrupted installation leaves a lock, and part of a package.
clear_unfinished <- function(library) {
  locks <- dir(library, "^00LOCK")
  folders <- dir(library)
  is_whole <- file.exists(file.path(library, folders, "Meta", "package.rds"))
  unfinished <- c(folders[!is_whole], sub("^00LOCK-", "", locks))
  unlink(file.path(library, unfinished), recursive = TRUE)
}

run <- function(command, arguments) {
  if (system2(command, shQuote(arguments)) != 0) quit(status = 1)
}

from_debian <- function(wanted) {
  packages <- sprintf("r-cran-%s", tolower(lacking(wanted)))
  if (is_debian) run("tools/apt.sh", c("--optional", packages))
}

from_cran <- function(packages, library) {
  if (length(packages) == 0) {
    return(invisible())
  }
  if (!identical(packages, "igraphdata")) {
    run("tools/apt.sh", c(
      "build-essential", "gfortran", "libglpk-dev", "libuv1-dev", "libxml2-dev"
    ))
  }
  run("tools/step.sh", c(
    paste("Installing from CRAN:", paste(packages, collapse = " ")),
    "Rscript", "tools/cran.R", library, packages
  ))
}

imports <- declared("Imports")
suggests <- declared("Suggests")

if (job %in% c("cran", "lint")) {
  clear_unfinished(newest_library)
  wanted <- c(imports, suggests)
  if (job == "lint") {
    wanted <- c(wanted, lintr = "3.4.0", roxygen2 = "8.1.0", remotes = "0.0")
  }
  # The newest of those that the package leans on most, and of the tools. Any
  # version of the rest will do, and some take minutes to build. A backend of
  # future has to be as new as future is.
  any_version <- !names(wanted) %in% c(
    "cli", "data.table", "dplyr", "future", "future.batchtools", "ggplot2",
    "igraph", "knitr", "lintr", "rlang", "rmarkdown", "roxygen2", "tidygraph"
  )
  from_debian(c(wanted[any_version], stringi = "0.0", xml2 = "0.0"))
  outdated <- lacking(wanted[!any_version], newest_library)
  from_cran(c(lacking(wanted[any_version]), outdated), newest_library)
} else {
  if (job == "debian") {
    .libPaths(setdiff(.libPaths(), normalizePath(newest_library)))
    Sys.setenv(R_LIBS = extra_library)
  }
  # Tests skip without the other suggested packages, so none is built for them.
  needed <- c(imports, suggests[c(
    "igraphdata", if (job != "demo") c("testthat", "withr")
  )], if (job == "site") c(pkgdown = "2.0.7"))
  optional <- if (job != "demo") suggests
  from_debian(c(needed, optional)[unique(names(c(needed, optional)))])
  from_cran(lacking(needed), extra_library)
}
