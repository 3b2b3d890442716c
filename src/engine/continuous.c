// Exact simulation of any Markov model in continuous time.
//
// A run starts by thinning, which is fastest at ordinary rates. When contacts
// are so frequent that nearly all are null, as when infection is 1e9 times
// recovery, it moves to the rate tree for good. Both sample the same process
// and the process has no memory, so the switch is exact. It comes once thinning
// has cost what the tree would have, so a run is never far behind the better.

#include <float.h>

#include "engine/interface.h"
#include "engine/rate-tree.h"
#include "engine/thinning.h"

// In draws: the allowance for bad luck, and what the tree spends on a change
// besides about one for each arc that starts or stops inducing.
enum { OPENING_CREDIT = 256, CHANGE_COST = 8, WORK_PER_CHECK_IN = 1 << 16 };

typedef struct {
  fb_outbreak* outbreak;
  fb_thinning thinning;
  fb_rate_tree* tree;  // made on first use
  bool uses_tree;
  int64_t credit;
  int64_t work;  // since the last check-in
  fb_random random;
  double now;
  bool has_pending;
  fb_change pending;  // drawn, but beyond the time advanced to
} engine;

static fb_status prepare(const fb_context* context, const fb_model* model,
                         const void** shared) {
  fb_activities* activities = FB_NEW(context->arena, fb_activities, 1);
  if (activities == NULL) return FB_NO_MEMORY;
  *shared = activities;
  return fb_activities_build(context, model, activities);
}

static void* create(const void* shared, fb_outbreak* outbreak) {
  engine* e = FB_NEW(outbreak->worker->arena, engine, 1);
  if (e == NULL) return NULL;
  e->outbreak = outbreak;
  fb_thinning_init(&e->thinning, outbreak->worker, shared, outbreak->model->n);
  return e;
}

static void begin(void* self, fb_random random) {
  engine* e = self;
  fb_thinning_begin(&e->thinning, e->outbreak, &random);
  e->uses_tree = false;
  e->credit =
      OPENING_CREDIT + CHANGE_COST * (int64_t)e->outbreak->tally.infected;
  e->random = random;
  e->now = 0;
  e->has_pending = false;
}

// The main loop is compiled once for each, so that it tests for none.
typedef enum { THINNING, THINNING_AHEAD, RATE_TREE } method;

FB_INLINE void apply(engine* e, method m, const fb_change* change) {
  fb_outbreak_apply(e->outbreak, change);
  fb_outbreak_note_peak(e->outbreak);
  if (m == RATE_TREE) {
    e->work += CHANGE_COST + fb_rate_tree_update(e->tree, change);
    return;
  }
  e->credit += CHANGE_COST +
               fb_thinning_leave(&e->thinning, change->vertex, change->from);
  e->credit += fb_thinning_enter(&e->thinning, change->vertex, change->to);
}

static fb_status switch_to_tree(engine* e) {
  if (e->tree == NULL) e->tree = fb_rate_tree_create(e->outbreak);
  if (e->tree == NULL) return FB_NO_MEMORY;
  e->uses_tree = true;
  e->credit = 0;
  return fb_rate_tree_load(e->tree);
}

FB_INLINE void propose(engine* e, method m, fb_change* change) {
  if (m == RATE_TREE) {
    *change = fb_rate_tree_propose(e->tree, e->now, &e->random);
    return;
  }
  const int32_t draws =
      fb_thinning_propose(&e->thinning, m == THINNING_AHEAD, e->outbreak->state,
                          e->now, &e->random, change);
  e->credit -= draws;
  e->work += draws;
}

// Makes changes until one is pending beyond `until`, or else thinning has used
// up its credit, or it is time to check in.
FB_INLINE void make_changes(engine* e, method m, double until) {
  fb_change change = e->pending;
  for (bool drawn = e->has_pending;; drawn = false) {
    if (!drawn) propose(e, m, &change);
    if (change.time > until) break;
    e->now = change.time;
    if (change.vertex != FB_NOBODY) apply(e, m, &change);
    if (e->credit < 0 || e->work > WORK_PER_CHECK_IN) {
      e->has_pending = false;
      return;
    }
  }
  e->pending = change;
  e->has_pending = true;
}

static __attribute__((noinline)) void thin(engine* e, double until) {
  make_changes(e, THINNING, until);
}

static fb_status advance(void* self, double until, double* next) {
  engine* e = self;
  const double finite_until = until < DBL_MAX ? until : DBL_MAX;
  for (;;) {
    if (e->uses_tree) {
      make_changes(e, RATE_TREE, finite_until);
    } else if (e->thinning.looks_ahead) {
      make_changes(e, THINNING_AHEAD, finite_until);
    } else {
      thin(e, finite_until);
    }
    if (e->has_pending) break;
    if (e->credit < 0) FB_TRY(switch_to_tree(e));
    FB_TRY(fb_check_in_after(e->outbreak, &e->work, WORK_PER_CHECK_IN));
  }
  *next = e->pending.time;
  return FB_OK;
}

// The rates change, so the pending draw is void; waits have no memory, so
// drawing afresh from now is exact.
static void impose(void* self, const fb_change* change) {
  engine* e = self;
  e->now = change->time;
  e->has_pending = false;
  fb_thinning_discard(&e->thinning);
  apply(e, e->uses_tree ? RATE_TREE : THINNING, change);
}

const fb_engine fb_continuous_engine = {prepare, create, begin, advance,
                                        impose};
