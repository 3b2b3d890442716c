// A picker is the C side of a strategy: it chooses who gets the next doses.

#ifndef FIREBREAK_EPIDEMIC_PICKER_H
#define FIREBREAK_EPIDEMIC_PICKER_H

#include "core/random.h"
#include "epidemic/outbreak.h"
#include "epidemic/shortlist.h"

typedef struct {
  // A worker's own picker. Failure shows in the worker's arena.
  void* (*create)(const void* plan, const fb_outbreak* outbreak);

  // Optional: forgets the last run.
  void (*begin)(void* self);

  // Fills the list, best first, with vertices that can take a dose.
  fb_status (*pick)(void* self, fb_shortlist* list, fb_random* random);

  // Whether it can pick nobody now and somebody later, with nothing changed.
  bool watches_clock;
} fb_picker_type;

typedef struct {
  const fb_picker_type* type;  // NULL for no vaccination
  const void* plan;            // shared by all workers
} fb_picker;

// A fixed ranking. Vertices order[i] tie up to each of `tie_ends`.
typedef struct {
  const int32_t* order;
  const int32_t* tie_ends;
  const double* score;
} fb_ranking;
extern const fb_picker_type fb_ranked_picker;

fb_status fb_acquaintance_picker(const fb_context* context,
                                 const fb_model* model, fb_picker* picker);

// What the pickers that watch the outbreak start from: the contact layer
// without its weights, and every vertex's score on the whole of it.
typedef struct {
  fb_graph graph;
  fb_graph reversed;
  int32_t k;
  const double* score;  // k-degree, or coreness
} fb_survey;
extern const fb_picker_type fb_live_degree_picker;
extern const fb_picker_type fb_live_coreness_picker;
extern const fb_picker_type fb_percolation_picker;

// `discounted` flags states; tables of neighbourhoods stay within
// `table_bytes`.
fb_status fb_near_infected_picker(const fb_context* context,
                                  const fb_survey* survey,
                                  const bool* discounted, double table_bytes,
                                  fb_picker* picker);

#endif
