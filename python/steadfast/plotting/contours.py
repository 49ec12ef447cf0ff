"""Pictures of the field and of the grid."""
from functools import partial
from typing import Any, Iterator, Optional

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..files import Array
from ..messages import InputError
from ..stored import Run
from .field import Field, View
from .figures import COLOURS, LABELS, SOLID, Axes, Drawings, add_legend, label, new_figure
from .measured import Measurements
from .mesh import SIDES, Points
from .streamlines import streamlines_of

SMALLEST_RANGE = 1e-4  # of a colour bar; what varies less is uniform but for the iteration error
LARGEST_AMPLIFICATION = 12  # on the colour bar; transition comes near 9, and the far larger N of a wake means nothing


def add_lines(axes: Axes, lines: Points, colour: str, width: float) -> None:
    axes.add_collection(LineCollection(np.stack([lines.real, lines.imag], axis=-1), colors=colour, linewidths=width))


def is_stretched(view: View) -> bool:
    return view[3] - view[2] < (view[1] - view[0]) / 6


def frame(axes: Axes, field: Field, view: View) -> None:
    add_lines(axes, field.wall_faces(), "black", 1.2)
    set_view(axes, view)


def set_view(axes: Axes, view: View) -> None:
    """What lies outside the fluid shows grey."""
    axes.set(xlim=view[:2], ylim=view[2:], aspect="auto" if is_stretched(view) else "equal", facecolor=SOLID)
    axes.grid(False)
    label(axes, "x", "y (stretched)" if is_stretched(view) else "y")


def blocks_in(view: View, field: Field, nodal: Array) -> Iterator[tuple[Array, Array, Array]]:
    """x, y and the values of each block that may reach into the view."""
    for nodes, values in zip(field.mesh.blocks, field.mesh.by_block(nodal)):
        x, y = nodes.real, nodes.imag
        if x.min() <= view[1] and x.max() >= view[0] and y.min() <= view[3] and y.max() >= view[2]:
            yield x, y, values


def add_contour_lines(axes: Axes, view: View, field: Field, nodal: Array, levels: Array, **style: Any) -> None:
    for x, y, values in blocks_in(view, field, nodal):
        if len(crossed := levels[(levels > values.min()) & (levels < values.max())]) > 0:
            axes.contour(x, y, values, crossed, **style)


def contour_levels(low: float, high: float, values: Array, areas: Array) -> Array:
    """Even steps, shifted away from the values that fill large areas, such as the free stream's.

    A level at such a value would draw the region's slightest ripples as stripes.
    """
    if high - low < SMALLEST_RANGE:
        low, high = (low + high - SMALLEST_RANGE) / 2, (low + high + SMALLEST_RANGE) / 2
    step = np.diff(MaxNLocator(32).tick_values(low, high))[0]

    def area_near_levels(shift: float) -> float:
        distance = np.abs((values / step - shift + 0.5) % 1 - 0.5)  # to the nearest level, in steps
        return float(np.sum(areas / (distance + 0.02)))

    shift = min(np.arange(20) / 20, key=area_near_levels)
    inner = step * (np.arange(np.floor(low / step) - 1, np.ceil(high / step) + 1) + shift)
    return np.array([low, *inner[(inner > low + 0.3 * step) & (inner < high - 0.3 * step)], high])


def sonic_level(run: Run, levels: Array) -> float:
    """Mach 1, or a little more if the free stream itself is sonic."""
    margin = 0.1 * float(np.median(np.diff(levels)))
    return 1 + 2 * margin if abs((run.option("flow.mach") or 0) - 1) < margin else 1


def shown_variables(run: Run, field: Field) -> Iterator[tuple[str, str, Array]]:
    """The file name, the label and the values of each."""
    cells, mach = field.cells, run.option("flow.mach")
    if "mach" in cells:
        yield "mach", LABELS["mach"], cells["mach"]
    else:
        yield "speed", "speed over the reference speed", np.hypot(cells["u"], cells["v"])
    if "mach" not in cells:
        yield "pressure", LABELS["cp"], 2 * cells["pressure"]
    elif mach:
        yield "pressure", LABELS["cp"], (cells["pressure"] - 1 / 1.4) / (0.5 * mach**2)
    else:
        yield "pressure", "pressure over the free stream's", 1.4 * cells["pressure"]
    if "eddy_viscosity" in cells:
        yield "eddy-viscosity", "eddy viscosity over laminar viscosity", cells["eddy_viscosity"]
    if "amplification" in cells:
        yield "amplification", LABELS["amplification"], cells["amplification"]
    if "log_intermittency" in cells:
        yield "intermittency", "intermittency", np.exp(cells["log_intermittency"])
    if "k" in cells:
        yield "k", "turbulent kinetic energy, $k / U^2$", cells["k"]
    if "omega" in cells:
        yield "omega", r"specific dissipation rate, $\log_{10}(\omega \nu / U^2)$", np.log10(cells["omega"])


def contour_figure(run: Run, field: Field, view: View, name: str, values: Array, streamlines: bool) -> Figure:
    shape = 0.5 if is_stretched(view) else (view[3] - view[2]) / (view[1] - view[0])
    figure, (axes,) = new_figure(run.caption(), run.warning(), size=(9, float(np.clip(7 * shape + 1.1, 3, 8))))
    visible, nodal = field.inside(view), field.mesh.at_nodes(values)
    low, high = np.percentile(nodal[visible], [0, 100])
    usual_low, usual_high = np.percentile(nodal[visible], [2, 98])
    if field.mesh.is_enclosed() and high - low > 2 * (usual_high - usual_low):  # the corners of a lid are singular
        low, high = usual_low, usual_high
    if name == LABELS["amplification"]:
        low, high = 0, LARGEST_AMPLIFICATION
    levels = contour_levels(low, high, nodal[visible], field.mesh.node_areas()[visible])
    below, above = nodal[visible].min() < levels[0], nodal[visible].max() > levels[-1]
    for block in blocks_in(view, field, np.clip(nodal, levels[0] - below, levels[-1] + above)):
        filled = axes.contourf(*block, levels, cmap="viridis",
                               extend=["neither", "min", "max", "both"][below + 2 * above])
    bar = axes.inset_axes([1.02, 0, 0.03, 1])
    bar.grid(False)
    figure.colorbar(filled, cax=bar, label=name, spacing="proportional",
                    ticks=MaxNLocator("auto", steps=[1, 2, 5, 10]))
    if name == LABELS["mach"] and low < (sonic := sonic_level(run, levels)) < high:
        add_contour_lines(axes, view, field, nodal, np.array([sonic]), colors="black", linewidths=0.7,
                          linestyles="dashed")
    if streamlines:
        stream = field.stream_function(run.option("flow.geometry") == "axisymmetric")
        for lines in streamlines_of(field.mesh, stream, visible):
            add_contour_lines(axes, view, field, *lines, colors="white", linewidths=0.5, linestyles="solid")
    frame(axes, field, view)
    return figure


def rim_of(nodes: Points) -> Points:
    return np.concatenate([nodes[SIDES[side]][::order]
                           for side, order in (("jmin", 1), ("imax", 1), ("jmax", -1), ("imin", -1))])


def draw_grid(axes: Axes, blocks: list[Points], colour: str) -> None:
    for nodes in blocks:
        axes.fill(rim_of(nodes).real, rim_of(nodes).imag, facecolor="white", edgecolor=colour, linewidth=0.3)
        for lines in (nodes, nodes.T):
            add_lines(axes, lines[::line_stride(blocks)], colour, 0.3)


def line_stride(blocks: list[Points]) -> int:
    return 1 + max(max(nodes.shape) for nodes in blocks) // 600


def size_of(blocks: list[Points]) -> str:
    size = (f"{blocks[0].shape[1]}x{blocks[0].shape[0]} nodes" if len(blocks) == 1 else
            f"{len(blocks)} blocks, {sum(nodes[1:, 1:].size for nodes in blocks)} cells")
    return size + (f", one line in {line_stride(blocks)}" if line_stride(blocks) > 1 else "")


def grid_figure(run: Run, field: Field, view: View) -> Figure:
    views = [view] if view == field.whole_view() else [field.whole_view(), view]
    blocks = field.mesh.blocks
    title = f"{run.caption()}: {size_of(blocks)}"
    figure, panels = new_figure(title, "", (1, len(views)), (4 + 4.5 * len(views), 5.5))
    for axes, window in zip(panels, views):
        draw_grid(axes, blocks, "0.3")
        for nodes in blocks if len(blocks) > 1 else []:
            add_lines(axes, rim_of(nodes)[None], COLOURS[1], 0.9)
        frame(axes, field, window)
    return figure


def profile_figure(run: Run, field: Field, measured: Measurements) -> Figure:
    figure, (upright, level) = new_figure(run.caption(), run.warning(), (1, 2), (11, 5.5))
    upright.plot(*field.on_centre_line("u", upright=True)[::-1], label="upright centre line")
    level.plot(*field.on_centre_line("v", upright=False), label="level centre line")
    for axes, quantities in ((upright, ("u", "y")), (level, ("x", "v"))):
        measured.overlay(axes, run, *quantities)
        label(axes, *quantities)
        add_legend(axes)
    return figure


def field_drawings(run: Run, measured: Measurements, chosen: Optional[View]) -> Drawings:
    field = Field.of(run)
    if chosen and not field.inside(chosen).any():
        raise InputError("--view holds no node; the grid spans {:g} {:g} {:g} {:g}".format(*field.whole_view()))
    view = chosen or field.near_view()
    for file_name, name, values in shown_variables(run, field):
        yield file_name, partial(contour_figure, run, field, view, name, values, file_name in ("mach", "speed"))
    yield "grid", partial(grid_figure, run, field, view)
    if field.mesh.is_enclosed() or measured.has(run, "y", "u") or measured.has(run, "x", "v"):
        yield "profiles", partial(profile_figure, run, field, measured)
