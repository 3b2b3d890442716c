# Whom should a hospital ward vaccinate, and would a simple rule do as well?
# Usage: Rscript demo.R [plot.png]
library(firebreak)
plot_file <- c(commandArgs(trailingOnly = TRUE), "demo.png")[[1]]

# Four days of face-to-face contact on a geriatric ward in Lyon (Vanhems et al.
# 2013). Each edge is 20 seconds of contact, with its time.
data("rfid", package = "igraphdata")
ward <- contact_log(igraph::upgrade_graph(rfid))
print(ward)

# A flu that is latent for about a day and a half and infectious for about four,
# at the rate at which each case infects two others while cases are few.
latent <- delay_lognormal(mean = 1.5, sd = 0.6)
infectious <- delay_gamma(mean = 4, sd = 1.5)
rate <- infection_rate(ward, r0 = 2, infectious, "generation", onset = latent)
flu <- model_seir(rate, latent, infectious)
shot <- vaccine(infection = 0.7)

# The strategy is fixed before the test, since the winner of a test owes part of
# its lead to luck. Strategies see the first two days, and outbreaks run on the
# last two. Those with no contacts then have left or are off duty, so they are
# marked as immune: they neither start an outbreak nor get a dose.
chosen <- "optimized"
rules <- c("degree", "strength", "acquaintance", "random")
doses <- c(5, 10, 15, 20)
days <- split_contacts(ward)
absent <- which(igraph::degree(contact_network(days$after)) == 0)
expected <- expected_outbreak(
  days$after, flu, c(chosen, rules),
  doses = c(0, doses), efficacy = shot, plan_on = days$before,
  start_at = list(V = unname(absent)), precision = 0.01, seed = 1
)

by_doses <- function(column) {
  cells <- tapply(expected[[column]], expected[c("strategy", "doses")], mean)
  cells[c(chosen, rules), ]
}
cat("\nPeople infected on average, on days that no plan has seen:\n\n")
print(round(by_doses("final_size"), 1))

# The best rule is picked after the test, which favours the rules.
cat("\nThe search (\"optimized\") against the best rule at each level:\n\n")
for (level in as.character(doses)) {
  cases <- by_doses("final_size")[, level]
  low <- by_doses("final_size_low")[, level]
  high <- by_doses("final_size_high")[, level]
  rule <- names(which.min(cases[rules]))
  verdict <- if (high[[chosen]] < low[[rule]]) {
    "the search does better than %s"
  } else if (high[[rule]] < low[[chosen]]) {
    "%s does better than the search"
  } else {
    "%s does as well as the search"
  }
  cat(sprintf(
    "%4s doses: %s (search %.1f, rule %.1f)\n",
    level, sprintf(verdict, rule), cases[[chosen]], cases[[rule]]
  ))
}
writeLines(c("", strwrap(paste(
  "What to use: \"optimized\", if you have contacts and a model. It is near",
  "the best at every level, and the best rule changes with the doses. On a",
  "small, crowded ward like this one, \"strength\" (most time in contact",
  "first) does about as well, and needs no model. Either is far better than",
  "chance. The search gains most on large, sparse or clustered networks."
))))

plan <- vaccination_plan(ward, chosen, 10, flu, efficacy = shot, seed = 1)
roles <- c(ADM = "admin", MED = "doctor", NUR = "nurse", PAT = "patient")
plan$role <- unname(roles[plan$Status])
cat("\nWhom to vaccinate with 10 doses, by the search on all four days:\n\n")
print(plan[c("rank", "name", "role")], row.names = FALSE)

figure <- plot(expected) +
  ggplot2::expand_limits(y = 0) +
  ggplot2::theme_bw() +
  ggplot2::labs(
    title = "Flu on a hospital ward of 75 patients and staff",
    subtitle = "Planned on two days of contacts, and tried on the next two",
    y = "People infected, on average"
  )
ggplot2::ggsave(plot_file, figure, width = 6.5, height = 3.6, dpi = 110)
cat("\nThe plot is in", plot_file, "\n")
