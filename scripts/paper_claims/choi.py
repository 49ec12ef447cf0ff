"""Choi and Dulikravich's paper on SBMR, line SBMR and time-step scaling."""
import itertools

import numpy as np

from .bench import Bench, Run, example_file, print_table
from .marches import DMR, RUNGE_KUTTA, steps_and_seconds, vectors_held

ACCELERATORS = ("none", "sbmr", "line-sbmr", "dmr")
MOST_STEPS = 60000


def settled(run: Run, drag: float) -> str:
    """The step and the time from which the residual has reached 1e-6 and the drag stays within 1%."""
    history = np.genfromtxt(run.directory / "history.csv", delimiter=",", names=True)
    wanting = (np.minimum.accumulate(history["residual"]) > 1e-6) | (abs(history["cd"] / drag - 1) > 0.01)
    if wanting[-1]:
        return "never"
    first = history[np.flatnonzero(wanting)[-1] + 1]
    return f"{first['iteration']:.0f}, {first['seconds']:.3f} s"


def channel(bench: Bench, example: str) -> None:
    drag = bench.run(example).summary["forces"]["cd"]

    def row(tss: float, accelerator: str) -> list[object]:
        options = (f"{RUNGE_KUTTA} --runge-kutta.tss {tss} --solver.accelerator {accelerator} "
                   f"--solver.max-iterations {MOST_STEPS} --solver.tolerance")
        loose, close = (bench.timed(example, f"{options} {tolerance}") for tolerance in (1e-6, 1e-8))
        return [tss or "off", f"`{accelerator}`", steps_and_seconds(loose),
                f"{loose.summary['forces']['cd'] / drag - 1:+.1%}", settled(close, drag), steps_and_seconds(close)]

    print_table(["TSS", "Accelerator", "To 1e-6", "Its drag", "To 1e-6 and the drag within 1%", "To 1e-8"],
                itertools.starmap(row, itertools.product((0.8, 0), ACCELERATORS)))


def laminar(bench: Bench) -> None:
    channel(bench, "channel-laminar")


def turbulent(bench: Bench) -> None:
    channel(bench, "channel-turbulent")


def memory(bench: Bench) -> None:
    choices = {"`sbmr`": "--solver.accelerator sbmr", "`line-sbmr`": "--solver.accelerator line-sbmr",
               "`dmr`, papers' form, depth 2": f"{DMR} --dmr.consecutive true --dmr.depth 2", "`dmr`": DMR}
    print_table(["Accelerator", *choices],
                [["Vectors", *(vectors_held(bench, example_file("channel-laminar"), *f"{RUNGE_KUTTA} {choice}".split())
                               for choice in choices.values())]])


STUDIES = [laminar, turbulent, memory]
