# Values, amounts and names, as messages and plots write them.

# A short account of a bad value, for messages.
describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.object(x) || !is.atomic(x)) {
    paste("an object of class", class(x)[[1]])
  } else if (length(x) != 1) {
    paste(length(x), mode(x), "values")
  } else if (is.character(x)) {
    quote_text(x)
  } else {
    format(x, digits = 15)
  }
}

# Escapes bytes that are not valid text, which cli cannot print.
quote_text <- function(x) {
  encodeString(x, quote = "\"")
}

squish <- function(text) {
  gsub("[[:space:]]+", " ", text)
}

format_count <- function(x) {
  format(x, big.mark = ",", decimal.mark = ".", scientific = FALSE)
}

format_bytes <- function(bytes) {
  if (is.infinite(bytes)) {
    return("Inf bytes")
  }
  format(structure(bytes, class = "object_size"), "auto", standard = "SI")
}

# In the largest unit that fits, from seconds to days.
format_days <- function(days) {
  units <- c(second = 1 / 86400, minute = 1 / 1440, hour = 1 / 24, day = 1)
  unit <- units[max(1, which(units <= days * (1 + 1e-9)))]
  count_of(signif(days / unit[[1]], 3), names(unit))
}

percent <- function(share) {
  paste0(signif(100 * share, 6), "%")
}

count_of <- function(n, one, many = paste0(one, "s")) {
  paste(format_count(n), if (n == 1) one else many)
}

# As in "skipped 2 empty rows"; NULL for none.
tally_note <- function(verb, n, ...) {
  if (n > 0) paste(verb, count_of(n, ...))
}

# What a plot calls a column of results.
outcome_title <- function(outcome) {
  gsub("_", " ", outcome, fixed = TRUE)
}
