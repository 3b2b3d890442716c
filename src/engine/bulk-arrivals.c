#include "engine/bulk-arrivals.h"

#include <string.h>

#include "model/course.h"

static fb_status move_arrivals(fb_arena* arena, fb_arrivals* arrivals,
                               int64_t room) {
  double* time = FB_NEW(arena, double, room + FB_BULK_PADDING);
  int32_t* slot = FB_NEW(arena, int32_t, room + FB_BULK_PADDING);
  FB_TRY(fb_arena_status(arena));
  if (arrivals->count > 0) {
    memcpy(time, arrivals->time, sizeof(double) * (size_t)arrivals->count);
    memcpy(slot, arrivals->slot, sizeof(int32_t) * (size_t)arrivals->count);
  }
  fb_free(arena, arrivals->time);
  fb_free(arena, arrivals->slot);
  *arrivals = (fb_arrivals){time, slot, arrivals->count};
  return FB_OK;
}

fb_status fb_reserve_arrivals(fb_bulk* b, int64_t extra) {
  if (b->pending.count + extra <= b->pending_room) return FB_OK;
  const int64_t room = 2 * (b->pending.count + extra);
  FB_TRY(move_arrivals(b->worker->arena, &b->pending, room));
  FB_TRY(move_arrivals(b->worker->arena, &b->taken, room));
  b->pending_room = room;
  return FB_OK;
}

// Failure shows in the worker's arena.
static void add_arrival(fb_bulk* b, int32_t slot, double time, fb_cause cause) {
  if (fb_reserve_arrivals(b, 1) != FB_OK) return;
  if (b->cause != NULL) fb_note_cause(b, slot, time, cause);
  fb_keep_if_earliest(b->earliest, &b->pending, slot, time);
}

// Once the dose has waned, what is left of the wait passes at the full rate.
double fb_arrival_wait(const fb_bulk* b, int32_t slot, const fb_transition* t,
                       const fb_contact* contact, double rate, double begins) {
  const double ends = fb_effect_ends(b, slot) - begins;
  if (b->effect == NULL || ends <= contact->begins)
    return fb_contact_time(contact, rate);
  const double factor = fb_effect_on(b, slot, t);
  if (ends == INFINITY) return fb_contact_time(contact, rate * factor);
  const double together = fb_time_together(contact, ends);
  if (contact->wait < rate * factor * together) {
    return fb_contact_time(contact, rate * factor);
  }
  fb_contact delayed = *contact;
  delayed.wait = contact->wait / rate + (1 - factor) * together;
  return fb_contact_time(&delayed, 1);
}

// The fully protected start the susceptible state's clocks when their dose
// wanes.
static void add_unaided(fb_bulk* b, int32_t slot, int32_t v,
                        fb_random* random) {
  const fb_model* model = b->model;
  const fb_ziggurat* waits = &b->tables->waits;
  const bool is_protected =
      b->effect != NULL && b->effect[slot] == FB_FULLY_PROTECTED;
  fb_exit first =
      fb_draw_exit(model, FB_SUSCEPTIBLE, v, is_protected ? b->wanes[slot] : 0,
                   waits, random);
  for (int32_t i = 0; i < model->transition_count; ++i) {
    const fb_transition* t = &model->transitions[i];
    if (t->induced || fb_is_clock(t)) continue;
    const fb_contact outside = {.wait = fb_ziggurat_exponential(waits, random),
                                .length = INFINITY};
    const double time =
        fb_arrival_wait(b, slot, t, &outside, fb_rate_at(t->rate, v), 0);
    if (time < first.time) first = (fb_exit){time, i};
  }
  if (first.time < b->horizon) {
    add_arrival(b, slot, first.time, (fb_cause){FB_NOBODY, first.transition});
  }
}

fb_status fb_add_unaided_arrivals(fb_bulk* b, int32_t run) {
  for (int32_t v = 0; v < b->model->n; ++v) {
    FB_TRY(fb_check_in_at(b->worker, v + 1));
    fb_random random = fb_stream_at(fb_hash(b->runs[run].key, (uint64_t)v),
                                    fb_counter(FB_USE_UNAIDED, 0, 0));
    add_unaided(b, fb_slot_of(b, run, v), v, &random);
  }
  return fb_arena_status(b->worker->arena);
}
