"""The picture of a sweep: the forces against one key, with a curve for each combination of the others."""
import os
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..files import Columns
from ..messages import shortened
from ..studies import Study
from .figures import LABELS, Axes, label, mark_unconverged, new_figure, plain
from .studies import count_warning, keep_round_off_flat

MOST_NAMED_CURVES = 21  # the colours and dashes repeat after that
MOST_NAMED_VALUES = 30
FILE_KEYS = ("mesh.file", "mesh.airfoil", "mesh.section", "mesh.map", "solver.start")


def is_numeric(values: NDArray[Any]) -> bool:
    return values.dtype.kind == "f"


def abscissa_of(table: Columns, keys: list[str]) -> str:
    """The angle or the lift if it varies, and otherwise the key with the most values; of equals, the last."""
    counts = {key: len(set(table[key])) for key in reversed(keys)}
    angles = [key for key in ("flow.alpha", "flow.lift") if counts.get(key, 0) > 1]
    return angles[0] if angles else max(counts, key=counts.__getitem__)


def names_of(key: str, values: NDArray[Any]) -> list[str]:
    """Short enough for a legend or a tick. Files lose the folder that they share."""
    if is_numeric(values):
        return [f"{value:g}".replace("e+0", "e") for value in values]
    texts = [str(value).lower() if isinstance(value, np.bool_) else str(value) for value in values]
    shared = os.path.commonprefix(texts).rfind("/") + 1 if key in FILE_KEYS else 0
    return [shortened(text[shared:], 40) for text in texts]


def curves_of(table: Columns, keys: list[str], x: NDArray[Any]) -> dict[tuple[Any, ...], list[int]]:
    """The rows of each combination of the keys, by rising x."""
    curves: dict[tuple[Any, ...], list[int]] = {}
    for row in range(len(x)):
        curves.setdefault(tuple(table[key][row] for key in keys), []).append(row)
    return {values: sorted(rows, key=lambda row: float(x[row])) for values, rows in curves.items()}


def name_abscissa(axes: Axes, key: str, values: NDArray[Any], x: NDArray[Any]) -> None:
    axes.set_xlabel(LABELS.get("cl" if key == "flow.lift" else key.removeprefix("flow."), plain(key)))
    if not is_numeric(values):
        ticks = dict(zip(x, names_of(key, values)))
        shown = list(ticks)[::1 + (len(ticks) - 1) // MOST_NAMED_VALUES]
        axes.set_xticks(shown, [plain(ticks[tick]) for tick in shown], rotation=30 if len(shown) < 12 else 90,
                        ha="right" if len(shown) < 12 else "center", fontsize="small")
    elif key not in ("flow.alpha", "flow.lift") and 0 < 20 * x.min() < x.max():
        axes.set_xscale("log")


def sweep_figure(directory: Path, sweep: Study) -> Figure:
    table = sweep.table
    if not (keys := [name for name in table if "." in name]):
        raise ValueError("no column is named after a key")
    has_succeeded = "cases" in sweep.summary and sweep.summary["succeeded"] == sweep.summary["cases"]
    converged = sweep.converged | has_succeeded  # as a time-accurate run does without converging
    warning = count_warning(converged, "cases", sweep.missing)

    along = abscissa_of(table, keys)
    places = {value: k for k, value in enumerate(dict.fromkeys(table[along]))}
    x = table[along] if is_numeric(table[along]) else np.array([places[value] for value in table[along]], dtype=float)
    others = [key for key in keys if key != along and len(set(table[key])) > 1]
    names = {key: names_of(key, table[key]) for key in keys}
    curves = curves_of(table, others, x)
    is_crowded = len(curves) > MOST_NAMED_CURVES
    is_ordered = is_numeric(table[along]) or along == "mesh.size"
    style = {"linestyle": "-", "linewidth": 0.5, "marker": "."} if is_crowded else {"marker": "o"}
    style |= {} if is_ordered else {"linestyle": ""}

    fixed = [f"{key} {names[key][0]}" for key in keys if key != along and key not in others]
    title = ", ".join([f"{directory.resolve().name}: {len(x)} cases", *fixed])
    title += f"; {len(curves)} curves, for {', '.join(others)}" if is_crowded else ""
    figure, panels = new_figure(title, warning, (2, 2), (12 if others else 10, 8))
    is_polar = along in ("flow.alpha", "flow.lift")
    first = (along, "alpha" if along == "flow.lift" and "alpha" in table else "cl")
    for axes, (horizontal, vertical) in zip(panels, (first, ("cd", "cl") if is_polar else (along, "seconds"),
                                                     (along, "cd"), (along, "cm"))):
        xs, ys = x if horizontal == along else table[horizontal], table[vertical]
        good = np.where(converged, ys, np.nan)
        for rows in curves.values():
            name = ", ".join(names[key][rows[0]] for key in others) + ("" if converged[rows].any() else " (no result)")
            axes.plot(xs[rows], good[rows], label=plain(name), **style)
        mark_unconverged(axes, xs[~converged], ys[~converged])
        label(axes, horizontal, vertical)
        if horizontal == along:
            name_abscissa(axes, along, table[along], x)
        else:
            axes.locator_params(axis="x", nbins=4)  # a narrow range of the drag has long labels
        keep_round_off_flat(axes)

    lines = panels[1].lines if others and not is_crowded else panels[1].lines[len(curves):]
    if lines:
        panels[1].legend(handles=list(lines), title=None if is_crowded else plain(", ".join(others)), loc="upper left",
                         bbox_to_anchor=(1.02, 1), title_fontsize="small")
    return figure
