# Pieces of SVG. Points are complex numbers, in pixels from the top left.

# `corners` are the top left and the bottom right.
svg_figure <- function(description, corners, contents, caption) {
  box <- svg_point(c(corners[[1]], diff(corners)))
  html_tag("figure", list(
    html_tag(
      "svg", contents,
      viewBox = paste(box, collapse = " "), role = "img",
      `aria-label` = squish(description)
    ),
    html_tag("figcaption", caption)
  ))
}

range_of_points <- function(points, margin) {
  complex(real = range(Re(points)), imaginary = range(Im(points))) +
    margin * c(-1 - 1i, 1 + 1i)
}

# One entry of a legend, whose `sample` is drawn about the origin.
svg_key <- function(sample, label) {
  html_tag(
    "span", class = "key",
    html_tag("svg", sample, viewBox = "-16 -8 32 16", width = 32, height = 16),
    label
  )
}

svg_point <- function(points) {
  sprintf("%.1f %.1f", Re(points), Im(points))
}

# These two give outlines, for svg_path().
svg_lines <- function(from, to) {
  sprintf("M%sL%s", svg_point(from), svg_point(to))
}

# Circles, or polygons with `corners` on the unit circle.
svg_shapes <- function(centres, radius, corners = NULL) {
  if (is.null(corners)) {
    arc <- sprintf("a%.1f %.1f 0 0 0 ", radius, radius)
    return(sprintf(
      "M%s%s%.1f 0%s%.1f 0z", svg_point(centres - radius),
      arc, 2 * round(radius, 1), arc, -2 * round(radius, 1)
    ))
  }
  vapply(centres, function(centre) {
    points <- svg_point(centre + 1.2 * radius * corners)
    paste0("M", paste(points, collapse = "L"), "z")
  }, "")
}

svg_path <- function(outlines, stroke = NULL, fill = "none", width = NULL,
                     ...) {
  if (length(outlines) > 0) {
    html_tag(
      "path",
      d = paste(outlines, collapse = ""), fill = fill, stroke = stroke,
      `stroke-width` = width, ...
    )
  }
}

svg_text <- function(points, text, size = 13, anchor = "middle", ...) {
  if (length(points) > 0) {
    html_tag(
      "g",
      html_tags(
        "text", text,
        x = round(Re(points), 1), y = round(Im(points) + size / 3, 1)
      ),
      `font-size` = size, `text-anchor` = anchor, ...
    )
  }
}
