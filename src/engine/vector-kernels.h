// The table of engine/bulk-kernels.h, for the instruction set that the
// including file chooses with FB_VECTOR_BITS.

#ifndef FIREBREAK_ENGINE_VECTOR_KERNELS_H
#define FIREBREAK_ENGINE_VECTOR_KERNELS_H

#include "engine/vector-contacts.h"
#include "engine/vector-courses.h"
#include "engine/vector-times.h"

#define FB_BULK_KERNELS                                                     \
  {                                                                         \
    fb_begin_courses, fb_exponential_stays, fb_leave_stage, fb_scale_means, \
        fb_draw_tie_points, fb_draw_log_points, fb_find_meetings,           \
        fb_take_until, fb_take_earliest, fb_count_levels, fb_find_range,    \
        fb_find_bins, fb_keep_bins                                          \
  }

#endif
