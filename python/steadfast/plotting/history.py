"""The residual and the forces as a run goes."""
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..files import Array, Columns
from ..stored import Run
from .figures import Axes, add_legend, label, new_figure


def residuals_of(history: Columns) -> Array:
    residuals = history["residual"]
    return np.where(residuals > 0, residuals, np.nan)


def show_settling(axes: Axes, values: Array) -> None:
    """Keeps the start's wild values from flattening the rest of a force's history."""
    late = values[len(values) // 5:]
    late = late[np.isfinite(late)]
    if len(late) > 0:
        margin = max(float(np.ptp(late)), 0.1 * abs(late[-1]), 1e-6)
        low, high = max(late.min() - margin, np.nanmin(values)), min(late.max() + margin, np.nanmax(values))
        axes.set_ylim(low - 0.1 * margin, high + 0.1 * margin)


def history_figure(run: Run) -> Figure:
    history = run.history
    levels = history["level"]
    steps = np.arange(len(levels), dtype=float) if levels.any() else history["iteration"]
    abscissae = {"step, over all grids" if levels.any() else "iteration": steps, "seconds": history["seconds"]}
    if "time" in history:
        abscissae = {"iteration": steps, "time": history["time"]}
    ordinates = {"residual": residuals_of(history), "cl": history["cl"], "cd": history["cd"]}

    figure, panels = new_figure(run.caption(), run.warning(), (3, 2), (10, 8.5))
    for k, (quantity, y) in enumerate(ordinates.items()):
        for axes, (name, x) in zip(panels[2 * k:], abscissae.items()):
            for level in np.unique(levels):
                rows = levels == level
                axes.plot(np.where(rows, x, np.nan), y, marker="." if len(x) < 150 else "",
                          label="finest grid" if level == 0 else f"coarse grid {level:.0f}")
            label(axes, name, quantity)
            if quantity != "residual":
                show_settling(axes, y)
            elif np.isfinite(y).any():
                axes.set_yscale("log")
        panels[2 * k].xaxis.set_major_locator(MaxNLocator(integer=True, nbins="auto"))
    if levels.any():
        add_legend(panels[0])
    return figure
