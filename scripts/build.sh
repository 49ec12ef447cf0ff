#!/usr/bin/env bash
# Configures build/ and builds one target, or all.
# usage: scripts/build.sh [TARGET [CMAKE_OPTION]...]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/conda.sh
enter_environment

# A directory that is configured already keeps its generator and its settings, unless they are for other libraries.
if [[ -f build/CMakeCache.txt ]]; then
  petsc=$(sed -n 's/^PETSC_PREFIX:INTERNAL=//p' build/CMakeCache.txt)
  if [[ -n $environment && ! $petsc -ef $environment || -n $petsc && ! -d $petsc ]]; then
    echo "build/ was configured for another PETSc, so it is configured afresh." >&2
    rm -rf build/CMakeCache.txt build/CMakeFiles
  fi
fi
generator=()
if [[ ! -f build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
cmake -S . -B build --log-level=WARNING "${generator[@]}" "${@:2}" >/dev/null
cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "${1:-all}" >&2
