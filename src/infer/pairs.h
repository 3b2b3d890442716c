// A layer's contacts, filed by pair. The likelihood asks how long two given
// people were together, which a timeline, filed by person, cannot say quickly.

#ifndef FIREBREAK_INFER_PAIRS_H
#define FIREBREAK_INFER_PAIRS_H

#include "model/compiled.h"

typedef struct {
  double start;
  double end;
  double weight;
  double before;  // the pair's exposure earlier in the cycle
} fb_pair_meeting;

// A tie as one of its two people has it.
typedef struct {
  int32_t other;
  int32_t meeting_count;
  const fb_pair_meeting* meetings;  // NULL on a fixed layer
  double weight;                    // on a log, the exposure in one cycle
  uint64_t busy;  // a bit for each 64th of the log in which they can meet
} fb_pair;

// The pairs of v are pair[start[v]], ..., pair[start[v + 1] - 1].
typedef struct {
  const int64_t* start;
  const fb_pair* pair;
} fb_pair_lists;

typedef struct {
  fb_pair_lists out;  // whom each person can infect
  fb_pair_lists in;
  bool is_timed;
  double cycle;  // 0 if the log is played once
  double shift;
  double per_cycle;
  double cells_per_day;
} fb_pairs;

// O(ties + contacts).
fb_status fb_pairs_build(fb_arena* arena, const fb_model* model, int32_t layer,
                         fb_pairs* pairs);

// A moment, as whole cycles and the log's own time within the next.
typedef struct {
  double cycles;
  double time;
  uint64_t cell;  // its bit among a pair's `busy`
} fb_phase;

static inline uint64_t fb_cell_at(const fb_pairs* pairs, double own_time) {
  const double cell = own_time * pairs->cells_per_day;
  return UINT64_C(1) << (int)(cell > 0 ? (cell < 63 ? cell : 63) : 0);
}

static inline fb_phase fb_phase_at(const fb_pairs* pairs, double time) {
  const double own = time + pairs->shift;
  if (!pairs->is_timed) return (fb_phase){0, own, 1};
  const double cycles = floor(own * pairs->per_cycle);
  const double rest = own - cycles * pairs->cycle;
  return (fb_phase){cycles, rest, fb_cell_at(pairs, rest)};
}

// The last meeting to start by `time`, or else the first.
static inline const fb_pair_meeting* fb_meeting_by(const fb_pair* pair,
                                                   double time) {
  const fb_pair_meeting* meeting = pair->meetings;
  for (int32_t count = pair->meeting_count; count > 1; count -= count / 2) {
    meeting += meeting[count / 2].start <= time ? count / 2 : 0;
  }
  return meeting;
}

static inline double fb_exposure_in_cycle(const fb_pair* pair, double time) {
  const fb_pair_meeting* m = fb_meeting_by(pair, time);
  const double until = time < m->end ? time : m->end;
  const double length = until > m->start ? until - m->start : 0;
  return m->before + m->weight * length;
}

// The cells that a span touches.
static inline uint64_t fb_cells_between(fb_phase from, fb_phase to) {
  const uint64_t since = ~(from.cell - 1), until = to.cell | (to.cell - 1);
  const double cycles = to.cycles - from.cycles;
  if (cycles == 0) return since & until;
  return cycles == 1 ? since | until : UINT64_MAX;
}

// The pair's time together, times its weight.
static inline double fb_exposure(const fb_pair* pair, fb_phase from,
                                 fb_phase to) {
  if (pair->meetings == NULL) return pair->weight * (to.time - from.time);
  if ((pair->busy & fb_cells_between(from, to)) == 0) return 0;
  const double cycles = to.cycles - from.cycles;
  return cycles * pair->weight + (fb_exposure_in_cycle(pair, to.time) -
                                  fb_exposure_in_cycle(pair, from.time));
}

// The rate at which the pair's exposure grows.
static inline double fb_intensity(const fb_pair* pair, fb_phase at) {
  if (pair->meetings == NULL) return pair->weight;
  if ((pair->busy & at.cell) == 0) return 0;
  const fb_pair_meeting* m = fb_meeting_by(pair, at.time);
  return ((at.time >= m->start) & (at.time <= m->end)) ? m->weight : 0;
}

// When the pair has had `exposure` since `from`.
double fb_exposure_reached(const fb_pairs* pairs, const fb_pair* pair,
                           double from, double exposure);

#endif
