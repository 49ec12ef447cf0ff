"""The spectrum of a steady state, and the shapes of its least stable modes."""
from functools import partial
from typing import Any, Optional

import numpy as np
from matplotlib.figure import Figure

from ..files import Array
from ..messages import FileError, reading
from ..stored import Run, read_mode
from .contours import blocks_in, frame
from .field import Field, View
from .figures import ALARM, COLOURS, Drawings, add_legend, new_figure

MOST_MODES = 3
SHOWN_SHARE = 99.5  # percent of the nodes whose values fit the scale; a shock that moves dwarfs all else
LONGEST_WAKE = 8  # by which a view may be longer than the usual one, to show a mode that lives downstream


def verdict_of(spectrum: dict[str, Any]) -> str:
    if spectrum["stable"] is None:
        return f"UNDECIDED: {spectrum['doubt']}"
    return "" if spectrum["stable"] else "UNSTABLE: the real flow does not stay in this steady state"


def spectrum_figure(run: Run, spectrum: dict[str, Any]) -> Figure:
    growth, omega = (np.array([mode[name] for mode in spectrum["modes"]]) for name in ("growth", "omega"))
    top = spectrum["omega_range"][1]
    figure, (axes,) = new_figure(f"{run.caption()}: the least stable modes", verdict_of(spectrum))
    for shown, colour, name in ((growth > 0, ALARM, "growing"), (growth <= 0, COLOURS[0], "decaying")):
        if shown.any():
            axes.plot(omega[shown], growth[shown], "o", color=colour, markersize=7, label=name, clip_on=False)
    for number in range(min(len(growth), MOST_MODES)):
        axes.annotate(str(number + 1), (omega[number], growth[number]), (6, 4), textcoords="offset points")
    axes.axhline(0, color="0.3", linewidth=0.9)
    axes.set_xscale("symlog", linthresh=10.0**np.floor(np.log10(omega[omega > 0].min(initial=1))))
    axes.set(xlim=(0, top or 1), xlabel=r"angular frequency, $\omega L / U$", ylabel=r"growth rate, in $U / L$")
    add_legend(axes)
    return figure


def view_of_mode(field: Field, strength: Array) -> View:
    """The usual view, drawn out to where the mode is strongest. One that lives far away is shown on the whole grid."""
    left, right, bottom, top = field.near_view()
    peak, whole = field.mesh.centres[np.argmax(strength)], field.whole_view()
    is_in_wake = abs(peak.imag - (bottom + top) / 2) <= (top - bottom) / 2 + 0.3 * (peak.real - left)
    if not (is_in_wake and left <= peak.real <= left + LONGEST_WAKE * (right - left)):
        return whole
    right = min(max(right, left + 1.6 * (peak.real - left)), whole[1])
    half = max((top - bottom) / 2, (right - left) / 5)
    return left, right, max((bottom + top) / 2 - half, whole[2]), min((bottom + top) / 2 + half, whole[3])


def mode_figure(run: Run, number: int, mode: dict[str, float], chosen: Optional[View]) -> Figure:
    field = Field.of(run)
    velocity = {name: read_mode(run.directory, number, name) for name in "uv"}
    if len(velocity["u"]) != len(field.mesh.centres):
        raise FileError(run.directory / "stability.h5", "it is not of the grid in the solution")
    view = chosen or view_of_mode(field, np.abs(velocity["u"])**2 + np.abs(velocity["v"])**2)
    title = f"{run.caption()}: mode {number}, growth rate {mode['growth']:.4g}, \u03c9 {mode['omega']:.4g}"
    height = float(np.clip(7 * (view[3] - view[2]) / (view[1] - view[0]), 2.5, 4.5))
    figure, panels = new_figure(title, "", (2, 1), (9, 2 * height + 1.3))
    for axes, (name, values) in zip(panels, velocity.items()):
        nodal = field.mesh.at_nodes(values.real)
        reach = max(float(np.percentile(np.abs(nodal[field.inside(view)]), SHOWN_SHARE)), 1e-9)
        for block in blocks_in(view, field, nodal):
            filled = axes.contourf(*block, np.linspace(-reach, reach, 22), cmap="RdBu_r", extend="both")
        bar = axes.inset_axes([1.02, 0, 0.03, 1])
        bar.grid(False)
        figure.colorbar(filled, cax=bar, label=f"disturbance of {name}", ticks=[-reach, 0, reach], format="%.2g")
        frame(axes, field, view)
    return figure


def stability_drawings(run: Run, view: Optional[View]) -> Drawings:
    spectrum = run.spectrum
    with reading(run.directory / "stability.json"):
        verdict_of(spectrum), float(spectrum["omega_range"][1])
        spectrum["modes"] = [{name: float(mode[name]) for name in ("growth", "omega")} for mode in spectrum["modes"]]
    yield "spectrum", partial(spectrum_figure, run, spectrum)
    for number, mode in enumerate(spectrum["modes"][:MOST_MODES], 1):
        yield f"mode-{number}", partial(mode_figure, run, number, mode, view)
