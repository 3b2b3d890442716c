#' What a dose does
#'
#' A vaccine goes wherever `efficacy` does. A number there means
#' `vaccine(infection = number)`.
#'
#' By default a vaccine protects the share `infection` of people fully, and they
#' move to the state `V`. A leaky one leaves everyone susceptible, and cuts
#' their hazard of infection by that share; in [model_discrete_sir()], their
#' chance in each step. The same figure from a trial therefore protects less if
#' the vaccine leaks and people are exposed again and again.
#'
#' `transmission` and `harm` apply to anyone who is infected while their dose is
#' working, for the whole of that illness. Someone who is ill when full
#' protection sets in gets it on becoming susceptible again. Nobody has a second
#' dose, even after the first has waned.
#'
#' @param infection The efficacy against infection, from 0 to 1. (In a model,
#'   `infection` is a rate.)
#' @param transmission,harm The shares by which it cuts the infectiousness and
#'   the harm of vaccinated cases. With `harm`, results gain a column of that
#'   name; see [simulate_epidemic()].
#' @param leaky Whether `infection` is everyone's partial protection.
#' @param delay The time from the dose until it works: a number, or a
#'   [delay][delay_gamma] that varies by person. Doses given before the outbreak
#'   work from its start, with a warning if `start_at` names cases;
#'   [vaccinate()] shows how to give them now.
#' @param waning How long it then works, in the same way, or `NULL` for ever.
#'   Unlike in [model_sirs()], a number is a duration and not a rate.
#' @return A vaccine, which is plain data.
#' @seealso [vaccinate()], [compare_strategies()], [vaccination_plan()].
#' @export
#' @examples
#' shot <- vaccine(0.6, transmission = 0.3, harm = 0.5, leaky = TRUE, delay = 7)
#' shot
#' simulate_epidemic(
#'   aids_network(), model_sir(0.3, 0.1),
#'   runs = 3, vaccination = vaccinate("degree", 0.2, efficacy = shot), seed = 1
#' )
vaccine <- function(infection = 1, transmission = 0, harm = 0, leaky = FALSE,
                    delay = 0, waning = NULL) {
  structure(
    list(
      version = 1L,
      infection = check_number(infection, min = 0, max = 1),
      transmission = check_number(transmission, min = 0, max = 1),
      harm = check_number(harm, min = 0, max = 1),
      leaky = check_flag(leaky),
      delay = check_duration(delay),
      waning = if (!is.null(waning) && !identical(waning, Inf)) {
        check_duration(waning, above = 0)
      }
    ),
    class = "firebreak_vaccine"
  )
}

#' @export
format.firebreak_vaccine <- function(x, ...) {
  c(
    if (x$leaky) {
      paste("cuts everyone's hazard of infection by", percent(x$infection))
    } else {
      paste("protects", percent(x$infection), "of people fully")
    },
    if (x$transmission > 0) {
      paste("cuts the infectiousness of cases by", percent(x$transmission))
    },
    if (x$harm > 0) paste("cuts the harm of cases by", percent(x$harm)),
    if (!identical(x$delay, 0)) paste("works after", format(x$delay)),
    if (!is.null(x$waning)) paste("lasts for", format(x$waning))
  )
}

#' @export
print.firebreak_vaccine <- function(x, ...) {
  writeLines(c("<vaccine>", format(x)))
  invisible(x)
}

is_vaccine <- function(x) {
  inherits(x, "firebreak_vaccine")
}

# A vaccine is made afresh, in case its fields were edited.
check_efficacy <- function(efficacy) {
  if (is_vaccine(efficacy)) {
    fields <- intersect(names(efficacy), names(formals(vaccine)))
    return(do.call(vaccine, unclass(efficacy)[fields]))
  }
  if (!is.numeric(efficacy)) {
    abort("{.arg efficacy} must be a number from 0 to 1 or a {.fn vaccine}, not
           {describe(efficacy)}.")
  }
  check_number(efficacy, min = 0, max = 1)
}

as_vaccine <- function(efficacy) {
  efficacy <- check_efficacy(efficacy)
  if (is_vaccine(efficacy)) efficacy else vaccine(efficacy)
}

# The vaccine's effects, as src/model/compiled.h has them. A leaky vaccine of
# efficacy 1 is the same as one that protects fully.
bind_vaccine <- function(efficacy, bound) {
  x <- as_vaccine(efficacy)
  leaks <- x$leaky && x$infection < 1
  if (leaks) check_can_leak(bound)
  list(
    protection = if (leaks) 0 else x$infection,
    susceptibility = if (leaks) 1 - x$infection else 1,
    infectiousness = 1 - x$transmission,
    harm = 1 - x$harm,
    onset = if (!identical(x$delay, 0)) time_draw(x$delay),
    waning = time_draw(x$waning)
  )
}

check_can_leak <- function(bound) {
  cases <- bound$traits$cases
  for (x in bound$transitions) {
    if (!is.null(x$delay) && !x$from %in% cases && any(x$to %in% cases)) {
      abort("A leaky vaccine cuts a rate of infection, but the model infects
             {describe(bound$states[[x$from]])} after a delay.")
    }
  }
}
