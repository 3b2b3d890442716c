// The rows of a path sweep, with a lane for each source. A `row` holds doubles,
// and a `short_row` holds path counts while they fit 16 bits.

#ifndef FIREBREAK_CENTRALITY_PATH_ROWS_H
#define FIREBREAK_CENTRALITY_PATH_ROWS_H

#include "centrality/sweeps.h"
#include "core/vector.h"

enum {
  PART_LANES = FB_VECTOR_BYTES / sizeof(double),
  ROW_PARTS = FB_PATH_LANES / PART_LANES
};

typedef struct {
  fb_reals part[ROW_PARTS];
} row;

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define FOR_ROW_PARTS(p) FB_UNROLLED for (int p = 0; p < ROW_PARTS; ++p)

FB_KERNEL_INLINE row row_of(double x) {
  row r;
  FOR_ROW_PARTS(p) r.part[p] = x - (fb_reals){0};
  return r;
}

FB_KERNEL_INLINE row row_add(row a, row b) {
  FOR_ROW_PARTS(p) a.part[p] += b.part[p];
  return a;
}

FB_KERNEL_INLINE row row_multiply(row a, row b) {
  FOR_ROW_PARTS(p) a.part[p] *= b.part[p];
  return a;
}

FB_KERNEL_INLINE row row_divide(row a, row b) {
  FOR_ROW_PARTS(p) a.part[p] /= b.part[p];
  return a;
}

// `a` in the given lanes and `b` in the rest. Every product passes through here
// before it is added, which keeps compilers from fusing the two, so that all
// instruction sets round alike.
FB_KERNEL_INLINE row row_choose(uint32_t lanes, row a, row b) {
  FOR_ROW_PARTS(p) {
    a.part[p] = fb_choose(lanes >> (p * PART_LANES), a.part[p], b.part[p]);
  }
  return a;
}

FB_KERNEL_INLINE uint32_t row_positive(row r) {
  uint32_t lanes = 0;
  FOR_ROW_PARTS(p) lanes |= fb_above(r.part[p], 0) << (p * PART_LANES);
  return lanes;
}

// Folds the row in half again and again: the same order at any vector width.
FB_KERNEL_INLINE double row_total(row r) {
  FB_UNROLLED for (int half = ROW_PARTS / 2; half > 0; half /= 2) {
    FB_UNROLLED for (int p = 0; p < half; ++p) r.part[p] += r.part[p + half];
  }
  return fb_total(r.part[0]);
}

// Prefetching pays if the next vertices are summed too, and their neighbours'
// rows are too many for the inner caches.
FB_KERNEL_INLINE row sum_neighbours(const fb_graph* graph, const row* rows,
                                    int32_t v, bool prefetching) {
  row sum = {0};
  FB_FOR_ROW(u, graph, v) {
    if (prefetching) {
      FB_FOR_ROW_STEP(j) {
        const row* ahead = &rows[u[j + FB_ARCS_AHEAD]];
        __builtin_prefetch(&ahead->part[0]);
        __builtin_prefetch(&ahead->part[ROW_PARTS / 2]);
      }
    }
    sum = row_add(sum, row_add(row_add(rows[u[0]], rows[u[1]]),
                               row_add(rows[u[2]], rows[u[3]])));
  }
  return sum;
}

enum {
  SHORT_PART_LANES = sizeof(fb_shorts) / sizeof(uint16_t),
  SHORT_ROW_PARTS = FB_PATH_LANES / SHORT_PART_LANES
};

typedef union {
  fb_shorts part[SHORT_ROW_PARTS];
  uint16_t lane[FB_PATH_LANES];
  uint64_t word[FB_PATH_LANES / 4];
} short_row;

#define FOR_SHORT_ROW_PARTS(p)                     \
  /* NOLINTNEXTLINE(bugprone-macro-parentheses) */ \
  FB_UNROLLED for (int p = 0; p < SHORT_ROW_PARTS; ++p)

static const short_row LANE_BITS = {
    .lane = {1 << 0, 1 << 1, 1 << 2, 1 << 3, 1 << 4, 1 << 5, 1 << 6, 1 << 7,
             1 << 8, 1 << 9, 1 << 10, 1 << 11, 1 << 12, 1 << 13, 1 << 14,
             1 << 15}};

FB_KERNEL_INLINE short_row short_row_of(uint16_t x) {
  short_row r;
  FOR_SHORT_ROW_PARTS(p) r.part[p] = x + (fb_shorts){0};
  return r;
}

// A lane that overflows wraps round.
FB_KERNEL_INLINE short_row short_row_add(short_row a, short_row b) {
  FOR_SHORT_ROW_PARTS(p) a.part[p] += b.part[p];
  return a;
}

FB_KERNEL_INLINE short_row short_row_or(short_row a, short_row b) {
  FOR_SHORT_ROW_PARTS(p) a.part[p] |= b.part[p];
  return a;
}

// `r` in the given lanes and zero in the rest.
FB_KERNEL_INLINE short_row short_row_keep(uint32_t lanes, short_row r) {
  FOR_SHORT_ROW_PARTS(p) {
    r.part[p] &= (fb_shorts)((LANE_BITS.part[p] & (uint16_t)lanes) != 0);
  }
  return r;
}

// The bitwise or of all the lanes, which is at least the largest.
FB_KERNEL_INLINE uint32_t short_row_bits(short_row r) {
  uint64_t bits = (r.word[0] | r.word[1]) | (r.word[2] | r.word[3]);
  bits |= bits >> 32;
  return (uint16_t)(bits | bits >> 16);
}

FB_KERNEL_INLINE uint32_t short_row_positive(short_row r) {
#if FB_VECTOR_BYTES == 64
  return _mm256_test_epi16_mask((__m256i)r.part[0], (__m256i)r.part[0]);
#else
  FOR_SHORT_ROW_PARTS(p) {
    r.part[p] = (fb_shorts)(r.part[p] != 0) & LANE_BITS.part[p];
  }
  return short_row_bits(r);
#endif
}

FB_KERNEL_INLINE short_row sum_short_neighbours(const fb_graph* graph,
                                                const short_row* rows,
                                                int32_t v) {
  short_row sum = short_row_of(0);
  FB_FOR_ROW(u, graph, v) {
    FB_FOR_ROW_STEP(j) sum = short_row_add(sum, rows[u[j]]);
  }
  return sum;
}

FB_KERNEL_INLINE row widen_row(const short_row* counts) {
  row r;
  FOR_ROW_PARTS(p) r.part[p] = fb_widen(&counts->lane[(size_t)p * PART_LANES]);
  return r;
}

#endif
