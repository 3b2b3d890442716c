# Reads columns of names.

# A column, or several that make one id, as `names` and a code for each row.
# Only distinct values are tidied, which is what makes long tables quick.
code_names <- function(records, which) {
  parts <- lapply(which, function(j) {
    coded <- code_values(column_as_written(records, j))
    names <- if (isTRUE(records$verbatim)) {
      as_names(coded$values)
    } else {
      tidy_names(coded$values, from_file = !is.null(records$text))
    }
    list(names = names, codes = coded$codes)
  })
  Reduce(join_names, parts)
}

tidy_names <- function(values, from_file = FALSE) {
  names <- as_names(values)
  if (is.numeric(values)) {
    return(names)
  }
  odd <- grep("[^!#-~]", names, useBytes = TRUE, perl = TRUE)
  text <- names[odd]
  latin1 <- Encoding(text) == "latin1"
  text[latin1] <- enc2utf8(text[latin1])
  text <- as_utf8(text)
  Encoding(text) <- "UTF-8"
  # fread() leaves doubled the quotes within a quoted field.
  if (from_file) text <- gsub("\"\"", "\"", text, fixed = TRUE)
  text <- chartr("\u00a0\u202f", "  ", text)
  # An accent may be part of its letter, or follow it.
  names[odd] <- utf8::utf8_normalize(trim_space(text))
  replace(names, names %in% "" | is_sheet_error(names), NA)
}

join_names <- function(left, right) {
  # A hyphen within a part is doubled, so that 1-2 and 3 is not 1 and 2-3.
  parts <- list(left$names[left$codes], right$names[right$codes])
  joined <- paste(parts[[1]], gsub("-", "--", parts[[2]]), sep = "-")
  joined[is.na(parts[[1]]) | is.na(parts[[2]])] <- NA
  rlang::set_names(code_values(joined), c("names", "codes"))
}

# Trims spaces, no-break ones too, by bytes so that text in an unknown encoding
# passes unharmed.
trimmed_names <- function(column) {
  text <- as_names(column)
  if (is.numeric(column)) {
    return(text)
  }
  padding <- "^([ \t]|\\xc2\\xa0)+|([ \t]|\\xc2\\xa0)+$"
  padded <- grep(padding, text, useBytes = TRUE, perl = TRUE)
  if (length(padded) > 0) {
    trimmed <- gsub(padding, "", text[padded], useBytes = TRUE, perl = TRUE)
    Encoding(trimmed) <- Encoding(text[padded])
    text[padded] <- trimmed
  }
  text[text == ""] <- NA
  text
}

ignored_names <- function(ignore) {
  if (!is.null(ignore) && !is_plain_column(ignore)) {
    abort("{.arg ignore} must be names or numbers, not {describe(ignore)}.")
  }
  tidy_names(ignore)
}

check_named <- function(records, coded, columns, ignore) {
  if (anyNA(coded$names) && !anyNA(ignore)) {
    rows <- which(is.na(coded$names)[coded$codes])
    reject_rows(
      records, rows,
      paste0("Row ", describe_row(records, rows[[1]]), " names nobody in ",
             paste(describe_columns(records, columns), collapse = " or "), "."),
      "Fill it in, or give {.code ignore = NA} if a blank means nobody."
    )
  }
}

sort_if_numbers <- function(names) {
  if (!all(grepl("^-?[0-9]+([.][0-9]+)?$", names, perl = TRUE))) {
    return(names)
  }
  names[order(as.numeric(names), names, method = "radix")]
}

warn_of_line_breaks <- function(names) {
  broken <- grep("\n", names, fixed = TRUE, value = TRUE)
  if (length(broken) > 0) {
    warn(c(
      "The name {describe(strtrim(broken[[1]], 60))} runs over several lines.",
      i = "A stray quotation mark may have swallowed rows."
    ))
  }
}

warn_of_twins <- function(names) {
  plain <- utf8::utf8_normalize(names, map_case = TRUE, map_compat = TRUE)
  plain <- gsub("[\\h'\u2019\u200b]+|[.]$", "", plain, perl = TRUE)
  plain <- gsub(
    "(?<![0-9.])0+(?=[0-9])|(?<=[0-9])[.]0$", "", plain, perl = TRUE
  )
  again <- which(duplicated(plain))
  if (length(again) > 0) {
    warn(c(
      "{quote_text(names[plain == plain[[again[[1]]]]])} differ only in case,
       spacing, punctuation or zeros, but are taken for different people.",
      i = if (length(again) > 1) "So {?does/do} {length(again) - 1} more."
    ))
  }
}
