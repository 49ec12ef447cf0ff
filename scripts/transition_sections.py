#!/usr/bin/python3
"""Solves randomly chosen airfoil sections with free transition, and compares their drag with XFOIL's.

The same seed and folder give the same sections. It needs `xfoil` and a C compiler. Any argument that is not listed
below is passed on to steadfast.
"""
import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import numpy as np

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

from paper_claims.bench import PROGRAM  # noqa: E402

XFOIL_ITERATIONS = 200
XFOIL_TIMEOUT = 10  # seconds; a solution takes a fraction of one, but XFOIL can loop for ever on a NaN


@dataclass(frozen=True)
class Flow:
    mach: float = 0.15
    alpha: float = 3
    reynolds: float = 2e6
    critical_amplification: float = 9  # XFOIL's Ncrit


@dataclass
class XfoilResult:
    cl: float
    cd: float
    upper: float  # x/c of transition
    lower: float


@dataclass
class Result:
    failure: str  # empty if the run converged
    cd: float = np.nan
    seconds: float = np.nan


def read_outline(path: Path) -> list[complex]:
    """The points x + iy of a Selig or Lednicer file, in Selig's order and with a chord of 1."""
    points = []
    for line in path.read_text(errors="replace").splitlines():
        try:
            x, y = map(float, line.replace(",", " ").split())
        except ValueError:  # a title, a remark or the domain limits of an MSES file
            continue
        points.append(complex(x, y))
    if len(points) < 3:
        return []
    counts = points[0]
    if min(counts.real, counts.imag) > 1 and counts.real + counts.imag == len(points) - 1:  # Lednicer
        points = points[int(counts.real):0:-1] + points[int(counts.real) + 1:]
    nose = min(points, key=lambda point: point.real)
    chord = max(point.real for point in points) - nose.real
    return [(point - nose.real) / chord for point, before in zip(points, [None, *points]) if point != before and chord]


class Xfoil:
    """Runs XFOIL in a scratch folder, where the files can have the short names that it needs."""

    def __init__(self, folder: Path) -> None:
        # Debian's build stops at the first floating-point exception, unless the call that asks for that does nothing.
        library = folder / "no_traps.so"
        subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", str(library)], text=True, check=True,
                       input="void _gfortran_set_fpe(int traps) {}\n")
        self.folder = folder
        self.environment = {**os.environ, "LD_PRELOAD": str(library)}

    def solve(self, section: Path, flow: Flow) -> Optional[XfoilResult]:
        """None if XFOIL does not converge."""
        outline = "".join(f"{point.real:.8f} {point.imag:.8f}\n" for point in read_outline(section))
        (self.folder / "section.dat").write_text("section\n" + outline)
        polar = self.folder / "polar.txt"
        polar.unlink(missing_ok=True)
        commands = ["PLOP", "G F", "",  # no graphics; an empty line leaves a menu
                    "LOAD section.dat", "PANE", "OPER", f"VISC {flow.reynolds}", f"MACH {flow.mach}",
                    "VPAR", f"N {flow.critical_amplification}", "", f"ITER {XFOIL_ITERATIONS}",
                    "PACC", polar.name, "", f"ALFA {flow.alpha}", "", "QUIT", ""]
        try:
            subprocess.run(["xfoil"], input="\n".join(commands).encode(), cwd=self.folder, env=self.environment,
                           stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=XFOIL_TIMEOUT)
            # The polar gains a row only for a converged point; without one, its last line is a rule of dashes.
            _, cl, cd, _, _, upper, lower = map(float, polar.read_text().splitlines()[-1].split()[:7])
        except (subprocess.TimeoutExpired, FileNotFoundError, IndexError, ValueError):
            return None
        return XfoilResult(cl, cd, upper, lower) if cd > 0 else None


def solve(program: Path, section: Path, flow: Flow, arguments: list[str]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run([str(program), "run", f"--mesh.airfoil={section}", "--flow.model=spalart-allmaras",
                              f"--flow.mach={flow.mach}", f"--flow.alpha={flow.alpha}",
                              f"--flow.reynolds={flow.reynolds}", *arguments, "--output.directory", folder],
                             capture_output=True, text=True, errors="replace")
        if not (Path(folder) / "summary.json").exists():
            return Result(f"exit code {run.returncode}: {' '.join(run.stderr.split())}")
        summary = json.loads((Path(folder) / "summary.json").read_text())
    if not summary["converged"]:
        return Result(summary["reason"])
    return Result("", summary["forces"]["cd"], summary["seconds"])


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, help="a folder of coordinate files, such as the UIUC database")
    parser.add_argument("--program", type=Path, default=os.environ.get("STEADFAST", PROGRAM),
                        help="the steadfast program to run (default: %(default)s)")
    parser.add_argument("--count", type=int, default=200, help="the number of sections (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="the seed of the random numbers (default: %(default)s)")
    parser.add_argument("--time-turbulent", action="store_true",
                        help="also solve each section fully turbulent, and compare the times")
    options, passed_on = parser.parse_known_args()
    if not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")
    for program in (options.program, "xfoil", "cc"):
        if not shutil.which(program):
            parser.error(f"cannot find the program {program}")
    return options, passed_on


def main() -> None:
    options, passed_on = parse_arguments()
    names = sorted(path.name for path in options.folder.iterdir() if path.is_file())
    if not 0 < options.count <= len(names):
        sys.exit(f"--count must be between 1 and the number of files in {options.folder}, which is {len(names)}")

    flow = Flow()
    failures: dict[str, str] = {}
    drag_differences: list[float] = []
    time_ratios: list[float] = []
    with tempfile.TemporaryDirectory() as scratch:
        xfoil = Xfoil(Path(scratch))
        for number, name in enumerate(random.Random(options.seed).sample(names, options.count), 1):
            section = options.folder / name
            free = solve(options.program, section, flow, ["--flow.transition=free", *passed_on])
            if free.failure:
                failures[name] = free.failure
                print(f"{number:3} {name:24} failed", flush=True)
                continue
            if peer := xfoil.solve(section, flow):
                drag_differences.append(abs(free.cd / peer.cd - 1))
            if options.time_turbulent and not (turbulent := solve(options.program, section, flow, passed_on)).failure:
                time_ratios.append(free.seconds / turbulent.seconds)
            print(f"{number:3} {name:24} {free.seconds:5.2f} s, cd {free.cd:.5f}, XFOIL",
                  f"{peer.cd:.5f}" if peer else "failed", flush=True)

    converged = options.count - len(failures)
    print(f"{converged} of {options.count} converged ({converged / options.count:.1%})")
    for name, failure in failures.items():
        print(f"    {name}: {failure}")
    if drag_differences:
        median, ninetieth = np.percentile(drag_differences, [50, 90])
        print(f"difference in drag from XFOIL's, on the {len(drag_differences)} sections where both converged: "
              f"median {median:.1%}, 90th percentile {ninetieth:.1%}")
    if time_ratios:
        print(f"time over a fully turbulent run's, on {len(time_ratios)} sections: median {np.median(time_ratios):.2f}")


if __name__ == "__main__":
    main()
