// Finding a state of the chain that could have given the records.

#ifndef FIREBREAK_INFER_START_H
#define FIREBREAK_INFER_START_H

#include "infer/replace.h"

// Gives a history to each listed case, each person with a positive test and
// enough others to meet the counts, without asking who infected them.
void fb_chain_start(fb_chain* chain);

typedef enum {
  FB_NO_CONFLICT,
  FB_RECORD_CONFLICT,  // of a person's own records
  FB_COUNT_CONFLICT,   // of a day's count
  FB_SOURCE_CONFLICT   // nobody could have infected a person
} fb_conflict_kind;

typedef struct {
  fb_conflict_kind kind;
  int32_t where;  // a person or a day
} fb_conflict;

// Something in the chain's state that cannot have happened.
fb_conflict fb_find_conflict(const fb_chain* chain);

#endif
