#!/usr/bin/env bash
# Checks the last commit as a user would get it: installed under a prefix that is then moved, unpacked from the Debian
# package, as a library through find_package and FetchContent, and by pip in a conda environment. It builds everything
# three times, in a temporary folder.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# usage: solve_in_python PYTHON
solve_in_python() {
  "$1" -c 'import steadfast
result = steadfast.solve(options={"flow.mach": 0.5, "flow.alpha": 2}, airfoil="naca2412")
assert result.converged
result.plot("mach").savefig("mach.png")'
}

git clone --quiet "$root" checkout
checkout/scripts/package.sh
cmake --install checkout/build-portable --prefix first >/dev/null
mv first "moved prefix"
mv checkout/build-portable/steadfast_*.deb steadfast.deb
mv checkout/tests/consumer .
rm -rf checkout
apt-get install --simulate ./steadfast.deb >/dev/null
dpkg-deb --extract steadfast.deb package

for prefix in "$work/moved prefix" "$work/package/usr"; do
  cd "$(mktemp -d -p "$work")"
  "$prefix/bin/steadfast" run --mesh.airfoil naca2412 --flow.mach 0.5 --flow.alpha 2 >/dev/null
  "$prefix/bin/steadfast" plot results/*
  compgen -G 'results/*/*.png' >/dev/null
  "$prefix/bin/steadfast" run "$prefix/share/steadfast/options/naca0012-transonic.ini" >/dev/null
  env -u STEADFAST "$prefix/share/steadfast/timing.py" --repeats 1 >/dev/null
  PYTHONPATH=$(echo "$prefix"/lib/python3*/*-packages) solve_in_python /usr/bin/python3
  echo "ok: ${prefix#"$work/"}"
done

cd "$work"
for route in "-DCMAKE_PREFIX_PATH=$work/moved prefix" "-DSTEADFAST_URL=file://$root"; do
  rm -rf build
  cmake -S consumer -B build -G Ninja "$route" "-DSTEADFAST_TAG=$(git -C "$root" rev-parse HEAD)" \
    --no-warn-unused-cli >/dev/null
  cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
  build/lift
  echo "ok: ${route%%=*}"
done

# shellcheck source=scripts/conda.sh
source "$root/scripts/conda.sh"
export STEADFAST_CONDA=$work/environment
make_environment "$STEADFAST_CONDA"
(
  enter_environment
  pip install --quiet --no-build-isolation "git+file://$root"
)
solve_in_python "$STEADFAST_CONDA/bin/python3"
echo "ok: pip"
