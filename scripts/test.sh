#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, as in: scripts/test.sh -R mesh
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/setup.sh test
source scripts/conda.sh
enter_environment
scripts/build.sh all -DSTEADFAST_TESTS=ON
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"

# ctest shows nothing of a program that passes, not even the tests that it skipped.
grep -E '^(\[  SKIPPED \] [[:alnum:]_/]+\.[^ ]*$|SKIPPED )' build/Testing/Temporary/LastTest.log | sort -u || true
