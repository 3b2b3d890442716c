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
find src -name '*.[ch]' | tar -cf - -T - | tar -xf - -C "$copy"
# Here the compiler tracks the headers, so that a change rebuilds only its users.
{
  tools/makevars.sh src | grep -v '^$(OBJECTS):'
  echo 'PKG_CFLAGS += -MMD -MP'
  echo '$(OBJECTS): flags'
  echo '-include $(OBJECTS:.o=.d)'
} > "$copy/src/Makevars"
# A change of flags rebuilds everything, but a new file does not.
grep '^PKG_' "$copy/src/Makevars" > "$copy/flags"
cmp -s "$copy/flags" "$copy/src/flags" || cp "$copy/flags" "$copy/src"
MAKEFLAGS=-j$(getconf _NPROCESSORS_ONLN) tools/step.sh "Building firebreak" \
  R CMD INSTALL --no-lock --library="$library" "$@" "$copy"
