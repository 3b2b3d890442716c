#!/bin/sh
# Static checks of all the code. Given files, checks only those.
set -eu
cd "$(dirname "$0")/.."
everything=$([ $# -eq 0 ] && echo yes || echo no)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
[ $# -gt 0 ] || set -- src/*.c src/*/*.[ch] $(find R inst tests tools \
  vignettes -name '*.R' -o -name '*.Rmd')
only() {
  pattern=$1
  shift
  printf '%s\n' "$@" | grep -E "$pattern" || true
}
flags="-std=gnu11 -pthread -Isrc -DR_NO_REMAP -DSTRICT_R_HEADERS \
  $(R CMD config --cppflags | sed 's/-I/-isystem /g')"
fma=$([ "$(uname -m)" != x86_64 ] || echo -mfma)
cores=$(getconf _NPROCESSORS_ONLN)
status=0

echo "== lintr"
only '\.(R|Rmd)$' "$@" | xargs -r Rscript tools/lint.R || status=1

echo "== clang-format"
only '\.[ch]$' "$@" | xargs -r clang-format --dry-run --Werror || status=1

echo "== compiler warnings"
# shellcheck disable=SC2046,SC2086
only '\.c$' "$@" | tools/compile.sh "$work/objects" $(R CMD config CC) \
  $fma -Wall -Wextra -Wpedantic -Wshadow -Wcast-qual -Wstrict-prototypes \
  -Wmissing-prototypes -Wvla -Werror || status=1

echo "== clang-tidy"
# shellcheck disable=SC2086
only '\.c$' "$@" | xargs -r -P "$cores" -I {} clang-tidy --quiet {} -- $flags \
  2> /dev/null || status=1

[ "$everything" = yes ] || exit $status

# R lets the later definition win without a word.
echo "== no name is defined twice"
if cat R/*.R tests/testthat/helper-*.R | grep -oE '^[A-Za-z_.0-9]+ <- ' | sort |
  uniq -d | grep .; then status=1; fi

echo "== no R files use each other in a circle"
Rscript tools/lint-circles.R || status=1

tools/lint-layout.sh "$work/objects" || status=1

# With FMA allowed throughout, as under -march=native. `make test-arm` looks at
# the code for ARM.
echo "== no fused multiply-add"
# shellcheck disable=SC2086
find src -name '*.c' | tools/compile.sh "$work/objects/clang" clang $fma
tools/lint-fma.sh objdump "$work/objects" || status=1

echo "== generated files are current"
tools/register.sh | diff src/ffi/entries.h - || status=1
fresh=$work/fresh
mkdir "$fresh"
cp -Rp DESCRIPTION NAMESPACE R man src "$fresh"
tools/step.sh roxygen2 Rscript tools/document.R "$fresh"
diff src/Makevars "$fresh/src/Makevars" || status=1
diff NAMESPACE "$fresh/NAMESPACE" || status=1
diff -r man "$fresh/man" || status=1
exit $status
