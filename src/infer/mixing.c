#include "infer/mixing.h"

#include <string.h>

// The first case and imports mix slowest and matter least, so only this share
// of their autocorrelation times counts.
static const double MINOR_SHARE = 0.4;

// The first case changes too seldom to measure if its indicators' variances add
// up to less than this, which is when one person has a chance of about 95%.
static const double LEAST_FIRST_VARIANCE = 0.1;

static size_t series_count(const fb_problem* problem) {
  return (size_t)problem->parameter_count + 1;
}

fb_status fb_sweep_batch_init(fb_arena* arena, const fb_problem* problem,
                              fb_sweep_batch* batch) {
  *batch =
      (fb_sweep_batch){.sums = FB_NEW(arena, double, series_count(problem)),
                       .squares = FB_NEW(arena, double, series_count(problem)),
                       .times_first = FB_NEW(arena, double, problem->model->n)};
  return fb_arena_status(arena);
}

void fb_sweep_batch_clear(const fb_problem* problem, fb_sweep_batch* batch) {
  batch->sweeps = 0;
  memset(batch->sums, 0, series_count(problem) * sizeof(double));
  memset(batch->squares, 0, series_count(problem) * sizeof(double));
  memset(batch->times_first, 0, (size_t)problem->model->n * sizeof(double));
}

static void add_value(fb_sweep_batch* batch, int32_t series, double value) {
  batch->sums[series] += value;
  batch->squares[series] += value * value;
}

void fb_sweep_batch_add(const fb_chain* chain, fb_sweep_batch* batch) {
  const fb_problem* problem = chain->problem;
  for (int32_t i = 0; i < problem->parameter_count; ++i) {
    if (problem->parameters[i].is_estimated) {
      add_value(batch, i, log(chain->value[i]));
    }
  }
  add_value(batch, problem->parameter_count, fb_case_count(chain));
  ++batch->times_first[chain->first];
  ++batch->sweeps;
}

void fb_sweep_batch_merge(const fb_problem* problem, fb_sweep_batch* batch,
                          const fb_sweep_batch* next) {
  batch->sweeps += next->sweeps;
  for (size_t i = 0; i < series_count(problem); ++i) {
    batch->sums[i] += next->sums[i];
    batch->squares[i] += next->squares[i];
  }
  for (int32_t v = 0; v < problem->model->n; ++v) {
    batch->times_first[v] += next->times_first[v];
  }
}

// Sums, over batches, of a series' mean, squared mean and mean square.
typedef struct {
  double mean;
  double squared_mean;
  double square;
} moments;

typedef struct {
  double of_means;
  double of_values;
} variances;

static void add_batch(moments* m, double sum, double squares, double sweeps) {
  m->mean += sum / sweeps;
  m->squared_mean += (sum / sweeps) * (sum / sweeps);
  m->square += squares / sweeps;
}

static void add_variances(variances* total, moments m, int32_t batches) {
  const double centre = m.mean * m.mean / batches;
  total->of_means += (m.squared_mean - centre) / (batches - 1);
  total->of_values += (m.square - centre) / batches;
}

// In batches. It is 0 if the variance is below `least`.
static double time_from(variances v, double least) {
  return v.of_values > least ? fmin(v.of_means / v.of_values, 1) : 0;
}

double fb_mixing_time(const fb_problem* problem, const fb_sweep_batch* batches,
                      int32_t count) {
  variances first = {0, 0};
  for (int32_t v = 0; v < problem->model->n; ++v) {
    moments m = {0, 0, 0};
    for (const fb_sweep_batch* b = batches; b < batches + count; ++b) {
      add_batch(&m, b->times_first[v], b->times_first[v], (double)b->sweeps);
    }
    add_variances(&first, m, count);
  }
  double longest = MINOR_SHARE * time_from(first, LEAST_FIRST_VARIANCE);
  for (size_t i = 0; i < series_count(problem); ++i) {
    moments m = {0, 0, 0};
    for (const fb_sweep_batch* b = batches; b < batches + count; ++b) {
      add_batch(&m, b->sums[i], b->squares[i], (double)b->sweeps);
    }
    variances v = {0, 0};
    add_variances(&v, m, count);
    const double share = i == FB_IMPORTS ? MINOR_SHARE : 1;
    longest = fmax(longest, share * time_from(v, 1e-9 * m.square / count));
  }
  return longest * (double)batches[0].sweeps;
}
