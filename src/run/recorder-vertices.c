#include "run/recorder.h"

typedef struct {
  const fb_risks* result;
  const fb_outbreak* outbreak;
  int32_t cases;  // so far in this run

  // Totals over the block of runs in hand.
  int32_t* runs;
  double* total_time;
  int32_t* seen;
  int32_t seen_count;
} recorder;

static void* create(void* result, const fb_outbreak* outbreak) {
  fb_arena* arena = outbreak->worker->arena;
  recorder* r = FB_NEW(arena, recorder, 1);
  if (r == NULL) return NULL;
  *r = (recorder){.result = result, .outbreak = outbreak};
  r->runs = FB_NEW(arena, int32_t, outbreak->model->n);
  r->total_time = FB_NEW(arena, double, outbreak->model->n);
  r->seen = FB_NEW(arena, int32_t, outbreak->model->n);
  return r;
}

static void begin(void* self, int64_t item) {
  (void)item;
  ((recorder*)self)->cases = 0;
}

// The final size grows exactly when a vertex is infected for the first time.
static void observe(void* self, const fb_change* change) {
  recorder* r = self;
  if (r->outbreak->tally.final_size == r->cases) return;
  ++r->cases;
  if (r->runs[change->vertex]++ == 0) r->seen[r->seen_count++] = change->vertex;
  r->total_time[change->vertex] += change->time;
}

static fb_status commit(void* self) {
  recorder* r = self;
  while (r->seen_count > 0) {
    const int32_t v = r->seen[--r->seen_count];
    r->result->runs[v] += r->runs[v];
    r->result->total_time[v] += r->total_time[v];
    r->runs[v] = 0;
    r->total_time[v] = 0;
  }
  return FB_OK;
}

const fb_recorder fb_vertex_recorder = {create, begin,  observe,
                                        NULL,   commit, FB_CHANGES};
