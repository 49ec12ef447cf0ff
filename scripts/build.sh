#!/usr/bin/env bash
# Configures build/ and builds one target, or all.
# usage: scripts/build.sh [TARGET [CMAKE_OPTION]...]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# A directory that is configured already keeps its generator and its settings.
generator=()
if [[ ! -f build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
cmake -S . -B build --log-level=WARNING "${generator[@]}" "${@:2}" >/dev/null
cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "${1:-all}" >&2
