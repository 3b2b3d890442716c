#include "engine/bulk-results.h"

#include "engine/bulk-course.h"
#include "engine/change-sort.h"
#include "engine/peak.h"

// Room for all of a run's cases, padded for the kernels. Failure shows in the
// worker's arena.
static fb_count_changes scratch_for(fb_bulk* b, const fb_bulk_run* run) {
  const size_t room =
      (run->cases.count / FB_BULK_PADDING + 1) * FB_BULK_PADDING;
  b->times.count = b->bins.count = 0;
  double* times = FB_EXTEND(&b->times, b->worker->arena, double, 2 * room);
  int32_t* bins = FB_EXTEND(&b->bins, b->worker->arena, int32_t, 2 * room);
  if (times == NULL || bins == NULL) return (fb_count_changes){0};
  return (fb_count_changes){times, times + room, bins, bins + room, 0, 0, 0};
}

// Totals ----------------------------------------------------------------------

// Splits each value at fixed binary places, so that the parts add up exactly
// and their order cannot matter (Demmel and Nguyen 2013).
static double sum_in_any_order(const double* values, int32_t count) {
  double largest = 0;
  for (int32_t i = 0; i < count; ++i) {
    largest = values[i] > largest ? values[i] : largest;
  }
  if (count < 2 || largest == 0) return largest;
  const int32_t headroom = 32 - __builtin_clz((uint32_t)count);
  const int exponent = ilogb(largest) > -1000 ? ilogb(largest) : -1000;
  const double scale = ldexp(1, -exponent);
  const double coarse = ldexp(3, headroom + 1);
  const double fine = ldexp(coarse, headroom - 49);
  const double finest = ldexp(fine, headroom - 49);
  double high = 0, middle = 0, low = 0;
  for (int32_t i = 0; i < count; ++i) {
    const double value = values[i] * scale;
    const double first = (value + coarse) - coarse;
    const double second = (value - first + fine) - fine;
    high += first;
    middle += second;
    low += (value - first - second + finest) - finest;
  }
  return ldexp(high + (middle + low), exponent);
}

static fb_status add_up_harm(fb_bulk* b, const fb_bulk_run* run,
                             const double* harm, fb_tally* tally) {
  double* values = scratch_for(b, run).rises;
  if (values == NULL) return FB_NO_MEMORY;
  const fb_bulk_case* cases = run->cases.data;
  const double factor[] = {1, b->model->vaccine.harm};
  int32_t count = 0;
  for (size_t i = 0; i < run->cases.count; ++i) {
    values[count] = harm[cases[i].vertex] * factor[cases[i].broke_through];
    count += cases[i].counts_from < INFINITY;
  }
  tally->harm = sum_in_any_order(values, count);
  return FB_OK;
}

// Sets all of the tally but its last change.
static fb_status summarise(fb_bulk* b, const fb_bulk_run* run,
                           fb_tally* tally) {
  const fb_bulk_case* cases = run->cases.data;
  fb_count_changes c = scratch_for(b, run);
  if (c.rises == NULL) return FB_NO_MEMORY;
  for (size_t i = 0; i < run->cases.count; ++i) {
    c.rises[c.rise_count] = cases[i].counts_from;
    c.rise_count += cases[i].counts_from < INFINITY;
    c.falls[c.fall_count] = cases[i].counts_until;
    c.fall_count += cases[i].counts_until < INFINITY;
  }
  double range[2] = {0, 0};
  if (c.fall_count > 0) b->kernels->find_range(c.falls, c.fall_count, range);
  tally->final_size = c.rise_count;
  tally->infected = c.rise_count - c.fall_count;
  tally->last_clear = range[1];
  tally->peak = run->tally.infected;
  if (c.rise_count <= tally->peak) return FB_OK;
  const fb_peak peak = fb_find_peak(b->kernels, c);
  if (peak.count > tally->peak) {
    tally->peak = peak.count;
    tally->peak_time = peak.time;
  }
  return FB_OK;
}

// Changes ---------------------------------------------------------------------

// Changes go into the list, to be sorted; or else straight into the outbreak;
// or else only the latest time is kept.
typedef struct {
  fb_bulk* bulk;
  int32_t position;
  fb_outbreak* outbreak;
  fb_vector* list;
  double latest;
} change_sink;

FB_INLINE void emit(change_sink* sink, fb_change change) {
  sink->latest = change.time > sink->latest ? change.time : sink->latest;
  if (sink->list == NULL) {
    if (sink->outbreak != NULL) fb_outbreak_apply(sink->outbreak, &change);
    return;
  }
  fb_vector* list = sink->list;
  fb_change* added =
      list->count < list->capacity
          ? (fb_change*)list->data + list->count++
          : FB_EXTEND(list, sink->bulk->worker->arena, fb_change, 1);
  if (added != NULL) *added = change;
}

static fb_status emit_exits(fb_bulk* b, fb_state stage, void* data) {
  const fb_chunk* c = b->chunk;
  for (int32_t i = 0; i < c->count; ++i) {
    const double time = c->time[i] + (c->age[i] + c->stay[i]);
    if (c->next[i] == c->state[i] || !(time < b->horizon)) continue;
    emit(data, (fb_change){time, c->vertex[i], FB_NOBODY, stage,
                           (fb_state)c->next[i]});
  }
  return fb_arena_status(b->worker->arena);
}

static void mark_start(const fb_bulk_run* run, bool applies, fb_outbreak* o) {
  const fb_bulk_start* starts = run->starts.data;
  for (size_t i = 0; i < run->starts.count; ++i) {
    const fb_bulk_start s = starts[i];
    fb_outbreak_mark(o, s.vertex, s.marks & (uint8_t)~FB_WAS_INFECTED);
    if (!applies || s.state == FB_SUSCEPTIBLE) continue;
    fb_outbreak_apply(
        o, &(fb_change){0, s.vertex, FB_NOBODY, FB_SUSCEPTIBLE, s.state});
  }
}

// When full protection wanes within the run, its person is susceptible again.
static void emit_waning(const fb_bulk* b, change_sink* sink) {
  const fb_vector* list = &b->runs[sink->position].starts;
  const fb_bulk_start* starts = list->data;
  for (size_t i = 0; i < list->count; ++i) {
    const int32_t slot = fb_slot_of(b, sink->position, starts[i].vertex);
    if (b->effect[slot] == FB_FULLY_PROTECTED && b->wanes[slot] < b->horizon) {
      emit(sink, (fb_change){b->wanes[slot], starts[i].vertex, FB_NOBODY,
                             starts[i].state, FB_SUSCEPTIBLE});
    }
  }
}

static void emit_infection(const fb_bulk* b, change_sink* sink, int32_t slot,
                           const fb_bulk_case* x) {
  fb_outbreak* o = sink->outbreak;
  // A first case, whose entry was among the changes of the start.
  if (o != NULL && x->time == 0 && o->state[x->vertex] == x->entry) return;
  if (o != NULL && x->broke_through) o->marks[x->vertex] |= FB_BREAKTHROUGH;
  const int32_t source = b->cause != NULL ? b->cause[slot].source : FB_NOBODY;
  emit(sink, (fb_change){x->time, x->vertex, source, FB_SUSCEPTIBLE, x->entry});
}

// The courses are drawn again, which is cheaper than to have kept them.
static fb_status emit_changes(change_sink* sink) {
  fb_bulk* b = sink->bulk;
  const fb_vector* list = &b->runs[sink->position].cases;
  const fb_bulk_case* cases = list->data;
  if (b->wanes != NULL) emit_waning(b, sink);
  for (size_t i = 0; i < list->count; ++i) {
    const int32_t slot = fb_slot_of(b, sink->position, cases[i].vertex);
    emit_infection(b, sink, slot, &cases[i]);
    fb_chunk_add_in(b->chunk, slot, cases[i].time, cases[i].entry);
    if (b->chunk->count < FB_CHUNK && i + 1 < list->count) continue;
    FB_TRY(fb_follow_chunk(b, emit_exits, sink));
    fb_chunk_clear(b->chunk);
    if (i + 1 < list->count) FB_TRY(fb_check_in(b->worker));
  }
  return FB_OK;
}

// The last change is the duration only of an outbreak that neither ends nor is
// cut off, so only then is it looked for.
static fb_status read_summary(fb_bulk* b, int32_t position, fb_tally* tally) {
  FB_TRY(summarise(b, &b->runs[position], tally));
  if (tally->infected == 0 || b->horizon < INFINITY) return FB_OK;
  change_sink sink = {.bulk = b, .position = position};
  FB_TRY(emit_changes(&sink));
  tally->last_change = sink.latest;
  return FB_OK;
}

// Changes at one instant count as one for the peak.
static fb_status replay_in_order(fb_bulk* b, int32_t position, fb_outbreak* o) {
  fb_vector* list = &b->changes;
  list->count = 0;
  FB_TRY(emit_changes(&(change_sink){b, position, o, list, 0}));
  const size_t count = list->count;
  if (FB_EXTEND(list, b->worker->arena, fb_change, count) == NULL) {
    return FB_NO_MEMORY;
  }
  fb_change* changes = list->data;
  fb_sort_changes(changes, count, changes + count);
  fb_outbreak_note_peak(o);
  for (size_t i = 0; i < count; ++i) {
    FB_TRY(fb_check_in_at(b->worker, (int64_t)i + 1));
    if (changes[i].time > o->tally.last_change) fb_outbreak_note_peak(o);
    fb_outbreak_apply(o, &changes[i]);
  }
  fb_outbreak_note_peak(o);
  return FB_OK;
}

static void mark_cases(const fb_bulk_run* run, fb_outbreak* o) {
  const fb_bulk_case* cases = run->cases.data;
  for (size_t i = 0; i < run->cases.count; ++i) {
    const bool counts = cases[i].counts_from < INFINITY;
    fb_outbreak_mark(o, cases[i].vertex, counts * FB_WAS_INFECTED);
  }
}

fb_status fb_bulk_read(fb_bulk* b, int32_t position, fb_detail detail,
                       const double* harm, fb_outbreak* o) {
  const fb_bulk_run* run = &b->runs[position];
  if (detail == FB_SUMMARY && b->tables->counts_twice) detail = FB_HISTORY;
  o->moment = run->moment;
  o->tally.doses = run->tally.doses;
  if (run->is_stopped) {
    o->tally.final_size = b->case_limit;
    return FB_OK;
  }
  if (detail <= FB_MARKS) mark_start(run, detail != FB_MARKS, o);
  switch (detail) {
    case FB_HISTORY:
      FB_TRY(replay_in_order(b, position, o));
      break;
    case FB_CHANGES:
      FB_TRY(emit_changes(&(change_sink){b, position, o, NULL, 0}));
      break;
    case FB_SUMMARY:
      FB_TRY(read_summary(b, position, &o->tally));
      break;
    case FB_MARKS:
      mark_cases(run, o);
      o->tally.final_size = fb_count_cases(run);
      break;
    case FB_SIZE_ONLY:
      o->tally.final_size = fb_count_cases(run);
  }
  return harm != NULL ? add_up_harm(b, run, harm, &o->tally) : FB_OK;
}
