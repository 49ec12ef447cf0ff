"""Choi and Dulikravich's paper on SBMR, line SBMR and time-step scaling."""
import itertools
from typing import Callable

import numpy as np

from .bench import Bench, Run, example_file, print_table
from .marches import DMR, RUNGE_KUTTA, steps_and_seconds, vectors_held

ACCELERATORS = ("none", "sbmr", "line-sbmr", "dmr")


def milestones(run: Run, drag: float) -> list[str]:
    """When the residual reaches 1e-6, the drag's error then, and when the drag has also come within 1% for good."""
    history = run.table("history.csv")
    errors = history["cd"] / drag - 1
    is_high = np.minimum.accumulate(history["residual"]) > 1e-6
    if is_high[-1]:
        return ["-"] * 3
    reached, settled = (np.flatnonzero(wanting)[-1] + 1 for wanting in (is_high, is_high | (abs(errors) > 0.01)))

    def moment(row: int) -> str:
        return f"{history['iteration'][row]:.0f}, {history['seconds'][row]:.3f} s" if row < len(history) else "-"

    return [moment(reached), f"{errors[reached]:+.1%}", moment(settled)]


def channel(bench: Bench, example: str, most_steps: int, measure: Callable[[str, str], Run]) -> None:
    drag = bench.run(example).summary["forces"]["cd"]

    def row(tss: float, accelerator: str) -> list[object]:
        run = measure(example, f"{RUNGE_KUTTA} --runge-kutta.tss {tss} --solver.accelerator {accelerator} "
                               f"--solver.max-iterations {most_steps} --solver.tolerance 1e-8")
        return [tss or "off", f"`{accelerator}`", *milestones(run, drag), steps_and_seconds(run)]

    print_table(["TSS", "Accelerator", "To 1e-6", "Its drag", "To 1e-6 and the drag within 1%", "To 1e-8"],
                itertools.starmap(row, itertools.product((0.8, 0), ACCELERATORS)))


def laminar(bench: Bench) -> None:
    channel(bench, "channel-laminar", 10000, bench.timed)


def turbulent(bench: Bench) -> None:
    """These runs are long, and are made once."""
    channel(bench, "channel-turbulent", 100000, bench.run)


def memory(bench: Bench) -> None:
    choices = {"`sbmr`": "--solver.accelerator sbmr", "`line-sbmr`": "--solver.accelerator line-sbmr",
               "`dmr`, papers' form, depth 2": f"{DMR} --dmr.consecutive true --dmr.depth 2", "`dmr`": DMR}
    print_table(["Accelerator", *choices],
                [["Vectors", *(vectors_held(bench, example_file("channel-laminar"), *f"{RUNGE_KUTTA} {choice}".split())
                               for choice in choices.values())]])


STUDIES = [laminar, turbulent, memory]
