#include "engine/bulk-frequent.h"

#include "contact/meetings.h"
#include "engine/bulk-arrivals.h"

// Its contacts' times count from `begins`.
typedef struct {
  fb_bulk* bulk;
  const fb_transition* transition;
  fb_cause cause;
  int32_t first_slot;
  double infectiousness;
  double begins;
  double stay;
} source;

FB_INLINE void visit_tie(void* data, const fb_contact* contact) {
  const source* s = data;
  fb_bulk* b = s->bulk;
  const int32_t slot = s->first_slot + contact->other;
  const double rate =
      fb_rate_at(s->transition->rate, contact->other) * s->infectiousness;
  const double wait =
      b->effect == NULL
          ? fb_contact_time(contact, rate)
          : fb_arrival_wait(b, slot, s->transition, contact, rate, s->begins);
  const double time = wait < s->stay ? s->begins + wait : INFINITY;
  if (b->cause != NULL) fb_note_cause(b, slot, time, s->cause);
  fb_keep_if_earliest(b->earliest, &b->pending, slot, time);
}

static void visit_meetings(void* data, const fb_contact* contacts,
                           int32_t count) {
  if (fb_reserve_arrivals(((const source*)data)->bulk, count) != FB_OK) return;
  for (int32_t i = 0; i < count; ++i) visit_tie(data, &contacts[i]);
}

void fb_draw_frequent(fb_bulk* b, const fb_bulk_route* route, fb_state stage,
                      int32_t i) {
  static const bool anyone = true;
  const fb_chunk* c = b->chunk;
  const int32_t v = c->vertex[i];
  source s = {
      .bulk = b,
      .transition = route->transition,
      .cause = {v, route->index},
      .first_slot = c->first_slot[i],
      .infectiousness = route->transition->infects ? c->infectiousness[i] : 1,
      .begins = c->begins[i],
      .stay = c->stay[i]};
  fb_random random =
      fb_stream_at(c->key[i], fb_counter(FB_USE_TIES, stage, route->index));
  const fb_window window = {.vertex = v,
                            .to = s.stay,
                            .rate = route->ceiling * s.infectiousness,
                            .state = b->tables->no_states,
                            .wanted = &anyone,
                            .waits = &b->tables->waits,
                            .random = &random};
  if (fb_window_is_empty(&window)) return;
  if (route->log != NULL) {
    b->work += fb_meeting_count(route->log, v);
    fb_timeline_draw(route->log,
                     b->runs[c->slot[i] >> b->shift].moment + s.begins, &window,
                     visit_meetings, &s);
    return;
  }
  const int32_t degree = fb_degree(&route->arcs.graph, v);
  b->work += degree;
  if (fb_reserve_arrivals(b, degree) != FB_OK) return;
  fb_draw_ties(&route->arcs.graph, &window, visit_tie, &s);
}
