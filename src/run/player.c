#include "run/player.h"

#include "engine/bulk.h"
#include "run/case-limit.h"

struct fb_player {
  const fb_study* study;
  const fb_playlist* list;
  fb_outbreak outbreak;
  fb_campaign campaign;
  fb_starter starter;
  fb_response* response;         // NULL without measures
  const fb_engine* engine_type;  // the study's, or the limiter's around it
  void* engine;
  fb_limiter limiter;

  // The bulk engine starts its runs in `outbreak`, and later shows them here.
  fb_bulk* bulk;
  fb_outbreak shown;
};

fb_status fb_playbook_prepare(const fb_context* context, const fb_study* study,
                              fb_detail detail, fb_playbook* book) {
  *book = (fb_playbook){study, NULL, 1, detail == FB_HISTORY};
  if (study->engine != NULL) {
    return study->engine->prepare(context, study->model, &book->tables);
  }
  const fb_bulk_tables* tables = NULL;
  FB_TRY(fb_bulk_prepare(context, study->model, &tables));
  book->tables = tables;
  book->at_once = fb_bulk_best_capacity(tables);
  return FB_OK;
}

static void create_event_engine(fb_player* p, const void* tables) {
  const fb_study* study = p->study;
  if (fb_has_measures(study)) {
    p->response =
        fb_response_create(*study->measures, &p->outbreak, study->until);
  }
  p->engine_type = study->engine;
  p->engine = study->engine->create(tables, &p->outbreak);
  if (study->case_limit == 0) return;
  p->limiter = (fb_limiter){.type = p->engine_type,
                            .engine = p->engine,
                            .tally = &p->outbreak.tally,
                            .limit = study->case_limit};
  p->engine_type = &fb_limiter_engine;
  p->engine = &p->limiter;
}

fb_player* fb_player_create(fb_context* worker, const fb_playbook* book,
                            const fb_picker* picker) {
  const fb_study* study = book->study;
  fb_player* p = FB_NEW(worker->arena, fb_player, 1);
  if (p == NULL) return NULL;
  p->study = study;
  fb_outbreak_init(&p->outbreak, worker, study->model);
  fb_campaign_init(&p->campaign, &p->outbreak, picker);
  fb_starter_init(&p->starter, worker->arena, study->model->n);
  if (study->engine != NULL) {
    create_event_engine(p, book->tables);
    return p;
  }
  fb_outbreak_init(&p->shown, worker, study->model);
  p->bulk = fb_bulk_create(
      worker, book->tables,
      &(fb_bulk_settings){book->at_once, study->until, study->case_limit,
                          book->names_sources});
  return p;
}

const fb_outbreak* fb_player_outbreak(const fb_player* p) {
  return p->study->engine != NULL ? &p->outbreak : &p->shown;
}

// Everything before the engine takes over.
static fb_status start_run(fb_player* p, fb_run_choice run) {
  const fb_study* study = p->study;
  fb_outbreak_reset(&p->outbreak, run.number);
  fb_start_chosen(&p->outbreak, &study->start, study->seed);
  FB_TRY(fb_campaign_begin(&p->campaign, run.schedule, study->seed));
  fb_start_random(&p->starter, &p->outbreak, &study->start, study->seed);
  fb_outbreak_note_peak(&p->outbreak);
  return FB_OK;
}

static double duration_of(const fb_tally* tally, double until) {
  if (tally->infected == 0) return tally->last_clear;
  return until < INFINITY ? until : tally->last_change;
}

static void begin_record(const fb_player* p, int64_t item) {
  const fb_recorder* type = p->list->recorder_type;
  if (type->begin != NULL) type->begin(p->list->recorder, item);
}

static void end_record(const fb_player* p, const fb_outbreak* o, int64_t item) {
  const fb_recorder* type = p->list->recorder_type;
  if (type->end == NULL) return;
  type->end(p->list->recorder, item, duration_of(&o->tally, p->study->until));
}

// Engines that take one event at a time ---------------------------------------

static void tell_all(void* self, const fb_change* change) {
  fb_player* p = self;
  const fb_recorder* type = p->list->recorder_type;
  fb_campaign_observe(&p->campaign, change);
  if (p->response != NULL) fb_response_observe(p->response, change);
  const double* harm = p->study->harm;
  if (harm != NULL) fb_add_harm(&p->outbreak, harm, change->vertex);
  if (type->observe != NULL) type->observe(p->list->recorder, change);
}

static fb_status run_to_end(fb_player* p) {
  const fb_study* study = p->study;
  if (p->response != NULL) {
    fb_response_begin(p->response, study->seed, p->engine_type, p->engine);
  }
  p->engine_type->begin(p->engine, fb_random_stream(study->seed, FB_FOR_SPREAD,
                                                    (uint64_t)p->outbreak.run));
  if (p->response == NULL) {
    return fb_campaign_run(&p->campaign, p->engine_type, p->engine,
                           study->until);
  }
  return fb_campaign_run(&p->campaign, &fb_response_engine, p->response,
                         study->until);
}

static fb_status play_in_turn(fb_player* p, const fb_playlist* list) {
  const fb_study* study = p->study;
  fb_outbreak* o = &p->outbreak;
  const bool has_others = study->harm != NULL || p->response != NULL ||
                          fb_campaign_watches(&p->campaign);
  o->observe = has_others ? tell_all : list->recorder_type->observe;
  o->observer = has_others ? p : list->recorder;
  for (int64_t i = 0; i < list->count; ++i) {
    const int64_t item = list->first_item + i;
    begin_record(p, item);
    if (p->response != NULL) fb_response_clear(p->response);
    FB_TRY(start_run(p, list->choose(list->chooser, item)));
    FB_TRY(run_to_end(p));
    fb_posterior_end(o);
    end_record(p, o, item);
    FB_TRY(fb_arena_status(o->worker->arena));
  }
  return FB_OK;
}

// The bulk engine -------------------------------------------------------------

static void tell_with_harm(void* self, const fb_change* change) {
  fb_player* p = self;
  fb_add_harm(&p->shown, p->study->harm, change->vertex);
  p->list->recorder_type->observe(p->list->recorder, change);
}

static fb_status play_together(fb_player* p, int64_t first, int32_t count) {
  const fb_study* study = p->study;
  const fb_playlist* list = p->list;
  for (int32_t i = 0; i < count; ++i) {
    const fb_run_choice run = list->choose(list->chooser, first + i);
    FB_TRY(start_run(p, run));
    FB_TRY(fb_bulk_add(
        p->bulk, &p->outbreak, &p->campaign.effects,
        fb_random_key(study->seed, FB_FOR_BULK, (uint64_t)run.number)));
  }
  FB_TRY(fb_bulk_solve(p->bulk));
  for (int32_t i = 0; i < count; ++i) {
    fb_outbreak_reset(&p->shown, p->bulk->runs[i].number);
    begin_record(p, first + i);
    FB_TRY(fb_bulk_read(p->bulk, i, list->recorder_type->detail, study->harm,
                        &p->shown));
    end_record(p, &p->shown, first + i);
  }
  fb_bulk_clear(p->bulk);
  return fb_arena_status(p->shown.worker->arena);
}

static fb_status play_in_bulk(fb_player* p, const fb_playlist* list) {
  fb_campaign_watch_alone(&p->campaign);
  const bool adds_harm =
      p->study->harm != NULL && list->recorder_type->observe != NULL;
  p->shown.observe = adds_harm ? tell_with_harm : list->recorder_type->observe;
  p->shown.observer = adds_harm ? p : list->recorder;
  const int32_t most = p->bulk->capacity;
  for (int64_t done = 0; done < list->count; done += most) {
    const int64_t left = list->count - done;
    FB_TRY(play_together(p, list->first_item + done,
                         left < most ? (int32_t)left : most));
  }
  return FB_OK;
}

fb_status fb_play(fb_player* p, const fb_playlist* list) {
  p->list = list;
  return p->study->engine != NULL ? play_in_turn(p, list)
                                  : play_in_bulk(p, list);
}
