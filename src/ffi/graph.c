#include "ffi/ffi.h"

SEXP ffi_arcs(fb_context* context, SEXP args) {
  const fb_graph graph = ffi_graph(context, ffi_field(args, "network"));
  const char* names[] = {"from", "to", "weight", ""};
  SEXP arcs = PROTECT(Rf_mkNamed(VECSXP, names));
  int32_t* from = ffi_new_ints(arcs, 0, fb_arc_count(&graph));
  int32_t* to = ffi_new_ints(arcs, 1, fb_arc_count(&graph));
  double* weight = ffi_new_doubles(arcs, 2, fb_arc_count(&graph));
  for (int32_t v = 0; v < graph.n; ++v) {
    for (int32_t arc = graph.start[v]; arc < graph.start[v + 1]; ++arc) {
      from[arc] = v + 1;
      to[arc] = graph.head[arc] + 1;
      weight[arc] = fb_arc_weight(&graph, arc);
    }
  }
  UNPROTECT(1);
  return arcs;
}

SEXP ffi_strength(fb_context* context, SEXP args) {
  const fb_graph graph = ffi_graph(context, ffi_field(args, "network"));
  SEXP result = Rf_allocVector(REALSXP, graph.n);
  double* strength = REAL(result);
  for (int32_t v = 0; v < graph.n; ++v) strength[v] = fb_strength(&graph, v);
  return result;
}
