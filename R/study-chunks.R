# Runs the chunks that a checkpoint lacks, here or on workers.
run_chunks <- function(studies, strategies, store) {
  workers <- future_workers()
  threads <- studies[[1]]$threads
  shares <- min(workers, ceiling(2 * workers / length(studies)))
  blocks <- if (is.null(store)) max(shares, 1) else store_blocks(studies[[1]])
  chunks <- plan_chunks(studies, strategies, blocks)
  if (!is.null(store)) chunks <- lapply(chunks, restore_chunk, store)
  is_done <- !vapply(chunks, function(chunk) is.null(chunk$columns), TRUE)
  done <- chunks[is_done]
  todo <- chunks[!is_done]

  progress <- local_progress()
  progress$started <- length(done)
  on_start <- function(count = 1) {
    progress_stage(progress, progress$started + 1, length(chunks))
    progress$started <- progress$started + count
  }
  queue <- local_queue()
  for (part in split(todo, vapply(todo, `[[`, 0L, "network"))) {
    job <- new_job(studies[[part[[1]]$network]], strategies, part, store)
    stays <- workers == 0 | vapply(part, function(chunk) {
      is_custom(strategies[[chunk$strategy]])
    }, TRUE)
    send_chunks(queue, job, part[!stays], shares, threads)
    done <- c(done, run_job(job, part[stays], threads, on_start))
    done <- c(done, collect_chunks(queue, store, on_start, wait = FALSE))
  }
  c(done, collect_chunks(queue, store, on_start, wait = TRUE))
}
