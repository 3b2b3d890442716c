#define FB_VECTOR_BITS 128

#include "centrality/layer-sweep.h"
#include "centrality/path-sweep.h"

const fb_sweeps fb_sweeps_portable = {new_layer_sweep, sweep_layers,
                                      new_path_sweep, sweep_paths};
