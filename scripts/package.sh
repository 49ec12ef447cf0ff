#!/usr/bin/env bash
# Builds portable code and makes the Debian package build-portable/steadfast_*.deb.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/setup.sh package
cmake --preset portable -DSTEADFAST_PYTHON=ON >/dev/null
cmake --build build-portable --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
cd build-portable
cpack
