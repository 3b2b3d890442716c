#include "core/ziggurat.h"

#include <stdbool.h>

// Where the tail starts if the last of 256 boxes is to end at a height of 1.
static const double TAIL = 7.69711747013104972;

void fb_ziggurat_init(fb_ziggurat* ziggurat) {
  double* width = ziggurat->width;
  double height = exp(-TAIL);
  const double area = (TAIL + 1) * height;
  width[0] = TAIL + 1;
  for (int box = 1; box < FB_ZIGGURAT_BOXES; ++box) {
    width[box] = -log(height);
    height += area / width[box];
  }
  width[FB_ZIGGURAT_BOXES] = 0;
}

double fb_ziggurat_settle(const fb_ziggurat* ziggurat, size_t box, double x,
                          fb_random* random) {
  if (box == 0) return TAIL + fb_random_exponential(random);
  const double bottom = exp(-ziggurat->width[box]);
  const double height = exp(-ziggurat->width[box + 1]) - bottom;
  const bool is_under = bottom + fb_random_uniform(random) * height < exp(-x);
  return is_under ? x : fb_random_exponential(random);
}
