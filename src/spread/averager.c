#include "spread/averager.h"

#include <string.h>

fb_averager* fb_averager_create(fb_context* worker, const fb_spread* spread,
                                double large) {
  fb_arena* arena = worker->arena;
  const fb_graph* ties = &spread->ties;
  fb_averager* s = FB_NEW(arena, fb_averager, 1);
  if (s == NULL) return NULL;
  *s = (fb_averager){.worker = worker, .spread = spread, .large = large};
  s->sampler = fb_sampler_create(arena, spread);
  s->batch.open = FB_NEW(arena, fb_lanes, fb_arc_count(ties));
  s->batch.takes = FB_NEW(arena, fb_lanes, ties->n);
  s->flood = fb_flood_create(arena, spread);
  s->pivots = fb_pivots_new(arena, ties);
  s->shut = FB_NEW(arena, fb_lanes, ties->n);
  s->cases = FB_NEW(arena, int32_t, ties->n);
  s->case_lanes = FB_NEW(arena, fb_lanes, ties->n);
  fb_outbreak_init(&s->outbreak, worker, spread->model);
  fb_shuffle_init(&s->deck, arena, ties->n);
  return s;
}

fb_status fb_averager_draw(fb_averager* s, int64_t batch) {
  s->batch.id = batch;
  FB_TRY(fb_batch_draw(s->worker, s->sampler, &s->batch));
  fb_pivots_reverse(s->spread, &s->batch, &s->pivots);
  return FB_OK;
}

static fb_status vaccinate_lanes(fb_averager* s, const fb_study* study) {
  fb_outbreak* o = &s->outbreak;
  fb_campaign campaign;
  fb_campaign_init(&campaign, o, &study->picker);
  FB_TRY(fb_arena_status(o->worker->arena));

  fb_campaign_watch_alone(&campaign);
  memset(s->shut, 0, sizeof(fb_lanes) * (size_t)o->model->n);
  s->doses = 0;
  for (int lane = 0; lane < FB_LANES; ++lane) {
    fb_outbreak_reset(o, s->batch.id * FB_LANES + lane);
    fb_start_chosen(o, &study->start, study->seed);
    FB_TRY(fb_campaign_begin(&campaign, study->schedules, study->seed));
    s->doses += o->tally.doses;
    int32_t left = o->model->n;
    for (int32_t i = 0; i < o->touched_count; ++i) {
      const int32_t v = o->touched[i];
      const bool is_shut = o->state[v] != FB_SUSCEPTIBLE;
      s->shut[v] |= (fb_lanes)is_shut << lane;
      left -= is_shut;
    }
    s->free[lane] = left;
  }
  return FB_OK;
}

fb_status fb_averager_vaccinate(fb_averager* s, const fb_study* study) {
  fb_arena arena = fb_arena_beside(s->worker->arena);
  fb_context brief = fb_context_in(s->worker, &arena);
  s->outbreak.worker = &brief;
  const fb_status status = vaccinate_lanes(s, study);
  s->outbreak.worker = s->worker;
  s->outbreak.observer = NULL;
  fb_arena_release(&arena);
  return status;
}

// Each byte of eight words counts one lane.
void fb_count_lanes(const fb_averager* s, const fb_lanes* words,
                    double* counts) {
  const int64_t n = s->spread->ties.n;
  memset(counts, 0, sizeof(double) * FB_LANES);
  for (int64_t first = 0; first < n; first += UINT8_MAX) {
    uint64_t bytes[8] = {0};
    for (int64_t v = first; v < n && v < first + UINT8_MAX; ++v) {
      const fb_lanes lanes = words[v] & ~s->shut[v];
      FB_UNROLLED
      for (int bit = 0; bit < 8; ++bit) {
        bytes[bit] += lanes >> bit & UINT64_C(0x0101010101010101);
      }
    }
    for (int lane = 0; lane < FB_LANES; ++lane) {
      counts[lane] += (double)(bytes[lane % 8] >> lane / 8 * 8 & UINT8_MAX);
    }
  }
}

fb_status fb_place_pivots(fb_averager* s, fb_flood_direction* forward) {
  FB_TRY(fb_pivots_place(s->worker, s->spread, &s->batch, s->shut, s->flood,
                         &s->pivots));
  *forward =
      (fb_flood_direction){&s->batch, s->pivots.upstream, s->pivots.shut, {0}};
  fb_count_lanes(s, forward->beyond, forward->size);
  return FB_OK;
}

void fb_follow_flood(fb_averager* s, const fb_batch* batch,
                     const fb_lanes* shut) {
  fb_flood* f = s->flood;
  fb_flood_run(f, batch, shut, INT64_MAX);
  for (int32_t i = 0; i < f->touched_count; ++i) {
    const int32_t v = f->touched[i];
    const double harm = f->harm[v];
    for (fb_lanes left = f->reached[v]; left != 0; ++f->work) {
      const int lane = fb_take_lane(&left);
      s->size[lane] += 1;
      s->harm[lane] += harm;
    }
  }
  fb_flood_clear(f);
}

fb_lanes fb_follow_from(fb_averager* s, const fb_flood_direction* d, int32_t v,
                        fb_lanes lanes) {
  const fb_lanes large = lanes & d->upstream[v] & ~d->beyond[v];
  const fb_lanes small = lanes & ~(d->upstream[v] | s->shut[v]);
  fb_flood_infect(s->flood, v, large);
  fb_follow_flood(s, d->batch, d->beyond);
  fb_flood_infect(s->flood, v, small);
  fb_follow_flood(s, d->batch, s->shut);
  return large | small;
}
