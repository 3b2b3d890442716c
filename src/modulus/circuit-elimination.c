// A circuit's conductance by elimination. Without diodes, that is one
// factorisation. With them, guess which conduct, factorise, and switch those
// whose drop has the wrong sign. All switch at once while that helps, and else
// only the last, which cannot cycle (block principal pivoting; Judice and Pires
// 1994). Signs are all that it uses, so no range of strengths upsets it.

#include <math.h>
#include <string.h>

#include "modulus/circuit.h"

// A shut diode leaks this share of the weakest strength: too little to change
// the result, but enough to give every junction a potential.
static const double LEAK = 0x1p-90;

// A share of the whole current, or of the whole drop, that may be rounding.
static const double NOISE = 1e-13;

// Rounds in which the wrong diodes may fail to get fewer.
enum { PATIENCE = 10 };

typedef struct {
  int32_t wrong;
  double energy;
  double stray;
} verdict;

static void switch_diode(fb_circuit* c, int32_t e) {
  const bool is_open = c->open.weight[e] == c->wires.weight[e];
  c->open.weight[e] = is_open ? LEAK * c->weakest : c->wires.weight[e];
}

// Opens the diodes that lead away from the ego, in the order of the search.
static void guess(fb_circuit* c) {
  for (int32_t v = 0; v < c->n; ++v) {
    for (int32_t e = c->wires.start[v]; e < c->wires.start[v + 1]; ++e) {
      c->open.weight[e] =
          c->wires.head[e] > v ? c->wires.weight[e] : LEAK * c->weakest;
    }
  }
}

// Lists the wrong diodes in `wrong`, and measures the real circuit at the
// potentials of the guessed one.
static verdict judge(const fb_circuit* c, int32_t* wrong) {
  const double noise = NOISE * fb_factor_conductance(&c->factor);
  double* excess = memset(c->by_junction, 0, c->n * sizeof(double));
  verdict found = {0};
  for (int32_t v = 0; v < c->n; ++v) {
    for (int32_t e = c->wires.start[v]; e < c->wires.start[v + 1]; ++e) {
      const int32_t u = c->wires.head[e];
      const double drop = fb_factor_drop(&c->factor, c->drops.data, v, u);
      const double current = c->wires.weight[e] * drop;
      const bool is_open = c->open.weight[e] == c->wires.weight[e];
      wrong[found.wrong] = e;
      found.wrong +=
          is_open ? current < -noise : (current > noise) & (drop > NOISE);
      const double forward = current > 0 ? current : 0;
      found.energy += forward * drop;
      excess[v] -= forward;
      excess[u] += forward;
    }
  }
  for (int32_t v = 1; v < c->n - 1; ++v) found.stray += fabs(excess[v]);
  return found;
}

static fb_status find_drops(const fb_context* context, fb_circuit* c) {
  c->drops.count = 0;
  double* drop = FB_EXTEND(&c->drops, context->arena, double,
                           fb_factor_entries(&c->factor));
  if (drop == NULL) return FB_NO_MEMORY;
  return fb_factor_drops(context, &c->factor, drop);
}

static fb_status pivot(const fb_context* context, fb_circuit* c,
                       double allowance, double* conductance) {
  fb_graph guessed = fb_circuit_graph(c, &c->wires);
  guessed.weight = c->open.weight;
  int32_t* wrong = c->open.head;
  int32_t fewest = INT32_MAX;
  int32_t patience = PATIENCE;
  guess(c);
  for (int64_t round = 1;; ++round) {
    if (round % 8 == 0) FB_TRY(fb_check_in(context));
    FB_TRY(fb_factorise(context, &guessed, &allowance, &c->factor));
    if (allowance < 0) return FB_OK;
    FB_TRY(find_drops(context, c));
    const verdict found = judge(c, wrong);
    if (found.wrong == 0) {
      *conductance = fb_factor_conductance(&c->factor);
      return FB_OK;
    }
    if (found.stray <= NOISE * found.energy) {
      *conductance = found.energy;
      return FB_OK;
    }

    patience = found.wrong < fewest ? PATIENCE : patience - (patience > 0);
    if (found.wrong < fewest) fewest = found.wrong;
    for (int32_t i = patience > 0 ? 0 : found.wrong - 1; i < found.wrong; ++i) {
      switch_diode(c, wrong[i]);
    }
  }
}

fb_status fb_circuit_eliminate(const fb_context* context, fb_circuit* circuit,
                               double allowance, double* conductance) {
  if (circuit->directed) return pivot(context, circuit, allowance, conductance);
  const fb_graph wires = fb_circuit_graph(circuit, &circuit->wires);
  FB_TRY(fb_factorise(context, &wires, &allowance, &circuit->factor));
  if (allowance >= 0) *conductance = fb_factor_conductance(&circuit->factor);
  return FB_OK;
}
