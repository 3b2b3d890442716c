// SIR in whole steps (Benning 2022, chapter 4), with immunity that may end. An
// arc of strength w transmits in a step with chance 1 - (1 - p)^w = 1 -
// exp(-hazard). Laying the hazards of all trials end to end, one exponential
// draw skips to the next success, so a step costs O(infected + successes) on an
// unweighted graph.

#include "core/heap.h"
#include "engine/interface.h"

enum { INFECTED = 1, RECOVERED = 2, WORK_PER_CHECK_IN = 1 << 16 };

typedef struct {
  fb_graph graph;
  fb_rate hazard;    // per unit of strength, at the arc's head
  double* exposure;  // the hazards of a vertex's arcs, added up
} tables;

typedef struct {
  int32_t vertex;
  double infectiousness;
  double exposure;
  double recovers;
} patient;

typedef struct {
  const tables* tables;
  fb_outbreak* outbreak;
  fb_random random;
  double now;
  double gap;    // the hazard left before the next success
  double scale;  // of the gap: the infectiousness of the patient being tried
  int64_t work;
  patient* patients;
  int32_t patient_count;
  int32_t* reached;  // in this step
  int32_t reached_count;
  int32_t* hits;
  int32_t* source;
  fb_heap immune;  // by when they become susceptible again
} engine;

static double arc_hazard(const tables* t, int32_t arc) {
  return fb_arc_weight(&t->graph, arc) *
         fb_rate_at(t->hazard, t->graph.head[arc]);
}

static fb_status prepare(const fb_context* context, const fb_model* model,
                         const void** shared) {
  const int32_t size = model->probability.mask != 0 ? model->n : 1;
  tables* t = FB_NEW(context->arena, tables, 1);
  double* hazard = FB_NEW(context->arena, double, size);
  double* exposure = FB_NEW(context->arena, double, model->n);
  if (t == NULL || hazard == NULL || exposure == NULL) return FB_NO_MEMORY;

  for (int32_t v = 0; v < size; ++v) {
    hazard[v] = -log1p(-fb_rate_at(model->probability, v));
  }
  *t = (tables){model->layers[0], {hazard, model->probability.mask}, exposure};
  for (int32_t v = 0; v < model->n; ++v) {
    for (int32_t arc = t->graph.start[v]; arc < t->graph.start[v + 1]; ++arc) {
      exposure[v] += arc_hazard(t, arc);
    }
  }
  *shared = t;
  return FB_OK;
}

static void* create(const void* shared, fb_outbreak* outbreak) {
  fb_arena* arena = outbreak->worker->arena;
  const int32_t n = outbreak->model->n;
  engine* e = FB_NEW(arena, engine, 1);
  if (e == NULL) return NULL;
  *e = (engine){.tables = shared, .outbreak = outbreak};
  e->patients = FB_NEW(arena, patient, n);
  e->reached = FB_NEW(arena, int32_t, n);
  e->hits = FB_NEW(arena, int32_t, n);
  e->source = FB_NEW(arena, int32_t, n);
  if (outbreak->model->immunity.value != NULL) {
    e->immune.entries = FB_NEW(arena, fb_heap_entry, n);
  }
  return e;
}

static void admit(engine* e, int32_t v) {
  const double duration = fb_rate_at(e->outbreak->model->duration, v);
  const fb_delay* dispersion = e->outbreak->model->dispersion;
  const double infectiousness =
      dispersion != NULL ? fmax(fb_delay_draw(dispersion, &e->random), 1e-100)
                         : 1;
  e->patients[e->patient_count++] =
      (patient){v, infectiousness, infectiousness * e->tables->exposure[v],
                e->now + duration};
}

static double immunity_of(const engine* e, int32_t v) {
  const fb_rate immunity = e->outbreak->model->immunity;
  return immunity.value != NULL ? fb_rate_at(immunity, v) : INFINITY;
}

static void move(engine* e, int32_t v, fb_state to) {
  fb_change change = fb_change_to(e->outbreak, e->now, v, to);
  if (to == FB_SUSCEPTIBLE) fb_claim_protection(e->outbreak, &change);
  fb_outbreak_apply(e->outbreak, &change);
}

static void count_down_immunity(engine* e, int32_t v) {
  const double ends = e->now + immunity_of(e, v);
  if (ends < INFINITY) fb_heap_push(&e->immune, ends, v);
}

static double next_waning(const engine* e) {
  return e->immune.count > 0 ? e->immune.entries[0].key : INFINITY;
}

static void wane(engine* e) {
  while (next_waning(e) <= e->now) {
    move(e, fb_heap_pop(&e->immune).item, FB_SUSCEPTIBLE);
  }
}

static void begin(void* self, fb_random random) {
  engine* e = self;
  const fb_outbreak* o = e->outbreak;
  e->random = random;
  e->gap = fb_random_exponential(&e->random);
  e->now = 0;
  e->patient_count = 0;
  e->immune.count = 0;
  for (int32_t i = 0; i < o->touched_count; ++i) {
    const int32_t v = o->touched[i];
    if (o->state[v] == INFECTED) admit(e, v);
    if (o->state[v] == RECOVERED) count_down_immunity(e, v);
  }
  wane(e);
}

// A vaccine cuts the chance of transmission in each step.
static bool vaccine_stops(engine* e, int32_t source, int32_t v) {
  const double chance = fb_infectiousness(e->outbreak, source) *
                        fb_susceptibility(e->outbreak, v);
  return chance < 1 && fb_random_uniform(&e->random) >= chance;
}

// Of several who reach a vertex in one step, each is as likely to be its
// source.
static void succeed(engine* e, int32_t v, int32_t arc) {
  e->gap = fb_random_exponential(&e->random) / e->scale;
  const int32_t u = e->tables->graph.head[arc];
  if (e->outbreak->state[u] != FB_SUSCEPTIBLE) return;
  if (vaccine_stops(e, v, u)) return;
  if (e->hits[u]++ == 0) {
    e->reached[e->reached_count++] = u;
    e->source[u] = v;
  } else if (fb_random_below(&e->random, e->hits[u]) == 0) {
    e->source[u] = v;
  }
}

static void try_unequal_arcs(engine* e, int32_t v) {
  const fb_graph* graph = &e->tables->graph;
  for (int32_t arc = graph->start[v]; arc < graph->start[v + 1]; ++arc) {
    e->gap -= arc_hazard(e->tables, arc);
    if (e->gap < 0) succeed(e, v, arc);
  }
}

static void try_equal_arcs(engine* e, int32_t v) {
  const double hazard = fb_rate_at(e->tables->hazard, 0);
  const int32_t end = e->tables->graph.start[v + 1];
  for (int32_t arc = e->tables->graph.start[v]; arc < end; ++arc) {
    const double failures = e->gap / hazard;
    if (failures >= end - arc) {
      e->gap = (failures - (end - arc)) * hazard;
      return;
    }
    arc += (int32_t)failures;
    succeed(e, v, arc);
  }
}

static void transmit(engine* e) {
  const tables* t = e->tables;
  const bool equal = t->graph.weight == NULL && t->hazard.mask == 0;
  for (int32_t i = 0; i < e->patient_count; ++i) {
    const patient* p = &e->patients[i];
    if (e->gap >= p->exposure) {
      e->gap -= p->exposure;
      continue;
    }
    e->scale = p->infectiousness;
    e->gap /= e->scale;
    if (equal) {
      try_equal_arcs(e, p->vertex);
    } else {
      try_unequal_arcs(e, p->vertex);
    }
    e->gap *= e->scale;
  }
}

static void infect(engine* e) {
  for (int32_t i = 0; i < e->reached_count; ++i) {
    const int32_t v = e->reached[i];
    const fb_change change = {e->now, v, e->source[v], FB_SUSCEPTIBLE,
                              INFECTED};
    fb_outbreak_apply(e->outbreak, &change);
    admit(e, v);
    e->hits[v] = 0;
  }
  e->reached_count = 0;
}

static void recover(engine* e) {
  int32_t kept = 0;
  for (int32_t i = 0; i < e->patient_count; ++i) {
    const patient p = e->patients[i];
    if (p.recovers > e->now) {
      e->patients[kept++] = p;
    } else if (immunity_of(e, p.vertex) == 0) {
      move(e, p.vertex, FB_SUSCEPTIBLE);
    } else {
      move(e, p.vertex, RECOVERED);
      count_down_immunity(e, p.vertex);
    }
  }
  e->patient_count = kept;
}

static double next_step(const engine* e) {
  return e->patient_count > 0 ? e->now + 1 : next_waning(e);
}

static fb_status advance(void* self, double until, double* next) {
  engine* e = self;
  while (next_step(e) <= until && next_step(e) < INFINITY) {
    e->now = next_step(e);
    e->work += e->patient_count;
    transmit(e);
    infect(e);
    recover(e);
    wane(e);
    fb_outbreak_note_peak(e->outbreak);
    FB_TRY(fb_check_in_after(e->outbreak, &e->work, WORK_PER_CHECK_IN));
  }
  *next = next_step(e);
  return FB_OK;
}

static void impose(void* self, const fb_change* change) {
  fb_outbreak_apply(((engine*)self)->outbreak, change);
}

const fb_engine fb_discrete_engine = {prepare, create, begin, advance, impose};
