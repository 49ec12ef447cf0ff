"""The look that all pictures share."""
import io
import textwrap
from typing import Any, Callable, Iterator

import matplotlib
import numpy as np
from matplotlib.figure import Figure

Axes = Any
Drawings = Iterator[tuple[str, Callable[[], Figure]]]  # the name of each picture, and what draws it

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000"]
ALARM = "#B2182B"
SOLID = "0.85"

LABELS = {
    "alpha": "angle of attack (degrees)",
    "mach": "Mach number",
    "reynolds": "Reynolds number",
    "cl": "lift coefficient",
    "cd": "drag coefficient",
    "cm": "moment coefficient",
    "cp": "pressure coefficient",
    "cf": "skin-friction coefficient",
    "heat_flux": "heat flux into the wall",
    "transition": "x/c of transition",
    "amplification": "amplification factor N",
    "residual": "relative residual",
    "seconds": "wall time (s)",
}


def use_style() -> None:
    matplotlib.rcdefaults()
    matplotlib.rcParams.update({
        "axes.prop_cycle": matplotlib.cycler(linestyle=["-", "--", "-."]) * matplotlib.cycler(color=COLOURS),
        "axes.grid": True,
        "axes.formatter.useoffset": False,
        "grid.color": "0.9",
        "legend.fontsize": "small",
        "lines.linewidth": 1.4,
        "lines.markersize": 4,
        "savefig.dpi": 130,
        "agg.path.chunksize": 10000,
    })


def plain(text: str) -> str:
    """Text that matplotlib shows as it stands: no mathematics, and no label hidden by a leading underscore."""
    shown = "".join(letter if letter.isprintable() else "?" for letter in text).replace("$", r"\$")
    return " " + shown if shown.startswith("_") else shown


def new_figure(title: str, warning: str, shape: tuple[int, int] = (1, 1),
               size: tuple[float, float] = (8, 5.5)) -> tuple[Figure, list[Axes]]:
    """A figure with rows and columns of panels. With a warning, its title is red and says it."""
    figure = Figure(figsize=size, constrained_layout=True)
    width = int(10 * size[0])
    lines = [plain(line) for text in (title, warning) for line in textwrap.wrap(text, width, max_lines=3)]
    figure.suptitle("\n".join(lines), color=ALARM if warning else "black", fontsize="medium",
                    fontweight="bold" if warning else "normal")
    return figure, list(figure.subplots(*shape, squeeze=False).flat)


def rendered(figure: Figure, kind: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind, bbox_inches="tight")
    return content.getvalue()


def label(axes: Axes, horizontal: str, vertical: str) -> None:
    axes.set(xlabel=LABELS.get(horizontal, horizontal), ylabel=LABELS.get(vertical, vertical))


def add_legend(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend()


def mark_unconverged(axes: Axes, x: Any, y: Any) -> None:
    """Runs that have no result lie on the lower edge."""
    style = {"color": ALARM, "markersize": 8, "markeredgewidth": 2, "label": "not converged"}
    if np.isfinite(x + y).any():
        axes.plot(x, y, "x", **style)
    elif np.isfinite(x).any():
        axes.plot(x, np.full(len(x), 0.03), "x", transform=axes.get_xaxis_transform(), scaley=False, **style)
