#!/bin/sh
# Builds the package's tarball in the current folder; options go to R CMD build.
# It works from a copy without build/, which is large and may be in use.
set -eu
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
tar -C "$(dirname "$0")/.." --exclude ./build --exclude ./.git -cf - . |
  tar -C "$copy" -xf -
R CMD build "$@" "$copy"
