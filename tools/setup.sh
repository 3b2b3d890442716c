#!/bin/sh
# Installs whatever a job needs and the machine lacks: system packages through
# apt where there is one, and R packages as tools/setup.R decides.
set -eu
job=$1
cd "$(dirname "$0")/.."

# An R that came from elsewhere is not replaced.
if [ "$(R RHOME 2> /dev/null || echo /usr/lib/R)" = /usr/lib/R ]; then
  tools/apt.sh r-base-dev r-recommended
fi
command -v Rscript > /dev/null || {
  echo "R is missing and apt cannot install it. Install R 4.1 or later." >&2
  exit 1
}

case $job in
  lint) tools/apt.sh clang clang-format clang-tidy git pandoc qpdf ;;
  site) tools/apt.sh pandoc ;;
  test | cran) tools/apt.sh --optional pandoc ;;
  debian) tools/apt.sh clang pandoc ;;
  arm)
    tools/apt.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross clang \
      qemu-user-static
    exec tools/with-library.sh tools/test-arm.sh --set-up
    ;;
  slurm) exec tools/apt.sh slurmctld slurmd slurm-client munge iproute2 ;;
  windows) exec tools/apt.sh gcc-mingw-w64-x86-64-posix ;;
esac

# Checkouts share the library of CRAN's newest, so they take turns to fill it.
case $job in
  cran | lint)
    if command -v flock > /dev/null; then
      exec 9< "$(tools/with-library.sh printenv FIREBREAK_LIBRARY)"
      flock 9
    fi
    ;;
esac
tools/with-library.sh Rscript tools/setup.R "$job"
