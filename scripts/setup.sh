#!/usr/bin/env bash
# Installs the Debian packages that are missing, or lists them where it cannot.
# usage: scripts/setup.sh [test] [lint] [fuzz] [package] [slurm]    (what the program itself needs is always included)
# With PETSC_DIR set, PETSc, MPI and HDF5 are yours to provide.
set -euo pipefail

packages=(g++ cmake ninja-build pkg-config libboost-program-options-dev libfmt-dev nlohmann-json3-dev zlib1g-dev
  libcgns-dev libopenblas-dev python3-numpy python3-matplotlib python3-h5py)
if [[ -z ${PETSC_DIR:-} ]]; then
  packages+=(libpetsc-real-dev libopenmpi-dev openmpi-bin libhdf5-openmpi-dev)
fi
for purpose in "$@"; do
  case $purpose in
    test) packages+=(libgtest-dev libgmock-dev libbenchmark-dev python3-pytest python3-scipy cgns-convert) ;;
    lint) packages+=(git clang-format clang-tidy flake8 mypy shellcheck) ;;
    fuzz) packages+=(clang libclang-rt-dev) ;;
    package) packages+=(dpkg-dev file git) ;;
    slurm) packages+=(slurmctld slurmd slurm-client munge iproute2) ;;
    *)
      echo "usage: $0 [test] [lint] [fuzz] [package] [slurm]" >&2
      exit 2
      ;;
  esac
done

if ! command -v dpkg-query >/dev/null; then
  echo "This system has no Debian packages, so nothing is installed. The build needs the equivalents of:" >&2
  echo "  ${packages[*]}" >&2
  exit 0
fi

missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 -qq)
if ((EUID != 0)); then
  if [[ -t 0 ]]; then apt=(sudo "${apt[@]}"); else apt=(sudo --non-interactive "${apt[@]}"); fi
fi

echo "Installing ${missing[*]}" >&2
if command -v "${apt[0]}" >/dev/null; then
  # One unreachable repository fails the update, although the others may hold all that is needed.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 && exit 0
fi
echo "These packages are missing and could not be installed. Have an administrator run:" >&2
echo "  apt-get install ${missing[*]}" >&2
exit 1
