#!/usr/bin/python3
"""Checks the error bars of randomly chosen flows against their limits on finer grids.

The same seed gives the same flows. Each limit is extrapolated from the flow's grid, doubled once and twice. The exit
code is 1 if fewer than 90% of the flows have their limits of both cl and cd within the bars, or if the median bar of
the attached flows is 2% of the drag or more. Any argument that is not listed below is passed on to the checked runs.
"""
import argparse
import json
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from typing import Any, Optional

sys.dont_write_bytecode = True  # an installed copy leaves nothing behind

from cold_starts import Options, between, blunt_body, cascade, nozzle, solve  # noqa: E402
from paper_claims.bench import PROGRAM  # noqa: E402

REQUIRED_SHARE, WIDEST_MEDIAN = 0.9, 0.02
LEAST_VALUES = {"cl": 0.1, "cd": 0.005}  # that an error is taken relative to
NEGLIGIBLE = 1e-7  # the round-off and the iteration leave this much in a limit


def section(chance: Random) -> Options:
    camber = chance.choice(["00", "00", "14", "24", "23", "44", "45", "230"])
    return {"mesh.airfoil": f"naca{camber}{chance.choice(['09', '12', '12', '15', '18'])}"}


def attached(chance: Random) -> Options:
    return section(chance) | {"flow.model": "spalart-allmaras", "flow.mach": between(chance, 0.08, 0.45),
                              "flow.alpha": round(chance.uniform(-2, 9), 1), "flow.reynolds": between(chance, 5e5, 2e7)}


def attached_sst(chance: Random) -> Options:
    return attached(chance) | {"flow.model": "sst"}


def shock(chance: Random) -> Options:
    return attached(chance) | {"mesh.airfoil": chance.choice(["naca0012", "naca1410", "naca2312"]),
                               "flow.mach": between(chance, 0.68, 0.78), "flow.alpha": round(chance.uniform(0.5, 2), 1)}


def inviscid(chance: Random) -> Options:
    mach = between(chance, *chance.choice([(0.2, 0.6), (0.7, 0.85), (0.7, 0.85), (1.2, 2.5)]))
    return section(chance) | {"flow.mach": mach, "flow.alpha": round(chance.uniform(0, 3), 1)}


def separated(chance: Random) -> Options:
    laminar: Options = {"flow.model": "laminar", "flow.mach": 0.2}
    return chance.choice([
        attached(chance) | {"flow.mach": 0.15, "flow.alpha": round(chance.uniform(12, 14.5), 1)},
        section(chance) | laminar | {"flow.reynolds": between(chance, 500, 3000),
                                     "flow.alpha": round(chance.uniform(0, 6), 1)},
        laminar | {"mesh.shape": chance.choice(["cylinder", "sphere"]), "flow.reynolds": between(chance, 15, 40)},
        laminar | {"mesh.shape": "step", "mesh.size": "81x57", "flow.reynolds": between(chance, 30, 150)}])


def duct(chance: Random) -> Options:
    channel: Options = {"mesh.shape": "channel", "flow.model": "laminar", "flow.mach": 0.2,
                        "flow.reynolds": between(chance, 100, 1000), "boundary.jmin": "wall temperature=1.2"}
    bump: Options = {"mesh.shape": "bump", "flow.mach": between(chance, 0.4, 0.85)}
    return chance.choice([nozzle(chance), cascade(chance), cascade(chance), channel, bump, blunt_body(chance)])


def coarse(chance: Random) -> Options:
    return chance.choice([attached, shock, inviscid])(chance) | {"mesh.size": chance.choice(["129x49", "201x61"])}


def users_grid(chance: Random, folder: Path) -> Options:
    turbulent: Options = {"flow.model": chance.choice(["spalart-allmaras", "spalart-allmaras", "sst"]),
                          "flow.mach": 0.2, "flow.reynolds": between(chance, 2e6, 6e6)}
    low, high = ({"flow.alpha": round(chance.uniform(0, most), 1)} for most in (2, 10))
    name, flow = chance.choice([
        ("n0012_225-65.p2dfmt", turbulent | high), ("n0012_113-33.p2dfmt", turbulent | low),
        ("rae2822_257x97.fmt", turbulent | low | {"flow.mach": between(chance, 0.6, 0.75)}),
        ("naca0012_o_257x129.p2dfmt", low | {"flow.mach": between(chance, 0.5, 0.85)}),
        ("flatplate_69x49.p2dfmt", turbulent), ("bump_89x41.p2dfmt", turbulent)])
    conditions = (folder / name).with_suffix(".nmf")
    return flow | {"mesh.file": folder / name} | ({"mesh.map": conditions} if conditions.exists() else {})


def limits_of(program: Path, arguments: list[str]) -> Optional[dict[str, float]]:
    """None if a finer grid does not converge. The order is taken as observed, within 1 and 2."""
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run([str(program), "refine", *arguments, "--finer", "2", "--solver.max-iterations", "40",
                              "--solver.tolerance", "1e-8", "--solver.error-bars", "false",
                              "--output.directory", folder], capture_output=True)
        if run.returncode != 0:
            return None
        study = json.loads((Path(folder) / "refine.json").read_text())
    return {name: entry["values"][0] + (entry["values"][0] - entry["values"][1])
            / (2 ** min(max(entry["order"] or 2, 1), 2) - 1)
            for name, entry in study.items() if isinstance(entry, dict)}


def comparison(name: str, run: dict[str, Any], limits: dict[str, float]) -> str:
    scale = max(abs(limits[name]), LEAST_VALUES[name])
    error, bar = run["forces"][name] - limits[name], run["error"][name] or 0
    return f"{name} off by {error / scale:7.2%}, bar {bar / scale:6.2%};"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--program", type=Path, default=os.environ.get("STEADFAST", PROGRAM),
                        help="the steadfast program to run (default: %(default)s)")
    parser.add_argument("--grids", type=Path, metavar="FOLDER",
                        help="the folder of public grids that docs/verification.md describes; without it, every grid "
                             "is generated")
    parser.add_argument("--count", type=int, default=80, help="the number of flows (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="the seed of the random numbers (default: %(default)s)")
    parser.add_argument("--limits", type=Path, metavar="FILE", help="keeps the limits from one use to the next")
    parser.add_argument("--jobs", type=int, default=2, help="the flows that are solved at once (default: %(default)s)")
    options, passed_on = parser.parse_known_args()
    kinds: list[tuple[str, Callable[[Random], Options]]] = [
        (kind.__name__.replace("_", " "), kind)
        for kind in (attached, shock, inviscid, separated, duct, attached_sst, duct, coarse)]
    if options.grids:
        kinds += 2 * [("users grid", lambda chance: users_grid(chance, options.grids))]
    chance = random.Random(options.seed)
    flows = [(name, [f"--{key}={value}" for key, value in kind(chance).items()])
             for name, kind in (kinds[number % len(kinds)] for number in range(options.count))]
    known = json.loads(options.limits.read_text()) if options.limits and options.limits.exists() else {}

    def measure(arguments: list[str]) -> tuple[dict[str, Any], Optional[dict[str, float]]]:
        if shlex.join(arguments) not in known:
            known[shlex.join(arguments)] = limits_of(options.program, arguments)
        return solve(options.program, 1, arguments + passed_on), known[shlex.join(arguments)]

    held: dict[str, list[bool]] = {}
    flows_held, attached_bars = [], []
    with ThreadPoolExecutor(options.jobs) as pool:
        for (kind, arguments), (run, limits) in zip(flows, pool.map(measure, (flow[1] for flow in flows))):
            if options.limits:
                options.limits.write_text(json.dumps(dict(known), indent=1))
            if limits is None or not run["converged"]:
                print(f"{kind:12} {'has no limit' if limits is None else run['reason']}: {shlex.join(arguments)}")
                continue
            values = run["forces"] | run.get("transfers", {})
            for name, value in values.items():
                held.setdefault(name, []).append(abs(value - limits[name]) <= (run["error"][name] or 0) + NEGLIGIBLE)
            flows_held.append(held["cl"][-1] and held["cd"][-1])
            if kind.startswith("attached"):
                attached_bars.append((run["error"]["cd"] or 1) / values["cd"])
            print(f"{kind:12} {run['seconds']:5.2f} s", *(comparison(name, run, limits) for name in LEAST_VALUES),
                  "" if flows_held[-1] else f"MISSED: {shlex.join(arguments)}", flush=True)

    print("within the bars:", ", ".join(f"{name} {sum(holds)} of {len(holds)}" for name, holds in held.items()))
    median = statistics.median(attached_bars)
    print(f"cl and cd both: {sum(flows_held)} of {len(flows_held)}; median bar of attached flows: {median:.2%} of cd")
    return 0 if sum(flows_held) >= REQUIRED_SHARE * len(flows_held) and median < WIDEST_MEDIAN else 1


if __name__ == "__main__":
    sys.exit(main())
