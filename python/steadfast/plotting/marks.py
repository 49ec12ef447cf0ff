"""Arrows and labels on the picture of a grid."""
import numpy as np
from matplotlib.text import Text

from ..files import Array
from .contours import is_stretched
from .field import View
from .figures import ALARM, Axes
from .mesh import Points

TAG = {"fontsize": "small", "ha": "center", "va": "center", "zorder": 6, "annotation_clip": False}


def extent_of(points: Points) -> float:
    return float(max(np.ptp(points.real), np.ptp(points.imag)))


def on_paper(points: Points, view: View) -> Points:
    """Positions in which directions are as they appear in the picture."""
    stretch = 0.5 * (view[1] - view[0]) / (view[3] - view[2]) if is_stretched(view) else 1
    return np.asarray(points.real + 1j * stretch * points.imag, dtype=complex)


def direction(start: complex, end: complex, view: View) -> complex:
    step = np.diff(on_paper(np.array([start, end]), view))[0]
    return complex(step / abs(step)) if step else 1


def pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def is_inside(point: complex, view: View) -> bool:
    return view[0] <= point.real <= view[1] and view[2] <= point.imag <= view[3]


def mark_indices(axes: Axes, node: complex, next_nodes: tuple[complex, complex], view: View, length: float) -> None:
    """Arrows, of a length in points, for the directions in which i and j rise."""
    for index, other in zip("ij", next_nodes):
        axes.annotate(index, pair(node), pair(length * direction(node, other, view)), textcoords="offset points",
                      fontweight="bold", bbox={"boxstyle": "circle,pad=0.15", "fc": "white", "ec": "none"},
                      arrowprops={"arrowstyle": "<|-", "color": "black", "shrinkA": 0, "shrinkB": 0}, **TAG)


def mark_first_node(axes: Axes, nodes: Points, view: View) -> None:
    corner = complex(nodes[0, 0])
    if is_inside(corner, view):
        axes.plot(*pair(corner), "o", color="black", markersize=6, zorder=7)
        mark_indices(axes, corner, (nodes[0, 1], nodes[1, 0]), view, 36)


def room_round(nodes: Points, view: View) -> Array:
    """How far each node of a block is from its sides and from the edge of the view, over the view's width."""
    paper, (left, right, bottom, top) = on_paper(nodes, view), view
    low, high = on_paper(np.array([complex(left, bottom), complex(right, top)]), view)
    room = np.minimum.reduce([(paper - low).real, (paper - low).imag, (high - paper).real, (high - paper).imag])
    for axis in (0, 1):
        path = np.cumsum(np.abs(np.diff(paper, axis=axis, prepend=paper.take([0], axis))), axis)
        room = np.minimum(room, np.minimum(path, path.take([-1], axis) - path))
    return np.asarray(room / (right - left))


def mark_blocks(axes: Axes, blocks: list[Points], view: View, with_thin: bool) -> None:
    """A number stands in its block, with arrows for i and j if they fit. A line leads to a thin block."""
    rooms = [room_round(nodes, view) for nodes in blocks]
    taken = [complex(*text.xy) for text in axes.texts]
    for block in np.argsort([-room.max() for room in rooms]):
        nodes, room = blocks[block], rooms[block]
        j, i = np.unravel_index(np.argmax(room), room.shape)
        place = label = complex(nodes[j, i])
        if room[j, i] > 0.04:
            mark_indices(axes, place, (nodes[j, i + 1], nodes[j + 1, i]), view, 28)
        elif room[j, i] < 0.008:
            if room[j, i] < 0 or not with_thin:
                continue
            ring = 0.035 * (view[1] - view[0]) * np.exp(2j * np.pi * np.arange(12) / 12)
            choices = place + ring.real + 1j * ring.imag / on_paper(np.array([1j]), view).imag
            gaps = np.abs(on_paper(np.array(taken)[:, None] - choices, view)).min(axis=0, initial=np.inf)
            label = choices[np.argmax(np.where([is_inside(choice, view) for choice in choices], gaps, 0))]
        taken.append(label)
        axes.annotate(str(block + 1), pair(place), pair(label), fontweight="bold", **TAG | {"zorder": 8},
                      bbox={"boxstyle": "circle,pad=0.2", "fc": "#FFF3B0"},
                      arrowprops={"arrowstyle": "-", "color": ALARM, "shrinkB": 0} if label != place else None)


def hide_covered_labels(axes: Axes) -> None:
    """Of two that overlap, a block's number stays, or else the earlier. The figure must have been laid out."""
    boxes: list[object] = []
    for text in sorted((text for text in axes.texts if text.get_text()), key=lambda text: -float(text.get_zorder())):
        box = Text.get_window_extent(text).padded(2)  # without its arrow
        if box.count_overlaps(boxes):
            text.set_visible(False)
        else:
            boxes.append(box)
