# Splits lines into fields, and tells comments from rows.

usual_count <- function(counts) {
  tally <- tabulate(counts)
  max(which(tally == max(tally)))
}

find_separator <- function(lines) {
  bare <- trimws(gsub("\"[^\"]*\"", "x", utils::tail(lines, 200)), "both", " ")
  if (all(grepl("^[-0-9. \t]+$", bare)) && any(grepl("[0-9] +[0-9]", bare))) {
    return(" ")
  }
  # Commas may be decimal, as in `Ann Bo 2,5`.
  decimal <- grepl("^([^, ]+ +){2,}[^, ]+(,[0-9]+)?$", bare)
  separators <- c("\t", ";", "|", if (!all(decimal)) ",")
  share <- vapply(separators, function(sep) {
    mean(grepl(sep, bare, fixed = TRUE))
  }, 0)
  if (max(share) >= 0.5) {
    # A title's comma must not outvote the semicolons beneath it.
    on_last <- vapply(
      separators, grepl, TRUE, bare[[length(bare)]], fixed = TRUE
    )
    separators[[which.max(share + (on_last & separators != ",") / 3)]]
  } else if (mean(grepl(" ", bare, fixed = TRUE)) >= 0.5) {
    " "
  } else {
    ","
  }
}

# A pattern for the separators that are outside quotes.
field_break <- function(sep) {
  between <- if (sep == " ") "[ \t]+" else paste0("[", sep, "]")
  paste0("\"[^\"]*\"(*SKIP)(*FAIL)|", between)
}

split_fields <- function(lines, sep) {
  if (sep == " ") lines <- trimws(lines)
  marked <- gsub(field_break(sep), "\037", paste0(lines, sep), perl = TRUE)
  rows <- strsplit(marked, "\037", fixed = TRUE)
  fields <- sub("^\"(.*)\"$", "\\1", trim_space(unlist(rows)))
  unname(split(trim_space(fields), rep(seq_along(rows), lengths(rows))))
}

# At least the number of fields in each line.
count_fields <- function(lines, sep) {
  marked <- gsub(field_break(sep), "\037", lines, perl = TRUE, useBytes = TRUE)
  bare <- gsub("\037", "", marked, fixed = TRUE, useBytes = TRUE)
  nchar(marked, "bytes") - nchar(bare, "bytes") + 1
}

field_matrix <- function(rows, width) {
  fields <- as.character(unlist(lapply(rows, `[`, seq_len(width))))
  matrix(replace(fields, is.na(fields), ""), ncol = width, byrow = TRUE)
}

has_comment_mark <- function(text) {
  startsWith(text, "#") | startsWith(text, "%") | startsWith(text, "//")
}

# As in `#3`, but not in `# 3` or `##`.
has_joined_mark <- function(text) {
  grepl("^(#|%|//)[^#%/\\h]", text, perl = TRUE)
}

# Blank lines, and rules such as `---+---`.
is_empty_line <- function(lines) {
  grepl("^([-=+:,;|\"\\h]*|```[a-z]*)$", lines, perl = TRUE)
}

# Some `lines` of a table, as those that are `sure` to be rows and `others` that
# could be, and their `sep`.
sample_lines <- function(lines, sep = NULL) {
  lines <- sub("^ +", "", lines, perl = TRUE)
  marked <- has_comment_mark(lines)
  could_be_row <- !marked | has_joined_mark(lines)
  if (!any(could_be_row)) {
    return(NULL)
  }
  sure <- if (sum(!marked) > 1) !marked else could_be_row
  list(
    sure = lines[sure], others = lines[could_be_row & !sure],
    sep = sep %||% find_separator(lines[sure])
  )
}

# What the rows of that `sample` are like: their `width`, the `cells` that they
# hold, and which columns hold numbers or times.
row_pattern <- function(sample) {
  rows <- sample_rows(sample$sure, sample$sep)
  width <- usual_count(lengths(rows))
  fields <- field_matrix(rows[lengths(rows) == width], width)
  others <- sample_rows(sample$others, sample$sep)
  later <- unlist(lapply(c(rows, others[lengths(others) == width]), `[`, -1))
  list(
    sep = sample$sep, width = width, cells = setdiff(fields, ""),
    later = unique(later), is_shared = any(fields[, 1] %in% fields[, -1]),
    valued = apply(utils::tail(fields, 50), 2, function(column) {
      mean(is_value(column)) >= 0.5
    })
  )
}

# The fields of the first lines: as many as can be split in a moment.
sample_rows <- function(lines, sep) {
  size <- cumsum(as.double(nchar(lines, "bytes")))
  split_fields(lines[seq_len(min(sum(size < 2^24), 2000))], sep)
}

# For each line that starts with a comment mark, whether it is a "row" such as
# `#3,Ann` or `#N/A,Ann`, a "comment", or a row that was "commented out".
classify_marked_lines <- function(lines, pattern) {
  rows <- split_fields(lines, pattern$sep)
  fields <- field_matrix(rows, pattern$width)
  first <- fields[, 1]
  rest <- fields[, -1, drop = FALSE]
  any_field <- function(x) rowSums(matrix(x, nrow(rest))) > 0
  values <- by_distinct(as.vector(rest), is_value)
  fits <- any_field(
    rest %in% pattern$cells | values & pattern$valued[-1][col(rest)]
  )
  if (pattern$sep != " ") {
    unsure <- which(!fits & any_field(nzchar(rest)))
    fits[unsure] <- !vapply(rows[unsure], has_heading_word, TRUE)
  }
  shaped <- lengths(rows) == pattern$width
  is_like_row <- shaped & has_joined_mark(first) & (fits | pattern$width == 1)
  bare <- sub("^(#|%|//)", "", first)
  is_name <- !bare %in% pattern$cells &
    (!pattern$valued[[1]] || pattern$is_shared)
  is_row <- shaped & first %in% pattern$later & grepl("[[:alnum:]]", first) |
    is_like_row & is_name |
    is_sheet_error(first) & (fits | !startsWith(first, "##"))
  ifelse(is_row, "row", ifelse(is_like_row, "commented out", "comment"))
}

# As classify_marked_lines(), for any lines: some may be "empty" or "blank".
classify_lines <- function(lines, sample) {
  kinds <- rep("row", length(lines))
  marked <- grep("^\\h*(#|%|//)", lines, perl = TRUE)
  if (length(marked) > 0) {
    pattern <- row_pattern(sample)
    kinds[marked] <- by_distinct(lines[marked], classify_marked_lines, pattern)
  }
  empty <- which(is_empty_line(lines))
  replace(kinds, empty, ifelse(is_blank(lines[empty]), "blank", "empty"))
}
