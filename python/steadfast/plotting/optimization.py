"""The sections, the pressures and the history of an optimisation."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..messages import reading
from ..stored import Run
from .figures import ALARM, COLOURS, Axes, add_legend, label, new_figure


def draw_pressures(axes: Axes, directory: Path, state: dict[str, Any]) -> None:
    for stage, style in (("initial", "--"), ("optimized", "-")):
        for number, folder in enumerate(state[f"{stage}_runs"]):
            run = Run.read(directory / Path(folder).name)
            if run.warning() or not run.surface:
                continue
            is_alone = len(state["initial_runs"]) == 1
            axes.plot(run.surface["x"], run.surface["cp"], style,
                      color=COLOURS[stage == "initial" if is_alone else number % len(COLOURS)],
                      label=stage if is_alone else f"{stage}, condition {number + 1}")
    axes.invert_yaxis()
    label(axes, "x/c", "cp")
    add_legend(axes)


def draw_history(panels: list[Axes], table: dict[str, Any], state: dict[str, Any]) -> None:
    rows = np.unique(table["iteration"], return_index=True)[1]  # the last row may repeat the best
    for axes, name in zip(panels, ("cd", "cm")):
        of_conditions = [column for column in table if column.startswith(f"{name}_")]
        for column in of_conditions + [name] * (name == "cd" or not of_conditions):
            axes.plot(table["iteration"][rows], table[column][rows], marker=".",
                      label=f"condition {column[3:]}" if column != name else "weighted mean" if of_conditions else None)
        axes.plot(table["iteration"][-1], table[name][-1], "*", color="black", markersize=11, label="best design")
        for key in (f"optimize.min-{name}", f"optimize.max-{name}"):
            if key in state["options"]:
                axes.axhline(float(state["options"][key]), color=ALARM, linestyle=":", label=key)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        label(axes, "iteration", name)
        add_legend(axes)


def optimize_figure(directory: Path, state: dict[str, Any], table: dict[str, Any]) -> Figure:
    with reading(directory / "optimized.dat"):
        best = np.loadtxt(directory / "optimized.dat", skiprows=1, usecols=(0, 1), ndmin=2)
    with reading(directory / "optimize.json"):
        title = f"{state['name']}: cd {state['initial']['cd']:.6f} to {state['best']['cd']:.6f}"
        warning = ("" if state["converged"] else "OUTSIDE THE BOUNDS: " + "; ".join(state["violations"])
                   if state["status"] == "infeasible" else f"NOT CONVERGED: {state['reason']}")
        figure, (pressures, drag, shapes, moment) = new_figure(title, warning, (2, 2), (13, 8.5))
        shapes.plot(*np.transpose(state["initial_points"]), "--", color=COLOURS[1], label="initial")
        shapes.plot(*best.T, "-", color=COLOURS[0], label="optimized")
        label(shapes, "x/c", "y/c (stretched)")
        add_legend(shapes)
        draw_pressures(pressures, directory, state)
        draw_history([drag, moment], table, state)
    return figure
