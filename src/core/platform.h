// The few things that need the operating system.

#ifndef FIREBREAK_CORE_PLATFORM_H
#define FIREBREAK_CORE_PLATFORM_H

// A monotonic clock.
double fb_seconds(void);

// Gives the processor away for a moment.
void fb_nap(void);

// Bytes of memory in the machine, or in the container if that has fewer.
double fb_machine_memory(void);

// The threads that OpenMP would use; 1 without it.
int fb_machine_threads(void);

#endif
