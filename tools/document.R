# Writes src/Makevars, man/ and NAMESPACE in the folder given. Loading the
# package for the last two compiles its C.
folder <- commandArgs(trailingOnly = TRUE)[[1]]
sources <- file.path(folder, "src")
system2(
  "tools/makevars.sh", shQuote(sources),
  stdout = file.path(sources, "Makevars")
)

cores <- max(parallel::detectCores(), 1, na.rm = TRUE)
Sys.setenv(MAKEFLAGS = paste0("-j", cores))
roxygen2::roxygenise(folder)
