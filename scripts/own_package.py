"""Makes `steadfast` the package of this checkout or installation, whichever Python runs a script and whatever its path.

The package's folder is not put on the path, since it may hold another Python's libraries.
"""
import importlib.util
import os
import sys
from pathlib import Path

ABOVE = Path(__file__).resolve().parents[1]  # the checkout, or PREFIX/share
FOUND = [*ABOVE.glob("python/steadfast/__init__.py"), *ABOVE.glob("steadfast/package/__init__.py")]
if BUILT := os.environ.get("STEADFAST_PACKAGE"):  # the program in a build directory names the copy with its extension
    FOUND = [Path(BUILT) / "__init__.py"]

if FOUND and (spec := importlib.util.spec_from_file_location("steadfast", FOUND[0])) and spec.loader:
    sys.modules["steadfast"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["steadfast"])
