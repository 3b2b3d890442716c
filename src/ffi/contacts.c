// A model's layers and logs, from R to C.

#include <float.h>

#include "ffi/epidemic.h"

static bool is_timed(const double* shifts, int32_t layer) {
  return shifts != NULL && !ISNAN(shifts[layer]);
}

static void read_graphs(const fb_context* context, SEXP layers,
                        const double* shifts, fb_model* model) {
  fb_graph* forwards = FFI_NEW(context, fb_graph, model->layer_count);
  fb_graph* backwards = FFI_NEW(context, fb_graph, model->layer_count);
  for (int32_t i = 0; i < model->layer_count; ++i) {
    fb_edges edges = ffi_edges(VECTOR_ELT(layers, i));
    ffi_require(edges.n == model->n, "n");
    if (is_timed(shifts, i)) edges.m = 0;
    ffi_check(context, fb_graph_build(context, &edges, &forwards[i]));
    ffi_check(context, fb_graph_reverse(context, &forwards[i], &backwards[i]));
  }
  model->layers = forwards;
  model->reversed = backwards;
}

static void check_contacts(const fb_log* log) {
  bool has_ties = true, is_in_order = true, ends_in_time = true;
  double latest = 0;
  for (int64_t i = 0; i < log->count; ++i) {
    has_ties &= log->tie[i] >= 1 && log->tie[i] <= log->ties.m;
    is_in_order &= log->start[i] >= latest;
    ends_in_time &= log->end[i] >= log->start[i] && log->end[i] <= DBL_MAX;
    latest = log->start[i];
  }
  ffi_require(has_ties, "edge");
  ffi_require(is_in_order, "start");
  ffi_require(ends_in_time, "end");
  ffi_require(log->cycle > 0 && log->cycle >= latest, "cycle");
  ffi_require(isfinite(log->shift), "origin");
}

static fb_log read_log(SEXP layer, double shift) {
  SEXP timed = ffi_field(layer, "timed");
  const R_xlen_t count = ffi_length(timed, "edge");
  ffi_require(ffi_length(timed, "start") == count, "start");
  ffi_require(ffi_length(timed, "end") == count, "end");
  const fb_log log = {.ties = ffi_edges(layer),
                      .count = count,
                      .tie = ffi_ints(timed, "edge"),
                      .start = ffi_doubles(timed, "start"),
                      .end = ffi_doubles(timed, "end"),
                      .weight = ffi_weights(timed, count),
                      .cycle = ffi_double(timed, "cycle"),
                      .shift = shift};
  check_contacts(&log);
  return log;
}

static void read_logs(const fb_context* context, SEXP layers,
                      const double* shifts, fb_model* model) {
  const int32_t count = model->layer_count;
  const fb_timeline** forwards = FFI_NEW(context, const fb_timeline*, count);
  const fb_timeline** backwards = FFI_NEW(context, const fb_timeline*, count);
  for (int32_t i = 0; i < count; ++i) {
    if (!is_timed(shifts, i)) continue;
    const fb_log log = read_log(VECTOR_ELT(layers, i), shifts[i]);
    ffi_check(context, fb_timeline_build(context, &log, false, &forwards[i]));
    backwards[i] = forwards[i];
    if (!log.ties.directed) continue;
    ffi_check(context, fb_timeline_build(context, &log, true, &backwards[i]));
  }
  model->logs = forwards;
  model->reversed_logs = backwards;
}

void ffi_add_contacts(const fb_context* context, SEXP bound, SEXP layers,
                      fb_model* model) {
  const double* shifts = ffi_doubles(bound, "shifts");
  ffi_require(
      shifts == NULL || ffi_length(bound, "shifts") == model->layer_count,
      "shifts");
  read_graphs(context, layers, shifts, model);
  read_logs(context, layers, shifts, model);
}
