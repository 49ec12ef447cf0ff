"""Pressure, friction and heat flux along the walls."""
from functools import partial
from typing import Optional

import numpy as np
from matplotlib.figure import Figure

from ..files import Columns
from ..stored import Run
from .figures import Axes, Drawings, add_legend, label, new_figure, plain
from .measured import Measurements
from .mesh import Mesh
from .stretches import Stretch, halves, stretches_of

TRANSITION_INDEX = 0.5  # Spalart's turbulence index is 0 under a laminar layer and about 1 under a turbulent one


def cut_off_spikes(axes: Axes) -> None:
    """Friction is singular at a sharp edge or a lid's corner; the axis shows what holds over most of the length."""
    samples = []
    for line in axes.lines:
        x, y = (np.asarray(values, dtype=float) for values in line.get_data())
        order = np.argsort(x)
        samples.append(y if line.get_linestyle() == "None" else np.interp(np.linspace(x.min(), x.max(), 400),
                                                                          x[order], y[order]))
    usual = np.nanpercentile(np.abs(np.concatenate(samples)), 90)
    values = np.concatenate([line.get_ydata() for line in axes.lines])
    if 0 < 5 * usual < np.nanmax(np.abs(values)):
        low, high = np.clip([min(np.nanmin(values), 0), max(np.nanmax(values), 0)], -3 * usual, 3 * usual)
        axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))


def stretches_of_surface(surface: Columns, stretches: list[Stretch], name: str) -> list[Stretch]:
    """The upper or the lower side of each body.

    Of open walls, as in a cascade's passage, the upper surface is the one that lies below the fluid.
    """
    x, y, cf = (surface[column] for column in ("x", "y", "cf"))
    walls = [stretch for stretch in stretches if stretch.along == "x" and cf[stretch.rows].any()]
    loops = {wall.loop[0]: wall.loop for wall in walls if wall.loop is not None}
    walls.sort(key=lambda stretch: float(y[stretch.rows].mean()), reverse=name == "lower")
    return [halves(x, y, loop)[name == "lower"] for loop in loops.values()] or walls[:1]


def transition_point(surface: Columns, stretch: Stretch, fraction: float,
                     quantity: str) -> Optional[tuple[float, float]]:
    """x and the quantity where the turbulence index passes its threshold, so that the chord need not be known.

    If the index does so more than once, the place is the one nearest to the reported fraction of the wall's extent.
    """
    x, values, index, cf = (surface[name][stretch.rows] for name in ("x", quantity, "turbulence_index", "cf"))
    before = np.flatnonzero(np.diff(index >= TRANSITION_INDEX))
    if len(before) == 0:
        return None
    share = (TRANSITION_INDEX - index[before]) / np.diff(index)[before]
    x_there, values_there = (column[before] + share * np.diff(column)[before] for column in (x, values))
    no_slip = x[cf != 0]
    nearest = np.argmin(np.abs(x_there - (no_slip.min() + fraction * np.ptp(no_slip))))
    return x_there[nearest], values_there[nearest]


def mark_transition(axes: Axes, run: Run, surface: Columns, stretches: list[Stretch], quantity: str,
                    chord: float) -> None:
    """The summary has one x/c for several bodies together, so each of those is marked at its foremost transition."""
    for name, fraction in run.transition().items():
        sides = stretches_of_surface(surface, stretches, name)
        reported, remark = (fraction, f", x/c = {fraction:.3f}") if len(sides) == 1 else (0, "")
        if fraction >= 1:
            axes.plot([], [], " ", label=f"no transition on the {name} side")
        elif points := [point for side in sides if (point := transition_point(surface, side, reported, quantity))]:
            axes.plot(*(np.array(points) / [chord, 1]).T, "^" if name == "upper" else "v", color="black", markersize=8,
                      label=f"{name} transition{remark}")


def chord_of(run: Run, stretches: list[Stretch]) -> Optional[float]:
    """The reference length, for a section of several elements. That is drawn against x/c."""
    elements = {stretch.loop[0] for stretch in stretches if stretch.loop is not None}
    length = run.option("reference.length")
    return length if len(elements) > 1 and isinstance(length, (int, float)) and length > 0 else None


def surface_figure(run: Run, surface: Columns, quantity: str, measured: Measurements,
                   mesh: Optional[Mesh] = None) -> Figure:
    stretches = list(stretches_of(surface, mesh, run.bodies()))
    directions = sorted({stretch.along for stretch in stretches})
    chord, per_chord = (length, "/c") if (length := chord_of(run, stretches)) else (1, "")
    figure, panels = new_figure(run.caption(), run.warning(), (1, len(directions)), (4 + 4 * len(directions), 5.5))
    for axes, along in zip(panels, directions):
        for stretch in stretches:
            if stretch.along == along:
                is_whole_body = stretch.loop is not None and len(stretch.rows) > len(stretch.loop)
                style = "--" if axes.lines and not is_whole_body else "-"  # in symmetric flow two sides coincide
                axes.plot(surface[along][stretch.rows] / chord, surface[quantity][stretch.rows], style,
                          label=plain(stretch.name))
        measured.overlay(axes, run, along, quantity)
        if quantity == "cp":
            axes.invert_yaxis()
        else:
            cut_off_spikes(axes)
            axes.axhline(0, color="0.4", linewidth=0.7)
        if along == "x" and "turbulence_index" in surface:
            mark_transition(axes, run, surface, stretches, quantity, chord)
        label(axes, along + per_chord, quantity)
        add_legend(axes)
    return figure


def surface_drawings(run: Run, measured: Measurements) -> Drawings:
    surface = run.surface
    mesh = Mesh.of(run) if run.blocks else None
    for quantity in filter(surface.__contains__, ("cp", "cf", "heat_flux")):
        values = surface[quantity]
        # An adiabatic wall's heat flux is round-off, where any other is of the order of the friction.
        negligible = 1e-6 * np.abs(np.nan_to_num(surface["cf"])).max(initial=0) * (quantity == "heat_flux")
        if np.isfinite(values).any() and (quantity == "cp" or (np.abs(np.nan_to_num(values)) > negligible).any()):
            yield quantity.replace("_", "-"), partial(surface_figure, run, surface, quantity, measured, mesh)
