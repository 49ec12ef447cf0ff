#!/usr/bin/python3
"""Solves randomly chosen flows from a cold start, with the default solver settings.

The same seed gives the same flows. The last are turbulent airfoils near and beyond stall, each of which is timed
against the same case at 3 degrees. The exit code is 1 if fewer than 99% of the runs converge, or 95% with --sst, or if
fewer than 95% of those airfoils take less than 5 times as long. Any argument that is not listed below is passed on to
steadfast.
"""
import argparse
import json
import math
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

from paper_claims.bench import PROGRAM  # noqa: E402

NASA_GRIDS = ["n0012_113-33.p2dfmt", "n0012_225-65.p2dfmt", "rae2822_257x97.fmt"]
SECTIONS = ["naca0012", "naca2412", "naca0010", "naca1410"]
REQUIRED_SHARE, REQUIRED_SHARE_WITH_SST = 0.99, 0.95
STALLING_SECTIONS = ["naca0009", "naca0012", "naca0015", "naca0018", "naca2412", "naca2415", "naca4412", "naca4415",
                     "naca6409", "naca23012"]
SLOW_RATIO, REQUIRED_QUICK_SHARE = 5, 0.95
SPALART_ALLMARAS = "--flow.model=spalart-allmaras"

Options = dict[str, Any]


def between(chance: Random, low: float, high: float) -> float:
    """A random number from a log-uniform distribution, rounded to three significant digits."""
    return float(f"{math.exp(chance.uniform(math.log(low), math.log(high))):.3g}")


def largest_angle(mach: float) -> float:
    """Stays below stall and buffet: 12 degrees up to Mach 0.25, 2 from Mach 0.76 to 1, and 6 beyond."""
    return 6.0 if mach > 1 else min(12.0, max(2.0, 12 - 10 * (mach - 0.25) / 0.51))


def airfoil_flow(chance: Random) -> Options:
    mach = between(chance, *chance.choice([(0.02, 0.3), (0.3, 0.76), (0.6, 1.2), (1.2, 4)]))
    return {"flow.mach": mach, "flow.alpha": round(chance.uniform(-1, largest_angle(mach)), 2)}


def inviscid_airfoil(chance: Random) -> Options:
    return {"mesh.airfoil": chance.choice(SECTIONS), "mesh.size": chance.choice(["129x33", "193x49", "257x65"]),
            **airfoil_flow(chance)}


def turbulent_airfoil(chance: Random) -> Options:
    return {"mesh.airfoil": chance.choice(SECTIONS), "mesh.size": chance.choice(["129x49", "193x73", "257x97"]),
            "flow.model": "spalart-allmaras", "flow.reynolds": between(chance, 1e6, 1e7), **airfoil_flow(chance)}


def stalling_airfoil(chance: Random) -> Options:
    sizes: list[Options] = [{}, {}, {"mesh.size": "129x49"}, {"mesh.size": "193x73"}]
    size = chance.choice(sizes)
    return {"mesh.airfoil": chance.choice(STALLING_SECTIONS), "flow.model": chance.choice(["spalart-allmaras", "sst"]),
            "flow.reynolds": between(chance, 1e6, 1e7), "flow.mach": between(chance, 0.02, 0.3),
            "flow.alpha": round(chance.uniform(10, 20), 2), **size}


def nozzle(chance: Random) -> Options:
    ratio = 1 + between(chance, 0.02, 99)
    return {"mesh.shape": "nozzle", "mesh.area-ratio": between(chance, 1.2, 10), "flow.mach": 0.3,
            "flow.geometry": chance.choice(["planar", "axisymmetric"]),
            "boundary.imin": f"inflow total-pressure={ratio:g} total-temperature=1",
            "boundary.imax": "outflow pressure=1"}


def blunt_body(chance: Random) -> Options:
    laminar = {"flow.model": "laminar", "flow.reynolds": between(chance, 1e3, 2e5),
               "boundary.jmin": "wall temperature=2"}
    return {"mesh.shape": "blunt-body", "mesh.size": chance.choice(["49x33", "97x65"]),
            "flow.geometry": chance.choice(["planar", "axisymmetric"]), "flow.mach": between(chance, 2, 15),
            **chance.choice([{}, {}, laminar])}


def cavity(chance: Random) -> Options:
    return {"mesh.shape": "cavity", "mesh.size": chance.choice(["49x49", "65x65", "129x129"]),
            "flow.fluid": "incompressible", "flow.model": "laminar", "flow.reynolds": between(chance, 100, 1e4)}


def cascade(chance: Random) -> Options:
    stagger = round(chance.uniform(0, 30))
    gas: Options = {"flow.mach": between(chance, 0.05, 0.6)}
    liquid: Options = {"flow.fluid": "incompressible"}
    models: list[Options] = [{}, {"flow.model": "laminar", "flow.reynolds": between(chance, 200, 2000)},
                             {"flow.model": "spalart-allmaras", "flow.reynolds": between(chance, 5e5, 3e6)}]
    model = chance.choice(models)
    return {"mesh.shape": "cascade", "mesh.section": chance.choice(SECTIONS), "mesh.stagger": stagger,
            "mesh.pitch": between(chance, 0.7, 1.5), "flow.alpha": round(stagger + chance.uniform(-3, 5), 1),
            **chance.choice([gas, gas, liquid]), **model}


# The runs take their kinds in turn.
KINDS: list[Callable[[Random], Options]] = [turbulent_airfoil, inviscid_airfoil, nozzle, blunt_body, turbulent_airfoil,
                                            inviscid_airfoil, cavity, cascade]


def arguments_of(options: Options) -> list[str]:
    return [f"--{key}={value}" for key, value in options.items()]


def draw(chance: Random, number: int, grids: list[Path]) -> tuple[str, list[str]]:
    """The kind of a run, and its arguments."""
    kind = KINDS[number % len(KINDS)]
    options = kind(chance)
    if kind is turbulent_airfoil and chance.random() < 0.3 and grids:
        del options["mesh.airfoil"], options["mesh.size"]
        options["mesh.file"] = grids[number // 4 % len(grids)]
    return kind.__name__.replace("_", " "), arguments_of(options)


def solve(program: Path, ranks: int, arguments: list[str]) -> dict[str, Any]:
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run([*launcher, str(program), "run", *arguments, "--output.directory", folder],
                             capture_output=True, text=True)
        if not (Path(folder) / "summary.json").exists():
            sys.exit(f"{shlex.join(arguments)}: {run.stderr}")
        summary: dict[str, Any] = json.loads((Path(folder) / "summary.json").read_text())
    return summary


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--program", type=Path, default=os.environ.get("STEADFAST", PROGRAM),
                        help="the steadfast program to run (default: %(default)s)")
    parser.add_argument("--grids", type=Path, metavar="FOLDER",
                        help=f"a folder that holds any of {', '.join(NASA_GRIDS)}; docs/verification.md says where "
                             "to get them. Without it, every grid is generated")
    parser.add_argument("--count", type=int, default=320,
                        help="the number of flows below stall (default: %(default)s)")
    parser.add_argument("--stalling", type=int, default=300, metavar="COUNT",
                        help="the number of airfoils from 10 to 20 degrees (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="the seed of the random numbers (default: %(default)s)")
    parser.add_argument("--sst", action="store_true",
                        help="solve only the turbulent flows below stall, and time SST against Spalart-Allmaras")
    parser.add_argument("--ranks", type=int, default=2, choices=[1, 2],
                        help="the largest number of ranks that a run may use (default: %(default)s)")
    options, passed_on = parser.parse_known_args()
    grids = [options.grids / name for name in NASA_GRIDS if options.grids and (options.grids / name).exists()]

    chance = random.Random(options.seed)
    summaries: dict[str, list[dict[str, Any]]] = {}

    def record(kind: str, ranks: int, arguments: list[str], summary: dict[str, Any]) -> None:
        summaries.setdefault(kind, []).append(summary)
        print(f"{sum(map(len, summaries.values())):3} {kind:17} ranks {ranks} {summary['iterations']:3} steps "
              f"{summary['work']['linear_iterations']:4} linear {summary['seconds']:5.2f} s", flush=True)
        if not summary["converged"]:
            print(f"    {shlex.join(arguments)}\n    {summary['reason']}")

    time_ratios = []
    for number in range(options.count):
        kind, arguments = draw(chance, number, grids)
        ranks = min(chance.randint(1, 2), options.ranks)
        if options.sst and SPALART_ALLMARAS not in arguments:
            continue
        summary = solve(options.program, ranks, arguments + passed_on)
        if options.sst:
            seconds_before = summary["seconds"]
            arguments[arguments.index(SPALART_ALLMARAS)] = "--flow.model=sst"
            summary = solve(options.program, ranks, arguments + passed_on)
            time_ratios.append(summary["seconds"] / seconds_before)
        record(kind, ranks, arguments, summary)

    stall_ratios = []
    chance = random.Random(options.seed)
    for _ in range(0 if options.sst else options.stalling):
        case = stalling_airfoil(chance)
        summary, at_3_degrees = (solve(options.program, 1, arguments_of(flow) + passed_on)
                                 for flow in (case, case | {"flow.alpha": 3}))
        stall_ratios.append(summary["seconds"] / at_3_degrees["seconds"] if summary["converged"] else math.inf)
        record("stalling airfoil", 1, arguments_of(case), summary)
        if SLOW_RATIO <= stall_ratios[-1] < math.inf:
            print(f"    {shlex.join(arguments_of(case))}\n    took {stall_ratios[-1]:.1f} times as long")

    converged = 0
    for kind, runs in summaries.items():
        seconds = [run["seconds"] for run in runs if run["converged"]]
        converged += len(seconds)
        mean = math.exp(sum(map(math.log, seconds)) / max(len(seconds), 1))
        times = f", geometric mean {mean:.2f} s, most {max(seconds):.2f} s" if seconds else ""
        print(f"{kind:17} {len(seconds):3} of {len(runs):3}{times}")
    count = sum(map(len, summaries.values()))
    print(f"{converged} of {count} converged")
    if time_ratios:
        print(f"SST took a median of {statistics.median(time_ratios):.2f} times as long as Spalart-Allmaras")
    quick = sum(ratio < SLOW_RATIO for ratio in stall_ratios)
    if stall_ratios:
        print(f"{quick} of {len(stall_ratios)} stalling airfoils took less than {SLOW_RATIO} times as long as at 3 "
              f"degrees; the median is {statistics.median(stall_ratios):.2f} times")
    is_safe = converged >= (REQUIRED_SHARE_WITH_SST if options.sst else REQUIRED_SHARE) * count
    return 0 if is_safe and quick >= REQUIRED_QUICK_SHARE * len(stall_ratios) else 1


if __name__ == "__main__":
    sys.exit(main())
