// Left-looking, a tile at a time so that sums stay in registers. The diagonal
// of the factor is kept inverted, with zero for a dependent row.

#include "modulus/solver-cholesky.h"

#include <math.h>
#include <string.h>

enum { TILE = 4, BAND = 32 };

// A pivot this small beside its diagonal is nothing but rounding.
static const double LOST_PIVOT = 1e-15;

typedef double lanes __attribute__((vector_size(TILE * sizeof(double))));

fb_status fb_triangle_init(fb_triangle* a, fb_arena* arena, int32_t size) {
  a->stride = ((size_t)size + TILE - 1) / TILE * TILE;
  a->cells = FB_NEW(arena, double, a->stride * a->stride);
  return fb_arena_status(arena);
}

void fb_triangle_clear(fb_triangle* a) {
  for (size_t i = 0; i < a->stride; ++i) {
    memset(fb_triangle_row(a, i), 0, (i + 1) * sizeof(double));
  }
}

// The products of rows i and i + 1 with rows j to j + 3, left of column j.
FB_INLINE void multiply_rows(const fb_triangle* a, size_t i, size_t j,
                             double product[2][TILE]) {
  lanes sum[2][TILE] = {{{0}}};
  for (size_t k = 0; k < j; k += TILE) {
    const lanes upper = *(const lanes*)(fb_triangle_row(a, i) + k);
    const lanes lower = *(const lanes*)(fb_triangle_row(a, i + 1) + k);
#pragma GCC unroll 4
    for (size_t c = 0; c < TILE; ++c) {
      const lanes other = *(const lanes*)(fb_triangle_row(a, j + c) + k);
      sum[0][c] += upper * other;
      sum[1][c] += lower * other;
    }
  }
  for (size_t r = 0; r < 2; ++r) {
    for (size_t c = 0; c < TILE; ++c) {
      product[r][c] = sum[r][c][0] + sum[r][c][1] + sum[r][c][2] + sum[r][c][3];
    }
  }
}

FB_INLINE void finish_row(fb_triangle* a, size_t i, size_t j,
                          const double product[TILE]) {
  double* row = fb_triangle_row(a, i);
  for (size_t c = j; c < j + TILE && c <= i; ++c) {
    const double* other = fb_triangle_row(a, c);
    double rest = row[c] - product[c - j];
    for (size_t k = j; k < c; ++k) rest -= row[k] * other[k];
    if (c < i) {
      row[c] = rest * other[c];
    } else {
      row[c] = rest > LOST_PIVOT * row[c] ? 1 / sqrt(rest) : 0;
    }
  }
}

// A band of rows stays in cache while the earlier rows stream past it.
FB_INLINE void factor_band(fb_triangle* a, size_t first, size_t end) {
  for (size_t j = 0; j < end; j += TILE) {
    for (size_t i = j > first ? j : first; i < end; i += 2) {
      double product[2][TILE];
      multiply_rows(a, i, j, product);
      finish_row(a, i, j, product[0]);
      finish_row(a, i + 1, j, product[1]);
    }
  }
}

FB_INLINE size_t next_band(fb_triangle* a, size_t first) {
  const size_t end = first + BAND < a->stride ? first + BAND : a->stride;
  factor_band(a, first, end);
  return end;
}

FB_SIMD_VARIANTS(size_t, next_band, (fb_triangle * a, size_t first),
                 (a, first));

fb_status fb_triangle_factor(const fb_context* context, fb_triangle* a) {
  for (size_t row = 0; row < a->stride;) {
    FB_TRY(fb_check_in(context));
    row = next_band_variants[context->simd](a, row);
  }
  return FB_OK;
}

void fb_triangle_solve(const fb_triangle* a, double* x) {
  for (size_t i = 0; i < a->stride; ++i) {
    const double* row = fb_triangle_row(a, i);
    double rest = x[i];
    for (size_t k = 0; k < i; ++k) rest -= row[k] * x[k];
    x[i] = rest * row[i];
  }
  for (size_t i = a->stride; i-- > 0;) {
    const double* row = fb_triangle_row(a, i);
    const double known = x[i] *= row[i];
    for (size_t k = 0; k < i; ++k) x[k] -= row[k] * known;
  }
}
