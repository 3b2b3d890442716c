#include "run/response.h"

#include <float.h>

#include "core/heap.h"
#include "run/noticer.h"

enum { WORK_PER_CHECK_IN = 1 << 14, FIRST_ROOM = 64 };

typedef struct {
  fb_task task;
  int32_t measure;
  int32_t next_free;
} slot;

// The tasks to come. The heap's items are positions among the slots.
typedef struct {
  fb_heap heap;
  fb_vector entries;  // of the heap
  fb_vector slots;
  int32_t used;  // slots, in this run
  int32_t free;  // the first that can be used again, or FB_NOBODY
} agenda;

typedef struct {
  double known_until;  // the end of its holds as a case
  uint32_t notices;
} patient;

struct fb_response {
  fb_outbreak* outbreak;
  fb_measure* measures;
  int32_t count;
  double until;
  double last_counted;  // finite, so that a second endless hold adds nothing
  fb_holds holds;
  int32_t* held;  // everyone who has had a hold in this run
  int32_t held_count;
  patient* patients;
  int32_t* noticed;  // everyone who has been, in this run
  int32_t noticed_count;
  agenda agenda;

  const fb_engine* engine_type;  // NULL until the first cases are placed
  void* engine;
  double now;
  double next_change;  // none comes sooner
  int32_t cases;
  int64_t work;  // since the last check-in
};

// Setting up ------------------------------------------------------------------

static const double* effects_by_layer(fb_measure_list list,
                                      const fb_outbreak* o) {
  const size_t layers = (size_t)o->model->layer_count;
  const size_t count = (size_t)list.count;
  double* effect = FB_NEW(o->worker->arena, double, count* layers);
  for (size_t i = 0; effect != NULL && i < count * layers; ++i) {
    effect[i] = list.plans[i % count].effect[i / count];
  }
  return effect;
}

fb_response* fb_response_create(fb_measure_list list, fb_outbreak* o,
                                double until) {
  fb_arena* arena = o->worker->arena;
  const size_t n = (size_t)o->model->n;
  fb_response* r = FB_NEW(arena, fb_response, 1);
  fb_measure* measures = FB_NEW(arena, fb_measure, list.count);
  if (r == NULL || measures == NULL) return NULL;
  *r = (fb_response){
      .outbreak = o,
      .measures = measures,
      .count = list.count,
      .until = until,
      .last_counted = fmin(until, DBL_MAX),
      .holds = {.measure_count = list.count,
                .effect = effects_by_layer(list, o),
                .ends = FB_NEW(arena, double, (size_t)(list.count + 1) * n)},
      .held = FB_NEW(arena, int32_t, n + 1),
      .patients = FB_NEW(arena, patient, n),
      .noticed = FB_NEW(arena, int32_t, n)};
  o->holds = &r->holds;
  for (int32_t i = 0; i < list.count; ++i) {
    fb_measure* m = &measures[i];
    *m = (fb_measure){
        .plan = &list.plans[i], .response = r, .outbreak = o, .index = i};
    for (int32_t j = 0; j < i; ++j) {
      m->twins += list.plans[j].type == m->plan->type;
    }
    m->self = m->plan->type->create(m);
  }
  return r;
}

void fb_response_clear(fb_response* r) {
  const fb_holds holds = r->holds;
  for (int32_t column = 0; column <= holds.measure_count; ++column) {
    for (const int32_t *v = r->held, *end = v + r->held_count; v < end; ++v) {
      fb_holds_of(&holds, *v)[column] = 0;
    }
  }
  for (int32_t i = 0; i < r->noticed_count; ++i) {
    r->patients[r->noticed[i]] = (patient){0};
  }
  r->held_count = r->noticed_count = r->cases = r->agenda.used = 0;
  r->agenda.heap.count = 0;
  r->agenda.free = r->holds.coming.vertex = FB_NOBODY;
  r->engine_type = NULL;
}

void fb_response_begin(fb_response* r, uint64_t seed, const fb_engine* type,
                       void* engine) {
  r->engine_type = type;
  r->engine = engine;
  r->now = r->next_change = 0;
  const uint64_t key =
      fb_random_key(seed, FB_FOR_TRACING, (uint64_t)r->outbreak->run);
  for (fb_measure* m = r->measures; m < r->measures + r->count; ++m) {
    m->key = m->twins == 0 ? key : fb_hash(~key, (uint64_t)m->twins);
    if (m->plan->type->begin != NULL) m->plan->type->begin(m);
  }
}

// What measures call ----------------------------------------------------------

double fb_measure_now(const fb_measure* m) {
  return m->response->now;
}

bool fb_measure_is_moot(const fb_measure* m) {
  const fb_response* r = m->response;
  if (r->until < INFINITY) return false;
  return r->next_change == INFINITY ||
         (r->cases == 0 && !r->outbreak->model->can_reignite);
}

static bool make_room(agenda* a, fb_arena* arena) {
  const size_t more = a->slots.count + FIRST_ROOM;
  if (a->slots.count + more > INT32_MAX) arena->failed = true;
  if (arena->failed) return false;
  if (FB_EXTEND(&a->entries, arena, fb_heap_entry, more) == NULL) return false;
  a->heap.entries = a->entries.data;
  return FB_EXTEND(&a->slots, arena, slot, more) != NULL;
}

void fb_measure_schedule(fb_measure* m, double time, fb_task task) {
  agenda* a = &m->response->agenda;
  if (time > m->response->until || time == INFINITY) return;
  int32_t i = a->free;
  if (i != FB_NOBODY) {
    a->free = ((slot*)a->slots.data)[i].next_free;
  } else if ((size_t)a->used < a->slots.count ||
             make_room(a, m->outbreak->worker->arena)) {
    i = a->used++;
  } else {
    return;
  }
  ((slot*)a->slots.data)[i] = (slot){task, m->index, FB_NOBODY};
  fb_heap_push(&a->heap, time, i);
}

static double draw_delay(const fb_delay* delay, uint64_t luck) {
  if (delay->kind == FB_DELAY_TABLE && delay->count == 1) {
    return delay->parameters[0];
  }
  fb_random random = fb_random_from(luck);
  return fb_delay_draw(delay, &random);
}

void fb_measure_delay(fb_measure* m, uint64_t luck, fb_task task) {
  const double delay = draw_delay(m->plan->delay, luck);
  if (delay == 0) {
    m->plan->type->act(m, &task);
  } else {
    fb_measure_schedule(m, m->response->now + delay, task);
  }
}

static void tell_of_holds(const fb_response* r, const int32_t* people,
                          int32_t count, double ends) {
  for (int32_t i = 0; i < count; ++i) {
    const double from = fmax(*fb_holds_of(&r->holds, people[i]), r->now);
    if (from < ends) r->holds.observe(r->holds.observer, people[i], from, ends);
  }
}

// A day under several holds is lost only once.
void fb_keep_apart(fb_measure* m, const int32_t* people, int32_t count,
                   double ends) {
  fb_response* r = m->response;
  const double now = r->now;
  if (!(ends > now)) return;
  if (r->holds.observe != NULL) tell_of_holds(r, people, count, ends);
  const double counted = ends < r->last_counted ? ends : r->last_counted;
  const fb_holds holds = r->holds;
  const int32_t column = 1 + m->index;
  int32_t* restrict held = r->held;
  int32_t held_count = r->held_count;
  double days = 0;
  for (int32_t i = 0; i < count; ++i) {
    double* own = fb_holds_of(&holds, people[i]);
    const double last = own[0];
    held[held_count] = people[i];
    held_count += !(last > 0);
    const double from = last > now ? last : now;
    days += counted - (from < counted ? from : counted);
    own[0] = last > ends ? last : ends;
    own[column] = ends;
  }
  r->held_count = held_count;
  r->work += count;
  r->outbreak->tally.days_lost +=
      days > 0 && counted == DBL_MAX ? INFINITY : days;
}

void fb_foresee_hold(fb_measure* m, int32_t v, double time) {
  m->response->holds.coming =
      (fb_coming_hold){v, m->index, time, time + m->plan->days};
}

void fb_notice_case(fb_measure* m, int32_t v) {
  fb_response* r = m->response;
  patient* p = &r->patients[v];
  const bool is_known = r->now * (1 + FB_SAME_SPAN) < p->known_until;
  const double ends = r->now + m->plan->days;
  p->known_until = ends > p->known_until ? ends : p->known_until;
  fb_keep_apart(m, &v, 1, ends);
  if (is_known) return;
  if (p->notices == 0) r->noticed[r->noticed_count++] = v;
  p->notices = p->notices % INT32_MAX + 1;
  for (fb_measure* h = r->measures; h < r->measures + r->count; ++h) {
    if (h->plan->type->hear == NULL) continue;
    h->plan->type->hear(h, v, fb_episode_key(h->key, v, p->notices));
  }
}

// The course of the run -------------------------------------------------------

void fb_response_observe(fb_response* r, const fb_change* change) {
  const bool* is_case = r->outbreak->model->is_case;
  r->cases += is_case[change->to] - is_case[change->from];
  if (r->engine_type == NULL) return;
  r->now = change->time;
  __builtin_prefetch(&r->patients[change->vertex]);
  for (fb_measure* m = r->measures; m < r->measures + r->count; ++m) {
    if (m->plan->type->observe != NULL) m->plan->type->observe(m, change);
  }
}

static fb_status do_first_task(fb_response* r) {
  agenda* a = &r->agenda;
  const fb_heap_entry first = fb_heap_pop(&a->heap);
  slot* s = (slot*)a->slots.data + first.item;
  const fb_task task = s->task;
  fb_measure* m = &r->measures[s->measure];
  s->next_free = a->free;
  a->free = first.item;
  r->now = first.key;
  m->plan->type->act(m, &task);
  // A task may look at everyone whom the outbreak has touched.
  r->work += 1 + r->outbreak->touched_count / 64;
  return fb_check_in_after(r->outbreak, &r->work, WORK_PER_CHECK_IN);
}

// Any change may set a task for the same instant, so the engine goes one
// instant at a time. Tasks only ever stop contacts, and so bring no change
// forward.
static fb_status advance(void* self, double until, double* next) {
  fb_response* r = self;
  const fb_heap* tasks = &r->agenda.heap;
  const double last = until < DBL_MAX ? until : DBL_MAX;
  for (;;) {
    const double due = tasks->count > 0 ? tasks->entries[0].key : INFINITY;
    if (r->next_change <= (due < last ? due : last)) {
      FB_TRY(
          r->engine_type->advance(r->engine, r->next_change, &r->next_change));
    } else if (due <= last) {
      FB_TRY(do_first_task(r));
    } else {
      return r->engine_type->advance(r->engine, until, next);
    }
  }
}

static void impose(void* self, const fb_change* change) {
  fb_response* r = self;
  r->engine_type->impose(r->engine, change);
  r->next_change = change->time;
}

const fb_engine fb_response_engine = {.advance = advance, .impose = impose};
