#include "centrality/general-degree.h"

#include "ffi/ffi.h"

SEXP ffi_general_degree(fb_context* context, SEXP args) {
  const fb_graph graph = ffi_graph(context, ffi_field(args, "network"));
  const int32_t* egos = ffi_ids(context, args, "vertices");
  const R_xlen_t count = ffi_length(args, "vertices");

  SEXP score = PROTECT(Rf_allocVector(REALSXP, count));
  ffi_check(context, fb_general_degree(context, &graph, ffi_int(args, "order"),
                                       egos, count, REAL(score)));
  UNPROTECT(1);
  return score;
}
