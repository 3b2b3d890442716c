// Conversions that the epidemic entry points share.

#ifndef FIREBREAK_FFI_EPIDEMIC_H
#define FIREBREAK_FFI_EPIDEMIC_H

#include "ffi/ffi.h"
#include "run/noticer.h"
#include "run/simulate.h"
#include "run/tracer.h"

// From the results of bind_model() and as_layers().
const fb_model* ffi_model(const fb_context* context, SEXP bound, SEXP layers);

// Gives the model its graphs and timelines, as ffi_model() does.
void ffi_add_contacts(const fb_context* context, SEXP bound, SEXP layers,
                      fb_model* model);

// NULL when absent.
const fb_posterior* ffi_posterior(const fb_context* context, SEXP list,
                                  const fb_model* model);

// From a delay in `list`; NULL when absent.
const fb_delay* ffi_delay(const fb_context* context, SEXP list,
                          const char* name);

// Sets the flags of the states whose positions are in `list`.
void ffi_flag_states(const fb_context* context, SEXP list, const char* name,
                     const fb_model* model, bool* flags);

// From the result of strategy_picker(), and the first of the layers.
fb_picker ffi_picker(const fb_context* context, SEXP spec, SEXP contact,
                     const fb_model* model);

// From the result of bind_measures(); NULL if that is.
const fb_measure_list* ffi_measures(const fb_context* context, SEXP bound,
                                    const fb_model* model);

// What a ring shares with isolation, but for the states, and with tracing.
fb_notice_terms ffi_notice_terms(const fb_context* context, SEXP spec);
fb_trace_terms ffi_trace_terms(const fb_context* context, SEXP spec,
                               const fb_model* model);

// From the result of new_study(), which is the argument `study`.
fb_study ffi_study(const fb_context* context, SEXP args);

// Its plan points to the R function to ask.
extern const fb_picker_type ffi_custom_picker;

#endif
