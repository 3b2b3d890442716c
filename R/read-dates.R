# Dates and times of day as people write them.

clock_pattern <- paste0(
  "\\d{1,3}:\\d{2}(?::\\d{2}(?:[.,]\\d+)?)?", "(?:\\h*[AaPp][.]?[Mm][.]?)?"
)

date_forms <- paste0(
  "(?:[A-Za-z]{3,9},? )?(?:",
  "\\d{4}[-/.]\\d{1,2}[-/.]\\d{1,2}|",
  "\\d{1,2}[-/.] ?\\d{1,2}[-/.] ?(?:\\d{4}|\\d{2})|",
  "\\d{1,2}(?:st|nd|rd|th|[.])?[- /]?",
  "(?i:%1$s)[a-z]*[.,]?[- /]?(?:\\d{4}|\\d{2})|",
  "(?i:%1$s)[a-z]*[.]? \\d{1,2}(?:st|nd|rd|th)?,? \\d{4})"
)
date_pattern <- sprintf(date_forms, paste(month.abb, collapse = "|"))

# Captures the date, the time of day and the zone.
stamp_pattern <- sprintf(
  "^\\h*(%s)?(?:[T,\\h]*(%s)\\h*(%s)?)?\\h*$",
  date_pattern, clock_pattern, "[A-Z]{1,5}|(?:UTC|GMT)?[-+][\\d:]{1,5}"
)

is_time_text <- function(text) {
  grepl(stamp_pattern, text, perl = TRUE) & grepl("[0-9]", text)
}

is_value <- function(text) {
  grepl("^[-+]?[0-9.,]*[0-9]([eE][-+]?[0-9]+)?$", text) | is_time_text(text)
}

# Whether at least half of a column's text passes `test`. The cells that fail
# are reported later, as bad rows.
most_text_is <- function(column, test) {
  if (!is.character(column) && !is.factor(column)) {
    return(FALSE)
  }
  text <- filled_sample(column)
  length(text) > 0 && mean(test(text)) >= 0.5
}

is_time_column <- function(column) {
  inherits(column, c("Date", "POSIXt")) || most_text_is(column, is_time_text)
}

is_clock_column <- function(column) {
  inherits(column, c("hms", "ITime")) || most_text_is(column, function(text) {
    grepl(paste0("^\\h*", clock_pattern, "\\h*$"), text, perl = TRUE)
  })
}

clock_seconds <- function(text) {
  parts <- capture(text, paste0(
    "^\\h*(\\d+):([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d+)?))?",
    "\\h*(?:([AaPp])[.]?[Mm][.]?)?\\h*$"
  ))
  hours <- as.numeric(parts[[1]])
  half <- match(tolower(parts[[4]]), c("a", "p")) - 1
  hours <- ifelse(is.na(half), hours, hours %% 12 + 12 * half)
  seconds <- as.numeric(chartr(",", ".", sub("^$", "0", parts[[3]])))
  3600 * hours + 60 * as.numeric(parts[[2]]) + seconds
}

# Days since 1970 of each date. `order` settles dates such as 01/02/2025.
date_days <- function(text, order) {
  bare <- gsub("(?<=\\d)(st|nd|rd|th)", "", tolower(text), perl = TRUE)
  months <- paste0("(", paste(tolower(month.abb), collapse = "|"), ")[a-z]*")
  month <- match(capture(bare, months)[[1]], tolower(month.abb))
  numbers <- capture(bare, "(\\d+)\\D+(\\d+)(?:\\D+(\\d+))?")
  year_first <- nchar(numbers[[1]]) %in% 4
  numbers <- lapply(numbers, as.numeric)
  days <- function(year, month, day) {
    year <- year + 2000 * (year < 69) + 1900 * (year >= 69 & year < 100)
    as.double(as.Date(paste(year, month, day), "%Y %m %d"))
  }
  sure <- ifelse(
    year_first, do.call(days, numbers), days(numbers[[2]], month, numbers[[1]])
  )
  open <- !year_first & is.na(month) & !is.na(numbers[[1]])
  readings <- list(
    dmy = days(numbers[[3]], numbers[[2]], numbers[[1]])[open],
    mdy = days(numbers[[3]], numbers[[1]], numbers[[2]])[open]
  )
  order <- order %||% fitting_order(readings, text[open])
  structure(
    replace(sure, open, readings[[order]]), order = if (any(open)) order
  )
}

fitting_order <- function(readings, text) {
  misfits <- vapply(readings, function(days) sum(is.na(days)), 0L)
  differ <- which(readings$dmy != readings$mdy)
  if (misfits[[1]] == misfits[[2]] && length(differ) > 0) {
    abort(c(
      "Dates such as {describe(text[[differ[[1]]]])} could have the day or the
       month first.",
      i = "Give {.code date_order = \"dmy\"} or {.code date_order = \"mdy\"}."
    ))
  }
  names(which.min(misfits))
}

# Seconds ahead of UTC. Abbreviations with several meanings, such as CST and
# IST, are left out.
zone_seconds <- function(text) {
  hours <- c(
    Z = 0, UTC = 0, GMT = 0, WET = 0, WEST = 1, BST = 1, CET = 1, CEST = 2,
    EET = 2, EEST = 3, EAT = 3, JST = 9, EST = -5, EDT = -4, CDT = -5, MST = -7,
    MDT = -6, PST = -8, PDT = -7, AEST = 10, AEDT = 11, NZST = 12, NZDT = 13
  )
  parts <- capture(text, "([-+])(\\d{1,2}?):?(\\d{2})?$")
  parts[[3]] <- sub("^$", "0", parts[[3]])
  two_digits <- grepl("[-+]\\d{2}$", text)
  offset <- 3600 * as.numeric(parts[[2]]) + 60 * as.numeric(parts[[3]])
  offset[two_digits] <- 3600 * as.numeric(sub(".*[-+]", "", text[two_digits]))
  ifelse(
    text %in% names(hours), 3600 * hours[text],
    ifelse(parts[[1]] == "-", -offset, offset)
  )
}

# A list of `seconds` since 1970 (or since midnight, if not `dated`), NA where
# the text is no time, and the `order` of day and month if that mattered.
parse_stamps <- function(text, clock) {
  parts <- capture(text, stamp_pattern)
  dated <- any(parts[[1]] != "", na.rm = TRUE)
  seconds <- by_distinct(parts[[2]], clock_seconds)
  if (!dated) {
    return(list(seconds = seconds, dated = FALSE))
  }
  seconds[parts[[2]] %in% ""] <- 0
  seconds[seconds > 86400] <- NA
  days <- by_distinct(parts[[1]], date_days, clock$date_order)
  seconds <- seconds + 86400 * as.vector(days)
  zoned <- !parts[[3]] %in% ""
  seconds[zoned] <- seconds[zoned] - by_distinct(
    parts[[3]][zoned], zone_seconds
  )
  seconds[!zoned] <- from_wall_clock(seconds[!zoned], clock$tz)
  list(seconds = seconds, dated = TRUE, order = attr(days, "order"))
}

# The moments at which clocks in `tz` showed `wall`, given as if it were UTC.
# NA for a time that they skipped, and the first of one that they showed twice.
from_wall_clock <- function(wall, tz) {
  if (is.null(tz) || tz == "UTC") {
    return(wall)
  }
  readings <- lapply(c(-86400, 86400), function(side) {
    offset <- zone_offset(wall + side, tz)
    replace(wall - offset, which(zone_offset(wall - offset, tz) != offset), NA)
  })
  twice <- which(readings[[1]] != readings[[2]])
  if (length(twice) > 0) {
    warn(c(
      "Clocks in {tz} went back, so {time} came twice. The first is taken.",
      i = "Times with an offset, such as {.val +01:00}, leave no doubt."
    ), time = format(.POSIXct(wall[[twice[[1]]]], "UTC")))
  }
  pmin(readings[[1]], readings[[2]], na.rm = TRUE)
}

# Clocks change only on a quarter of an hour.
zone_offset <- function(seconds, tz) {
  by_distinct(seconds %/% 900 * 900, function(moments) {
    local <- as.POSIXlt(.POSIXct(moments, tz))
    86400 * as.double(as.Date(local)) + 3600 * local$hour + 60 * local$min +
      local$sec - moments
  })
}
