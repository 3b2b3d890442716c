// A fit's records and priors from R to C, and its draws back to R.

#include <float.h>
#include <string.h>

#include "ffi/epidemic.h"
#include "infer/sampler.h"

static const double* read_column(SEXP table, const char* name, R_xlen_t rows) {
  ffi_require(ffi_length(table, name) == rows, name);
  return ffi_doubles(table, name);
}

// From two columns, in which NA is a date that is not known.
static const fb_span* read_spans(const fb_context* context, SEXP table,
                                 const char* name, R_xlen_t rows) {
  const double* from = read_column(ffi_field(table, name), "from", rows);
  const double* to = read_column(ffi_field(table, name), "to", rows);
  fb_span* spans = FFI_NEW(context, fb_span, rows);
  for (R_xlen_t i = 0; i < rows; ++i) {
    const bool is_known = !ISNAN(from[i]);
    ffi_require(!is_known || (isfinite(from[i] - to[i]) && from[i] <= to[i]),
                name);
    spans[i] =
        is_known ? (fb_span){from[i], to[i]} : (fb_span){-INFINITY, INFINITY};
  }
  return spans;
}

static void read_cases(const fb_context* context, SEXP cases, int32_t n,
                       fb_record* people) {
  const R_xlen_t rows = ffi_length(cases, "vertex");
  const int32_t* vertex = ffi_ids_among(context, cases, "vertex", n);
  const fb_span* onset = read_spans(context, cases, "onset", rows);
  const fb_span* removal = read_spans(context, cases, "removed", rows);
  for (int32_t v = 0; v < n; ++v) {
    people[v].onset = people[v].removal = (fb_span){-INFINITY, INFINITY};
  }
  for (R_xlen_t i = 0; i < rows; ++i) {
    people[vertex[i]] = (fb_record){
        .is_listed = true,
        .is_dated = onset[i].to < INFINITY || removal[i].to < INFINITY,
        .onset = onset[i],
        .removal = removal[i]};
  }
}

// The tests are in order of their vertices.
static void read_tests(const fb_context* context, SEXP table, int32_t n,
                       fb_record* people) {
  const R_xlen_t rows = ffi_length(table, "vertex");
  const int32_t* vertex = ffi_ids_among(context, table, "vertex", n);
  const fb_span* when = read_spans(context, table, "time", rows);
  const double* positive = read_column(table, "positive", rows);
  fb_test* tests = FFI_NEW(context, fb_test, rows);
  for (R_xlen_t i = 0; i < rows; ++i) {
    ffi_require(i == 0 || vertex[i] >= vertex[i - 1], "vertex");
    tests[i] = (fb_test){when[i], positive[i] == 1};
    fb_record* record = &people[vertex[i]];
    if (record->test_count++ == 0) record->tests = &tests[i];
  }
}

static void read_records(const fb_context* context, SEXP list,
                         const fb_model* model, fb_records* records) {
  fb_record* people = FFI_NEW(context, fb_record, model->n);
  read_cases(context, ffi_field(list, "cases"), model->n, people);
  read_tests(context, ffi_field(list, "tests"), model->n, people);
  SEXP counts = ffi_field(list, "counts");
  const R_xlen_t days = ffi_length(counts, "cases");
  *records =
      (fb_records){.now = ffi_within(list, "now", -DBL_MAX, DBL_MAX),
                   .has_ended = ffi_flag(list, "ended"),
                   .people = people,
                   .reported = ffi_within(list, "reported", 0, 1),
                   .listed_at_removal = ffi_flag(list, "listed_at_removal"),
                   .sensitivity = ffi_within(list, "sensitivity", 0, 1),
                   .specificity = ffi_within(list, "specificity", 0, 1),
                   .day_count = (int32_t)days,
                   .days = read_spans(context, counts, "time", days),
                   .counts = ffi_ints(counts, "cases")};
  ffi_flag_states(context, list, "onset_states", model, records->marks_onset);
  ffi_flag_states(context, list, "shown_states", model, records->shows);
}

// A parameter without a `shape` keeps the value that it starts from.
static void read_parameters(const fb_context* context, SEXP list,
                            int32_t chains, fb_problem* problem) {
  const int32_t count = (int32_t)ffi_length(list, "shape");
  ffi_require(count > FB_FIRST_GROUP, "shape");
  const double* shape = ffi_doubles(list, "shape");
  const double* rate = read_column(list, "rate", count);
  const double* start = read_column(list, "start", (R_xlen_t)count * chains);
  ffi_require(ffi_all_within(start, (R_xlen_t)count * chains, 0, DBL_MAX),
              "start");
  fb_parameter* parameters = FFI_NEW(context, fb_parameter, count);
  for (int32_t i = 0; i < count; ++i) {
    fb_parameter* p = &parameters[i];
    p->start = start + (ptrdiff_t)i * chains;
    p->is_estimated = !ISNAN(shape[i]);
    if (!p->is_estimated) continue;
    ffi_require(shape[i] > 0 && rate[i] > 0 && isfinite(shape[i] + rate[i]),
                "prior");
    p->shape = shape[i];
    p->rate = rate[i];
    double* shape_and_scale = FFI_NEW(context, double, 2);
    shape_and_scale[0] = shape[i];
    shape_and_scale[1] = 1;
    fb_delay_init(&p->unit_gamma, FB_DELAY_GAMMA, shape_and_scale, 2);
  }
  problem->parameters = parameters;
  problem->parameter_count = count;
  const int32_t routes = problem->model->routes.count;
  ffi_require(routes > 0 && ffi_length(list, "of_route") == routes, "of_route");
  problem->route_parameter = ffi_ids_among(context, list, "of_route", count);
}

static fb_sampling read_sampling(SEXP list) {
  return (fb_sampling){.seed = ffi_seed(list),
                       .chains = (int32_t)ffi_within(list, "chains", 1, 64),
                       .draws = (int32_t)ffi_within(list, "draws", 2, 3e7),
                       .most_work = ffi_within(list, "most_work", 1, 1e18)};
}

static SEXP case_columns(const fb_sampling* sampling,
                         const fb_chain_draws* results) {
  R_xlen_t rows = 0;
  for (int32_t i = 0; i < sampling->chains; ++i) {
    rows += (R_xlen_t)results[i].cases.count;
  }
  const char* names[] = {"draw",           "vertex", "state",    "leaves", "to",
                         "infectiousness", "source", "infected", "onset",  ""};
  SEXP columns = PROTECT(Rf_mkNamed(VECSXP, names));
  int32_t* draw = ffi_new_ints(columns, 0, rows);
  int32_t* vertex = ffi_new_ints(columns, 1, rows);
  int32_t* state = ffi_new_ints(columns, 2, rows);
  double* leaves = ffi_new_doubles(columns, 3, rows);
  int32_t* to = ffi_new_ints(columns, 4, rows);
  double* infectiousness = ffi_new_doubles(columns, 5, rows);
  int32_t* source = ffi_new_ints(columns, 6, rows);
  double* infected = ffi_new_doubles(columns, 7, rows);
  double* onset = ffi_new_doubles(columns, 8, rows);
  for (int32_t i = 0; i < sampling->chains; ++i) {
    const fb_drawn_case* c = results[i].cases.data;
    for (size_t k = 0; k < results[i].cases.count; ++k, ++c) {
      *draw++ = i * sampling->draws + c->draw + 1;
      *vertex++ = c->vertex + 1;
      *state++ = c->state + 1;
      *leaves++ = c->leaves;
      *to++ = c->next == FB_NO_STATE ? NA_INTEGER : c->next + 1;
      *infectiousness++ = c->infectiousness;
      *source++ = c->source < 0 ? NA_INTEGER : c->source + 1;
      *infected++ = c->infected;
      *onset++ = c->onset;
    }
  }
  UNPROTECT(1);
  return columns;
}

static SEXP draws_to_r(const fb_problem* problem, const fb_sampling* sampling,
                       const fb_chain_draws* results) {
  const char* names[] = {"values", "first", "cases", "conflict", "where", ""};
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  const int32_t chains = sampling->chains;
  const R_xlen_t each = (R_xlen_t)sampling->draws * problem->parameter_count;
  double* values = ffi_new_doubles(list, 0, each * chains);
  int32_t* first = ffi_new_ints(list, 1, (R_xlen_t)sampling->draws * chains);
  SET_VECTOR_ELT(list, 2, case_columns(sampling, results));
  int32_t* conflict = ffi_new_ints(list, 3, chains);
  int32_t* where = ffi_new_ints(list, 4, chains);
  for (int32_t i = 0; i < chains; ++i) {
    memcpy(values + each * i, results[i].values, (size_t)each * sizeof(double));
    for (int32_t k = 0; k < sampling->draws; ++k) {
      *first++ = results[i].first[k] + 1;
    }
    conflict[i] = (int32_t)results[i].conflict.kind;
    where[i] = results[i].conflict.where + 1;
  }
  UNPROTECT(1);
  return list;
}

SEXP ffi_fit(fb_context* context, SEXP args) {
  const fb_sampling sampling = read_sampling(ffi_field(args, "sampling"));
  SEXP list = ffi_field(args, "problem");
  fb_problem* problem = FFI_NEW(context, fb_problem, 1);
  problem->model =
      ffi_model(context, ffi_field(list, "model"), ffi_field(list, "layers"));
  ffi_require(problem->model->n > 0, "n");
  problem->earliest = ffi_within(list, "earliest", -INFINITY, DBL_MAX);
  problem->time_scale = ffi_within(list, "time_scale", DBL_MIN, DBL_MAX);
  read_records(context, ffi_field(list, "records"), problem->model,
               &problem->records);
  read_parameters(context, ffi_field(list, "parameters"), sampling.chains,
                  problem);
  ffi_check(context, fb_problem_prepare(context->arena, problem));
  fb_chain_draws* results = FFI_NEW(context, fb_chain_draws, sampling.chains);
  ffi_check(context, fb_sample_posterior(context, problem, &sampling, results));
  return draws_to_r(problem, &sampling, results);
}
