"""Makes `steadfast` the package of this checkout's build, or of this installation, whichever Python runs a script.

The package's folder is not put on the path, since it may hold another Python's libraries.
"""
import importlib.util
import sys
from pathlib import Path

ABOVE = Path(__file__).resolve().parents[1]  # the checkout, or PREFIX/share
FOUND = [path for folder in ("build/python/steadfast", "python/steadfast", "steadfast/package")
         for path in ABOVE.glob(f"{folder}/__init__.py")]

if FOUND and (spec := importlib.util.spec_from_file_location("steadfast", FOUND[0])) and spec.loader:
    sys.modules["steadfast"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["steadfast"])
