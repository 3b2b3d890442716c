#' @description
#' Given who meets whom and too few doses, who should be vaccinated? Start with
#' [contact_network()] or [contact_log()], then [compare_strategies()] and
#' [vaccination_plan()]; or have [vaccination_report()] do it all. Once there
#' are cases, start with [fit_outbreak()]. `vignette("firebreak")` is a worked
#' example, and this page has the rules that every function follows.
#'
#' @section Graphs:
#' A graph is an igraph object (a `tbl_graph` is one), a [contact_log()] or a
#' data frame of undirected edges. In a data frame the first two columns name
#' the people, as text, factors or numbers, and a column called `weight` in any
#' letter case gives strengths. Spaces around a name are trimmed, empty rows are
#' dropped, and vertices are numbered as [igraph::graph_from_data_frame()]
#' would. Files, matrices and tables of other shapes go through
#' [contact_network()]. Functions that take a model also take a [multilayer()].
#'
#' Self-loops are ignored and parallel edges add their strengths. An edge from
#' u to v lets u infect, alert or reach v. Shells and conductance refuse a
#' strength below 1e-290, or below that share of the strongest.
#'
#' @section People:
#' Text chooses people by name, and numbers by id. A graph without a `name`
#' takes its names from a distinct `label` or `id`. A value per person is a
#' vector in the graph's order, a named vector, a per-vertex data frame, or the
#' name of a column of the roster (a vertex attribute).
#'
#' An id that is someone else's name draws a warning, as does an unnamed vector
#' beside a data frame of edges. Wrap either in [I()] to say that you mean it.
#'
#' @section Results:
#' Results are plain data frames. One with a row per person starts with `vertex`
#' (the id) and `name` (the id as text if the graph has no names). One with a
#' row per edge starts with `edge`, `from` and `to`. Both keep the graph's
#' order.
#'
#' @section Options:
#' * `firebreak.threads`: the default number of threads. Unset, it is the cores
#'   that the process may use, within its cgroup's CPU quota and
#'   `OMP_NUM_THREADS` or `OMP_THREAD_LIMIT`, and at most two under
#'   `R CMD check`. A forked child, as in [parallel::mclapply()], always uses
#'   one.
#' * `firebreak.memory`: the bytes that one call may use, by default half of the
#'   machine's or of the cgroup's (a container's or a cluster job's), and never
#'   more than half of what `ulimit -v` leaves. Larger requests are refused
#'   before anything is allocated.
#' * `firebreak.engine`: `"stable"` or `"fastest"`, the default `engine` of
#'   [simulate_epidemic()] and [compare_strategies()].
#' * `firebreak.simd`: `"avx512"`, `"avx2"` or `"portable"`, to force a code
#'   path. Unset, it is the widest that the processor has. All give the same
#'   digits.
#'
#' @section Errors and interrupts:
#' Errors have class `firebreak_error`, warnings `firebreak_warning`, and the
#' messages that tell of a guess `firebreak_message`. Long work shows a
#' progress bar after two seconds and stops on Ctrl-C.
#'
#' @keywords internal
#' @importFrom rlang %||% .data
#' @useDynLib firebreak, .registration = TRUE
"_PACKAGE"

#' Arguments that many functions share
#'
#' @param graph An igraph object, a [contact_log()] or a data frame of
#'   undirected edges; see [firebreak-package].
#' @param weights Tie strengths, never distances. `NULL` takes the graph's
#'   `weight` attribute if it has one, `NA` ignores it, or give one number per
#'   edge or the name of a column of them. Zero means no tie.
#' @param mode On a directed graph, follow edges forwards (`"out"`), backwards
#'   (`"in"`) or both ways (`"all"`).
#' @param vertices The vertices to report on, in the order wanted: ids, names, a
#'   vertex sequence or a logical vector. `NULL` means all.
#' @param seed A whole number, which leaves R's own generator alone. `NULL`
#'   draws one from R's generator, so that [set.seed()] governs.
#' @param threads The number of threads, which never changes the result. `NULL`
#'   takes the `firebreak.threads` option, or else the cores available.
#' @name firebreak-arguments
#' @keywords internal
NULL

the <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  the$machine <- .Call(ffi_machine)
  the$pid <- Sys.getpid()
}

.onUnload <- function(libpath) {
  library.dynam.unload("firebreak", libpath)
}
