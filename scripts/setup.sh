#!/usr/bin/env bash
# Installs the Debian packages that are missing. Where it cannot, it makes the conda environment of environment.yml in
# .conda/, which serves the program and the tests; and without a conda tool it lists the packages.
# usage: scripts/setup.sh [test] [lint] [fuzz] [package] [slurm] [stacks]    (what the program needs is always included)
# With PETSC_DIR set, PETSc, SLEPc, MPI and HDF5 are yours to provide.
# STEADFAST_CONDA names an environment to use or make.
set -euo pipefail
# shellcheck source=scripts/conda.sh
source "$(dirname "${BASH_SOURCE[0]}")/conda.sh"

packages=(g++ cmake ninja-build pkg-config libboost-program-options-dev libfmt-dev nlohmann-json3-dev zlib1g-dev
  libxxhash-dev libcgns-dev libopenblas-dev liblapacke-dev python3-dev pybind11-dev python3-numpy python3-matplotlib
  python3-h5py python3-scipy libicu-dev)
if [[ -z ${PETSC_DIR:-} ]]; then
  packages+=(libpetsc-real-dev libslepc-real-dev libopenmpi-dev openmpi-bin libhdf5-openmpi-dev)
fi
conda_would_serve=true
for purpose in "$@"; do
  case $purpose in
    test)
      packages+=(libgtest-dev libgmock-dev libbenchmark-dev python3-pytest python3-mpi4py cgns-convert qemu-user)
      ;;
    lint) packages+=(git clang-format clang-tidy flake8 mypy shellcheck) ;;
    fuzz) packages+=(clang libclang-rt-dev) ;;
    package) packages+=(dpkg-dev file git) ;;
    slurm) packages+=(slurmctld slurmd slurm-client munge iproute2) ;;
    stacks) packages+=(g++-11 clang libpetsc64-real-dev) ;;
    *)
      echo "usage: $0 [test] [lint] [fuzz] [package] [slurm] [stacks]" >&2
      exit 2
      ;;
  esac
  [[ $purpose == test ]] || conda_would_serve=false
done

# Leaves in `missing` the packages that it could not install.
install_packages() {
  missing=()
  for package in "${packages[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  local as_root=()
  if ((EUID != 0)); then
    if [[ -t 0 ]]; then as_root=(sudo); else as_root=(sudo --non-interactive); fi
    command -v sudo >/dev/null && "${as_root[@]}" true || return 1
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300
    -o Acquire::Retries=3 -qq)
  echo "Installing ${missing[*]}" >&2
  # One unreachable repository fails the update, although the others may hold all that is needed.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 && missing=()
}

has_petsc() { [[ -n ${PETSC_DIR:-} ]] || pkg-config --atleast-version=3.18 PETSc 2>/dev/null; }

environment=$(chosen_environment)
if $conda_would_serve && [[ -n $environment ]]; then
  make_environment "$environment"
  exit
fi

missing=()
if command -v dpkg-query >/dev/null; then
  # An older Debian or Ubuntu has all the packages, but too old a PETSc.
  install_packages && has_petsc && exit 0
elif has_petsc; then
  conda_would_serve=false
fi

if $conda_would_serve && [[ -z ${PETSC_DIR:-} ]] && conda_tool >/dev/null; then
  echo "Debian's packages cannot be had here, so conda-forge's are used." >&2
  make_environment "$own_environment"
  exit
fi

if ((${#missing[@]} > 0)); then
  echo "These packages are missing and could not be installed. Have an administrator run:" >&2
  echo "  apt-get install ${missing[*]}" >&2
else
  echo "This system lacks Debian 12's packages, so the build needs the equivalents of:" >&2
  echo "  ${packages[*]}" >&2
fi
if $conda_would_serve && [[ -z ${PETSC_DIR:-} ]]; then
  echo "Or put conda, mamba or micromamba on the path and try again; that needs no root." >&2
fi
((${#missing[@]} == 0))
