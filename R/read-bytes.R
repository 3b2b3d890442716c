# Files are read in steps, each of which uses only those before it:
#   bytes    read-bytes.R, read-encoding.R, read-format.R
#   cells    read-numbers.R, read-dates.R, read-headings.R, read-age-bands.R
#   table    read-records.R, read-fields.R, read-layout.R, read-text.R,
#            read-workbook.R, read-table.R
#   columns  read-columns.R, read-times.R, read-names.R
#   content  read-roster.R, read-mixing.R
# For what makes rows into contacts, see contact-records.R.
#
# This step unpacks a file into a scratch folder.

check_file <- function(path, arg) {
  if (is.na(path) || !utils::file_test("-f", path)) {
    abort("{.arg {arg}} is {describe(path)}, but there is no such file.")
  }
  normalizePath(path)
}

# A folder that lasts as long as the calling function.
local_scratch <- function(frame = parent.frame()) {
  path <- tempfile("firebreak")
  dir.create(path)
  on_exit_from(frame, function() unlink(path, recursive = TRUE))
  path
}

starts_with_bytes <- function(bytes, mark) {
  length(bytes) >= length(mark) && all(bytes[seq_along(mark)] == mark)
}

packing_marks <- list(
  zip = c(0x50, 0x4b, 0x03, 0x04), gzip = c(0x1f, 0x8b),
  bzip2 = c(0x42, 0x5a, 0x68), xz = c(0xfd, 0x37, 0x7a)
)

packing_of <- function(path) {
  start <- readBin(path, "raw", 4)
  marked <- vapply(packing_marks, starts_with_bytes, TRUE, bytes = start)
  c(names(which(marked)), "none")[[1]]
}

# The `path` of the file's contents and their `name`. A document that is itself
# a zip file stays packed, and has its `members` listed.
unpack_file <- function(path, scratch) {
  name <- basename(path)
  for (depth in 1:4) {
    packing <- packing_of(path)
    if (packing == "none") {
      return(list(path = path, name = name))
    }
    if (packing == "zip") {
      members <- guard_unpacking(utils::unzip(path, list = TRUE))
      if (any(members$Name %in% c("[Content_Types].xml", "mimetype"))) {
        return(list(path = path, name = name, members = members))
      }
      member <- only_member(members)
      name <- basename(member$Name)
      path <- unpack(unz(path, member$Name), scratch)
      if (file.size(path) < member$Length) abort_damage()
    } else {
      name <- sub("[.](gz|bz2|xz)$", "", name, ignore.case = TRUE)
      path <- unpack_stream(path, packing, scratch)
    }
  }
  abort(c("The file is compressed many times over.", i = "Unpack it first."))
}

only_member <- function(members) {
  clutter <- "/$|^__MACOSX|(^|/)([.]|readme|licen[cs]e)"
  members <- members[!grepl(clutter, members$Name, ignore.case = TRUE), ]
  if (nrow(members) != 1) {
    abort(c(
      "The archive must hold one table, but it has {nrow(members)} files.
       {quote_text(members$Name)}",
      i = "Take out the one that you mean with {.fn unzip}."
    ))
  }
  members
}

# R reads a damaged gzip or bzip2 file as a shorter one, without a word. So a
# second stream is put after the first: it is reached only if that one is whole.
unpack_stream <- function(path, packing, scratch) {
  is_padded <- packing == "gzip" && all(last_bytes(path, 8) == 0)
  if (packing == "xz" || is_padded) {
    return(unpack(gzfile(path), scratch))
  }
  sentinel <- charToRaw("\nThe end of what firebreak unpacked.\n")
  ending <- tempfile(tmpdir = scratch)
  connection <- (if (packing == "gzip") gzfile else bzfile)(ending, "wb")
  writeBin(sentinel, connection)
  close(connection)
  unpack(gzfile(join_files(c(path, ending), scratch)), scratch, sentinel)
}

last_bytes <- function(path, n) {
  connection <- file(path, "rb")
  on.exit(close(connection))
  seek(connection, max(file.size(path) - n, 0))
  readBin(connection, "raw", n)
}

# Copies all that `input` gives, but for the `sentinel` with which it must end.
unpack <- function(input, scratch, sentinel = raw()) {
  force(input)
  on.exit(close(input))
  guard_unpacking(open(input, "rb"))
  write_scratch(scratch, function(output) {
    size <- 0
    held <- raw()
    while (length(bytes <- guard_unpacking(readBin(input, "raw", 2^20))) > 0) {
      size <- size + length(bytes)
      check_memory(4 * size, "Reading this file")
      if (length(bytes) < length(sentinel)) {
        held <- c(held, bytes)
      } else {
        writeBin(held, output)
        held <- bytes
      }
    }
    if (!identical(utils::tail(held, length(sentinel)), sentinel)) {
      abort_damage()
    }
    writeBin(held[seq_len(length(held) - length(sentinel))], output)
    size - length(sentinel)
  })
}

guard_unpacking <- function(code) {
  tryCatch(code, error = abort_damage, warning = abort_damage)
}

abort_damage <- function(...) {
  abort(c(
    "The compressed file is damaged or incomplete.",
    i = "It may have been cut short: copy or download it again."
  ))
}

# The path of a new file. `write` fills its connection, and returns the number
# of bytes: on a full disk, R would leave a shorter file with at most a warning.
write_scratch <- function(scratch, write) {
  path <- tempfile(tmpdir = scratch)
  size <- suppressWarnings(local({
    output <- tryCatch(file(path, "wb"), error = abort_full_disk)
    on.exit(close(output))
    write(output)
  }))
  if (file.size(path) != size) abort_full_disk()
  path
}

join_files <- function(paths, scratch, ending = "") {
  joined <- tempfile(tmpdir = scratch, fileext = ending)
  suppressWarnings(file.append(joined, paths))
  if (!isTRUE(file.size(joined) == sum(file.size(paths)))) abort_full_disk()
  joined
}

write_scratch_lines <- function(lines, scratch) {
  write_scratch(scratch, function(output) {
    tryCatch(
      writeLines(lines, output, useBytes = TRUE), error = abort_full_disk
    )
    sum(nchar(lines, "bytes") + 1)
  })
}

abort_full_disk <- function(...) {
  abort(c(
    "The file could not be unpacked into {describe(tempdir())}: the disk is
     full, or cannot be written to.",
    i = "Make room there, or start R with {.envvar TMPDIR} set to another
         folder."
  ))
}
