# Builds the pkgdown site in docs/, from the installed build of the package.
options(pkgdown.internet = FALSE)

# downlit does not heed that option: it asks other packages' sites, and CRAN,
# where their help pages are. With no answer, it links to rdrr.io.
utils::assignInNamespace("remote_metadata_slow", function(...) NULL, "downlit")
utils::assignInNamespace("CRAN_urls", function() data.frame(), "downlit")

unlink("docs", recursive = TRUE)
pkgdown::build_site(install = FALSE, new_process = FALSE, preview = FALSE)

edit_page <- function(page, edit) {
  lines <- readLines(page, encoding = "UTF-8", warn = FALSE)
  writeLines(edit(paste(lines, collapse = "\n")), page, useBytes = TRUE)
}

# The README's links are to files in the repository.
edit_page("docs/index.html", function(html) {
  html <- gsub("\"vignettes/(\\w+)[.]Rmd", "\"articles/\\1.html", html)
  gsub("\"NEWS[.]html", "\"news/index.html", html)
})

as_mathml <- function(tex) {
  options <- "--mathml -f html+tex_math_single_backslash+tex_math_dollars"
  paste(system2("pandoc", options, input = tex, stdout = TRUE), collapse = "\n")
}

# Debian's pkgdown would load MathJax from the disk of whoever reads the page.
# Browsers draw MathML by themselves.
for (page in dir("docs", "[.]html$", full.names = TRUE, recursive = TRUE)) {
  edit_page(page, function(html) {
    at <- gregexpr("(?s)\\\\[(].+?\\\\[)]|[$]{2}.+?[$]{2}", html, perl = TRUE)
    formulas <- regmatches(html, at)[[1]]
    regmatches(html, at) <- list(vapply(formulas, as_mathml, ""))
    gsub("<script src=\"[^\"]*mathjax[^>]*></script>", "", html)
  })
}
