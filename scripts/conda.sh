# shellcheck shell=bash
# Sourced by the other scripts: which conda environment they use, if any, and how it is made and entered.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
own_environment=$checkout/.conda
record_name=conda-meta/steadfast-environment.yml

# Prints the environment to use: the one named, else an active one that has PETSc, else the checkout's own once it has
# been made. A PETSC_DIR of the user's comes before the last two.
chosen_environment() {
  if [[ -n ${STEADFAST_CONDA:-} ]]; then
    (cd "$checkout" && realpath --canonicalize-missing "$STEADFAST_CONDA")
  elif [[ -n ${PETSC_DIR:-} && ${PETSC_DIR} != "${CONDA_PREFIX:-}" ]]; then
    return
  elif [[ -f ${CONDA_PREFIX:-/nowhere}/lib/pkgconfig/PETSc.pc ]]; then
    echo "$CONDA_PREFIX"
  elif [[ -f $own_environment/$record_name ]]; then
    echo "$own_environment"
  fi
}

# Prints the first conda tool on the path, and fails if there is none. A shell that has set one up may know it only as
# a function, and then names its file in a variable.
conda_tool() {
  local tool
  for tool in micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}"; do
    type -P "$tool" && return
  done
  return 1
}

# usage: make_environment DIRECTORY
# An environment that we made keeps a copy of environment.yml, and is made again if that changes. One that the user
# made is left as it is.
make_environment() {
  local tool record=$1/$record_name
  if [[ -f $1/lib/pkgconfig/PETSc.pc && ! -f $record ]] || cmp -s "$checkout/environment.yml" "$record"; then return; fi
  if [[ ! -f $record && -n $(ls -A "$1" 2>/dev/null) && $1 != "$own_environment" ]]; then
    echo "$1 holds files, but no PETSc. Remove it, or name another directory in STEADFAST_CONDA." >&2
    return 1
  fi
  if ! tool=$(conda_tool); then
    echo "Making the environment of environment.yml needs conda, mamba or micromamba, and none is on the path." >&2
    return 1
  fi
  echo "Making the conda environment $1" >&2
  rm -rf "$1"
  CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$tool" env create --quiet --prefix "$1" \
    --file "$checkout/environment.yml" >&2 </dev/null || return
  # It is optional, and is not built for every MPI as soon as PETSc is.
  CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$tool" install --quiet --prefix "$1" --override-channels \
    --channel conda-forge --freeze-installed slepc mpich >/dev/null 2>&1 </dev/null ||
    echo "conda-forge has no SLEPc for this PETSc and MPICH, so the command stability will be missing." >&2
  cp "$checkout/environment.yml" "$record"
}

# Does what the build and the tests need of activating the chosen environment, if there is one.
enter_environment() {
  environment=$(chosen_environment)
  [[ -n $environment && $environment != "${CONDA_PREFIX:-}" ]] || return 0
  export PATH=$environment/bin:$PATH CONDA_PREFIX=$environment
  unset PETSC_DIR PETSC_ARCH CC CXX PYTHONPATH
}
