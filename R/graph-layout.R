# Where people go in a drawing. Points are complex numbers. The seed is fixed,
# so a network looks the same in every plot.

# Each tie once, as `from`, `to` and `strength`, with those that say most about
# the network first. `place` is its rank at the end where it ranks better.
ranked_ties <- function(network) {
  arcs <- network_arcs(orient(network, "all"))
  strength <- arcs$weight
  if (!varies(strength)) strength <- shared_contacts(arcs, network$n)
  tie_break <- golden_sequence(arcs$from + 2 * arcs$to)
  best_first <- order(arcs$from, -strength, tie_break)
  ties <- new_frame(list(
    from = pmin(arcs$from, arcs$to)[best_first],
    to = pmax(arcs$from, arcs$to)[best_first],
    strength = strength[best_first],
    place = sequence(tabulate(arcs$from, network$n))
  ))
  ties <- ties[order(ties$place, -ties$strength), ]
  ties[!duplicated(ties$from * as.double(network$n) + ties$to), ]
}

# The share of their contacts that the ends of each arc have in common, unless
# hubs make that slow to find.
shared_contacts <- function(arcs, n) {
  degree <- tabulate(arcs$from, n)
  if (sum(as.double(degree)^2) > 5e7 || length(arcs$from) == 0) {
    return(rep(1, length(arcs$from)))
  }
  ties <- Matrix::sparseMatrix(arcs$from, arcs$to, x = 1, dims = c(n, n))
  common <- ((ties %*% ties) * ties + ties)[cbind(arcs$from, arcs$to)]
  common / (degree[arcs$from] + degree[arcs$to] - common)
}

# Numbers from 0 to 1 that look random.
golden_sequence <- function(i) {
  (i * (sqrt(5) - 1) / 2) %% 1
}

# In a dense network everyone is two steps from everyone, so groups show only
# in each person's strongest ties. A spanning forest holds those together.
place_people <- function(n, ties, strongest = 5) {
  if (nrow(ties) == 0) {
    return(unlist(pack_in_rows(as.list(complex(n)))))
  }
  graph <- igraph::make_graph(c(rbind(ties$from, ties$to)), n, directed = FALSE)
  igraph::edge_attr(graph) <- list(order = seq_len(nrow(ties)))
  forest <- igraph::mst(graph, weights = seq_len(nrow(ties)))
  kept <- c(igraph::edge_attr(forest, "order"), which(ties$place <= strongest))
  ends <- cbind(ties$from, ties$to)[unique(kept), , drop = FALSE]

  part <- in_order(igraph::components(graph)$membership)
  members <- split(seq_len(n), part)
  own_id <- replace(integer(n), unlist(members), sequence(lengths(members)))
  shapes <- with_seed(1, Map(function(size, rows) {
    place_part(size, matrix(own_id[ends[rows, ]], ncol = 2))
  }, lengths(members), split(seq_len(nrow(ends)), part[ends[, 1]])))
  replace(complex(n), unlist(members), unlist(pack_in_rows(shapes)))
}

# One connected part, with about a unit of area for each person.
place_part <- function(n, ends) {
  if (n <= 6) {
    return(exp(2i * pi * seq_len(n) / n) * sqrt(n - 1) / 3)
  }
  graph <- igraph::make_graph(c(t(ends)), n, directed = FALSE)
  xy <- if (n <= 1000) igraph::layout_with_kk(graph) else large_layout(graph)
  points <- complex(real = xy[, 1], imaginary = xy[, 2])
  points <- points - mean(points)
  points * sqrt(n / 8 / mean(Mod(points)^2))
}

# Kamada and Kawai's layout needs all the distances. Fruchterman and Reingold's
# does not, but from a random start it leaves a large network tangled.
large_layout <- function(graph) {
  n <- igraph::vcount(graph)
  start <- part_crowds(project_hops(pivot_hops(graph)))
  # In each round, all the contacts of a hub push each other away.
  rounds <- min(100, 2e6 %/% n, 5e8 %/% sum(igraph::degree(graph)^2))
  if (rounds < 30) {
    return(start)
  }
  igraph::layout_with_fr(
    graph, start,
    niter = rounds, start.temp = sqrt(n) / 10, grid = "grid"
  )
}

# People with the same hops are projected to one spot. Those who share a unit
# square are scattered over about a unit of area each.
part_crowds <- function(xy) {
  square <- complex(real = round(xy[, 1]), imaginary = round(xy[, 2]))
  first <- match(square, square)
  xy + stats::rnorm(length(xy), sd = sqrt(tabulate(first)[first]) / 3)
}

# Hops from everyone to each of a few people who are far apart.
pivot_hops <- function(graph) {
  n <- igraph::vcount(graph)
  hops <- matrix(0, n, min(max(3e5 %/% n, 12), 200))
  nearest <- igraph::degree(graph) * as.double(n)
  for (i in seq_len(ncol(hops))) {
    hops[, i] <- igraph::distances(graph, which.max(nearest))
    nearest <- pmin(nearest, hops[, i])
  }
  hops
}

# Pivot scaling (Brandes and Pich 2007), with room for everyone.
project_hops <- function(hops) {
  centred <- scale(hops^2 - rowMeans(hops^2), scale = FALSE)
  axes <- centred %*% eigen(crossprod(centred), TRUE)$vectors[, 1:2]
  axes <- axes / sqrt(sum(axes^2) / nrow(axes))
  # In a star the pivots lie far out, and would shrink the rest to a dot.
  sqrt(nrow(axes)) * axes / pmax(sqrt(rowSums(axes^2)) / 3, 1)
}

# Sets the parts in rows, tallest first.
pack_in_rows <- function(shapes) {
  extent <- function(part) vapply(shapes, function(x) diff(range(part(x))), 0)
  gap <- max(1, sqrt(max(lengths(shapes))) / 40)
  widths <- extent(Re) + gap
  heights <- extent(Im) + gap
  room <- max(widths, sqrt(sum(widths * heights)))
  left <- top <- bottom <- 0
  for (i in order(-heights)) {
    if (left + widths[[i]] > room) {
      left <- 0
      top <- bottom
    }
    corner <- complex(1, min(Re(shapes[[i]])), max(Im(shapes[[i]])))
    shapes[[i]] <- shapes[[i]] - corner + complex(1, left, top)
    left <- left + widths[[i]]
    bottom <- min(bottom, top - heights[[i]])
  }
  shapes
}
