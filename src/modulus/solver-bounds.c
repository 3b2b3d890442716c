#include "modulus/solver-bounds.h"

#include <math.h>

double fb_bounds_gap(const fb_bounds* bounds) {
  if (bounds->lower == 0) return INFINITY;
  return fmax(bounds->upper / bounds->lower - 1, 0);
}

static inline double power(double x, double exponent) {
  if (exponent == 2) return x * x;
  return x == 0 || exponent == 1 ? x : pow(x, exponent);
}

double fb_energy(const fb_program* program, const double* density) {
  double energy = 0;
  for (int32_t e = 0; e < program->m; ++e) {
    energy += program->strength[e] * power(density[e], program->p);
  }
  return energy;
}

void fb_offer_trial(fb_bounds* bounds, const fb_program* program) {
  double* trial = bounds->trial;
  for (int32_t e = 0; e < program->m; ++e) {
    if (trial[e] > program->goal) trial[e] = program->goal;
  }
  const double energy = fb_energy(program, trial);
  if (energy < bounds->upper) {
    bounds->upper = energy;
    bounds->trial = bounds->admissible;
    bounds->admissible = trial;
  }
}

// An admissible density has goal * mass <= sum of load * density, which
// Hoelder's inequality bounds by its energy. Dividing by the worst congestion
// keeps the powers in range as p nears 1.
static double dual_bound(const fb_program* program) {
  double worst = 0;
  for (int32_t e = 0; e < program->m; ++e) {
    const double congestion = program->load[e] / program->strength[e];
    if (congestion > worst) worst = congestion;
  }
  if (worst == 0) return 0;
  const double flow = program->goal * program->mass / worst;
  if (program->p == 1) return flow;

  const double q = program->p / (program->p - 1);
  double sum = 0;
  for (int32_t e = 0; e < program->m; ++e) {
    const double congestion = program->load[e] / program->strength[e];
    sum += program->strength[e] * power(congestion / worst, q);
  }
  return flow * pow(flow / sum, program->p - 1);
}

fb_status fb_offer_masses(fb_bounds* bounds, fb_arena* arena,
                          const fb_program* program) {
  const double bound = dual_bound(program);
  if (!isfinite(bound) || bound <= bounds->lower) return FB_OK;
  bounds->lower = bound;
  fb_walks_clear(&bounds->witnesses);
  for (int32_t i = 0; i < fb_walk_count(&program->walks); ++i) {
    if (fb_walk_at(&program->walks, i)->mass == 0) continue;
    FB_TRY(fb_walks_copy(&bounds->witnesses, arena, &program->walks, i));
  }
  return FB_OK;
}
