"""Runs the program for a study, and prints its tables."""
import json
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Sequence

import numpy as np

# In a checkout the scripts are in ROOT/scripts. Once installed they are in ROOT itself, which is then
# PREFIX/share/steadfast and must not be written to. Either way, ROOT holds options/ and meshes/.
SCRIPTS = Path(__file__).resolve().parents[1]
IS_INSTALLED = (SCRIPTS / "options").is_dir()
ROOT = SCRIPTS if IS_INSTALLED else SCRIPTS.parent
PROGRAM = ROOT.parent.parent / "bin/steadfast" if IS_INSTALLED else ROOT / "build/steadfast"

UNCONVERGED = (3, 4)


@dataclass
class Run:
    """A finished run. A claim may be that it does not converge, so that is no error."""

    directory: Path
    summary: dict[str, Any]
    succeeded: bool

    @property
    def seconds(self) -> float:
        return float(self.summary["seconds"])

    @property
    def iterations(self) -> int:
        return int(self.summary["iterations"])

    def work(self, name: str) -> int:
        return int(self.summary["work"][name])

    def table(self, name: str) -> Any:
        """A CSV file of the run, as an array whose fields are its columns."""
        return np.genfromtxt(self.directory / name, delimiter=",", names=True)

    def shown(self, figure: object) -> str:
        """A figure of this run, marked if the run fell short."""
        return str(figure) if self.succeeded else f"{figure} (stopped at {self.summary['residual']:.0e})"


@dataclass
class Bench:
    program: Path
    directory: Path
    repeats: int
    measurements: Sequence[Path] = ()  # files of experimental data, for a study that draws its solution
    common: Sequence[str] = ()  # words for every run
    runs: int = 0

    def call(self, *words: object) -> subprocess.CompletedProcess[str]:
        command = [str(word) for word in (self.program, *words)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode not in (0, *UNCONVERGED):
            sys.exit(f"{shlex.join(command)}\n{result.stderr}")
        return result

    def run(self, example: str, options: str = "") -> Run:
        """Runs a case of options/, or with no example the options alone."""
        self.runs += 1
        directory = self.directory / str(self.runs)
        case = [example_file(example)] if example else []
        result = self.call("run", *case, *self.common, *shlex.split(options), "--output.directory", directory)
        return Run(directory, json.loads((directory / "summary.json").read_text()), result.returncode == 0)

    def timed(self, example: str, options: str = "") -> Run:
        """The fastest of several runs."""
        return min((self.run(example, options) for _ in range(max(self.repeats, 1))), key=lambda run: run.seconds)

    def timed_in_turn(self, example: str, variants: Sequence[str]) -> list[Run]:
        """The fastest run of each. They take turns, so that a slow spell of the machine falls on all alike, and short
        runs get more turns."""
        best = [self.run(example, options) for options in variants]
        turns = min(self.repeats * 4, max(self.repeats, int(0.5 * self.repeats / best[0].seconds)))
        for _ in range(turns - 1 if self.repeats > 1 else 0):
            best = [min(run, self.run(example, options), key=lambda run: run.seconds)
                    for run, options in zip(best, variants)]
        return best


Study = Callable[[Bench], None]


def example_file(name: str) -> Path:
    return ROOT / "options" / f"{name}.ini"


def print_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as soon as it is measured."""
    print("| " + " | ".join(heading) + " |\n|" + "---|" * len(heading))
    for row in rows:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)
