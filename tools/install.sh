#!/bin/sh
# Installs the checkout into build/library, or into the library given. It
# compiles a copy, because objects that pkgload leaves in src/ are not optimised.
set -eu
library=${1:-build/library}
[ $# -eq 0 ] || shift
copy=$library-source
mkdir -p "$library" "$copy/src"
rm -rf "$copy/R" "$copy/inst" "$copy/man"
cp -Rp DESCRIPTION NAMESPACE LICENSE R inst man "$copy"
# Objects stay, for a quick rebuild; sources that were removed must not.
find "$copy/src" -name '*.[ch]' -delete
find src -name '*.[ch]' -o -name Makevars | tar -cf - -T - | tar -xf - -C "$copy"
MAKEFLAGS=-j$(getconf _NPROCESSORS_ONLN) \
  R CMD INSTALL --no-lock --library="$library" "$@" "$copy" > "$copy/log" 2>&1 ||
  { cat "$copy/log"; exit 1; }
