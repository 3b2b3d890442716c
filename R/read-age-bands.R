# Reads labels such as "5-17" and "65+" as bands of age.

# The `labels`, with the `lower` age of each band and the age at which it has
# come to an `end`; or NULL unless they are all bands.
age_bands <- function(labels) {
  limits <- band_limits(labels)
  lower <- limits$lower
  upper <- limits$upper
  if (anyNA(lower)) {
    return(NULL)
  }
  text <- tolower(labels)
  # contactdata's "05_10" is followed by "10_15".
  is_joined <- grepl("[0-9]_[0-9]", text)
  stops_short <- grepl("[)]$|<[^=]|under", text) |
    is_joined & any(upper[is_joined] %in% lower[lower > min(lower)])
  end <- upper + !stops_short
  starts_after <- startsWith(text, "(") |
    grepl(">[^=]|over", text) & (lower + 1) %in% end
  check_bands(list(labels = labels, lower = lower + starts_after, end = end))
}

# age_limits() knows only the labels that could not be people's names.
band_limits <- function(labels) {
  limits <- age_limits(labels)
  number <- "(\\d+(?:[.]\\d+)?)"
  pattern <- paste0("^[[(]?", number, "(?:([+])| ?[-,] ?", number, "[])]?)?$")
  plain <- capture(sub(", ?Inf[])]$", "+", labels), pattern)
  found <- is.na(limits$lower) & !is.na(plain[[1]])
  upper <- ifelse(plain[[3]] %in% c("", NA), plain[[1]], plain[[3]])
  limits$lower[found] <- as.double(plain[[1]][found])
  limits$upper[found] <- as.double(upper[found])
  limits$upper[found & plain[[2]] %in% "+"] <- Inf
  limits
}

# A column of `lower` and one of `upper` years for labels such as "5-17",
# "[5,18)", "under 5" and "65+"; NA for any other.
age_limits <- function(labels) {
  # read.csv() turns the heading "5-17" into "X5.17".
  text <- sub("^x(\\d+)[.](\\d+)$", "\\1-\\2", tolower(labels))
  text <- sub("^(ages?|x)[ _]*", "", text)
  text <- sub(" *(y|yrs?|years?)$", "", text)
  between <- capture(
    text, "^[[(]?(\\d{1,2}) ?(?:[-_,\u2013]|to) ?(\\d{1,3}|inf)[])]?$"
  )
  above <- capture(text, "^(?|(\\d{2,3}) ?(?:[+.]|plus)|(?:>=?|over) ?(\\d+))$")
  below <- capture(text, "^(?:<=?|under) ?(\\d{1,2})$")
  limits <- lapply(between, as.double)
  is_top <- !is.na(above[[1]])
  is_bottom <- !is.na(below[[1]])
  limits[[1]][is_top] <- as.double(above[[1]][is_top])
  limits[[2]][is_top] <- Inf
  limits[[1]][is_bottom] <- 0
  limits[[2]][is_bottom] <- as.double(below[[1]][is_bottom])
  list(lower = limits[[1]], upper = limits[[2]])
}

check_bands <- function(bands) {
  empty <- bands$labels[bands$lower >= bands$end]
  if (length(empty) > 0) {
    abort("The band {describe(empty[[1]])} of {.arg mixing} holds no age.")
  }
  rising <- order(bands$lower)
  clash <- which(bands$lower[rising[-1]] < bands$end[rising[-length(rising)]])
  if (length(clash) > 0) {
    abort(c(
      "The bands {quote_text(bands$labels[rising[clash[[1]] + 0:1]])} of
       {.arg mixing} overlap.",
      i = "{.val 5-17} includes those aged 17. To stop short of an age, write
           {.val [5,18)}."
    ))
  }
  bands
}

# The band of each age, or NA.
find_bands <- function(ages, bands) {
  if (!is.numeric(ages)) ages <- suppressWarnings(as.double(as_names(ages)))
  rising <- order(bands$lower)
  band <- c(NA, rising)[findInterval(ages, bands$lower[rising]) + 1]
  replace(band, which(ages >= bands$end[band]), NA)
}

# Bands follow one another, which members of households such as "1-2" do not.
are_age_bands <- function(labels) {
  if (length(labels) < 2 || length(labels) > 40) {
    return(FALSE)
  }
  limits <- age_limits(labels)
  bands <- order(limits$lower, na.last = NA)
  steps <- limits$lower[bands[-1]] - limits$upper[bands[-length(bands)]]
  length(bands) >= max(2, 0.75 * length(labels)) && all(steps %in% 0:1) &&
    all(limits$lower[bands] <= limits$upper[bands])
}
