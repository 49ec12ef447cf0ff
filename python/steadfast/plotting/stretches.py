"""Sorts the rows of surface.csv into the curves that are drawn."""
from dataclasses import dataclass
from typing import Iterator, Optional

import numpy as np

from ..files import Array, Columns
from .mesh import Indices, Mesh, Wall, rows_by_side, walls_of


@dataclass
class Stretch:
    """Rows of surface.csv that make one curve, and the coordinate that it runs along."""

    name: str
    rows: Indices
    along: str
    loop: Optional[Indices] = None  # the rows all round the body that it belongs to, if the wall goes round one


def halves(x: Array, y: Array, loop: Indices) -> list[Stretch]:
    """The upper and lower side of a wall that goes round a body, wherever it starts."""
    rows = np.roll(loop, -int(np.argmax(x[loop])))
    nose = int(np.argmin(x[rows]))
    sides = sorted([rows[:nose + 1], np.append(rows[nose:], rows[0])],
                   key=lambda side: -float(np.average(y[side[1:]], weights=np.abs(np.diff(x[side])))))
    return [Stretch(name, side, "x", loop) for name, side in zip(("upper side", "lower side"), sides)]


def open_stretch(name: str, x: Array, y: Array, rows: Indices) -> Stretch:
    return Stretch(name, rows, "x" if np.ptp(x[rows]) >= 0.2 * np.ptp(y[rows]) else "y")


def by_sides(surface: Columns) -> Iterator[Stretch]:
    x, y, sides = surface["x"], surface["y"], rows_by_side(surface)
    for (block, side), rows in sides.items():
        if any(other > 0 for other, _ in sides):
            yield open_stretch(f"wall on {side} of block {block + 1}", x, y, rows)
        elif np.hypot(x[rows[-1]] - x[rows[0]], y[rows[-1]] - y[rows[0]]) < 0.5 * np.ptp(x[rows]):
            yield from halves(x, y, rows)
        else:
            yield open_stretch(f"wall on {side}", x, y, rows)


def between_corners(mesh: Mesh, wall: Wall) -> list[Indices]:
    """The rows of a closed wall, such as a cavity's, in parts. Without a corner it is one, which ends at its start."""
    steps, rows = np.diff(mesh.ends_of(wall.faces)).ravel(), mesh.rows[wall.faces]
    corners = np.flatnonzero(np.abs(np.angle(steps * np.roll(steps, 1).conj())) > np.pi / 4)
    if len(corners) == 0:
        return [np.append(rows, rows[0])]
    return np.split(np.roll(rows, -corners[0]), corners[1:] - corners[0])


def by_bodies(surface: Columns, mesh: Mesh, bodies: list[int]) -> Iterator[Stretch]:
    x, y, walls = surface["x"], surface["y"], walls_of(mesh)
    for number, wall in enumerate(walls, 1):
        rows = mesh.rows[wall.faces]
        name = f"body {bodies[rows[0]] if len(bodies) == len(x) else number}"
        if wall.is_island and len(walls) == 1:
            yield from halves(x, y, rows)
        elif wall.is_island:
            yield Stretch(name, np.append(rows, rows[0]), "x", rows)
        elif wall.is_closed:
            for part in between_corners(mesh, wall):
                middle = np.round([x[part].min() + x[part].max(), y[part].min() + y[part].max()], 6) / 2 + 0.0
                yield open_stretch("{}, around ({:.3g}, {:.3g})".format(name, *middle), x, y, part)
        else:
            yield open_stretch(name, x, y, rows)


def stretches_of(surface: Columns, mesh: Optional[Mesh] = None,
                 bodies: Optional[list[int]] = None) -> Iterator[Stretch]:
    """The walls of a single block go by its sides, unless a side has several. `bodies` has that of each row."""
    if mesh is None or (len(mesh.blocks) == 1 and all(
            (np.diff(faces[mesh.is_wall[faces]]) == 1).all() for faces in mesh.sides.values())):
        return by_sides(surface)
    return by_bodies(surface, mesh, bodies or [])
