"""The program's commands `plot` and `optimize`. It runs this file, so that any Python finds this very package."""
import importlib.util
import os
import sys

if __name__ == "__main__":
    sys.dont_write_bytecode = True  # an installed copy leaves nothing behind
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # every rank must take the same steps, to the last digit
    del sys.path[0]  # this folder, whose modules must not pass for libraries
    spec = importlib.util.spec_from_file_location("steadfast", os.path.join(os.path.dirname(__file__), "__init__.py"))
    assert spec and spec.loader
    sys.modules["steadfast"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["steadfast"])
    command = importlib.import_module("steadfast.shaping.command" if sys.argv.pop(1) == "optimize" else
                                      "steadfast.plotting.command")
    sys.exit(command.main())
