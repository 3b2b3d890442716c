// Follows sampled courses of one person through their timetable. Given a
// course, the chance that it infects along each channel is exact. A stage costs
// at most three passes over the channels, however many cycles it lasts.

#ifndef FIREBREAK_SPREAD_PASSAGE_H
#define FIREBREAK_SPREAD_PASSAGE_H

#include "spread/timetable.h"

// Working memory for one thread, with every hazard times `scale`. Failure shows
// in the arena.
typedef struct fb_passage fb_passage;
fb_passage* fb_passage_create(fb_arena* arena, const fb_timetable* timetable,
                              const fb_ziggurat* waits, double scale);

// Makes v the person whose courses are followed.
void fb_passage_visit(fb_passage* passage, int32_t v);

// Draws a course that begins at `time`, and adds its chance of infecting along
// each of the person's channels to `chances`. `factor` multiplies its hazards.
// False if the course relapses so often that it was given up.
bool fb_passage_follow(fb_passage* passage, fb_entry entry, double time,
                       double factor, fb_random* random, double* chances);

// The most channels that anyone has.
int64_t fb_most_channels(const fb_timetable* timetable);

#endif
