"""Follows each wall from face to face, over whichever blocks and sides it runs."""
from dataclasses import dataclass

import numpy as np

from .mesh import Indices, Mesh


@dataclass
class Wall:
    faces: Indices  # in order, with the fluid on the left
    is_closed: bool
    is_island: bool  # the fluid lies all round it, as it does round an airfoil


def walls_of(mesh: Mesh) -> list[Wall]:
    """In the order of surface.csv."""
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
