#!/bin/sh
# Usage: check.sh [--depends-only] [OPTION...]
# Builds the tarball and checks it as CRAN would, but for what needs the
# internet or LaTeX. With --depends-only, the suggested packages are hidden from
# the examples, vignettes and tests. Other options go to R CMD check.
set -eu
if [ "${1:-}" = --depends-only ]; then
  shift
  folder=build/check-depends
  export _R_CHECK_DEPENDS_ONLY_=true
else
  folder=build/check
  # Building the tarball runs the vignettes with every package.
  set -- --no-vignettes "$@"
fi
rm -rf $folder
mkdir -p $folder
cd $folder
export MAKEFLAGS="-j$(getconf _NPROCESSORS_ONLN)"
../../tools/tarball.sh
_R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R CMD check --as-cran --no-manual "$@" firebreak_*.tar.gz

# Two notes depend on the machine. The size is mostly debugging symbols, which
# CRAN forbids a package to strip, and examples are slow on a busy processor.
if grep -E ' (WARNING|NOTE)$' firebreak.Rcheck/00check.log |
  grep -vE '^Status|checking (installed package size|examples) .*NOTE$'; then
  exit 1
fi

# Some examples have been skipped, and CI runs no other check.
[ $folder = build/check ] ||
  R_LIBS=$PWD/firebreak.Rcheck:${R_LIBS:-} ../../tools/step.sh \
    "Running the examples with the suggested packages" \
    Rscript firebreak.Rcheck/firebreak-Ex.R
