#!/usr/bin/python3
"""Refines one case with each inviscid flux, and prints a table of the extrapolated forces.

The fluxes have different errors on any one grid, but they must agree at zero grid spacing. The default case is inviscid
subsonic flow round a NACA 0012, whose drag must also tend to zero. Any argument that is not listed below is passed on
to `steadfast refine`, and replaces the default case.
"""
import argparse
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Optional

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

from paper_claims.bench import PROGRAM, UNCONVERGED  # noqa: E402

DEFAULT_CASE = "--mesh.airfoil naca0012 --mesh.size 513x129 --flow.mach 0.5 --flow.alpha 1.25"


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--directory", type=Path, default=Path("results/convergence-study"),
                        help="where the runs are written (default: %(default)s)")
    parser.add_argument("--fluxes", default="roe,van-leer,central",
                        help="the values of scheme.flux to compare (default: %(default)s)")
    parser.add_argument("--launcher", default="", help='the command that starts the ranks, such as "mpirun -n 4"')
    parser.add_argument("--program", default=os.environ.get("STEADFAST", PROGRAM),
                        help="the steadfast program to run (default: %(default)s)")
    return parser.parse_known_args()


def shown(value: Optional[float], form: str) -> str:
    return "-" if value is None else format(value, form)


def table_row(force: str, flux: str, directory: Path) -> str:
    estimate = json.loads((directory / "refine.json").read_text())[force]
    return (f"{force:5} {flux:9} {shown(estimate['values'][0], '.7f'):>12} {shown(estimate['extrapolated'], '.7f'):>13}"
            f" {shown(estimate['order'], '.2f'):>6}  {estimate['note']}").rstrip()


def main() -> int:
    settings, case = parse_arguments()
    directories = {flux: settings.directory / flux for flux in settings.fluxes.split(",")}
    status = 0
    for flux, directory in directories.items():
        options = [*(case or DEFAULT_CASE.split()), "--scheme.flux", flux, "--output.directory", directory]
        code = subprocess.call([*shlex.split(settings.launcher), settings.program, "refine", *options])
        if code not in (0, *UNCONVERGED):
            return code
        status = max(status, code)
    print("\nforce flux       finest grid  extrapolated  order")
    for force in ("cl", "cd"):
        for flux, directory in directories.items():
            print(table_row(force, flux, directory))
    return status


if __name__ == "__main__":
    sys.exit(main())
