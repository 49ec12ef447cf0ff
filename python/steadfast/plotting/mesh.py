"""The blocks of a grid as one mesh: which of their faces are walls, and where they meet."""
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..files import Columns
from ..stored import Run

Points = NDArray[np.complex128]
Indices = NDArray[np.intp]
SIDES: dict[str, Any] = {"jmin": np.s_[0, :], "jmax": np.s_[-1, :], "imin": np.s_[:, 0], "imax": np.s_[:, -1]}


def face_centres(nodes: Points) -> Points:
    return np.asarray((nodes[1:] + nodes[:-1]) / 2, dtype=complex)


def has_grid_on_left(nodes: Points, side: str) -> bool:
    """Of a side of a block, seen along its rising index."""
    is_right_handed = (np.diff(nodes, axis=1)[1:].conj() * np.diff(nodes, axis=0)[:, 1:]).imag.sum() > 0
    return bool((side in ("jmin", "imax")) == is_right_handed)


def rows_by_side(surface: Columns) -> dict[tuple[int, str], Indices]:
    """The rows of surface.csv on each side of each block, counted from 0. A file of one block may not name it."""
    blocks = np.nan_to_num(surface["block"]) if "block" in surface else np.ones(len(surface["x"]))
    found: dict[tuple[int, str], list[int]] = {}
    for row, (block, side) in enumerate(zip(blocks, surface["side"])):
        found.setdefault((int(block) - 1, side), []).append(row)
    return {key: np.array(rows) for key, rows in found.items()}


def cut_up(values: NDArray[Any], shapes: list[tuple[int, ...]]) -> list[NDArray[Any]]:
    parts = np.split(values, np.cumsum([np.prod(shape) for shape in shapes])[:-1])
    return [part.reshape(shape) for part, shape in zip(parts, shapes)]


class Mesh:
    """A block is indexed [j, i], and a position is x + iy. Nodes, cells and faces are numbered through all blocks.

    The faces are those on the sides of the blocks, and each runs with its cell on the left.
    """

    def __init__(self, blocks: list[Points]) -> None:
        self.blocks = blocks
        self.nodes: Points = np.concatenate([nodes.ravel() for nodes in blocks])
        numbers = self.by_block(np.arange(len(self.nodes)))
        self.corners: Indices = np.hstack([np.reshape([n[:-1, :-1], n[:-1, 1:], n[1:, 1:], n[1:, :-1]], (4, -1))
                                           for n in numbers])
        self._cells = cut_up(np.arange(self.corners.shape[1]), [nodes[1:, 1:].shape for nodes in blocks])
        self.sides: dict[tuple[int, str], Indices] = {}  # the faces of each, along its rising index
        faces, count = [], 0
        for block, nodes in enumerate(blocks):
            for side, edge in SIDES.items():
                line, cells = numbers[block][edge], self._cells[block][edge]
                ends = (line[:-1], line[1:]) if has_grid_on_left(nodes, side) else (line[1:], line[:-1])
                faces.append(np.array([*ends, cells, np.full(len(cells), block)]))
                self.sides[block, side] = count + np.arange(len(cells))
                count += len(cells)
        self.starts, self.ends, self._face_cells, self._face_blocks = np.hstack(faces)
        self.rows: Indices = np.full(count, -1)  # of each wall face in surface.csv

    @staticmethod
    def of(run: Run) -> "Mesh":
        """The walls are those of the run's surface.csv."""
        mesh = Mesh([block["x"] + 1j * block["y"] for block in run.blocks])
        if surface := run.surface:
            points = surface["x"] + 1j * surface["y"]
            for (block, side), rows in rows_by_side(surface).items():
                if (block, side) in mesh.sides:
                    centres = face_centres(mesh.blocks[block][SIDES[side]])
                    mesh.rows[mesh.sides[block, side][[np.argmin(np.abs(centres - z)) for z in points[rows]]]] = rows
        return mesh

    def by_block(self, nodal: NDArray[Any]) -> list[NDArray[Any]]:
        return cut_up(nodal, [nodes.shape for nodes in self.blocks])

    @property
    def is_wall(self) -> NDArray[np.bool_]:
        return self.rows >= 0

    def ends_of(self, faces: NDArray[Any]) -> Points:
        """The start and the end of each."""
        return np.stack([self.nodes[self.starts[faces]], self.nodes[self.ends[faces]]], axis=1)

    @cached_property
    def centres(self) -> Points:
        return np.asarray(sum(self.nodes[corner] for corner in self.corners) / 4, dtype=complex)

    @cached_property
    def joins(self) -> Indices:
        """Two rows of faces that lie on each other, at an interface, a cut or a seam. A thin plate is not one."""
        start, step = self.nodes[self.starts], self.nodes[self.ends] - self.nodes[self.starts]
        middle, size = start + step / 2, np.abs(step)
        half_area = np.abs((step.conj() * (self.centres[self._face_cells] - middle)).imag)
        # Sorted along a direction that no grid line is likely to be normal to, partners are close together.
        order = np.argsort((middle * np.exp(-0.611j)).real)
        order = order[~self.is_wall[order]]
        pairs = []
        for distance in range(1, 256):
            a, b = order[:-distance], order[distance:]
            near = np.abs(middle[a] - middle[b]) + np.abs(step[a] + step[b]) < 0.25 * np.minimum(size[a], size[b])
            a, b = a[near], b[near]
            touch = np.abs((step[a].conj() * (middle[a] - middle[b])).imag) < 0.5 * np.minimum(half_area[a],
                                                                                               half_area[b])
            pairs.append([a[touch], b[touch]])
        return np.hstack(pairs)

    @cached_property
    def places(self) -> Indices:
        """For each node, the lowest number among those that are joined to it."""
        places = np.arange(len(self.nodes))
        starts, ends = self.starts[self.joins].ravel(), self.ends[self.joins[::-1]].ravel()
        while (places[starts] != places[ends]).any():
            np.minimum.at(places, starts, places[ends])
            np.minimum.at(places, ends, places[starts])
        return places

    def open_faces(self) -> Indices:
        """Those with no fluid beyond them."""
        return np.setdiff1d(np.arange(len(self.rows)), self.joins)

    def is_enclosed(self) -> bool:
        """Every face is a wall or lies between two blocks."""
        first, second = self._face_blocks[self.joins]
        return bool(self.is_wall.sum() + 2 * (first != second).sum() == len(self.rows))

    def edges(self) -> Indices:
        """Two rows of nodes that follow each other in a block."""
        return np.hstack([adjacent_pairs(numbers) for numbers in self.by_block(np.arange(len(self.nodes)))])

    def neighbours(self) -> Indices:
        """Two rows of cells that share a face."""
        return np.hstack([self._face_cells[self.joins], *map(adjacent_pairs, self._cells)])

    def at_nodes(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """The mean of the cells round each node, on both sides of an interface, a seam or a cut."""
        corners = self.places[self.corners].ravel()
        return np.asarray(np.bincount(corners, np.tile(values, 4))[self.places] / np.bincount(corners)[self.places])

    def node_areas(self) -> NDArray[np.float64]:
        return np.concatenate([np.abs((np.gradient(nodes, axis=0).conj() * np.gradient(nodes, axis=1)).imag).ravel()
                               for nodes in self.blocks])


def adjacent_pairs(numbers: Indices) -> Indices:
    """Two rows of the entries that follow each other along i or j."""
    return np.hstack([[numbers[:-1].ravel(), numbers[1:].ravel()], [numbers[:, :-1].ravel(), numbers[:, 1:].ravel()]])


@dataclass
class Wall:
    faces: Indices  # in order, with the fluid on the left
    is_closed: bool
    is_island: bool  # the fluid lies all round it, as it does round an airfoil


def walls_of(mesh: Mesh) -> list[Wall]:
    """Follows each wall from face to face, over whichever blocks and sides it runs. In the order of surface.csv."""
    faces = np.flatnonzero(mesh.is_wall)
    starts, ends = mesh.places[mesh.starts], mesh.places[mesh.ends]
    face_from = dict(zip(starts[faces], faces))
    walls = []
    for first in (*faces[~np.isin(starts[faces], ends[faces])], *faces):  # an open wall is taken from its start
        chain, node = [], starts[first]
        while node in face_from:
            chain.append(face_from.pop(node))
            node = ends[chain[-1]]
        if chain:
            tails, heads = (mesh.ends_of(np.array(chain)) - mesh.nodes[node]).T
            is_closed = bool(node == starts[first])
            area = (tails.conj() * heads).imag.sum() / np.abs(heads - tails).sum()**2  # 0 for a plate of no thickness
            walls.append(Wall(np.array(chain), is_closed, is_closed and area < 1e-9))
    return sorted(walls, key=lambda wall: int(mesh.rows[wall.faces].min()))
