# A checkpoint is a folder of chunk files, each a list of
#   format, seed, digest   which study it belongs to
#   reads                  a digest of the variables that its strategy reads
#   version                of the package that made it; absent up to 0.2.0
#   network, strategy, first_run, runs   which part of the study it is
#   columns                the summary columns, by cell and then by run
# Every file identifies the study, so there is no index to lose.
checkpoint_format <- 2L

store_identity <- c("folder", "seed", "digest", "reads")

chunk_formats <- function(chunks) {
  vapply(chunks, `[[`, 0, "format")
}

# NULL if the file is damaged.
read_chunk <- function(path) {
  damaged <- function(condition) NULL
  chunk <- tryCatch(read_sealed(path), error = damaged, warning = damaged)
  if (is.list(chunk) && rlang::is_scalar_integerish(chunk$format)) chunk
}

strategy_labels <- function(chunks, strategies) {
  names(strategies)[unique(vapply(chunks, `[[`, 0L, "strategy"))]
}

# Writes a trial file, since permissions do not show a full disk, a quota or a
# read-only mount.
check_writable <- function(folder) {
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  draft <- tempfile("draft-", folder)
  on.exit(unlink(draft))
  writing_to(folder, write_sealed(list(), draft))
}

writing_to <- function(folder, code) {
  failed <- function(condition) {
    abort(c(
      "Cannot write to the {.arg checkpoint} folder {describe(folder)}.",
      i = "Make room in it, or choose another folder."
    ), .parent = condition)
  }
  tryCatch(code, error = failed, warning = failed)
}

# The number of chunks for each strategy: enough that little work is lost, but
# each worth a file. It depends on the inputs alone, so a study can resume with
# other workers.
store_blocks <- function(study) {
  min(32, ceiling(study$runs / 100 * length(study$campaign$up_front)))
}

chunk_file <- function(chunk) {
  sprintf("chunk-%d-%d-%d.rds", chunk$network, chunk$strategy, chunk$first_run)
}

restore_chunk <- function(chunk, store) {
  saved <- store$saved[[chunk_file(chunk)]]
  if (identical(saved[names(chunk)], chunk)) chunk$columns <- saved$columns
  chunk
}

is_saved <- function(chunk, store) {
  saved <- read_chunk(file.path(store$folder, chunk_file(chunk)))
  identical(saved, chunk_content(chunk, store))
}

chunk_content <- function(chunk, store) {
  c(
    format = checkpoint_format, store[c("seed", "digest")],
    reads = store$reads[[chunk$strategy]], version = own_version(), chunk
  )
}

own_version <- function() {
  unname(getNamespaceVersion("firebreak"))
}

# Drops chunks from the store. Their files stay, under another name.
set_chunks_aside <- function(store, files) {
  paths <- file.path(store$folder, files)
  aside <- file.path(store$folder, sub("^", "outdated-", files))
  writing_to(store$folder, file.rename(paths, aside))
  store$saved[files] <- NULL
  store
}

# A rename is atomic, so a file with the final name is always whole. A worker on
# another file system has no such folder.
save_chunk <- function(chunk, store) {
  if (is.null(store) || !dir.exists(store$folder)) {
    return(invisible())
  }
  draft <- tempfile("draft-", store$folder)
  on.exit(unlink(draft))
  writing_to(store$folder, {
    write_sealed(chunk_content(chunk, store), draft)
    file.rename(draft, file.path(store$folder, chunk_file(chunk)))
  })
}
