// Changing a chain's state. A move replaces some histories, learning what each
// does to the likelihood, and then keeps them all or takes them all back. A
// replacement costs O(degree).

#ifndef FIREBREAK_INFER_REPLACE_H
#define FIREBREAK_INFER_REPLACE_H

#include "infer/chain.h"

// A span in which a new history infects more or less than the old one.
typedef struct {
  const fb_route* route;
  fb_span span;
  double gain;  // in infectiousness
} fb_spell;

typedef double (*fb_spell_visitor)(fb_chain* chain, int32_t v, fb_spell spell);

// Sums `visit` over the spells before now in which two histories differ.
double fb_sum_spells(fb_chain* chain, int32_t v, const fb_history* old,
                     const fb_history* fresh, fb_spell_visitor visit);

// What a new history would do to the log-likelihood of v's own records.
double fb_record_change(const fb_chain* chain, int32_t v,
                        const fb_history* history);

// Gives v a new history, and returns the change in the log-likelihood. That
// leaves out the history's own prior and, if `is_forward`, the chance of v's
// being infected then, for moves that drew the time with that very chance.
double fb_chain_replace(fb_chain* chain, int32_t v, const fb_history* history,
                        bool is_forward);

// Ends a move by the Metropolis-Hastings rule. A ratio of NaN rejects it.
bool fb_chain_settle(fb_chain* chain, double log_ratio);

// A whole move of one person. `log_ratio` has all but the likelihood.
bool fb_chain_propose(fb_chain* chain, int32_t v, const fb_history* history,
                      double log_ratio, bool is_forward);

#endif
