# The page's two figures, as SVG. They stay sharp in print and on a phone, and
# are drawn in less time than it takes to load ggplot2. Points are complex
# numbers, in pixels from the top left.

network_figure <- function(report) {
  network <- report_drawn_network(report)
  drawing <- network_drawing(network)
  people <- drawing$people
  extent <- drawing_extent(people)
  pixels <- function(x, y) complex(real = x, imaginary = -y) * 500 / extent
  dots <- pixels(people$x, people$y)
  ties <- drawing$ties
  ink <- ceiling(20 * ties$ink) / 20
  lines <- svg_lines(pixels(ties$x, ties$y), pixels(ties$xend, ties$yend))

  plan <- report$plan
  unnamed <- unnamed_reason(report)
  named <- people[if (is.null(unnamed)) plan$vertex else 0, ]
  line <- extent / 30
  places <- name_places(named, line)
  labels <- pixels(Re(places), Im(places) + line)
  is_moved <- Re(places) != named$x | Im(places) != named$y
  reach <- 5 * nchar(short_name(named$name), "width")

  rows <- list(value = plan$averted, se = plan$averted_se)
  is_sized <- can_size(rows) && any(rows$value > 0)
  sizes <- mark_size(nrow(plan), dot_size(network$n)) *
    if (is_sized) 0.65 + 0.85 * pmax(rows$value, 0) / max(rows$value) else 1
  colour <- hues[["vermilion"]]

  svg_figure(
    "The contact network, with the people to vaccinate marked.",
    range_of_points(c(dots, labels - reach, labels + reach), margin = 14),
    list(
      Map(function(lines, ink) {
        svg_path(lines, stroke = "#b3b3b3", width = 0.7, opacity = ink)
      }, unname(split(lines, ink)), sort(unique(ink))),
      svg_path(svg_shapes(dots, 1.5 * dot_size(network$n)), fill = "#737373"),
      svg_path(
        svg_lines(labels, dots[named$vertex])[is_moved],
        stroke = "#333333", width = 0.6
      ),
      svg_path(
        rev(svg_shapes(dots[plan$vertex], 1.5 * sizes)),
        fill = colour, stroke = "white", width = 0.8
      ),
      svg_text(
        labels, short_name(named$name),
        size = 12, class = "names", stroke = "white", `stroke-width` = 3,
        `stroke-linejoin` = "round", `paint-order` = "stroke"
      )
    ),
    list(
      if (nrow(plan) > 0) {
        svg_key(
          svg_path(svg_shapes(0i, 6), fill = colour),
          paste0("Vaccinated", if (is_sized) " (larger dots avert more)")
        )
      },
      paragraph(c(sprintf("%s.", unnamed), drawing$caption), "aside")
    )
  )
}

doses_figure <- function(report) {
  if (nrow(report$curve) < 2) {
    return(NULL)
  }
  lines <- dose_lines(report)
  values <- lines[[report$terms$outcome]]
  xs <- unique(lines$budget)
  ys <- pretty(c(0, max(values, 1e-9)))
  pixels <- function(x, y) {
    complex(real = 340 * x / max(xs), imaginary = -220 * y / max(ys))
  }
  ticks <- legend_numbers(ys)
  left <- -22 - 7.5 * max(nchar(ticks))
  doses <- report$terms$doses
  labels <- unique(lines$strategy)
  styles <- strategy_styles(labels)
  styles <- lapply(match(labels, styles$strategy), function(i) styles[i, ])

  svg_figure(
    "The average outbreak against the number of doses, for the plan and for
     simple rules.",
    c(left - 10 - 232i, 360 + 46i),
    list(
      svg_path(svg_lines(pixels(0, ys), pixels(max(xs), ys)), "#e3e7ea"),
      svg_path(
        svg_lines(pixels(doses, 0), pixels(doses, max(ys))), "#999999",
        `stroke-dasharray` = "4 4"
      ),
      svg_text(pixels(0, ys) - 10, ticks, anchor = "end"),
      svg_text(pixels(xs, 0) + 14i, legend_numbers(xs)),
      svg_text(170 + 35i, "Doses"),
      svg_text(
        110 + 1i * left, cases_or_harm(report), transform = "rotate(-90)"
      ),
      lapply(rev(styles), function(style) {
        is_own <- lines$strategy == style$strategy
        strategy_line(pixels(lines$budget, values)[is_own], style)
      })
    ),
    Map(function(style, title) {
      svg_key(strategy_line(c(-16, 16) + 0i, style, marked = 0i), title)
    }, styles, rule_titles(report, labels))
  )
}

# A line through the points, in a `style` from strategy_styles().
strategy_line <- function(points, style, marked = points) {
  # R's circle, triangle, square and diamond: filled, and then open.
  shape <- match(style$shape, c(16, 17, 15, 18, 1, 2, 0, 5), nomatch = 5) - 1
  corners <- list(NULL, 1i^(-1 + 0:2 * 4 / 3), 1i^(0:3 + 0.5), 1i^(0:3))
  dashes <- if (style$linetype != "solid") {
    paste(2 * strtoi(strsplit(style$linetype, "")[[1]], 16), collapse = " ")
  }
  list(
    svg_path(
      paste0("M", paste(svg_point(points), collapse = "L")), style$colour,
      width = 1.8, `stroke-dasharray` = dashes
    ),
    svg_path(
      svg_shapes(marked, 4, corners[[shape %% 4 + 1]]), style$colour,
      fill = if (shape < 4) style$colour else "white"
    )
  )
}
