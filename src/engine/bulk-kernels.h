// The bulk engine's vector kernels, as a table for each instruction set. All
// give the same digits.
//
// Draw number `counter` of a key is fb_hash(key, counter), so no draw depends
// on any other, or on the order in which they are made.

#ifndef FIREBREAK_ENGINE_BULK_KERNELS_H
#define FIREBREAK_ENGINE_BULK_KERNELS_H

#include "engine/bulk-chunk.h"

// Equal bins of time. The first also takes all that is earlier, and bin `count`
// all that is later.
typedef struct {
  double origin;
  double per_time;
  int32_t count;
} fb_bins;

typedef struct {
  // Turns each slot, and its run's key, into the vertex and its own key. The
  // cases start in `entry`, which `counts` as infected or not.
  void (*begin_courses)(fb_chunk* chunk, int32_t shift, fb_state entry,
                        bool counts);

  // Sets `stay` and `next` for a stage that is left at one rate. Returns
  // whether any case is in it before the horizon.
  bool (*exponential_stays)(fb_chunk* chunk, uint64_t counter, fb_state stage,
                            fb_state next, double rate, double horizon);

  // Moves the cases to the end of their stay.
  void (*leave_stage)(fb_chunk* chunk, const fb_stage_table* stage,
                      double horizon);

  // Sets `begins`, and multiplies `mean` by the rate and, if `is_scaled`, by
  // the infectiousness. Returns whether any mean is not at most `most`.
  bool (*scale_means)(fb_chunk* chunk, double rate, bool is_scaled,
                      double most);

  // Both draw a Poisson number of points for each case, whose `mean` is at most
  // FB_MOST_MEAN_POINTS, and use the 256 counters from `counter`.
  //
  // On ties, a point gets its `time`, and its arc as `link`.
  void (*draw_tie_points)(const fb_chunk* chunk, uint64_t counter,
                          fb_points* points);

  // On a log, its `place` is the exposure within a cycle, and its `link` the
  // step of the guide there. If the log `repeats`, its `time` is the cycle.
  void (*draw_log_points)(const fb_chunk* chunk, uint64_t counter, bool repeats,
                          fb_points* points);

  // Searches from the meeting in each point's `link`, and sets its `slot`. The
  // `link` becomes the contact, and the `place` the exposure within that.
  void (*find_meetings)(const fb_chunk* chunk, const fb_meeting* meetings,
                        const fb_points* points);

  // Moves the arrivals that are no later than `time` to `taken`, in order.
  void (*take_until)(fb_arrivals* pending, double time, fb_arrivals* taken);

  // Removes the earliest leaf from the tree of each of `runs`, and writes its
  // time and position. A tree with nothing before `horizon` gives `horizon`.
  void (*take_earliest)(const fb_time_trees* trees, const int32_t* runs,
                        int32_t count, double horizon, double* time,
                        int32_t* leaf);

  // For each of `rises`, how many of them are no later, less as many of
  // `falls`.
  void (*count_levels)(const double* rises, int32_t rise_count,
                       const double* falls, int32_t fall_count, int64_t* level);

  // The least and the greatest of some times, of which there is at least one.
  void (*find_range)(const double* times, int32_t count, double* range);

  void (*find_bins)(const fb_bins* bins, const double* times, int32_t count,
                    int32_t* bin);

  // Moves to the front the times whose bins are from `first` to `last`, and
  // returns how many.
  int32_t (*keep_bins)(const int32_t* bin, int32_t first, int32_t last,
                       double* times, int32_t count);
} fb_bulk_kernels;

extern const fb_bulk_kernels fb_bulk_kernels_portable;
extern const fb_bulk_kernels fb_bulk_kernels_avx2;
extern const fb_bulk_kernels fb_bulk_kernels_avx512;

#endif
