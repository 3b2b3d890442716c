// Dense Cholesky for the interior-point method. Unlike LAPACK's, it can be
// interrupted, and it carries on through rows that depend on earlier ones, as
// those of overlapping walks do.

#ifndef FIREBREAK_MODULUS_SOLVER_CHOLESKY_H
#define FIREBREAK_MODULUS_SOLVER_CHOLESKY_H

#include "core/parallel.h"

// The lower triangle of a symmetric matrix, by rows, padded with zeros.
typedef struct {
  double* cells;
  size_t stride;
} fb_triangle;

fb_status fb_triangle_init(fb_triangle* a, fb_arena* arena, int32_t size);
void fb_triangle_clear(fb_triangle* a);

static inline double* fb_triangle_row(const fb_triangle* a, size_t i) {
  return a->cells + i * a->stride;
}

// In place. size^3 / 6 multiplications.
fb_status fb_triangle_factor(const fb_context* context, fb_triangle* a);

// Overwrites x, which has `stride` elements. Dependent rows get zero.
void fb_triangle_solve(const fb_triangle* a, double* x);

#endif
