# The posterior of a tiny outbreak by the literal method: simulate very many,
# and weigh each by the chance of the records.

fit_day_zero <- as.Date("2025-03-03")

quiet_fit <- function(...) {
  suppressWarnings(suppressMessages(fit_outbreak(...)))
}

outbreak_file <- function(name) {
  path <- file.path(Sys.getenv("FIREBREAK_OUTBREAKS"), name)
  skip_if_not(file.exists(path), "FIREBREAK_OUTBREAKS is not set")
  path
}

tiny_ties <- function() {
  igraph::graph_from_data_frame(data.frame(
    from = c("a", "a", "b", "b", "c", "d"),
    to = c("b", "c", "c", "d", "e", "e"),
    weight = c(1, 0.5, 2, 1, 0.7, 1.5)
  ), directed = FALSE)
}

# One day that repeats.
tiny_log <- function(...) {
  hours <- function(x) as.POSIXct(format(fit_day_zero), "UTC") + 3600 * x
  start <- c(0, 3, 5, 8, 10, 13, 15, 20)
  suppressMessages(contact_log(
    data.frame(
      from = c("a", "b", "a", "c", "b", "d", "a", "c"),
      to = c("b", "c", "c", "e", "d", "e", "b", "d"),
      start = hours(start), end = hours(start + c(2, 4, 1, 3, 2, 5, 1, 2))
    ),
    people = data.frame(name = letters[1:5]), cycle = 1, ...
  ))
}

# For `runs` outbreaks at each of `points` rates and times of day to start: a
# matrix of when each person entered each state, and of their infectors.
simulated_courses <- function(graph, scene, points, runs) {
  is_timed <- !igraph::is_igraph(graph)
  parts <- lapply(seq_len(points), function(i) {
    level <- ((i - 0.5) * c(1 / points, (sqrt(5) - 1) / 2, sqrt(2))) %% 1
    rates <- Map(function(x, p) {
      stats::qgamma(p, (x[[1]] / x[[2]])^2, x[[1]] / x[[2]]^2)
    }, scene$prior, level[1 + seq_along(scene$prior)])
    events <- simulate_epidemic(
      graph, do.call(scene$model, rates), runs, initial = scene$initial,
      record = "events", until = 60, seed = i, threads = 1,
      start_time = if (is_timed) level[[1]]
    )
    cell <- cbind(events$run, events$vertex)
    spread <- function(rows, values) {
      replace(matrix(Inf, runs, 5), cell[rows, , drop = FALSE], values[rows])
    }
    time <- events$time + level[[1]]
    caught <- !duplicated(5 * events$run + events$vertex)
    list(
      infected = spread(caught, time), source = spread(caught, events$source),
      onset = spread(events$to == "I", time),
      silent = spread(events$to == "A", time),
      removed = spread(events$to == "R", time),
      rates = matrix(as.double(rates), runs, length(rates), TRUE)
    )
  })
  lapply(rlang::set_names(names(parts[[1]])), function(name) {
    do.call(rbind, lapply(parts, `[[`, name))
  })
}

# The chance of the scene's records in each run. Its days count from day zero.
record_chances <- function(x, scene) {
  reported <- scene$reported %||% 1
  cases <- scene$cases
  listed <- match(cases$name, letters)
  weight <- 1
  for (event in intersect(c("onset", "removed"), names(cases))) {
    for (k in which(!is.na(cases[[event]]))) {
      weight <- weight * (floor(x[[event]][, listed[[k]]]) == cases[[event]][k])
    }
  }
  by_removal <- !is.null(cases) && is.null(cases$onset)
  report <- if (by_removal) x$removed else x$onset
  weight <- weight * (rowSums(report[, listed, drop = FALSE] > scene$now) == 0)
  others <- report[, setdiff(1:5, listed), drop = FALSE]
  missed <- rowSums(others <= scene$now)
  for (k in seq_along(scene$counts$time)) {
    onsets <- rowSums(floor(others) == scene$counts$time[[k]])
    weight <- weight * stats::dbinom(scene$counts$cases[[k]], onsets, reported)
    missed <- missed - onsets
  }
  for (k in seq_along(scene$tests$time)) {
    v <- match(scene$tests$name[[k]], letters)
    moment <- scene$tests$time[[k]] + stats::runif(nrow(report))
    is_infectious <- pmin(x$onset[, v], x$silent[, v]) <= moment &
      x$removed[, v] > moment
    positive <- ifelse(is_infectious, scene$sensitivity, 1 - scene$specificity)
    weight <- weight * if (scene$tests$result[[k]]) positive else 1 - positive
  }
  weight * (1 - reported)^missed
}

# The start is flat in time, and the contacts repeat daily. So each run is moved
# by whole days to put the scene's `anchor` on day zero.
rejection_posterior <- function(scene, points = 101, runs = 2000) {
  x <- simulated_courses(scene$graph, scene, points, runs)
  anchor <- floor(scene$anchor(x))
  x <- lapply(x, function(m) m[is.finite(anchor), , drop = FALSE])
  times <- c("infected", "onset", "silent", "removed")
  x[times] <- lapply(x[times], `-`, anchor[is.finite(anchor)])
  start <- do.call(pmin, as.data.frame(x$infected))
  weight <- with_seed(1, record_chances(x, scene)) *
    (start >= (scene$earliest %||% -Inf))
  average <- function(m) colSums(weight * m) / sum(weight)
  is_case <- x$infected <= scene$now
  list(
    chances = c(
      average(is_case), average(is_case & x$removed > scene$now),
      average(x$infected == start),
      sapply(1:5, function(v) average(is_case & x$source %in% v))
    ),
    rates = average(x$rates), ess = sum(weight)^2 / sum(weight^2)
  )
}

# The same figures from fit_outbreak().
fitted_posterior <- function(scene, draws) {
  dated <- function(table) {
    days <- intersect(names(table), c("onset", "removed", "time"))
    table[days] <- lapply(table[days], function(x) fit_day_zero + x)
    if (length(days) > 0) table
  }
  model <- scene$fitted %||% do.call(scene$model, lapply(scene$prior, `[[`, 1))
  fit <- quiet_fit(
    scene$graph, model, dated(scene$cases), dated(scene$tests),
    dated(scene$counts), now = fit_day_zero + scene$now - 1,
    reported = scene$reported %||% 1, imports = scene$imports %||% 0,
    sensitivity = scene$sensitivity %||% 1,
    specificity = scene$specificity %||% 1, estimate = names(scene$prior),
    prior = scene$prior, draws = draws, seed = 1
  )
  people <- as.data.frame(fit)
  links <- tabulate(fit$states$vertex + 5 * (fit$history$source - 1), 25)
  list(
    chances = c(
      people$p_infected, people$p_active, people$p_first, links / draws
    ),
    rates = unname(colMeans(fit$draws[names(scene$prior)]))
  )
}

# Records of five people, with days counted from day zero.
tiny_scenes <- function() {
  onset_of_b <- function(x) x$onset[, 2]
  seir <- function(infection) {
    model_seir(infection, delay_lognormal(1.5, 0.7), delay_gamma(2, 1))
  }
  two_cases <- data.frame(name = c("b", "e"), onset = c(0, 3))
  half_seen <- list(
    model = seir, initial = c(E = 1), anchor = onset_of_b, cases = two_cases,
    now = 5, reported = 0.5, graph = tiny_ties(),
    prior = list(infection = c(0.6, 0.3))
  )
  vary <- function(...) {
    changes <- list(...)
    replace(half_seen, names(changes), changes)
  }
  on_log <- function(...) {
    vary(graph = tiny_log(), prior = list(infection = c(4, 2)), ...)
  }
  with_imports <- function(infection) {
    epidemic_model(
      !!!seir(infection)$transitions, transition("S", "E", 0.03),
      infected = c("E", "I")
    )
  }
  list(
    network = half_seen,
    directed = vary(graph = igraph::make_graph(
      strsplit("abacbabcbdcedecdeaed", "")[[1]], directed = TRUE
    )),
    log = on_log(),
    imports = on_log(
      model = with_imports, fitted = seir(4), imports = 0.03, earliest = -35
    ),
    removals = vary(
      model = model_sir, initial = 1, anchor = function(x) x$removed[, 2],
      cases = data.frame(name = c("b", "c"), removed = c(0, 1)), now = 3,
      reported = 0.8,
      prior = list(infection = c(0.6, 0.3), recovery = c(0.7, 0.3))
    ),
    fixed_delays = on_log(model = function(infection) {
      model_seir(infection, delay_fixed(1.3), as_delay(c(1, 2.2, 3)), 0.5)
    }),
    silent_cases = vary(
      model = function() {
        epidemic_model(
          transition("S", "E", 0.6, by = "I"),
          transition("S", "E", 0.3, by = "A"),
          transition("E", c(I = 0.6, A = 0.4), delay_gamma(1.5, 1)),
          transition("I", "R", 0.5), transition("A", "R", delay_weibull(2, 1)),
          infected = c("E", "I", "A")
        )
      },
      cases = two_cases[1, ], now = 3,
      prior = list(), reported = 0.7, sensitivity = 0.8, specificity = 0.9,
      tests = data.frame(name = c("c", "d"), time = 1:2, result = 1:0)
    ),
    counts = on_log(
      cases = NULL, reported = 1, now = 3,
      counts = data.frame(time = 0:2, cases = c(1, 0, 1)),
      anchor = function(x) do.call(pmin, as.data.frame(x$onset))
    )
  )
}

# Outbreaks from the prior ----------------------------------------------------

# The first two weeks of onset days of an outbreak with at least five on its
# list. Choosing by the records alone leaves the posterior as it is. `scene` has
# a log as its `graph`, its `cycle`, a `model()` of the rate and its `prior`.
simulated_records <- function(scene, reported, seed) {
  local_generator()
  seed_generator(seed)
  shape <- (scene$prior[[1]] / scene$prior[[2]])^2
  origin <- scene$graph$network$timed$origin
  midnight <- as.POSIXct(format(origin, "%F"), attr(origin, "tzone"))
  lag <- as.double(origin - midnight, units = "days")
  repeat {
    rate <- stats::rgamma(1, shape, shape / scene$prior[[1]])
    start <- stats::runif(1, 0, scene$cycle)
    events <- simulate_epidemic(
      scene$graph, scene$model(rate), initial = c(E = 1), start_time = start,
      record = "events", seed = sample.int(1e9, 1)
    )
    events$day <- floor(events$time + start + lag)
    onsets <- events[events$to == "I" & stats::runif(nrow(events)) < reported, ]
    last <- min(onsets$day, Inf) + 13
    onsets <- onsets[onsets$day <= last, ]
    if (nrow(onsets) >= 5) break
  }
  day_zero <- as.Date(format(midnight))
  list(
    cases = data.frame(name = onsets$name, onset = day_zero + onsets$day),
    now = day_zero + last, rate = rate,
    infections = events[events$to == "E" & events$day <= last, ]
  )
}

# Whether a fit covers the rate, and its chances beside what was `true`.
fit_to_simulated <- function(scene, reported, seed, draws) {
  outbreak <- simulated_records(scene, reported, seed)
  fit <- quiet_fit(
    scene$graph, scene$model(scene$prior[[1]]), outbreak$cases,
    now = outbreak$now, reported = reported, imports = 0,
    prior = list(infection = scene$prior), draws = draws, seed = seed
  )
  rate <- summary(fit)[1, ]
  people <- as.data.frame(fit)
  truth <- outbreak$infections
  links <- igraph::as_data_frame(transmission_tree(fit, at_least = 0))
  links <- links[links$to %in% outbreak$cases$name, ]
  list(
    is_covered = rate$low <= outbreak$rate && outbreak$rate <= rate$high,
    infected = data.frame(
      chance = people$p_infected, true = people$vertex %in% truth$vertex
    )[-fit$known, ],
    first = data.frame(
      chance = people$p_first, true = people$vertex == truth$vertex[[1]]
    ),
    infector = data.frame(
      chance = links$probability,
      true = paste(links$from, links$to) %in%
        paste(truth$source_name, truth$name)
    ),
    warnings = fit$warnings
  )
}

# The largest gap between mean chance and share true, over five bands of chance.
# A share from few rows is mostly noise, so from the top down, a band with fewer
# than `least` joins the one below.
calibration_gap <- function(x, least) {
  band <- pmin(floor(5 * x$chance), 4)
  for (high in 4:1) {
    if (sum(band == high) < least) band[band == high] <- high - 1
  }
  max(abs(tapply(x$chance - x$true, band, mean)))
}

# Published outbreaks ---------------------------------------------------------

# Gamma priors as a mean and sd, and the exact posterior means of the rates of
# infection and recovery.
abakaliki_cases <- function() {
  list(
    "flat priors" = list(
      prior = list(infection = c(1000, 1000), recovery = c(1000, 1000)),
      means = c(0.000989, 0.1051)
    ),
    "informative priors" = list(
      prior = list(
        infection = c(10, sqrt(10)) / 1e4, recovery = c(10, sqrt(10)) / 100
      ),
      means = c(0.000921, 0.0964)
    )
  )
}

abakaliki_fit <- function(prior, draws, ...) {
  days <- utils::read.csv(outbreak_file("abakaliki_1967.csv"))
  days <- stats::na.omit(days$classic_removal_day)
  quiet_fit(
    igraph::make_full_graph(120), model_sir(0.001, 0.1),
    data.frame(name = seq_along(days), removed = days), imports = 0,
    estimate = c("infection", "recovery"), prior = prior, draws = draws,
    seed = 1, ...
  )
}

abakaliki_means <- function(prior, draws) {
  summary(abakaliki_fit(prior, draws, ended = TRUE))$mean[1:2]
}

# In standard errors from the estimates by maximum likelihood.
hagelloch_errors <- function() {
  children <- utils::read.csv(outbreak_file("hagelloch_1861.csv"))
  layer <- function(together) {
    diag(together) <- 0
    igraph::graph_from_adjacency_matrix(together, "undirected")
  }
  place <- paste(children$x, children$y)
  home <- outer(place, place, "==")
  class <- function(name) layer(tcrossprod(children$class == name))
  village <- multilayer(
    home = layer(home), class1 = class("class1"), class2 = class("class2"),
    others = layer(!home)
  )
  rates <- list(home = 0.01, class1 = 0.01, class2 = 0.01, others = 0.01)
  cases <- data.frame(
    name = seq_len(nrow(children)), onset = children$t_infectious,
    removed = children$t_removed
  )
  fit <- quiet_fit(
    village, model_sir(rates, 0.1), cases, estimate = "layers", ended = TRUE,
    draws = 400, seed = 1
  )
  (summary(fit)$mean[1:4] - c(0.026868, 0.023892, 0.002932, 0.000831)) /
    c(0.006113, 0.005026, 0.000755, 0.000142)
}
