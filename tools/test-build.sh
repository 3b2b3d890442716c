#!/bin/sh
# Runs the tests on another build of the package:
#   sanitize   under AddressSanitizer and UBSan, with gcc
#   clang      compiled by clang
#   no-openmp  without threads
#   debian     against Debian's older igraph, ggplot2, cli and rlang
set -eu
build=$1
library=$PWD/build/$build
mkdir -p "$library"
export R_MAKEVARS_USER="$library/Makevars"
export R_LIBS="$library:$R_LIBS"
preload=

echo "== $build"
case $build in
  sanitize)
    checks="-fsanitize=address,undefined,float-cast-overflow"
    printf '%s\n' "CC = gcc $checks -fno-sanitize-recover=all" \
      "CFLAGS = -g -O1 -fno-omit-frame-pointer"
    # R itself is not instrumented, and never frees all it holds; the tests
    # count our own allocations instead. libstdc++ is for igraph's exceptions.
    preload="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
    export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
    export UBSAN_OPTIONS=print_stacktrace=1
    ;;
  clang) printf '%s\n' "CC = clang" "CFLAGS = -g -O2 -Wall -Wextra -Werror" ;;
  no-openmp) echo "SHLIB_OPENMP_CFLAGS =" ;;
  debian)
    if [ "$(R RHOME)" != /usr/lib/R ]; then
      echo "Skipped: this R is not Debian's." >&2
      exit 0
    fi
    export R_LIBS="$library:/usr/lib/R/site-library"
    ;;
esac > "$R_MAKEVARS_USER"

tools/install.sh "$library" --no-test-load
LD_PRELOAD=$preload Rscript tools/test.R "${2:-}"
