#include "run/posterior.h"

// Someone who is infected already is marked before the change, so that it does
// not add to the final size.
static void place(fb_outbreak* o, const fb_resumed* person) {
  if (o->model->infected[person->state]) {
    fb_outbreak_mark(o, person->vertex, FB_WAS_INFECTED);
  }
  const fb_change change = fb_change_to(o, 0, person->vertex, person->state);
  o->is_resuming = true;
  fb_outbreak_apply(o, &change);
  o->is_resuming = false;
}

void fb_posterior_begin(const fb_posterior* posterior, fb_outbreak* o,
                        uint64_t seed) {
  fb_random random = fb_random_stream(seed, FB_FOR_POSTERIOR, (uint64_t)o->run);
  const int32_t draw = fb_random_below(&random, posterior->draw_count);
  o->factors = posterior->factors + (int64_t)draw * o->model->transition_count;
  if (posterior->people == NULL) return;
  o->resumed = posterior->people + posterior->first[draw];
  o->resumed_count = posterior->first[draw + 1] - posterior->first[draw];
  const int32_t* shown = posterior->shown + posterior->first[draw];
  for (int32_t i = 0; i < o->resumed_count; ++i) {
    if (shown[i] == FB_SUSCEPTIBLE) continue;
    place(o, &o->resumed[i]);
    o->state[o->resumed[i].vertex] = (fb_state)shown[i];
  }
}

void fb_posterior_reveal(fb_outbreak* o) {
  for (int32_t i = 0; i < o->resumed_count; ++i) {
    const fb_resumed* person = &o->resumed[i];
    if (o->state[person->vertex] == FB_SUSCEPTIBLE) place(o, person);
    o->state[person->vertex] = person->state;
  }
}

void fb_posterior_end(fb_outbreak* o) {
  for (int32_t i = 0; i < o->resumed_count; ++i) {
    const fb_resumed* person = &o->resumed[i];
    if (!o->model->infected[person->state]) continue;
    o->marks[person->vertex] &= (uint8_t)~FB_WAS_INFECTED;
  }
}
