# How many threads a call uses.

thread_count <- function(threads = NULL) {
  threads <- threads %||% getOption("firebreak.threads") %||% default_threads()
  threads <- check_count(threads, min = 1, arg = "threads")
  # Many more threads than cores would only cost memory.
  if (in_forked_child()) 1L else min(threads, max(2L * the$machine$cores, 8L))
}

default_threads <- function() {
  min(
    the$machine$cores, ceiling(own_cgroup()$cores), threads_in_environment(),
    if (under_check()) 2
  )
}

# Clusters tell every program its share through OpenMP's variables. Either may
# be a list, whose first number is for the outermost loop.
threads_in_environment <- function() {
  values <- sub(",.*", "", Sys.getenv(c("OMP_NUM_THREADS", "OMP_THREAD_LIMIT")))
  as.numeric(values[grepl("^ *0*[1-9][0-9]* *$", values)])
}

under_check <- function() {
  any(nzchar(Sys.getenv(c("_R_CHECK_PACKAGE_NAME_", "_R_CHECK_LIMIT_CORES_"))))
}

# A forked child gets one thread, since its siblings use the other cores. One
# that loaded the package itself has no parent's process id to compare with,
# and is recognised only on Linux.
in_forked_child <- function() {
  if (Sys.getpid() != the$pid) {
    return(TRUE)
  }
  the$was_forked <- the$was_forked %||%
    (isNamespaceLoaded("parallel") && forked_without_exec())
  the$was_forked
}

# Reads the kernel's flag PF_FORKNOEXEC. Flags are the seventh field after the
# program's name, which is in brackets and may hold anything.
forked_without_exec <- function() {
  stat <- "/proc/self/stat"
  if (!file.exists(stat)) {
    return(FALSE)
  }
  line <- paste(readLines(stat, warn = FALSE), collapse = " ")
  fields <- strsplit(sub(".*[)] ", "", line, useBytes = TRUE), " ")[[1]]
  isTRUE(as.double(fields[7]) %/% 0x40 %% 2 == 1)
}
