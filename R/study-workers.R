# The bridge to the future package.

# 0 means that the work stays here. A plan cannot be set without loading future.
future_workers <- function() {
  if (!isNamespaceLoaded("future") || inherits(future::plan(), "sequential")) {
    return(0)
  }
  min(future::nbrOfWorkers(), 1000)
}

# The futures under way. Any that are left on exit, by error or interrupt, are
# cancelled where future is new enough to do so.
local_queue <- function(frame = parent.frame()) {
  queue <- rlang::new_environment(list(futures = list()))
  on_exit_from(frame, function() {
    for (future in queue$futures) {
      cancel <- asNamespace("future")$cancel
      if (!is.null(cancel)) try(cancel(future), silent = TRUE)
    }
  })
  queue
}

# Deals the chunks round, so that every future gets a like share of each
# strategy, and the network travels once with each.
send_chunks <- function(queue, job, chunks, shares, threads) {
  if (length(chunks) == 0) {
    return(invisible())
  }
  local_generator()
  rlang::local_options(future.globals.maxSize = Inf)
  job$arms[-vapply(chunks, `[[`, 0L, "strategy")] <- list(NULL)
  for (share in split(chunks, seq_along(chunks) %% shares)) {
    future <- future::future(
      quote(asNamespace("firebreak")$run_job(job, chunks, threads)),
      substitute = FALSE, envir = baseenv(),
      globals = list(job = job, chunks = share, threads = threads %||% 1)
    )
    queue$futures <- c(queue$futures, list(future))
  }
}

# Workers save their own chunks if they can see the folder; we save the rest.
collect_chunks <- function(queue, store, on_finish, wait) {
  chunks <- list()
  while (length(queue$futures) > 0) {
    ready <- Position(future::resolved, queue$futures)
    if (is.na(ready)) {
      if (!wait) break
      Sys.sleep(0.01)
      next
    }
    future <- queue$futures[[ready]]
    queue$futures[[ready]] <- NULL
    finished <- future::value(future)
    for (chunk in finished) {
      if (!is.null(store) && !is_saved(chunk, store)) save_chunk(chunk, store)
    }
    on_finish(length(finished))
    chunks <- c(chunks, finished)
  }
  chunks
}
