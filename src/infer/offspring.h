// Changing when people are infectious, along with whom they infected.
//
// On a log, the moment of a case's infection usually falls in a meeting with
// just one source, who then cannot change without leaving that case with none.
// So a case that loses its source draws another time from the hazard in its
// window, and any other case passes to a new source by that source's share of
// the hazard. A move is then judged by the windows' total hazards, nearly as if
// the times of infection had been integrated out.

#ifndef FIREBREAK_INFER_OFFSPRING_H
#define FIREBREAK_INFER_OFFSPRING_H

#include "infer/retime.h"

// Call this before the moves below, and again after any other.
void fb_open_windows(fb_chain* chain);

typedef struct {
  int32_t vertex;
  const fb_history* history;
  bool is_forward;  // as for fb_chain_replace()
} fb_new_history;

// Makes one or two changes, which must include anyone who becomes or ceases to
// be the first case. The move is first judged by a quick estimate of its log
// ratio (delayed acceptance; Christen and Fox 2005), to which the caller adds
// terms that change sign in the reverse move as `foreseen`. Returns NaN if it
// fails that, or else the log ratio with `foreseen` and without the estimate.
double fb_change_with_offspring(fb_chain* chain, const fb_new_history* changes,
                                int32_t count, double foreseen);

// Ends such a move, as fb_chain_settle() does.
void fb_settle_with_offspring(fb_chain* chain, double log_ratio);

#endif
