// The best bounds so far, each with its proof. Neither trusts the optimisation:
// any masses on members give a lower one, and any admissible density an upper.

#ifndef FIREBREAK_MODULUS_SOLVER_BOUNDS_H
#define FIREBREAK_MODULUS_SOLVER_BOUNDS_H

#include "modulus/solver-program.h"

typedef struct {
  double lower;
  fb_walks witnesses;
  double upper;
  double* admissible;
  double* trial;  // room for the next density to be offered
} fb_bounds;

// upper / lower - 1
double fb_bounds_gap(const fb_bounds* bounds);

double fb_energy(const fb_program* program, const double* density);

// `trial` must be admissible.
void fb_offer_trial(fb_bounds* bounds, const fb_program* program);

fb_status fb_offer_masses(fb_bounds* bounds, fb_arena* arena,
                          const fb_program* program);

#endif
