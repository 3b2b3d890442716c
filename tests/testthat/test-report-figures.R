svg_of <- function(report, part) {
  skip_if_not_installed("htmltools")
  skip_if_not_installed("xml2")
  xml2::xml_find_first(xml2::read_html(format(report)[[part]]), "//svg")
}

# The paths' points that follow the `commands`, as complex numbers.
path_points <- function(svg, where, commands = "M") {
  paths <- xml2::xml_find_all(svg, sprintf(".//path[%s]", where))
  outlines <- paste(xml2::xml_attr(paths, "d"), collapse = "")
  pattern <- sprintf("(?<=[%s])[-0-9.]+ [-0-9.]+", commands)
  pairs <- regmatches(outlines, gregexpr(pattern, outlines, perl = TRUE))[[1]]
  xy <- matrix(as.numeric(unlist(strsplit(pairs, " "))), 2)
  complex(real = xy[1, ], imaginary = xy[2, ])
}

test_that("the network has every person and tie, and names the chosen", {
  report <- findings_of(club_with_roles(), 5, r0 = 1.5)
  svg <- svg_of(report, "network")
  expect_length(path_points(svg, "@opacity"), 78)
  dots <- path_points(svg, "@fill='#737373'")
  expect_length(dots, 34)
  marks <- rev(path_points(svg, "@stroke='white'"))
  nearest <- vapply(marks, function(mark) which.min(Mod(dots - mark)), 0L)
  expect_equal(nearest, report$plan$vertex)
  names <- xml2::xml_text(xml2::xml_find_all(svg, ".//text"))
  expect_equal(names, report$plan$name)
})

test_that("the network names nobody in a long plan, and marks nobody in none", {
  ring <- igraph::make_ring(80)
  findings <- function(doses) findings_of(ring, doses, model = model_sir(1, 1))
  long <- findings(51)
  svg <- svg_of(long, "network")
  expect_length(xml2::xml_find_all(svg, ".//text"), 0)
  expect_match(words_of(long, "network"), "Too many are marked")
  expect_no_match(words_of(findings(0), "network"), "Vaccinated")
})

test_that("the curve of each strategy is drawn to scale", {
  report <- findings_of(karate(), 4, r0 = 1.5)
  svg <- svg_of(report, "curve")
  for (strategy in c("degree", "random")) {
    rows <- report$curve[report$curve$strategy %in% c("none", strategy), ]
    where <- sprintf("@stroke='%s' and @fill='none'", strategy_colour(strategy))
    line <- path_points(svg, where, "ML")
    expect_equal(Re(line) / max(Re(line)), rows$budget / 8)
    expect_equal(
      Im(line) / Im(line[[1]]), rows$final_size / rows$final_size[[1]],
      tolerance = 0.002
    )
  }
  expect_match(words_of(report, "curve"), "Doses Cases The plan At random")
})
