// Counts the changes in bins of time, and keeps only the stretch of bins that
// could hold the peak, until few enough are left to compare them all.

#include "engine/peak.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "core/order.h"

enum { FEW_RISES = 64, MOST_COMPARED = 512, MOST_BINS = 1024 };

static fb_peak compare_all(const fb_bulk_kernels* kernels,
                           const fb_count_changes* c) {
  _Alignas(64) int64_t level[MOST_COMPARED];
  kernels->count_levels(c->rises, c->rise_count, c->falls, c->fall_count,
                        level);
  int64_t highest = -(int64_t)c->base;
  for (int32_t i = 0; i < c->rise_count; ++i) {
    highest = level[i] > highest ? level[i] : highest;
  }
  double first = INFINITY;
  for (int32_t i = 0; i < c->rise_count; ++i) {
    const double lower[] = {INFINITY, 0};
    const double time = c->rises[i] + lower[level[i] == highest];
    first = time < first ? time : first;
  }
  return (fb_peak){c->base + (int32_t)highest, first};
}

static fb_peak sort_and_merge(const fb_count_changes* c) {
  qsort(c->rises, (size_t)c->rise_count, sizeof(double), fb_compare_doubles);
  qsort(c->falls, (size_t)c->fall_count, sizeof(double), fb_compare_doubles);
  fb_peak peak = {0, INFINITY};
  int32_t fallen = 0;
  for (int32_t i = 0; i < c->rise_count; ++i) {
    while (fallen < c->fall_count && c->falls[fallen] <= c->rises[i]) ++fallen;
    const int32_t count = c->base + i + 1 - fallen;
    if (count > peak.count) peak = (fb_peak){count, c->rises[i]};
  }
  return peak;
}

static fb_bins bins_over(const fb_bulk_kernels* kernels,
                         const fb_count_changes* c) {
  double range[2];
  kernels->find_range(c->rises, c->rise_count, range);
  const int32_t wanted = c->rise_count / 2;
  const int32_t count = wanted < MOST_BINS ? wanted : MOST_BINS;
  return (fb_bins){range[0], (count - 0.5) / (range[1] - range[0]), count};
}

static void count_in_bins(const fb_bulk_kernels* kernels, const fb_bins* bins,
                          const double* times, int32_t count, int32_t* bin,
                          int32_t* totals) {
  kernels->find_bins(bins, times, count, bin);
  memset(totals, 0, sizeof(int32_t) * (size_t)(bins->count + 1));
  for (int32_t i = 0; i < count; ++i) ++totals[bin[i]];
}

// The count at the end of any bin is a floor under the peak, and a bin cannot
// hold the peak unless its rises alone would reach that floor.
static void narrow(const fb_bulk_kernels* kernels, fb_count_changes* c,
                   const fb_bins* b) {
  int32_t up[MOST_BINS + 1], down[MOST_BINS + 1];
  count_in_bins(kernels, b, c->rises, c->rise_count, c->rise_bins, up);
  count_in_bins(kernels, b, c->falls, c->fall_count, c->fall_bins, down);
  int32_t floor = 0;
  for (int32_t i = 0, count = c->base; i < b->count; ++i) {
    count += up[i] - down[i];
    floor = count > floor ? count : floor;
  }
  int32_t first = -1, last = 0;
  for (int32_t i = 0, count = c->base; i < b->count; ++i) {
    if (count + up[i] >= floor && up[i] > 0) {
      if (first < 0) c->base = count;
      first = first < 0 ? i : first;
      last = i;
    }
    count += up[i] - down[i];
  }
  c->rise_count =
      kernels->keep_bins(c->rise_bins, first, last, c->rises, c->rise_count);
  c->fall_count =
      kernels->keep_bins(c->fall_bins, first, last, c->falls, c->fall_count);
}

fb_peak fb_find_peak(const fb_bulk_kernels* kernels, fb_count_changes changes) {
  while (changes.rise_count > FEW_RISES) {
    const int32_t before = changes.rise_count;
    const fb_bins b = bins_over(kernels, &changes);
    if (b.per_time < INFINITY) narrow(kernels, &changes, &b);
    if (changes.rise_count > before - before / 4) break;
  }
  return changes.rise_count <= MOST_COMPARED ? compare_all(kernels, &changes)
                                             : sort_and_merge(&changes);
}
