#!/bin/sh
# Installs whatever a job (demo, test, lint or debian) needs and the machine
# lacks: R and system packages through apt where there is one, then R packages
# from CRAN.
set -eu
job=$1
cd "$(dirname "$0")/.."

packages="build-essential gfortran libglpk-dev libxml2-dev"
# An R that came from elsewhere is not replaced.
if [ "$(R RHOME 2> /dev/null || echo /usr/lib/R)" = /usr/lib/R ]; then
  packages="$packages r-base-dev r-recommended"
elif [ "$job" = debian ]; then
  exit 0
fi
[ "$job" = demo ] || packages="$packages libuv1-dev"
[ "$job" != lint ] ||
  packages="$packages pandoc qpdf git clang clang-format clang-tidy libomp-dev"
[ "$job" != debian ] || packages=$(printf 'r-cran-%s ' igraph ggplot2 testthat \
  callr desolve dplyr future quadprog rcsdp rspectra tidygraph)

if command -v apt-get > /dev/null; then
  missing=
  for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2> /dev/null |
      grep -q 'ok installed' || missing="$missing $package"
  done
  if [ -n "$missing" ]; then
    echo "Installing with apt:$missing"
    [ "$(id -u)" = 0 ] && sudo= || sudo=sudo
    $sudo apt-get update -qq
    # shellcheck disable=SC2086
    $sudo env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends $missing
  fi
fi

command -v Rscript > /dev/null || {
  echo "R is missing and there is no apt. Install R 4.1 or later first." >&2
  exit 1
}
[ "$job" = debian ] || tools/with-library.sh Rscript tools/setup.R "$job"
