"""Nachtigal and Semeraro, "QMR methods in computational fluid dynamics"."""
import h5py
import numpy as np

from .bench import Bench, Run, print_table

CASE = "bump-supersonic"
METHODS = ("qmr", "beam-warming")


def pressure_gap(one: Run, other: Run) -> float:
    """The root mean square of the difference, over that of the pressure."""
    with h5py.File(one.directory / "solution.h5") as first, h5py.File(other.directory / "solution.h5") as second:
        pressure = first["flow/pressure"][()]
        return float(np.linalg.norm(second["flow/pressure"][()] - pressure) / np.linalg.norm(pressure))


def in_time(bench: Bench) -> None:
    def row(step: float, steps: int) -> list[object]:
        steps_in_time = f"--time.step {step} --time.steps {steps} --time.order 1"
        qmr, factored = (bench.timed(CASE, f"{steps_in_time} --solver.method {method}") for method in METHODS)
        return [step, steps, f"{qmr.work('linear_iterations') / qmr.iterations:.1f}",
                qmr.shown(f"{qmr.seconds:.2f}"), factored.shown(f"{factored.seconds:.2f}"),
                f"{pressure_gap(qmr, factored):.1e}"]

    print_table(["Time step", "Steps", "QMR iterations per step", "`qmr` (s)", "`beam-warming` (s)",
                 "Difference in pressure"],
                (row(*steps) for steps in ((0.01, 800), (0.005, 1600), (0.01, 50), (0.005, 100), (0.0025, 200))))


def steady(bench: Bench) -> None:
    def row(options: str) -> list[object]:
        run = bench.timed(CASE, "--solver.method " + options)
        return [f"`{options}`", run.shown(run.iterations), run.work("linear_iterations"), f"{run.seconds:.2f}",
                f"{run.summary['forces']['cd']:.9f}"]

    choices = ("beam-warming", "qmr", "qmr --qmr.variant qmrcgs", "qmr -pc_type linegs", "qmr -pc_type beamwarming",
               "qmr -pc_type none")
    print_table(["Method", "Steps", "Linear iterations", "Time (s)", "Drag coefficient"], map(row, choices))


STUDIES = [in_time, steady]
