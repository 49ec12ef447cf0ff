"""Pictures of polars, refinement studies and comparisons of methods."""
import glob
import os
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .figures import ALARM, Axes, add_legend, label, mark_unconverged, new_figure, plain
from .history import read_history, residuals_of
from .measured import Measurements
from .messages import FileError, reading
from .own_tables import swept_in
from .reader import read_table
from .results import Run, read_json
from .table import Array, Table


def latest_run(directory: Path, pattern: str) -> Run:
    """Stands for the case that a study's runs share. Older ones may be left from another study."""
    summaries = list(directory.glob(f"{pattern}/summary.json"))
    return Run.read(max(summaries, key=os.path.getmtime).parent) if summaries else Run(directory, {})


def count_warning(converged: NDArray[np.bool_], things: str) -> str:
    return "" if converged.all() else f"NOT CONVERGED: {(~converged).sum()} of {len(converged)} {things}"


def read_rows(path: Path) -> Table:
    table = read_table(path, growing=True)
    if not table.lines:
        raise FileError(path, "it has no rows yet")
    return table


def keep_round_off_flat(axes: Axes) -> None:
    """A force that does not change, such as the lift of a symmetric flow, must not seem to."""
    low, high = axes.get_ylim()
    if high - low < 1e-7:
        axes.set_ylim(low - 1e-3, high + 1e-3)


def draw_polar_curves(axes: Axes, curves: dict[str, dict[str, Array]], quantities: tuple[str, str],
                      converged: NDArray[np.bool_]) -> None:
    """Each curve has a name and its own columns, of which the two quantities are drawn."""
    failed_x: list[float] = []
    failed_y: list[float] = []
    for (name, columns), style in zip(curves.items(), ("o-", "s--")):
        x, y = (columns[quantity] for quantity in quantities)
        axes.plot(x, np.where(converged, y, np.nan), style, label=name)
        failed_x.extend(x[~converged])
        failed_y.extend(y[~converged])
    mark_unconverged(axes, failed_x, failed_y)


def polar_figure(directory: Path, measured: Measurements) -> Figure:
    polar = read_rows(directory / "polar.csv")
    return polar_figure_of(polar, latest_run(directory, f"{swept_in(polar.names)}_*"), measured)


def polar_figure_of(polar: Table, run: Run, measured: Measurements) -> Figure:
    swept = swept_in(polar.names)
    order = np.argsort(polar.numbers(swept))
    converged = polar.flags("converged")[order]
    columns = {name: polar.numbers(name)[order] for name in (swept, "cl", "cd", "cm")}
    transition = {name: polar.numbers(f"transition_{name}")[order] for name in ("upper", "lower")
                  if f"transition_{name}" in polar.names}
    top, bottom = [(swept, "cl"), ("cd", "cl")], [(swept, "cd"), (swept, "cm")]
    if transition or measured.has(run, "transition", "cl") or measured.has(run, swept, "transition"):
        top.append(("transition", "cl"))
        bottom.append((swept, "transition"))
    figure, panels = new_figure(run.caption(without=swept), count_warning(converged, "points"), (2, len(top)),
                                (5 * len(top), 8))
    for axes, quantities in zip(panels, top + bottom):
        curves = {"steadfast": columns}
        if "transition" in quantities:
            curves = {f"steadfast, {name}": columns | {"transition": values} for name, values in transition.items()
                      if np.isfinite(values).any()}
            axes.set(**{"xlim" if quantities[0] == "transition" else "ylim": (-0.02, 1.02)})
        draw_polar_curves(axes, curves, quantities, converged)
        measured.overlay(axes, run, *quantities, (swept, columns[swept]))
        label(axes, *quantities)
        if quantities[0] == "reynolds" and columns[swept].max() > 20 * columns[swept].min():
            axes.set_xscale("log")
        else:
            axes.locator_params(axis="x", nbins=6)
        keep_round_off_flat(axes)
        if len(axes.lines) > 1 or "transition" in quantities:
            add_legend(axes)
    return figure


def draw_refinement(axes: Axes, force: dict[str, Any], spacings: Array, converged: NDArray[np.bool_]) -> None:
    """Against the square of the spacing, so that second-order convergence is a straight line."""
    values = np.array(force["values"], dtype=float)
    axes.plot(spacings**2, np.where(converged, values, np.nan), "o", markersize=6, label="grids")
    mark_unconverged(axes, spacings[~converged] ** 2, values[~converged])
    order, limit, gci = (force.get(name) for name in ("order", "extrapolated", "gci"))
    if order is not None and order > 0 and limit is not None:
        h = np.linspace(0, spacings[min(2, len(spacings) - 1)], 200)
        axes.plot(h**2, limit + (values[0] - limit) * h**order, label=f"order {order:.2f}", zorder=1.9)
        axes.plot(0, limit, "*", markersize=11, label=f"extrapolated: {limit:.6g}")
    if gci is not None:
        axes.errorbar(1, values[0], gci * abs(values[0]), color="0.3", capsize=4, linestyle="",
                      label=f"grid convergence index: {100 * gci:.2g}%")
    if force.get("note"):
        axes.set_title(plain(str(force["note"])), color=ALARM, fontsize="small", wrap=True)


def refine_figure(directory: Path) -> Figure:
    path = directory / "refine.json"
    study = read_json(path)
    with reading(path):
        return refine_figure_of(study, latest_run(directory, "level_*"))


def refine_figure_of(study: dict[str, Any], run: Run) -> Figure:
    forces = [name for name in ("cl", "cd", "cm") if name in study]
    levels = len(study["cd"]["values"])
    converged = np.array(study.get("converged", [True] * levels), dtype=bool)
    spacings = np.array(study.get("spacings", 2.0 ** np.arange(levels)), dtype=float)
    figure, panels = new_figure(run.caption(), count_warning(converged, "grids"), (1, len(forces)),
                                (2 + 4 * len(forces), 5))
    for axes, name in zip(panels, forces):
        draw_refinement(axes, study[name], spacings, converged)
        label(axes, "(spacing over the finest grid's)\u00b2", name)
        keep_round_off_flat(axes)
        add_legend(axes)
    return figure


def compare_figure(directory: Path) -> Figure:
    table = read_rows(directory / "compare.csv")
    methods, converged, seconds = table.words("method"), table.flags("converged"), table.numbers("seconds")
    caption = latest_run(directory, glob.escape(Path(methods[0]).name) or "*").caption()
    figure, (by_step, by_time, bars) = new_figure(caption, count_warning(converged, "methods"), (1, 3), (15, 5))
    for k, method in enumerate(methods):
        name = plain(method if converged[k] else f"{method} (not converged)")
        run = Run(directory / Path(method).name, {})
        colour = "0.6"
        if (run.directory / "history.csv").exists():
            history = read_history(run)
            finest = history.numbers("level") == 0
            residuals = residuals_of(history)[finest]
            for axes, x in ((by_step, history.numbers("iteration") + 1), (by_time, history.numbers("seconds"))):
                colour = axes.loglog(x[finest], residuals, label=name)[0].get_color()
        bar = bars.barh(k, seconds[k], color=colour if converged[k] else "white", edgecolor=colour,
                        hatch="" if converged[k] else "//")
        bars.bar_label(bar, [f"{seconds[k]:.3g} s" + ("" if converged[k] else ", not converged")], padding=3)
    label(by_step, "iteration on the finest grid, plus 1", "residual")
    label(by_time, "seconds", "residual")
    add_legend(by_step)
    label(bars, "seconds", "")
    bars.set_yticks(range(len(methods)), [plain(method) for method in methods])
    bars.invert_yaxis()
    bars.margins(x=0.2 if converged.all() else 0.7)
    bars.grid(False)
    return figure
