// Hands out doses: a batch before the outbreak, then rounds during it.

#ifndef FIREBREAK_RUN_CAMPAIGN_H
#define FIREBREAK_RUN_CAMPAIGN_H

#include "core/heap.h"
#include "engine/interface.h"
#include "run/picker.h"

typedef struct {
  int32_t up_front;
  double per_round;  // rounds come at start + 1, start + 2, ...
  double start;
  int32_t supply;
} fb_schedule;

typedef struct {
  fb_outbreak* outbreak;
  const fb_picker_type* picker_type;
  void* picker;
  fb_shortlist list;  // the last picks
  fb_random random;
  uint64_t efficacy_key;
  fb_schedule schedule;
  fb_heap effects;               // when doses will start or stop working
  const fb_engine* engine_type;  // NULL before the outbreak
  void* engine;
} fb_campaign;

// Failure shows in the worker's arena.
void fb_campaign_init(fb_campaign* campaign, fb_outbreak* outbreak,
                      const fb_picker* picker);

// Starts the outbreak's run by giving the doses up front.
fb_status fb_campaign_begin(fb_campaign* campaign, const fb_schedule* schedule,
                            uint64_t seed);

// Whether it needs to hear of changes.
bool fb_campaign_watches(const fb_campaign* campaign);
void fb_campaign_observe(fb_campaign* campaign, const fb_change* change);

// Makes the campaign its outbreak's only observer.
void fb_campaign_watch_alone(fb_campaign* campaign);

// Advances the engine to `until`, with rounds for as long as there are doses
// and the outbreak lasts.
fb_status fb_campaign_run(fb_campaign* campaign, const fb_engine* type,
                          void* engine, double until);

#endif
