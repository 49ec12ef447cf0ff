"""A grid with its boundaries named, as `steadfast mesh --picture` describes it in JSON."""
import itertools
import json
from dataclasses import dataclass
from typing import Optional

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..messages import shortened
from .contours import draw_grid, is_stretched, set_view, size_of
from .field import View
from .figures import COLOURS, Axes, new_figure, plain
from .marks import (TAG, direction, extent_of, hide_covered_labels, is_inside, mark_blocks, mark_first_node, on_paper,
                    pair)
from .mesh import SIDES, Points, has_grid_on_left

RANGE_COLOURS = [*COLOURS[:4], "#D55E00", "#56B4E9", "#7B3294", "#8C510A", "#999933", "#E7298A", "#004D40", "#332288"]
JOINS = ("interface", "cut", "seam")


@dataclass
class Range:
    block: int
    side: str
    first: int
    last: int
    condition: str
    nodes: Points
    has_grid_on_left: bool  # seen from its first node


@dataclass
class Grid:
    title: str
    blocks: list[Points]  # each indexed [j, i]
    ranges: list[Range]

    @property
    def nodes(self) -> Points:
        return np.concatenate([nodes.ravel() for nodes in self.blocks])


def read_grid(description: bytes) -> Grid:
    grid, ranges = json.loads(description), []
    blocks = [(np.array(block["x"]) + 1j * np.array(block["y"])).reshape(-1, block["ni"]) for block in grid["blocks"]]
    for entry in grid["ranges"]:
        nodes, side = blocks[entry["block"] - 1], entry["side"]
        ranges.append(Range(**entry, nodes=nodes[SIDES[side]][entry["first"] - 1:entry["last"]],
                            has_grid_on_left=has_grid_on_left(nodes, side)))
    return Grid(grid["title"], blocks, ranges)


def view_round(points: Points, margin: float) -> View:
    x, y = points.real, points.imag
    return x.min() - margin, x.max() + margin, y.min() - margin, y.max() + margin


def whole_view(nodes: Points) -> View:
    if is_stretched(view_round(nodes, 0)):
        left, right, bottom, top = view_round(nodes, 0)
        across, up = 0.05 * (right - left), 0.1 * (top - bottom)
        return left - across, right + across, bottom - up, top + up
    return view_round(nodes, 0.06 * extent_of(nodes))


def body_on(side: Points) -> Optional[Points]:
    """The part of a side that closes on itself, as an airfoil does on an O-grid or, without the wake, on a C-grid."""
    apart = np.abs(side - side[::-1]) > 1e-6 * np.abs(np.gradient(side))
    wake = max(int(np.argmax(apart)) - 1, 0)
    body = side[wake:len(side) - wake]
    return body if apart.any() and abs(body[-1] - body[0]) < 0.3 * extent_of(body) else None


def close_up(grid: Grid) -> Optional[View]:
    """Of the walls, or else of what looks like a body, if they are small beside the whole grid."""
    walls = [part.nodes for part in grid.ranges if part.condition.startswith("wall")]
    bodies = [body for nodes in grid.blocks for edge in SIDES.values()
              if (body := body_on(nodes[edge])) is not None]
    for points in ([np.concatenate(walls)] if walls else []) + sorted(bodies + walls, key=extent_of):
        if 0 < extent_of(points) < extent_of(grid.nodes) / 5:
            return view_round(points, (0.5 if len(grid.blocks) == 1 else 0.12) * extent_of(points))
    return None


def draw_range(axes: Axes, part: Range, view: View, colour: str, is_twin: bool, prefix: str = "") -> None:
    """A twin lies on an earlier range, across a cut or a seam. It is dashed, so that both show."""
    axes.plot(part.nodes.real, part.nodes.imag, color=colour, linewidth=2.5, linestyle=(0, (2, 2)) if is_twin else "-")
    shown = part.nodes[[is_inside(node, view) for node in part.nodes]]
    if len(shown) < 2 or extent_of(on_paper(shown, view)) < 0.04 * (view[1] - view[0]):
        return
    distance = np.concatenate([[0], np.cumsum(np.abs(np.diff(on_paper(shown, view))))])
    is_closed = abs(shown[-1] - shown[0]) < 0.3 * extent_of(shown)
    target = (0.3 if is_closed else 0.8 if is_twin else 0.6) * distance[-1]
    place, k = complex(np.interp(target, distance, shown)), int(np.searchsorted(distance, target))
    along = direction(shown[k - 1], shown[k], view)
    axes.annotate("", pair(place), pair(-10 * along), textcoords="offset points", zorder=5,
                  arrowprops={"arrowstyle": "-|>", "color": colour, "mutation_scale": 20, "shrinkA": 0, "shrinkB": 0})
    aside = 1j * along * (1 if part.has_grid_on_left else -1)
    axes.annotate(f"{prefix}{part.side} {part.first}:{part.last}", pair(place), (36 * aside.real, 14 * aside.imag),
                  textcoords="offset points", bbox={"boxstyle": "round,pad=0.2", "fc": "white", "ec": colour}, **TAG)


def lies_on(part: Range, other: Range) -> bool:
    tolerance = 1e-6 * extent_of(part.nodes)
    return len(part.nodes) == len(other.nodes) and any(
        np.abs(part.nodes - other.nodes[::order]).max() <= tolerance for order in (1, -1))


def draw_ranges(panels: list[tuple[Axes, View]], grid: Grid) -> list[Line2D]:
    """Those of a single block, each in its own colour. Returns the keys of the legend."""
    colours = list(itertools.islice(itertools.cycle(RANGE_COLOURS), len(grid.ranges)))
    for axes, view in panels:
        for k, part in enumerate(grid.ranges):
            draw_range(axes, part, view, colours[k], any(lies_on(part, other) for other in grid.ranges[:k]))
        mark_first_node(axes, grid.blocks[0], view)
    keys = [Line2D([], [], color=colour, linewidth=3,
                   label=plain(f"{part.side}, nodes {part.first} to {part.last}: {shortened(part.condition)}"))
            for part, colour in zip(grid.ranges, colours)]
    return [*keys, Line2D([], [], color="black", marker="o", markersize=6, linestyle="", label="node i = 1, j = 1")]


def draw_blocks(panels: list[tuple[Axes, View]], grid: Grid) -> list[Line2D]:
    """Their numbers, and their ranges in a colour for each condition. Returns the keys of the legend."""
    joins = [part for part in grid.ranges if part.condition in JOINS]
    ranges = [part for part in grid.ranges if part.condition not in JOINS]
    colours = dict(zip(dict.fromkeys(part.condition for part in ranges), itertools.cycle(RANGE_COLOURS)))
    for axes, view in panels:
        for part in joins:
            axes.plot(part.nodes.real, part.nodes.imag, "-", color="black", linewidth=0.9)
        for k, part in enumerate(ranges):
            is_twin = any(lies_on(part, other) for other in ranges[:k])
            draw_range(axes, part, view, colours[part.condition], is_twin, f"{part.block}.")
        mark_blocks(axes, grid.blocks, view, with_thin=axes is panels[-1][0])
    keys = [Line2D([], [], color=colour, linewidth=3, label=plain(shortened(name))) for name, colour in colours.items()]
    if joins:
        keys.append(Line2D([], [], color="black", linewidth=0.9,
                           label=", ".join(dict.fromkeys(part.condition for part in joins))))
    return keys


def boundary_figure(grid: Grid) -> Figure:
    """Several blocks need more room, so their panels are wider and stand one above the other."""
    views = [view for view in (whole_view(grid.nodes), close_up(grid)) if view]
    shapes = [0.5 if is_stretched(view) else (view[3] - view[2]) / (view[1] - view[0]) for view in views]
    title, is_single = f"{grid.title}: {size_of(grid.blocks)}", len(grid.blocks) == 1
    if is_single:
        width = 7 if len(views) > 1 else 9
        figure, panels = new_figure(title, "", (1, len(views)),
                                    (width * len(views), min(7, (width - 1) * max(shapes) + 1)))
    else:
        heights = [min(7, 12 * shape) for shape in shapes]
        figure, panels = new_figure(title, "", (len(views), 1), (13, sum(heights) + len(views)))
        panels[0].get_gridspec().set_height_ratios(heights)
    for axes, view in zip(panels, views):
        draw_grid(axes, grid.blocks, "0.6")
        set_view(axes, view)
    keys = (draw_ranges if is_single else draw_blocks)(list(zip(panels, views)), grid)
    figure.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=len(views) + 1 if is_single else 6,
                  fontsize="medium", title="The arrow on each range points towards its last node.", frameon=False)
    if not is_single:
        figure.draw_without_rendering()
        for axes in panels:
            hide_covered_labels(axes)
    return figure
