#!/usr/bin/env bash
# Builds the program on other compilers and libraries than Debian's default ones, with warnings as errors, and checks
# that it gives the default build's forces on one rank and on two. In the conda environment it runs the tests too.
# usage: scripts/check_stacks.sh [--compile-only] [STACK]...    (all of conda, gcc11, clang and int64 by default)
# With --compile-only the program is built unoptimised, and is not run. It then has no precompiled headers, which finds
# any #include that a source lacks. Everything is kept in build-stacks/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/conda.sh
unset STEADFAST_CONDA CONDA_PREFIX PETSC_DIR PETSC_ARCH

compile_only=false
stacks=()
for word in "$@"; do
  case $word in
    --compile-only) compile_only=true ;;
    conda | gcc11 | clang | int64) stacks+=("$word") ;;
    *)
      echo "usage: $0 [--compile-only] [conda] [gcc11] [clang] [int64]" >&2
      exit 2
      ;;
  esac
done
((${#stacks[@]} > 0)) || stacks=(conda gcc11 clang int64)

# usage: build STACK DIRECTORY TARGET [CMAKE_OPTION]...
build() {
  local options=(-DSTEADFAST_WERROR=ON "${@:4}")
  case $1 in
    gcc11) options+=(-DCMAKE_C_COMPILER=gcc-11 -DCMAKE_CXX_COMPILER=g++-11) ;;
    clang) options+=(-DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++) ;;
    int64) options+=(-DPETSC_DIR=/usr/lib/petscdir/petsc64-real) ;;
  esac
  cmake -S . -B "$2" -G Ninja --log-level=WARNING "${options[@]}" >/dev/null
  cmake --build "$2" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$3" -- -k 0
}

check() {
  local directory=build-stacks/$1
  if [[ $1 == conda ]]; then
    STEADFAST_CONDA=build-stacks/environment
    make_environment "$(chosen_environment)"
    enter_environment
  fi

  if $compile_only; then
    build "$1" "$directory-unoptimised" product -DSTEADFAST_TESTS=OFF -DSTEADFAST_PYTHON=ON \
      -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG= -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON
    return
  elif [[ $1 == conda ]]; then
    build "$1" "$directory" all
    ctest --test-dir "$directory" --parallel "$(nproc)" --output-on-failure --no-tests=error
  else
    build "$1" "$directory" steadfast -DSTEADFAST_TESTS=OFF
  fi
  STEADFAST=$directory/steadfast STEADFAST_REFERENCE=build/steadfast PYTHONDONTWRITEBYTECODE=1 \
    "$([[ $1 == conda ]] || echo /usr/bin/)python3" -m pytest -q -p no:cacheprovider tests/runs/same_forces.py
}

if [[ ${stacks[*]} != conda ]] || ! $compile_only; then scripts/setup.sh test stacks; fi
if ! $compile_only; then
  if [[ -n $(chosen_environment) ]]; then
    echo "The forces are compared with those of a build on Debian's packages, so remove $own_environment first." >&2
    exit 1
  fi
  scripts/build.sh steadfast
fi

# A stack that fails does not stop the others. Inside a condition, the shell would ignore the errors of `check`.
verdicts=()
set +e
for stack in "${stacks[@]}"; do
  (
    set -e
    check "$stack"
  )
  status=$?
  if ((status == 0)); then verdicts+=("ok: $stack"); else verdicts+=("FAILED: $stack"); fi
done
printf '%s\n' "${verdicts[@]}"
[[ ${verdicts[*]} != *FAILED* ]]
