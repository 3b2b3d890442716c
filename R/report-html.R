# HTML and CSV in which users' text can only be text. htmltools escapes it.

# Backticks are escaped too, so that no name can close the block that hides it
# from pandoc.
render_html <- function(tags) {
  html <- htmltools::doRenderTags(htmltools::tagList(tags))
  gsub("`", "&#96;", as.character(html), fixed = TRUE)
}

plain_text <- function(x) {
  text <- as_names(x)
  latin1 <- Encoding(text) == "latin1"
  text[latin1] <- enc2utf8(text[latin1])
  text <- as_utf8(replace(text, is.na(text), ""))
  Encoding(text) <- "UTF-8"
  text
}

# Without the marks that would turn the words after a name backwards.
visible_text <- function(x) {
  controls <- "[\\p{Cc}\u2028-\u202e\u2066-\u2069]"
  gsub(controls, " ", plain_text(x), perl = TRUE)
}

# Named arguments are attributes. The rest are text, tags or lists of tags.
html_tag <- function(.name, ...) {
  parts <- lapply(Filter(Negate(is.null), list(...)), function(x) {
    if (is.list(x)) x else paste(visible_text(x), collapse = "\n")
  })
  htmltools::tag(.name, parts, .noWS = c("after-begin", "before-end"))
}

# A tag for each element of `contents`.
html_tags <- function(.name, contents, ...) {
  if (!is.list(contents) || is.object(contents)) {
    contents <- visible_text(contents)
  }
  unname(Map(function(...) {
    htmltools::tag(.name, list(...), .noWS = c("after-begin", "before-end"))
  }, contents, ...))
}

html_list <- function(items, class = NULL) {
  if (length(items) > 0) {
    html_tag("ul", html_tags("li", squish(items)), class = class)
  }
}

# Each figure, followed by its aside in small print.
html_pairs <- function(figures, asides) {
  unname(Map(list, figures, html_tags("small", asides)))
}

# `columns` are named by their headings, and `kinds` are their CSS classes.
html_table <- function(columns, kinds, marked = FALSE) {
  cells <- Map(function(column, kind) {
    html_tags("td", column, class = kind)
  }, unname(columns), kinds)
  rows <- html_tags(
    "tr", do.call(Map, c(list, cells)),
    class = ifelse(marked, "marked", "plain")
  )
  headings <- html_tags("th", names(columns), scope = "col", class = kinds)
  html_tag("div", class = "scrolls", html_tag(
    "table",
    html_tag("thead", html_tag("tr", headings)), html_tag("tbody", rows)
  ))
}

# Unlike those of a picture, these bars and their labels fit any screen.
html_bars <- function(values, labels, colour, most = max(values)) {
  width <- 100 * values / max(most, .Machine$double.xmin)
  style <- sprintf("width:%.1f%%;background:%s", width, colour)
  bars <- html_tags("span", html_tags("i", "", style = style))
  html_tags("div", Map(list, html_tags("span", labels), bars), class = "bar")
}

# The file is in the link itself. Its first mark tells a spreadsheet that it is
# UTF-8.
csv_link <- function(table, file, label) {
  bytes <- c(as.raw(c(0xef, 0xbb, 0xbf)), charToRaw(csv_text(table)))
  htmltools::a(label, class = "download", download = file, href = paste0(
    "data:text/csv;charset=utf-8,", paste0("%", bytes, collapse = "")
  ))
}

csv_text <- function(table) {
  rows <- do.call(paste, c(unname(lapply(table, csv_cells)), sep = ","))
  heading <- paste(csv_cells(names(table)), collapse = ",")
  paste0(c(heading, rows), "\r\n", collapse = "")
}

# An apostrophe makes a spreadsheet take a cell for text. One that splits at
# semicolons or tabs ignores our quotes, so a cell can start after those too.
csv_cells <- function(x) {
  text <- plain_text(x)
  if (is.numeric(x) && !any(is.infinite(x))) {
    return(text)
  }
  formula <- "(?=[\\p{Z}\\p{C}\"]*[-=+@\uff0d\uff1d\uff0b\uff20])"
  for (start in c("(^)", "([;\t\r\n])")) {
    text <- gsub(paste0(start, formula), "\\1'", text, perl = TRUE)
  }
  sprintf("\"%s\"", gsub("\"", "\"\"", text, fixed = TRUE))
}
