// The p-modulus of a family of walks: the least energy, sum of strength *
// density^p, of a density under which no member is shorter than 1.

#ifndef FIREBREAK_MODULUS_SOLVER_H
#define FIREBREAK_MODULUS_SOLVER_H

#include "modulus/family.h"

typedef struct {
  double p;  // from 1 to infinity
  double tol;
  // Go on, within reason, until the density is as accurate as the modulus.
  bool polish;
} fb_modulus_options;

typedef struct {
  double modulus;
  double lower;     // certified by `walks`
  double upper;     // certified by `density`
  double gap;       // upper / lower - 1, even where they underflow
  double* density;  // by tie; admissible
  double* usage;    // by tie; the expected crossings of a random walk
  fb_walks walks;   // their masses are probabilities
} fb_modulus;

// The result and all scratch are in the context's arena. Missing `tol` is not a
// failure: `gap` tells.
fb_status fb_modulus_solve(const fb_context* context, const fb_ties* ties,
                           const fb_family* family, fb_modulus_options options,
                           fb_modulus* result);

#endif
