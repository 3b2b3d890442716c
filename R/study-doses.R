# What a study's campaign gives a strategy to work with.

# Whether the campaign has doses or a rate, even if its supply allows none.
offers_doses <- function(study) {
  any(study$campaign$up_front > 0, study$campaign$per_round > 0)
}

has_doses <- function(study) {
  any(study$campaign$up_front > 0) || is_rolling(study)
}

# Whether doses go on being given during the outbreak.
is_rolling <- function(study) {
  campaign <- study$campaign
  any(campaign$per_round > 0 & campaign$supply > campaign$up_front)
}

dose_candidates <- function(study) {
  setdiff(seq_len(study$network$n), c(study$start$vertices, study$model$barred))
}
