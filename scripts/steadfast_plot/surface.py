"""Pressure, friction and heat flux along the walls."""
from dataclasses import dataclass
from typing import Iterator, Optional

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from .figures import Axes, add_legend, label, new_figure, plain
from .measured import Measurements
from .reader import read_table
from .results import Run
from .table import Array, Table

TRANSITION_INDEX = 0.5  # Spalart's turbulence index is 0 under a laminar layer and about 1 under a turbulent one


@dataclass
class Stretch:
    """Rows of surface.csv that make one curve, and the coordinate that it runs along."""

    name: str
    rows: NDArray[np.intp]
    along: str


def halves(x: Array, y: Array, rows: NDArray[np.intp]) -> list[Stretch]:
    """The upper and lower side of a wall that goes round a body, wherever it starts."""
    rows = np.roll(rows, -int(np.argmax(x[rows])))
    nose = int(np.argmin(x[rows]))
    sides = sorted([rows[:nose + 1], np.append(rows[nose:], rows[0])],
                   key=lambda side: -float(np.average(y[side[1:]], weights=np.abs(np.diff(x[side])))))
    return [Stretch(name, side, "x") for name, side in zip(("upper side", "lower side"), sides)]


def stretches_of(surface: Table) -> Iterator[Stretch]:
    x, y, sides = surface.numbers("x"), surface.numbers("y"), np.array(surface.words("side"))
    for side in dict.fromkeys(surface.words("side")):
        rows = np.flatnonzero(sides == side)
        width, height = np.ptp(x[rows]), np.ptp(y[rows])
        if np.hypot(x[rows[-1]] - x[rows[0]], y[rows[-1]] - y[rows[0]]) < 0.5 * width:
            yield from halves(x, y, rows)
        else:
            yield Stretch(f"wall on {side}", rows, "x" if width >= 0.2 * height else "y")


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


def reversal_at_nose(surface: Table, alpha: float) -> Optional[tuple[float, float]]:
    """x and cf where friction is most negative between the stagnation point and the leading edge, if it is there."""
    x, y, cp, cf = (surface.numbers(name) for name in ("x", "y", "cp", "cf"))
    downstream = x * np.cos(np.radians(alpha)) + y * np.sin(np.radians(alpha))
    for upper in (stretch for stretch in stretches_of(surface) if stretch.name == "upper side"):
        wall = np.flatnonzero(np.array(surface.words("side")) == surface.words("side")[upper.rows[0]])
        wall = np.roll(wall, -int(np.argmax(downstream[wall])))
        nose = int(np.argmin(downstream[wall]))
        for rows in (wall[nose:], wall[nose + 1:], wall[nose::-1], wall[:nose][::-1]):
            against_stream = rows[np.logical_and.accumulate(cf[rows] < 0)]
            if len(against_stream) > 0 and cp[against_stream[-1]] > 0.9 * cp[wall].max():
                row = against_stream[np.argmin(cf[against_stream])]
                return (x[row], cf[row]) if cf[row] < -0.01 * np.abs(cf[wall]).max() else None
    return None


def explain_reversal(axes: Axes, x: float, cf: float) -> None:
    """Writes below the curves, in a strip that is added for it."""
    low, high = axes.get_ylim()
    axes.set_ylim(low - 0.1 * (high - low), high)
    axes.annotate("Not separation: from the stagnation point to the leading edge the flow runs\n"
                  "against the free stream, whose direction gives the friction its sign.",
                  (x, max(cf, low)), (0.16, 0.025), textcoords="axes fraction", fontsize="small", color="0.25",
                  arrowprops={"arrowstyle": "->", "color": "0.25", "relpos": (0, 0.5)})


def stretch_of_surface(surface: Table, name: str) -> Optional[Stretch]:
    """The upper or the lower one. Of open walls, as in a cascade's passage, the upper surface lies below the fluid."""
    y, cf = surface.numbers("y"), surface.numbers("cf")
    walls = [stretch for stretch in stretches_of(surface) if stretch.along == "x" and cf[stretch.rows].any()]
    walls = [stretch for stretch in walls if stretch.name == f"{name} side"] or walls
    walls.sort(key=lambda stretch: float(y[stretch.rows].mean()), reverse=name == "lower")
    return walls[0] if walls else None


def transition_point(surface: Table, stretch: Stretch, fraction: float, quantity: str) -> Optional[tuple[float, float]]:
    """x and the quantity where the turbulence index passes its threshold, so that the chord need not be known.

    If the index does so more than once, the place is the one nearest to the reported fraction of the wall's extent.
    """
    x, values, index, cf = (surface.numbers(name)[stretch.rows] for name in ("x", quantity, "turbulence_index", "cf"))
    before = np.flatnonzero(np.diff(index >= TRANSITION_INDEX))
    if len(before) == 0:
        return None
    share = (TRANSITION_INDEX - index[before]) / np.diff(index)[before]
    x_there, values_there = (column[before] + share * np.diff(column)[before] for column in (x, values))
    no_slip = x[cf != 0]
    nearest = np.argmin(np.abs(x_there - (no_slip.min() + fraction * np.ptp(no_slip))))
    return x_there[nearest], values_there[nearest]


def mark_transition(axes: Axes, run: Run, surface: Table, quantity: str) -> None:
    for name, fraction in run.transition().items():
        if fraction >= 1:
            axes.plot([], [], " ", label=f"no transition on the {name} side")
        elif (stretch := stretch_of_surface(surface, name)) and (
                point := transition_point(surface, stretch, fraction, quantity)):
            axes.plot(*point, "^" if name == "upper" else "v", color="black", markersize=8,
                      label=f"{name} transition, x/c = {fraction:.3f}")


def surface_figure(run: Run, surface: Table, quantity: str, measured: Measurements) -> Figure:
    stretches = list(stretches_of(surface))
    directions = sorted({stretch.along for stretch in stretches})
    figure, panels = new_figure(run.caption(), run.warning(), (1, len(directions)), (4 + 4 * len(directions), 5.5))
    for axes, along in zip(panels, directions):
        for stretch in stretches:
            if stretch.along == along:
                axes.plot(surface.numbers(along)[stretch.rows], surface.numbers(quantity)[stretch.rows],
                          "--" if axes.lines else "-", label=plain(stretch.name))  # in symmetric flow they coincide
        measured.overlay(axes, run, along, quantity)
        if quantity == "cp":
            axes.invert_yaxis()
        else:
            cut_off_spikes(axes)
            axes.axhline(0, color="0.4", linewidth=0.7)
        if along == "x" and "turbulence_index" in surface.names:
            mark_transition(axes, run, surface, quantity)
        label(axes, along, quantity)
        add_legend(axes)
    if quantity == "cf" and (reversal := reversal_at_nose(surface, run.option("flow.alpha") or 0)):
        explain_reversal(panels[0], *reversal)
        panels[0].legend(loc="upper right")
    return figure


def surface_figures(run: Run, measured: Measurements) -> Iterator[tuple[str, Figure]]:
    surface = read_table(run.directory / "surface.csv")
    for quantity in ("cp", "cf", "heat_flux"):
        if quantity == "heat_flux" and quantity not in surface.names:  # written by release 1.0
            continue
        values = surface.numbers(quantity)
        # An adiabatic wall's heat flux is round-off, where any other is of the order of the friction.
        negligible = 1e-6 * np.abs(np.nan_to_num(surface.numbers("cf"))).max(initial=0) * (quantity == "heat_flux")
        if np.isfinite(values).any() and (quantity == "cp" or (np.abs(np.nan_to_num(values)) > negligible).any()):
            yield quantity.replace("_", "-"), surface_figure(run, surface, quantity, measured)
