// The life of one call from R: its context, its clean-up, and the way that
// interrupts and errors get past threads and allocations.

#include <setjmp.h>

#include "core/platform.h"
#include "ffi/ffi.h"

typedef struct {
  ffi_entry entry;
  SEXP runtime;
  SEXP args;
  SEXP held_jump;
  bool jumping;
  fb_budget budget;
  fb_arena arena;
  fb_watch watch;
  fb_context context;
} call;

static void come_back(void* place, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf*)place, 1);
}

bool ffi_shielded(const fb_context* context, SEXP (*code)(void*), void* data) {
  call* const self = context->watch->host;
  if (self->jumping) return false;
  jmp_buf place;
  if (setjmp(place)) {
    self->jumping = true;
    return false;
  }
  R_UnwindProtect(code, data, come_back, &place, self->held_jump);
  return true;
}

static void call_runtime(const call* self, const char* name, double first,
                         double second) {
  SEXP a = PROTECT(Rf_ScalarReal(first));
  SEXP b = PROTECT(Rf_ScalarReal(second));
  SEXP expression = PROTECT(Rf_lang3(ffi_field(self->runtime, name), a, b));
  Rf_eval(expression, R_BaseEnv);
  UNPROTECT(3);
}

typedef struct {
  const call* self;
  double done;
  double total;
} progress;

static SEXP attend_to_r(void* data) {
  const progress* p = data;
  R_CheckUserInterrupt();
  call_runtime(p->self, "progress", p->done, p->total);
  return R_NilValue;
}

static bool poll_r(void* host, double done, double total) {
  const call* self = host;
  return ffi_shielded(&self->context, attend_to_r,
                      &(progress){self, done, total});
}

void ffi_check(const fb_context* context, fb_status status) {
  call* self = context->watch->host;
  if (self->jumping) R_ContinueUnwind(self->held_jump);
  if (status == FB_OK) return;
  const double mib = (double)atomic_load(&self->budget.refused_mib);
  call_runtime(self, "fail", status, mib * 1024 * 1024);
  Rf_error("Internal error: status %d was not raised.", (int)status);
}

void* ffi_alloc(const fb_context* context, size_t count, size_t size) {
  void* memory = fb_alloc(context->arena, count, size);
  ffi_check(context, fb_arena_status(context->arena));
  return memory;
}

static SEXP enter(void* data) {
  call* self = data;
  SEXP result = self->entry(&self->context, self->args);
  ffi_check(&self->context, FB_OK);
  return result;
}

static void leave(void* data) {
  fb_arena_release(&((call*)data)->arena);
}

SEXP ffi_run(ffi_entry entry, SEXP runtime, SEXP args) {
  call self = {.entry = entry, .runtime = runtime, .args = args};
  self.held_jump = PROTECT(R_MakeUnwindCont());
  self.budget.limit = ffi_double(runtime, "memory");
  atomic_store(&self.budget.until_failure, ffi_int(runtime, "fail_allocation"));
  self.arena.budget = &self.budget;
  self.watch.poll = poll_r;
  self.watch.host = &self;
  self.watch.next_poll = fb_seconds() + 0.1;
  self.context = (fb_context){.arena = &self.arena,
                              .threads = ffi_int(runtime, "threads"),
                              .simd = (fb_simd)ffi_int(runtime, "simd"),
                              .watch = &self.watch,
                              .on_host_thread = true};

  SEXP result = R_ExecWithCleanup(enter, &self, leave, &self);
  UNPROTECT(1);
  return result;
}
