#include "core/platform.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>
#endif

#ifdef _WIN32

#include <windows.h>

double fb_seconds(void) {
  return (double)GetTickCount64() / 1e3;
}

void fb_nap(void) {
  Sleep(0);
}

double fb_machine_memory(void) {
  MEMORYSTATUSEX status = {.dwLength = sizeof(status)};
  return GlobalMemoryStatusEx(&status) ? (double)status.ullTotalPhys : INFINITY;
}

#else

#include <time.h>
#include <unistd.h>

double fb_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void fb_nap(void) {
  nanosleep(&(struct timespec){.tv_nsec = 20000}, NULL);
}

// A control group without a limit has no such file, or the word "max" in it.
static double limit_in(const char* path) {
  FILE* file = fopen(path, "r");
  if (file == NULL) return INFINITY;
  char line[32];
  const double bytes = fgets(line, sizeof(line), file) ? strtod(line, NULL) : 0;
  fclose(file);
  return bytes > 0 ? bytes : INFINITY;
}

double fb_machine_memory(void) {
  const long pages = sysconf(_SC_PHYS_PAGES);
  const double physical =
      pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
  return fmin(physical,
              fmin(limit_in("/sys/fs/cgroup/memory.max"),
                   limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes")));
}

#endif

int fb_machine_threads(void) {
#ifdef _OPENMP
  const int wanted = omp_get_max_threads();
  const int limit = omp_get_thread_limit();
  return wanted < limit ? wanted : limit;
#else
  return 1;
#endif
}
