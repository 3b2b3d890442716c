# Reads graphs as records: igraph's and statnet's objects, and the files that
# igraph reads.

read_graph_file <- function(file) {
  if (file$format == "Pajek") {
    start <- as_utf8(file_start(file$path))
    count <- capture(start, "(?i)[*]vertices\\h+(\\d+)")
    check_rows(max(as.double(count[[1]]), 0, na.rm = TRUE), 200, "The graph")
  }
  graph <- read_as(file$format, withCallingHandlers(
    igraph::read_graph(file$path, tolower(file$format)),
    error = function(error) check_graphml_ids(file$path)
  ))
  naming <- intersect(c("name", "id"), igraph::vertex_attr_names(graph))
  if (file$format == "Pajek") {
    # A vertex without a label goes by its number.
    for (attribute in naming) {
      labels <- igraph::vertex_attr(graph, attribute)
      bare <- which(is_blank(labels))
      labels[bare] <- paste0(if (any(bare %in% labels)) "vertex ", bare)
      igraph::vertex_attr(graph, attribute) <- labels
    }
  } else if (is.null(naming_attribute(graph)) && "id" %in% naming) {
    check_vertex_names(as_names(igraph::vertex_attr(graph, "id")))
  }
  graph
}

# Later versions of igraph stop at an empty id, but do not say so.
check_graphml_ids <- function(path) {
  text <- paste(read_lines(path), collapse = " ")
  tags <- regmatches(text, gregexpr("<node\\s[^>]*", text, perl = TRUE))[[1]]
  ids <- capture(tags, "\\sid\\s*=\\s*[\"']([^\"']*)")
  if (length(tags) > 0) check_vertex_names(ids[[1]])
}

check_vertex_names <- function(names) {
  blank <- which(is_blank(names))
  if (length(blank) > 0) {
    abort(c(
      "Vertex {blank[[1]]} of the graph has an empty id or name:
       {describe(names[[blank[[1]]]])}.",
      i = "Give every vertex one."
    ))
  }
  again <- anyDuplicated(names)
  if (again > 0) {
    abort(c(
      "The graph has more than one vertex named {describe(names[[again]])}.",
      i = "Give each a name of its own."
    ))
  }
}

# `edges` starts with two columns of names, and `vertices` with one. Vertices
# are distinct even if their names differ only in spacing.
graph_records <- function(edges, vertices, pair = 1:2, ...) {
  check_vertex_names(vertices[[1]])
  new_records(
    edges, roster = new_frame(vertices), pair = pair,
    verbatim = anyDuplicated(tidy_names(vertices[[1]])) > 0, ...
  )
}

# As graph_records(), where some edges are `two_way`. Those are listed reversed
# too, in case the user asks for a directed network.
mixed_graph_records <- function(edges, vertices, two_way, ...) {
  n <- length(two_way)
  back <- lapply(edges, `[`, two_way)
  back[1:2] <- back[2:1]
  records <- graph_records(Map(c, edges, back), vertices, ...)
  records$repeats <- records$rows > n
  records$rows <- c(seq_len(n), which(two_way))
  records
}

igraph_records <- function(graph, place) {
  network <- read_igraph(graph, use_attribute = FALSE)
  ends <- network$edges
  people <- rep(TRUE, network$n)
  two_mode <- isTRUE(place) || identical(place, "type")
  if (two_mode) {
    if (!is_two_mode(network)) {
      abort("{.arg place} needs a two-mode graph, in which every edge joins a
             vertex whose {.field type} is false to one whose is true.")
    }
    people <- !network$roster$type
    network$roster$type <- NULL
    turned <- !people[ends[, 1]]
    ends[turned, ] <- ends[turned, 2:1]
  } else {
    warn_if_two_mode(network)
  }
  attributes <- igraph::edge_attr(graph)
  table <- list(from = network$names[ends[, 1]], to = network$names[ends[, 2]])
  roster <- lapply(c(list(name = network$names), network$roster), `[`, people)
  graph_records(
    c(table, attributes), roster,
    pair = if (two_mode) 1L else 1:2, place = if (two_mode) 2L
  )
}

statnet_igraph <- function(x) {
  check_installed("network", "to read statnet graphs")
  edges <- as.data.frame(x, unit = "edges")
  vertices <- as.data.frame(x, unit = "vertices")
  if (network::is.bipartite(x)) {
    actors <- network::get.network.attribute(x, "bipartite")
    vertices$type <- seq_len(nrow(vertices)) > actors
  }
  igraph::graph_from_data_frame(edges, network::is.directed(x), vertices)
}

# A row for each spell in which an edge and both its ends are active.
dynamic_records <- function(x) {
  check_installed("networkDynamic", "to read dynamic networks")
  known <- network::list.vertex.attributes(x)
  if ("active" %in% known) {
    networkDynamic::reconcile.edge.activity(x, "reduce.to.vertices")
  }
  spells <- as.data.frame(x)
  is_fixed <- function(name) !grepl("^(na|vertex.names)$|(^|[.])active$", name)
  values <- function(get, attributes) {
    attributes <- rlang::set_names(Filter(is_fixed, attributes))
    Filter(is_plain_column, lapply(attributes, function(name) {
      cells <- get(x, name, unlist = FALSE, null.na = TRUE)
      cells[lengths(cells) == 0] <- NA
      if (all(lengths(cells) == 1)) unlist(cells) else cells
    }))
  }
  names <- as_names(network::network.vertex.names(x))
  edges <- values(network::get.edge.attribute, network::list.edge.attributes(x))
  period <- network::get.network.attribute(x, "net.obs.period")
  mixed_graph_records(
    c(
      list(from = names[spells$tail], to = names[spells$head]),
      spells[c("onset", "terminus")], lapply(edges, `[`, spells$edge.id)
    ),
    c(list(name = names), values(network::get.vertex.attribute, known)),
    two_way = rep(!network::is.directed(x), nrow(spells)),
    times = list(time = 3L, end = 4L), unit = heading_unit(period$time.unit),
    counts_steps = identical(period$mode, "discrete")
  )
}

# The contact file of FAVITES and GEMF_FAVITES, whose lines are "NODE, name,
# attributes" or "EDGE, from, to, attributes, u or d", with tabs between.
favites_records <- function(path) {
  size <- c(measure_text(path), fields = 5)
  check_table_memory(size, as_lines = TRUE)
  lines <- read_lines(path)
  is_comment <- startsWith(lines, "#")
  kept <- which(!is_comment & !is_blank(lines))
  rows <- strsplit(trimws(lines[kept]), "\t", fixed = TRUE)
  fields <- field_matrix(rows, 5)
  is_node <- fields[, 1] == "NODE" & lengths(rows) == 3
  is_edge <- fields[, 1] == "EDGE" & lengths(rows) == 5 &
    fields[, 5] %in% c("u", "d")
  if (!all(is_node | is_edge)) {
    abort("Line {kept[!is_node & !is_edge][[1]]} of the FAVITES file is neither
           a whole NODE line nor a whole EDGE line.")
  }
  attributes <- function(text) {
    if (any(text != ".")) list(attributes = replace(text, text == ".", NA))
  }
  edges <- fields[is_edge, , drop = FALSE]
  mixed_graph_records(
    c(list(from = edges[, 2], to = edges[, 3]), attributes(edges[, 4])),
    c(list(name = fields[is_node, 2]), attributes(fields[is_node, 3])),
    two_way = edges[, 5] == "u", lines = kept[is_edge],
    notes = tally_note("skipped", sum(is_comment), "comment line")
  )
}
