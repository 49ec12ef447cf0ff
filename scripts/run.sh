#!/usr/bin/env bash
# Installs what is missing, builds build/steadfast and the Python module in build/python, and runs the program with the
# given arguments or else on an example.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

"$root/scripts/setup.sh"
"$root/scripts/build.sh" product
(($# > 0)) || set -- run "$root/options/naca0012-transonic.ini"
exec "$root/build/steadfast" "$@"
