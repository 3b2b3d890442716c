live_allocations <- function() .Call(ffi_machine)$allocations

# Stands in for native(), with `around` in place of .Call().
local_native <- function(around, frame = parent.frame()) {
  namespace <- asNamespace("firebreak")
  original <- namespace$native
  wrapped <- original
  environment(wrapped) <- rlang::env(namespace, .Call = around)
  unlockBinding("native", namespace)
  assign("native", wrapped, namespace)
  withr::defer(assign("native", original, namespace), frame)
}
