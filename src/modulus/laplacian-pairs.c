// Drops in potential and effective resistances for the pairs in a factor, from
// the last column back, as in the selected inverse of Takahashi, Fagan and Chen
// (1973). A vertex stands at the average of its neighbours, so its value with
// one of them follows from their values with each other.
//
// Working with pairs, and never with potentials or a grounded inverse, keeps
// the tiny drop along a very strong tie from cancelling away. It takes about
// twice as long as the factorisation.

#include <string.h>

#include "modulus/laplacian.h"

// Each of these three adds, to mean[b], share[a] times the value from row a to
// row b, for every pair of the column's rows. `mirror` is what swapping the two
// does to a value.

FB_INLINE void average_dense(const fb_factor* f, int32_t j, const double* value,
                             double mirror, double* mean) {
  const fb_column star = fb_factor_column(f, j);
  for (int32_t a = 0; a < star.size; ++a) {
    const double* from_a = value + f->start[j + 1 + a] - (a + 1);
    const double share = star.share[a];
    fb_octet sums = {0};
    int32_t b = a + 1;
    for (; b + FB_OCTET <= star.size; b += FB_OCTET) {
      const fb_octet values = *(const fb_octet*)(from_a + b);
      *(fb_octet*)(mean + b) += share * values;
      sums += values * *(const fb_octet*)(star.share + b);
    }
    double sum = ((sums[0] + sums[1]) + (sums[2] + sums[3])) +
                 ((sums[4] + sums[5]) + (sums[6] + sums[7]));
    for (; b < star.size; ++b) {
      mean[b] += share * from_a[b];
      sum += from_a[b] * star.share[b];
    }
    mean[a] += mirror * sum;
  }
}

FB_SIMD_VARIANTS(void, average_dense,
                 (const fb_factor* f, int32_t j, const double* value,
                  double mirror, double* mean),
                 (f, j, value, mirror, mean));

static void average_with_dense(const fb_factor* f, fb_column star, int32_t a,
                               const double* value, double mirror,
                               double* mean) {
  const int32_t k = star.row[a];
  for (int32_t b = 0; b < star.size; ++b) {
    if (star.row[b] <= k) continue;
    const double between = value[f->start[k] + (star.row[b] - k - 1)];
    mean[b] += star.share[a] * between;
    mean[a] += mirror * star.share[b] * between;
  }
}

static void average_with_sparse(const fb_factor* f, fb_column star, int32_t a,
                                const double* value, double mirror,
                                double* mean) {
  const fb_column other = fb_factor_column(f, star.row[a]);
  const double* from_a = value + f->start[star.row[a]];
  for (int32_t i = 0; i < other.size; ++i) {
    const int32_t b = f->slot[other.row[i]];
    if (b < 0) continue;
    mean[b] += star.share[a] * from_a[i];
    mean[a] += mirror * star.share[b] * from_a[i];
  }
}

// Sets each value in column j to the average of the values from its rows.
static fb_status average(const fb_context* context, const fb_factor* f,
                         int32_t j, double mirror, double* value) {
  const fb_column star = fb_factor_column(f, j);
  if (star.size > 128 || j % 1024 == 1023) FB_TRY(fb_check_in(context));
  double* mean = value + f->start[j];
  memset(mean, 0, (size_t)star.size * sizeof(double));
  if (j >= f->dense_from) {
    average_dense_variants[context->simd](f, j, value, mirror, mean);
    return FB_OK;
  }

  for (int32_t a = 0; a < star.size; ++a) f->slot[star.row[a]] = a;
  for (int32_t a = 0; a < star.size; ++a) {
    if (star.row[a] >= f->dense_from) {
      average_with_dense(f, star, a, value, mirror, mean);
    } else {
      average_with_sparse(f, star, a, value, mirror, mean);
    }
  }
  for (int32_t a = 0; a < star.size; ++a) f->slot[star.row[a]] = -1;
  return FB_OK;
}

static double* new_pairs(fb_arena* arena, fb_factor* f) {
  f->pairs.count = 0;
  return FB_EXTEND(&f->pairs, arena, double, f->start[f->n]);
}

// A vertex that is removed hands its current on to its neighbours.
static void hand_on(const fb_factor* f, double* injected) {
  for (int32_t j = 0; j < f->n - 2; ++j) {
    const fb_column star = fb_factor_column(f, j);
    for (int32_t a = 0; a < star.size; ++a) {
      injected[star.row[a]] += star.share[a] * injected[j];
    }
  }
}

fb_status fb_factor_drops(const fb_context* context, fb_factor* factor,
                          double* injected) {
  double* drop = new_pairs(context->arena, factor);
  if (drop == NULL) return FB_NO_MEMORY;
  if (injected != NULL) hand_on(factor, injected);
  drop[factor->start[factor->n - 2]] = 1;
  for (int32_t j = factor->n - 3; j >= 0; --j) {
    FB_TRY(average(context, factor, j, -1, drop));
    if (injected == NULL || factor->strength[j] == 0) continue;
    const double rise = injected[j] / factor->strength[j];
    for (size_t i = factor->start[j]; i < factor->start[j + 1]; ++i) {
      drop[i] += rise;
    }
  }
  return FB_OK;
}

double fb_factor_drop(const fb_factor* factor, int32_t u, int32_t v) {
  const double* drop = factor->pairs.data;
  const int32_t from = factor->position[u];
  const int32_t to = factor->position[v];
  const int32_t j = from < to ? from : to;
  const int32_t row = from < to ? to : from;
  int32_t i = row - j - 1;
  if (j < factor->dense_from) {
    const fb_column star = fb_factor_column(factor, j);
    for (i = 0; star.row[i] != row; ++i) continue;
  }
  return (from < to ? 1 : -1) * drop[factor->start[j] + i];
}

fb_status fb_factor_resistances(const fb_context* context, fb_factor* factor,
                                double* offset) {
  double* resistance = new_pairs(context->arena, factor);
  if (resistance == NULL) return FB_NO_MEMORY;
  offset[factor->n - 1] = 0;
  for (int32_t j = factor->n - 2; j >= 0; --j) {
    FB_TRY(average(context, factor, j, 1, resistance));
    const fb_column star = fb_factor_column(factor, j);
    double* column = resistance + factor->start[j];
    double spread = 0;
    for (int32_t a = 0; a < star.size; ++a) spread += star.share[a] * column[a];
    offset[j] = 1 / factor->strength[j] - spread / 2;
    for (int32_t a = 0; a < star.size; ++a) column[a] += offset[j];
  }
  return FB_OK;
}
