#include "centrality/betweenness.h"

#include "ffi/ffi.h"

SEXP ffi_betweenness(fb_context* context, SEXP args) {
  const fb_graph graph = ffi_graph(context, ffi_field(args, "network"));
  const fb_split split =
      ffi_flag(args, "equal") ? FB_SPLIT_EQUAL : FB_SPLIT_PATHS;

  SEXP score = PROTECT(Rf_allocVector(REALSXP, graph.n));
  ffi_check(context, fb_betweenness(context, &graph, split, REAL(score)));
  UNPROTECT(1);
  return score;
}

SEXP ffi_percolation(fb_context* context, SEXP args) {
  const fb_graph graph = ffi_graph(context, ffi_field(args, "network"));
  const double* state = ffi_doubles(args, "state");

  SEXP score = PROTECT(Rf_allocVector(REALSXP, graph.n));
  ffi_check(context, fb_percolation(context, &graph, state, REAL(score)));
  UNPROTECT(1);
  return score;
}
