// The state of one Markov chain, which is everyone's history and the
// parameters, and who could infect whom in that state.

#ifndef FIREBREAK_INFER_CHAIN_H
#define FIREBREAK_INFER_CHAIN_H

#include "infer/history.h"

// What a person's neighbours need to know of their history.
typedef struct {
  double infected;
  fb_span infectious;
  double pressure;  // the hazard from contacts at the moment of infection
} fb_person;

// A neighbour in one stage of their illness.
typedef struct {
  const fb_route* route;
  const fb_pair* pair;
  double from;
  double rate;    // for each unit of exposure
  double hazard;  // at a moment, or summed over a span
} fb_source;

typedef struct {
  int32_t vertex;
  double pressure;
} fb_old_pressure;

// The most people whose histories one move replaces, and the most others whose
// times of infection it draws again.
enum { FB_MAX_CHANGES = 2, FB_MAX_RETIMED = 28 };
enum { FB_MAX_REPLACEMENTS = FB_MAX_CHANGES + FB_MAX_RETIMED };

// What the move in progress has overwritten.
typedef struct {
  int32_t first;
  int32_t count;
  int32_t vertex[FB_MAX_REPLACEMENTS];
  fb_history history[FB_MAX_REPLACEMENTS];
  int64_t pressure_count;
  fb_old_pressure* pressures;
  bool* is_saved;  // by vertex, during one replacement
} fb_journal;

// When a case could have been infected, with all else as it is.
typedef struct {
  bool is_open;  // that time can move without changing whom the case infects
  fb_span room;
  double hazard;  // from contacts, during the room
  // What the move in progress does to that hazard.
  double lost;
  double gained;
  double lost_pressure;  // at the moment of infection
  fb_source gain;        // one part of `gained`, drawn by its hazard
  double old_pressure;
} fb_infection_window;

typedef struct {
  fb_infection_window* of;  // by vertex
  int32_t* affected;
  int32_t affected_count;
  int32_t changed[FB_MAX_CHANGES];  // whose histories are replaced, or -1
} fb_infection_windows;

// Chains lie side by side, and each is written by its own thread.
typedef struct {
  _Alignas(64) const fb_problem* problem;
  fb_random random;
  double* value;  // of each parameter
  // Imports beyond the model's, while cases look for their first infectors.
  double extra_imports;
  fb_history* history;
  fb_person* people;
  int32_t first;    // the first case, or -1
  int32_t* onsets;  // of the unlisted, on each day with a count
  fb_source* sources;
  int64_t source_count;
  const fb_pair** near;  // scratch for listing them
  double* tallies;       // two for each parameter
  fb_journal journal;
  fb_infection_windows windows;
  int64_t work;  // ties visited, which measures time without a clock
} fb_chain;

// With nobody infected.
fb_status fb_chain_init(fb_arena* arena, const fb_problem* problem,
                        fb_random random, fb_chain* chain);

// Gives a chain another's histories and parameters.
void fb_chain_copy_state(fb_chain* chain, const fb_chain* from);

// Unlike fmin() and fmax(), these compile to one instruction.
static inline double fb_earlier(double a, double b) {
  return a < b ? a : b;
}

static inline double fb_later(double a, double b) {
  return a > b ? a : b;
}

static inline double fb_outside_rate(const fb_chain* chain) {
  return chain->value[FB_IMPORTS] + chain->extra_imports;
}

static inline bool fb_is_listed(const fb_chain* chain, int32_t v) {
  return chain->problem->records.people[v].is_listed;
}

static inline double fb_chain_uniform(fb_chain* chain) {
  return fb_random_uniform(&chain->random);
}

static inline double fb_log_hazard(double hazard) {
  return hazard > 0 ? log(hazard) : FB_IMPOSSIBLE;
}

// These list in `sources` those who could infect v, and return their total.
double fb_sources_during(fb_chain* chain, int32_t v, fb_span span);
double fb_sources_at(fb_chain* chain, int32_t v, double time);

// The source in which `*point` falls when their hazards are laid end to end,
// leaving how far into it; or NULL, leaving how far beyond them all.
const fb_source* fb_source_holding(const fb_chain* chain, double* point);

// When a source over a span has put `hazard` on its neighbour.
double fb_source_time(const fb_source* source, double hazard);

// The first case but for v, or -1.
int32_t fb_first_besides(const fb_chain* chain, int32_t v);

int32_t fb_case_count(const fb_chain* chain);

// When the first case was infected, or now if there is none.
double fb_start_time(const fb_chain* chain);

// The days that people have spent susceptible since the first case.
double fb_days_at_risk(const fb_chain* chain);

#endif
