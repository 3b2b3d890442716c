#!/bin/sh
# Static checks of all the code. Given files, checks only those.
set -eu
cd "$(dirname "$0")/.."
everything=$([ $# -eq 0 ] && echo yes || echo no)
[ $# -gt 0 ] || set -- src/*.c src/*/*.[ch] $(find R inst tests tools \
  vignettes -name '*.R' -o -name '*.Rmd')
only() {
  pattern=$1
  shift
  printf '%s\n' "$@" | grep -E "$pattern" || true
}
flags="-std=gnu11 -fopenmp -Isrc -DR_NO_REMAP -DSTRICT_R_HEADERS \
  $(R CMD config --cppflags | sed 's/-I/-isystem /g')"
cores=$(getconf _NPROCESSORS_ONLN)

echo "== lintr"
only '\.(R|Rmd)$' "$@" | xargs Rscript tools/lint.R

echo "== clang-format"
only '\.[ch]$' "$@" | xargs -r clang-format --dry-run --Werror

echo "== compiler warnings"
# shellcheck disable=SC2086
only '\.c$' "$@" | xargs -r -n 1 -P "$cores" $(R CMD config CC) $flags -O2 \
  -Wall -Wextra -Wpedantic -Wshadow -Wcast-qual -Wstrict-prototypes \
  -Wmissing-prototypes -Wvla -Werror -c -o /dev/null

echo "== clang-tidy"
# shellcheck disable=SC2086
only '\.c$' "$@" | xargs -r -P "$cores" -I {} clang-tidy --quiet {} -- $flags \
  2> /dev/null

[ "$everything" = yes ] || exit 0

echo "== only src/ffi/ sees R"
if grep -rlE '#include <(R\.h|Rinternals\.h)>' src --include '*.[ch]' |
  grep -vE '^src/(ffi/|init.c)'; then exit 1; fi

echo "== generated files are current"
tools/register.sh | diff src/ffi/entries.h -
fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
cp -Rp DESCRIPTION NAMESPACE R man src "$fresh"
(cd "$fresh" && Rscript -e 'roxygen2::roxygenise()' > log 2>&1) ||
  { cat "$fresh/log"; exit 1; }
diff NAMESPACE "$fresh/NAMESPACE"
diff -r man "$fresh/man"
