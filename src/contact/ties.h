// Draws the first transmission along each tie of a vertex, in time proportional
// to their number: with the ties' hazards laid end to end, one exponential draw
// skips to the next that transmits.
//
// Ties are drawn at one rate, a ceiling, and each is then timed at its own,
// which can only make it later. So the draws do not depend on who is at the
// other end.

#ifndef FIREBREAK_CONTACT_TIES_H
#define FIREBREAK_CONTACT_TIES_H

#include <float.h>

#include "core/graph.h"
#include "core/ziggurat.h"

// A stretch of a run in which a vertex's ties transmit at `rate` at most. Only
// contacts with those in a `wanted` state need be visited.
typedef struct {
  int32_t vertex;
  double from;
  double to;
  double rate;
  const uint8_t* state;  // by vertex
  const bool* wanted;
  const fb_ziggurat* waits;
  fb_random* random;
} fb_window;

// It lasts for `length` from `begins`, and again every `cycle` unless that is
// 0. At a rate of 1 it would transmit after `wait` spent together.
typedef struct {
  int32_t other;
  double wait;
  double begins;
  double length;
  double cycle;
} fb_contact;

typedef void (*fb_contact_visitor)(void* data, const fb_contact* contact);

// When it transmits at `rate`, which may be after the window, or never.
static inline double fb_contact_time(const fb_contact* contact, double rate) {
  const double wait = contact->wait / rate;
  if (wait < contact->length) return contact->begins + wait;
  if (contact->cycle == 0 || wait == INFINITY) return INFINITY;
  const double missed = floor(wait / contact->length);
  return contact->begins + wait + missed * (contact->cycle - contact->length);
}

// How long the two have been together by `time`, which is after it begins.
static inline double fb_time_together(const fb_contact* contact, double time) {
  const double elapsed = time - contact->begins;
  const double cycles =
      contact->cycle > 0 ? floor(elapsed / contact->cycle) : 0;
  const double within =
      fmin(elapsed - cycles * contact->cycle, contact->length);
  return cycles > 0 ? cycles * contact->length + within : within;
}

static inline bool fb_window_is_empty(const fb_window* window) {
  return !(window->rate > 0 && window->to > window->from);
}

static inline bool fb_window_wants(const fb_window* window, int32_t v) {
  return window->wanted[window->state[v]];
}

static inline double fb_window_draw(const fb_window* window) {
  return fb_ziggurat_exponential(window->waits, window->random);
}

FB_INLINE void fb_draw_equal_ties(const fb_graph* graph, const fb_window* w,
                                  fb_contact_visitor visit, void* data) {
  const double product = w->rate * (w->to - w->from);
  const double hazard = product < DBL_MAX ? product : DBL_MAX;
  const double ties_per_hazard = 1 / hazard;
  const int32_t end = graph->start[w->vertex + 1];
  for (int32_t arc = graph->start[w->vertex];; ++arc) {
    const double gap = fb_window_draw(w);
    const double failures = gap * ties_per_hazard;
    if (!(failures < end - arc)) return;
    const int32_t skipped = (int32_t)failures;
    arc += skipped;
    const double wait = fabs(gap - skipped * hazard);
    visit(data, &(fb_contact){graph->head[arc], wait, w->from, INFINITY, 0});
  }
}

FB_INLINE void fb_draw_unequal_ties(const fb_graph* graph, const fb_window* w,
                                    fb_contact_visitor visit, void* data) {
  const double hazard = w->rate * (w->to - w->from);
  double gap = fb_window_draw(w);
  const int32_t end = graph->start[w->vertex + 1];
  for (int32_t arc = graph->start[w->vertex]; arc < end; ++arc) {
    const double left = gap - hazard * graph->weight[arc];
    if (left < 0) {
      const double wait = gap / graph->weight[arc];
      visit(data, &(fb_contact){graph->head[arc], wait, w->from, INFINITY, 0});
      gap = fb_window_draw(w);
    } else {
      gap = left;
    }
  }
}

FB_INLINE void fb_draw_ties(const fb_graph* graph, const fb_window* window,
                            fb_contact_visitor visit, void* data) {
  if (graph->weight == NULL) {
    fb_draw_equal_ties(graph, window, visit, data);
  } else {
    fb_draw_unequal_ties(graph, window, visit, data);
  }
}

#endif
