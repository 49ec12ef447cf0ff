"""Compares a build on another stack with the program $STEADFAST_REFERENCE; scripts/check_stacks.sh runs this."""
import os
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, Result

REFERENCE = Path(os.environ["STEADFAST_REFERENCE"]).resolve()

# Between them they use every size of block, a wake cut, a seam, and the direct, line and explicit solvers.
CASES = [
    "naca0012-transonic.ini",
    "naca0012-turbulent.ini",
    "cylinder-viscous.ini",
    "cavity.ini --mesh.size 33x33",
    *(f"bump-transonic.ini --mesh.size 33x17 --flow.mach 0.5 --solver.method {method}"
      for method in ("newton", "newton-krylov", "line-gauss-seidel", "multigrid", "runge-kutta")),
]


@pytest.mark.parametrize("case", CASES)
def test_the_forces_are_the_references_on_one_rank_and_on_two(steadfast, tmp_path, case):
    name, *options = case.split()
    words = [ROOT / "options" / name, *options]
    reference = Result(tmp_path / "reference")
    subprocess.run([REFERENCE, "run", *words, "--output.directory", reference.directory], check=True)
    for ranks in (1, 2):
        result = steadfast.run(*words, ranks=ranks)
        assert result.summary["ranks"] == ranks
        # Each run stops at a residual of 1e-10, by its own path.
        assert result.forces == pytest.approx(reference.forces, abs=1e-8)
