#include "ffi/epidemic.h"

static fb_rate as_rate(SEXP list, const char* name) {
  return (fb_rate){ffi_doubles(list, name),
                   ffi_length(list, name) > 1 ? -1 : 0};
}

static void flag_states(SEXP list, const char* name, bool* flags) {
  const int32_t* states = ffi_ints(list, name);
  for (R_xlen_t i = 0; i < ffi_length(list, name); ++i) {
    flags[states[i] - 1] = true;
  }
}

static void read_layers(const fb_context* context, SEXP layers,
                        fb_model* model) {
  model->layer_count = Rf_length(layers);
  fb_graph* forwards = FFI_NEW(context, fb_graph, model->layer_count);
  fb_graph* backwards = FFI_NEW(context, fb_graph, model->layer_count);
  for (int32_t i = 0; i < model->layer_count; ++i) {
    forwards[i] = ffi_graph(context, VECTOR_ELT(layers, i));
    ffi_check(context, fb_graph_reverse(context, &forwards[i], &backwards[i]));
  }
  model->layers = forwards;
  model->reversed = backwards;
  model->n = forwards[0].n;
}

static void read_transitions(const fb_context* context, SEXP list,
                             fb_model* model) {
  model->transition_count = Rf_length(list);
  fb_transition* all = FFI_NEW(context, fb_transition, model->transition_count);
  for (int32_t i = 0; i < model->transition_count; ++i) {
    SEXP transition = VECTOR_ELT(list, i);
    all[i].from = (fb_state)(ffi_int(transition, "from") - 1);
    all[i].to = (fb_state)(ffi_int(transition, "to") - 1);
    all[i].rate = as_rate(transition, "rate");
    all[i].induced = ffi_length(transition, "by") > 0;
    all[i].layer = ffi_int(transition, "layer") - 1;
    flag_states(transition, "by", all[i].by);
  }
  model->transitions = all;
}

const fb_model* ffi_model(const fb_context* context, SEXP bound, SEXP layers) {
  fb_model* model = FFI_NEW(context, fb_model, 1);
  read_layers(context, layers, model);
  read_transitions(context, ffi_field(bound, "transitions"), model);
  model->state_count = (int32_t)ffi_length(bound, "states");
  model->vaccinated = (fb_state)(ffi_int(bound, "vaccinated") - 1);
  model->probability = as_rate(bound, "probability");
  model->duration = as_rate(bound, "duration");

  SEXP traits = ffi_field(bound, "traits");
  flag_states(traits, "infected", model->infected);
  flag_states(traits, "immune", model->immune);
  model->can_return = ffi_flag(traits, "can_return");
  model->can_reignite = ffi_flag(traits, "can_reignite");
  return model;
}
