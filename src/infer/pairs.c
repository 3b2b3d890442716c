#include "infer/pairs.h"

#include <float.h>

static fb_status list_graph(fb_arena* arena, const fb_graph* graph,
                            fb_pair_lists* lists) {
  int64_t* start = FB_NEW(arena, int64_t, graph->n + 1);
  fb_pair* pair = FB_NEW(arena, fb_pair, fb_arc_count(graph));
  FB_TRY(fb_arena_status(arena));
  for (int32_t v = 0; v <= graph->n; ++v) start[v] = graph->start[v];
  for (int32_t arc = 0; arc < fb_arc_count(graph); ++arc) {
    pair[arc] = (fb_pair){.other = graph->head[arc],
                          .weight = fb_arc_weight(graph, arc),
                          .busy = UINT64_MAX};
  }
  *lists = (fb_pair_lists){start, pair};
  return FB_OK;
}

// A pair for each of the log's ties, with no `other` yet.
static const fb_pair* file_meetings(fb_arena* arena, const fb_log* log,
                                    const fb_pairs* pairs) {
  fb_pair* ties = FB_NEW(arena, fb_pair, log->ties.m);
  int64_t* next = FB_NEW(arena, int64_t, log->ties.m);
  fb_pair_meeting* meetings = FB_NEW(arena, fb_pair_meeting, log->count);
  if (fb_arena_status(arena) != FB_OK) return NULL;
  for (int64_t i = 0; i < log->count; ++i) {
    ++ties[log->tie[i] - 1].meeting_count;
  }
  for (int64_t tie = 0, used = 0; tie < log->ties.m; ++tie) {
    next[tie] = used;
    ties[tie].meetings = meetings + used;
    used += ties[tie].meeting_count;
  }
  for (int64_t i = 0; i < log->count; ++i) {
    const int32_t tie = log->tie[i] - 1;
    const double weight = log->weight != NULL ? log->weight[i] : 1;
    meetings[next[tie]++] =
        (fb_pair_meeting){log->start[i], log->end[i], weight, ties[tie].weight};
    ties[tie].weight += weight * (log->end[i] - log->start[i]);
    const uint64_t last = fb_cell_at(pairs, log->end[i]);
    ties[tie].busy |= last | (last - fb_cell_at(pairs, log->start[i]));
  }
  fb_free(arena, next);
  return ties;
}

// A counting sort of the ties by their `tail`, and by their `head` too if they
// have no direction.
static fb_status list_ties(fb_arena* arena, const fb_edges* edges,
                           const fb_pair* ties, const double* tail,
                           const double* head, fb_pair_lists* lists) {
  const int32_t sides = edges->directed ? 1 : 2;
  const double* const ends[] = {tail, head};
  int64_t* start = FB_NEW(arena, int64_t, (int64_t)edges->n + 2);
  fb_pair* pair = FB_NEW(arena, fb_pair, sides * edges->m);
  FB_TRY(fb_arena_status(arena));
  for (int32_t pass = 0; pass < 2; ++pass) {
    for (int64_t tie = 0; tie < edges->m; ++tie) {
      if (tail[tie] == head[tie] || ties[tie].weight == 0) continue;
      for (int32_t side = 0; side < sides; ++side) {
        const int64_t id = (int64_t)ends[side][tie];
        if (pass == 0) {
          ++start[id + 1];
        } else {
          pair[start[id]] = ties[tie];
          pair[start[id]++].other = (int32_t)ends[1 - side][tie] - 1;
        }
      }
    }
    for (int32_t v = 0; pass == 0 && v <= edges->n; ++v) {
      start[v + 1] += start[v];
    }
  }
  *lists = (fb_pair_lists){start, pair};
  return FB_OK;
}

fb_status fb_pairs_build(fb_arena* arena, const fb_model* model, int32_t layer,
                         fb_pairs* pairs) {
  if (model->logs[layer] == NULL) {
    *pairs = (fb_pairs){.is_timed = false};
    FB_TRY(list_graph(arena, &model->layers[layer], &pairs->out));
    pairs->in = pairs->out;
    if (!model->layers[layer].directed) return FB_OK;
    return list_graph(arena, &model->reversed[layer], &pairs->in);
  }
  const fb_log* log = &model->logs[layer]->log;
  const fb_edges* edges = &log->ties;
  double span = DBL_MIN;
  for (int64_t i = 0; i < log->count; ++i) span = fmax(span, log->end[i]);
  *pairs = (fb_pairs){.is_timed = true,
                      .per_cycle = 1 / log->cycle,
                      .cells_per_day = fmin(64 / span, DBL_MAX),
                      .cycle = log->cycle < INFINITY ? log->cycle : 0,
                      .shift = log->shift};
  const fb_pair* ties = file_meetings(arena, log, pairs);
  if (ties == NULL) return FB_NO_MEMORY;
  FB_TRY(list_ties(arena, edges, ties, edges->from, edges->to, &pairs->out));
  pairs->in = pairs->out;
  if (!edges->directed) return FB_OK;
  return list_ties(arena, edges, ties, edges->to, edges->from, &pairs->in);
}

double fb_exposure_reached(const fb_pairs* pairs, const fb_pair* pair,
                           double from, double exposure) {
  if (pair->meetings == NULL) return from + exposure / pair->weight;
  const fb_phase phase = fb_phase_at(pairs, from);
  const double total = fb_exposure_in_cycle(pair, phase.time) + exposure;
  const double cycles = pairs->cycle > 0 ? floor(total / pair->weight) : 0;
  const double rest = total - cycles * pair->weight;
  const fb_pair_meeting* m = pair->meetings;
  for (int32_t count = pair->meeting_count; count > 1; count -= count / 2) {
    m += m[count / 2].before <= rest ? count / 2 : 0;
  }
  const double into = m->weight > 0 ? (rest - m->before) / m->weight : 0;
  return (phase.cycles + cycles) * pairs->cycle + m->start + into -
         pairs->shift;
}
