"""What the studies of accelerated marches share."""
import re

from .bench import Bench, Run

RUNGE_KUTTA = "--solver.method runge-kutta"
BEAM_WARMING = "--solver.method beam-warming"
DMR = "--solver.accelerator dmr"


def steps_and_saving(run: Run, plain: Run) -> str:
    return run.shown(f"{run.iterations}, {1 - run.seconds / plain.seconds:.0%}")


def steps_and_seconds(run: Run) -> str:
    return run.shown(f"{run.iterations}, {run.seconds:.3f} s")


def vectors_held(bench: Bench, *words: object) -> str:
    """As the accelerator reports it at the end of a run."""
    text = bench.call("run", *words, "--output.directory", bench.directory / "memory").stdout
    return str(re.findall(r"held ([\d.]+) vectors", text)[-1])
