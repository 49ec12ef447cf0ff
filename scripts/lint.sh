#!/usr/bin/env bash
# Runs the linters and the type checker on the given files, or on all. Every tool runs, even if one fails.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/setup.sh test lint
[[ -f build/compile_commands.json ]] || cmake --preset default >/dev/null

files=("$@")
(($# > 0)) || mapfile -d '' files < <(git ls-files -z --cached --others --exclude-standard)
status=0

# usage: check PATTERN XARGS_ARGUMENT...
check() {
  printf '%s\0' "${files[@]}" | { grep -zE "$1" || true; } | xargs -0 --no-run-if-empty "${@:2}" || status=1
}

check '\.[ch]pp$' clang-format --dry-run --Werror
check '\.(sh|bash)$|^\.ci/run$|^packaging/(postinst|prerm)$' shellcheck --external-sources
check '\.py$' flake8
check '^(scripts|python)/.*\.pyi?$' mypy
check '\.cpp$' scripts/tidy.py

if ((status == 0)); then echo "lint: no findings"; fi
exit $status
