"""Pictures of polars, refinement studies and comparisons of methods."""
import glob
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..files import Array, Columns
from ..stored import Run
from ..studies import Study, swept_in
from .figures import ALARM, COLOURS, Axes, add_legend, label, mark_unconverged, new_figure, plain
from .history import residuals_of
from .measured import Measurements


def count_warning(converged: NDArray[np.bool_], things: str, missing: int = 0) -> str:
    failed = f"NOT CONVERGED: {(~converged).sum()} of {len(converged)} {things}" * (not converged.all())
    return "; ".join(filter(None, [failed, f"UNFINISHED: {missing} more {things} are not solved yet" * (missing > 0)]))


def keep_round_off_flat(axes: Axes) -> None:
    """A force that does not change, such as the lift of a symmetric flow, must not seem to."""
    low, high = axes.get_ylim()
    if high - low < 1e-7:
        axes.set_ylim(low - 1e-3, high + 1e-3)


def draw_polar_curves(axes: Axes, curves: dict[str, Columns], quantities: tuple[str, str]) -> None:
    """Each curve has a name and its own columns, of which the two quantities are drawn."""
    for (name, columns), style in zip(curves.items(), ("o-", "s--")):
        x, y, converged = (columns[column] for column in (*quantities, "converged"))
        [line] = axes.plot(x, np.where(converged, y, np.nan), style, label=name)
        for along, quantity in zip((axes.hlines, axes.vlines), quantities):
            if (bars := columns.get(f"error_{quantity}")) is not None:
                value, place = (x, y) if quantity == quantities[0] else (y, x)
                known = np.isfinite(bars + place)
                along(place[known], (value - bars)[known], (value + bars)[known], color=line.get_color(), linewidth=1)
                if known.any():  # A bar in stall may be so long that it would flatten the curve.
                    limits = axes.dataLim.intervalx if quantity == quantities[0] else axes.dataLim.intervaly
                    reach = 0.2 * np.nanmax(np.abs(value))
                    limits[:] = np.clip(limits, np.nanmin(value) - reach, np.nanmax(value) + reach)
        is_first = name == next(iter(curves))
        if (is_doubtful := converged & (columns.get("warnings", 0) > 0)).any():
            axes.plot(x[is_doubtful], y[is_doubtful], "o", color=COLOURS[5], markersize=9, markerfacecolor="none",
                      label="with warnings" if is_first else None)
        if is_first:
            mark_unconverged(axes, x[~converged], y[~converged])


def mark_stall(axes: Axes, overview: dict[str, Any]) -> None:
    if folds := overview.get("folds"):
        axes.plot(*([fold[name] for fold in folds] for name in ("alpha", "cl")), "D", color="0.3", markersize=4,
                  label="folds")
    if (lift := overview.get("cl_max")) is not None:
        angle = overview["alpha_cl_max"]
        axes.plot(angle, lift, "*", color=COLOURS[1], markersize=11, label=f"maximum: {lift:.3f} at {angle:.1f}\u00b0")


def polar_figure(polar: Study, measured: Measurements) -> Figure:
    swept = swept_in(polar.table)
    run = polar._any_run(f"{swept}_*")
    caption, swept = run.caption(without=swept), "alpha" if swept == "lift" else swept
    folds = polar.summary.get("folds", [])
    has_loop = len(folds) > 0 or len(set(polar[swept])) < len(polar)
    order = np.arange(len(polar)) if has_loop else np.argsort(polar[swept])
    columns = {name: values[order] for name, values in polar.table.items()}
    transition = {name: columns[f"transition_{name}"] for name in ("upper", "lower") if f"transition_{name}" in columns}
    if swept != "alpha" and run.option("flow.lift") is not None:
        top, bottom, along = [(swept, "cd"), (swept, "alpha")], [("alpha", "cd"), (swept, "cm")], "cd"
    else:
        top, bottom, along = [(swept, "cl"), ("cd", "cl")], [(swept, "cd"), (swept, "cm")], "cl"
    if transition or measured.has(run, "transition", "cl") or measured.has(run, swept, "transition"):
        top.append(("transition", along))
        bottom.append((swept, "transition"))
    figure, panels = new_figure(caption, count_warning(polar.converged, "points", polar.missing),
                                (2, len(top)), (5 * len(top), 8))
    for axes, quantities in zip(panels, top + bottom):
        curves = {"steadfast": columns}
        if "transition" in quantities:
            curves = {f"steadfast, {name}": columns | {"transition": values} for name, values in transition.items()
                      if np.isfinite(values).any()}
            axes.set(**{"xlim" if quantities[0] == "transition" else "ylim": (-0.02, 1.02)})
        draw_polar_curves(axes, curves, quantities)
        if quantities == ("alpha", "cl"):
            mark_stall(axes, polar.summary)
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
    if force.get("error") is not None:
        axes.errorbar(1, values[0], force["error"], color="0.3", capsize=4, linestyle="",
                      label=f"error bar: {force['error']:.2g}")
    elif gci is not None:
        axes.errorbar(1, values[0], gci * abs(values[0]), color="0.3", capsize=4, linestyle="",
                      label=f"grid convergence index: {100 * gci:.2g}%")
    if force.get("note"):
        axes.set_title(plain(str(force["note"])), color=ALARM, fontsize="small", wrap=True)


def refine_figure(study: dict[str, Any], run: Run) -> Figure:
    forces = [name for name in ("cl", "cd", "cm", "mass_flow", "heat") if name in study]
    converged, spacings = np.array(study["converged"], dtype=bool), np.array(study["spacings"], dtype=float)
    figure, panels = new_figure(run.caption(), count_warning(converged, "grids"), (1, len(forces)),
                                (2 + 4 * len(forces), 5))
    for axes, name in zip(panels, forces):
        draw_refinement(axes, study[name], spacings, converged)
        label(axes, "(spacing over the finest grid's)\u00b2", name)
        keep_round_off_flat(axes)
        add_legend(axes)
    return figure


def compare_figure(directory: Path, study: Study) -> Figure:
    methods, converged, seconds = study["method"].tolist(), study.converged, study["seconds"]
    caption = study._any_run(glob.escape(Path(methods[0]).name) or "*").caption()
    figure, (by_step, by_time, bars) = new_figure(caption, count_warning(converged, "methods"), (1, 3), (15, 5))
    for k, method in enumerate(methods):
        name = plain(method if converged[k] else f"{method} (not converged)")
        run, colour = Run.read(directory / Path(method).name), "0.6"
        if (history := run.history) and (converged[k] or not run.summary.get("converged")):  # or it is an earlier run
            finest = history["level"] == 0
            residuals = residuals_of(history)[finest]
            for axes, x in ((by_step, history["iteration"] + 1), (by_time, history["seconds"])):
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
