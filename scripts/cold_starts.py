#!/usr/bin/env python3
"""Solves a seeded sweep of turbulent airfoil flows from a cold start, with nothing set but the flow.

Exits 1 unless every run converges. Arguments that it does not know go to steadfast.
"""
import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NASA_GRIDS = ["n0012_113-33.p2dfmt", "n0012_225-65.p2dfmt", "rae2822_257x97.fmt"]
SECTIONS = ["naca0012", "naca2412", "naca0010", "naca1410"]
SIZES = ["129x49", "193x73", "257x97"]


@dataclass
class Start:
    mesh: list[str]
    mach: float
    alpha: float
    reynolds: float
    ranks: int

    def command(self, program: Path) -> list[str]:
        launcher = ["mpirun", "-n", str(self.ranks)] if self.ranks > 1 else []
        flow = {"model": "spalart-allmaras", "mach": self.mach, "alpha": self.alpha, "reynolds": self.reynolds}
        return [*launcher, str(program), "run", *self.mesh, *(f"--flow.{key}={value}" for key, value in flow.items())]

    def __str__(self) -> str:
        mesh = " ".join(Path(word).name for word in self.mesh[1::2])
        return f"{mesh:22} M {self.mach:5.3f} alpha {self.alpha:5.2f} Re {self.reynolds:8.2e} ranks {self.ranks}"


def largest_angle(mach: float) -> float:
    """Stays below stall and buffet: 12 degrees up to Mach 0.25, falling to 2 at Mach 0.76."""
    return min(12.0, 12 - 10 * (mach - 0.25) / 0.51)


def draw(chance: random.Random, grids: list[Path], most_ranks: int) -> Start:
    mesh = ["--mesh.airfoil", chance.choice(SECTIONS), "--mesh.size", chance.choice(SIZES)]
    if grids and chance.random() < 0.5:
        mesh = ["--mesh.file", str(chance.choice(grids))]
    mach = round(chance.uniform(0.1, 0.76), 3)
    alpha = round(chance.uniform(-1, largest_angle(mach)), 2)
    reynolds = round(10 ** chance.uniform(6, 7), -4)
    return Start(mesh, mach, alpha, reynolds, min(chance.randint(1, 2), most_ranks))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--program", type=Path, default=ROOT / "build/steadfast")
    parser.add_argument("--grids", type=Path, help="a folder with any of " + ", ".join(NASA_GRIDS))
    parser.add_argument("--count", type=int, default=120)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--ranks", type=int, default=2, choices=[1, 2], help="the most that a run takes")
    options, passed_on = parser.parse_known_args()
    grids = [options.grids / name for name in NASA_GRIDS if options.grids and (options.grids / name).exists()]

    chance = random.Random(options.seed)
    seconds = []
    for number in range(options.count):
        start = draw(chance, grids, options.ranks)
        with tempfile.TemporaryDirectory() as folder:
            run = subprocess.run([*start.command(options.program), "--output.directory", folder, *passed_on],
                                 capture_output=True, text=True)
            if not (Path(folder) / "summary.json").exists():
                sys.exit(f"{start}: {run.stderr}")
            summary = json.loads((Path(folder) / "summary.json").read_text())
        print(f"{number + 1:3} {start} {summary['iterations']:3} steps {summary['work']['linear_iterations']:4} linear "
              f"{summary['seconds']:5.2f} s {'' if summary['converged'] else summary['reason']}", flush=True)
        if summary["converged"]:
            seconds.append(summary["seconds"])
    print(f"{len(seconds)} of {options.count} converged")
    if seconds:
        print(f"geometric mean {math.exp(sum(map(math.log, seconds)) / len(seconds)):.2f} s, most {max(seconds):.2f} s")
    return 0 if len(seconds) == options.count else 1


if __name__ == "__main__":
    sys.exit(main())
