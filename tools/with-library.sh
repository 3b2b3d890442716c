#!/bin/sh
# Runs a command with the project's R libraries first on the search path: this
# checkout's build of the package, then the dependencies that setup.R installed.
# Those live apart from yours, so your other work keeps its versions.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
version=$(R --version | sed -n '1s/^[^0-9]*\([0-9]*\.[0-9]*\).*/\1/p')
cache=${XDG_CACHE_HOME:-$HOME/.cache}/R/firebreak/R-$version
export FIREBREAK_LIBRARY="${FIREBREAK_LIBRARY:-$cache}"
mkdir -p "$root/build/library" "$FIREBREAK_LIBRARY"
export R_LIBS="$root/build/library:$FIREBREAK_LIBRARY${R_LIBS:+:$R_LIBS}"
exec "$@"
