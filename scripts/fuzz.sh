#!/usr/bin/env bash
# Runs the fuzz targets of tests/fuzz under the address and undefined-behaviour sanitizers, one after another.
# usage: scripts/fuzz.sh [SECONDS [TARGET]...]    (ten minutes each, and all targets, by default)
# Logs, corpora and any input that fails are kept in build-fuzz/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]} > 0)) || mapfile -t targets < <(ls tests/fuzz/seeds)

scripts/setup.sh test fuzz
cmake --preset fuzz >/dev/null
status=0
for target in "${targets[@]}"; do
  cmake --build build-fuzz --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "fuzz_$target" >&2
  mkdir -p "build-fuzz/corpus/$target"
  log=build-fuzz/$target.log
  if "build-fuzz/tests/fuzz/fuzz_$target" -max_total_time="$seconds" -max_len=4096 -timeout=20 -malloc_limit_mb=256 \
    -artifact_prefix="build-fuzz/$target-" "build-fuzz/corpus/$target" "tests/fuzz/seeds/$target" 2>"$log"; then
    echo "$target: no finding. $(grep '^Done' "$log")"
  else
    echo "$target: a finding; see $log"
    status=1
  fi
done
exit $status
