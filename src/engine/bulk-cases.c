#include "engine/bulk-cases.h"

#include "engine/bulk-arrivals.h"
#include "engine/bulk-contacts.h"
#include "engine/bulk-course.h"

enum { WORK_PER_CHECK_IN = 1 << 15 };

// Drops the cases whose arrival has since improved.
static void drop_outdated(fb_bulk* b, int32_t position) {
  fb_vector* list = &b->runs[position].cases;
  fb_bulk_case* cases = list->data;
  const double* earliest = b->earliest + fb_slot_of(b, position, 0);
  const size_t count = list->count;
  size_t kept = 0;
  for (size_t i = 0; i < count; ++i) {
    const bool stands = !(earliest[cases[i].vertex] < cases[i].time);
    cases[kept] = cases[i];
    kept += stands;
  }
  list->count = kept;
}

// Arrivals only get earlier, so a case that counts now will count at the end.
static void compare_with_limit(fb_bulk* b, int32_t position) {
  fb_bulk_run* run = &b->runs[position];
  drop_outdated(b, position);
  run->is_stopped = fb_count_cases(run) >= b->case_limit;
  run->next_count =
      run->is_stopped ? SIZE_MAX : run->cases.count + run->cases.count / 4 + 1;
}

FB_INLINE fb_status list_case(fb_bulk* b, int32_t position,
                              fb_bulk_case course) {
  fb_bulk_run* run = &b->runs[position];
  fb_vector* list = &run->cases;
  fb_bulk_case* added =
      list->count < list->capacity
          ? (fb_bulk_case*)list->data + list->count++
          : FB_EXTEND(list, b->worker->arena, fb_bulk_case, 1);
  if (added == NULL) return FB_NO_MEMORY;
  *added = course;
  if (list->count >= run->next_count) compare_with_limit(b, position);
  return FB_OK;
}

static fb_status draw_chunk(fb_bulk* b) {
  fb_chunk* c = b->chunk;
  if (c->count == 0) return FB_OK;
  FB_TRY(fb_follow_chunk(b, fb_draw_stage_contacts, NULL));
  const int32_t count = c->count, shift = b->shift;
  for (int32_t i = 0; i < count; ++i) {
    FB_TRY(list_case(
        b, c->slot[i] >> shift,
        (fb_bulk_case){c->time[i], c->counts_from[i], c->counts_until[i],
                       c->vertex[i], c->entry[i], c->broke_through[i]}));
  }
  b->work += count;
  fb_chunk_clear(c);
  if (b->work < WORK_PER_CHECK_IN) return FB_OK;
  b->work = 0;
  return fb_check_in(b->worker);
}

// A run that has stopped draws no more cases, but lists their arrivals so that
// they are cleared.
fb_status fb_draw_new_cases(fb_bulk* b) {
  fb_chunk* c = b->chunk;
  if (b->case_limit == 0) return draw_chunk(b);
  const int32_t count = c->count;
  c->count = 0;
  for (int32_t i = 0; i < count; ++i) {
    const int32_t slot = c->slot[i], position = slot >> b->shift;
    if (b->runs[position].is_stopped) {
      FB_TRY(list_case(
          b, position,
          (fb_bulk_case){.time = c->time[i], .vertex = fb_vertex_in(b, slot)}));
    } else {
      fb_chunk_add(c, slot, c->time[i]);
    }
  }
  return draw_chunk(b);
}

fb_status fb_draw_first_cases(fb_bulk* b) {
  for (int32_t position = 0; position < b->run_count; ++position) {
    const fb_vector* list = &b->runs[position].starts;
    const fb_bulk_start* starts = list->data;
    for (size_t i = 0; i < list->count; ++i) {
      const fb_state state = starts[i].state;
      if (!b->tables->is_stage[state] && !b->model->infected[state]) continue;
      fb_chunk_add_in(b->chunk, fb_slot_of(b, position, starts[i].vertex), 0,
                      state);
      if (b->chunk->count == FB_CHUNK) FB_TRY(draw_chunk(b));
    }
    if (b->tables->leaves_unaided) FB_TRY(fb_add_unaided_arrivals(b, position));
  }
  return draw_chunk(b);
}

// After a large outbreak it is quicker to sweep all the slots than to jump.
static void free_slots(fb_bulk* b, int32_t position) {
  const fb_vector list = b->runs[position].cases;
  const fb_bulk_case* cases = list.data;
  double* earliest = b->earliest + fb_slot_of(b, position, 0);
  const double horizon = b->horizon;
  const size_t n = (size_t)b->model->n;
  if (list.count > n / 8) {
    for (size_t v = 0; v < n; ++v) earliest[v] = horizon;
    return;
  }
  for (size_t i = 0; i < list.count; ++i) earliest[cases[i].vertex] = horizon;
}

void fb_close_case_lists(fb_bulk* b) {
  for (int32_t position = 0; position < b->run_count; ++position) {
    if (b->tables->is_monotone) drop_outdated(b, position);
    free_slots(b, position);
  }
}
