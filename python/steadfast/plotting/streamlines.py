"""The stream function, and the values of it that are drawn as streamlines."""
from typing import Iterator

import numpy as np
from numpy.typing import NDArray

from ..files import Array
from .mesh import SIDES, Indices, Mesh, Points, face_centres


def summed_outward(mesh: Mesh, flux: Points, side: str) -> Array:
    """In a single block: along one side, and from there along each grid line."""
    walls = mesh.is_wall[mesh.sides[0, side]]
    order = -1 if side.endswith("max") else 1
    axes = (1, 0) if side.startswith("i") else (0, 1)
    nodes, flux = (mesh.by_block(values)[0].transpose(axes)[::order] for values in (mesh.nodes, flux))
    along = np.where(walls, 0, (face_centres(flux[0]).conj() * np.diff(nodes[0])).imag)
    across = (face_centres(flux).conj() * np.diff(nodes, axis=0)).imag
    stream: Array = np.cumsum(np.vstack([np.concatenate([[0], np.cumsum(along)]), across]), axis=0)
    return stream[::order].transpose(axes).ravel()


def summed_over_tree(count: int, edges: Indices, rises: Array) -> tuple[Array, Indices]:
    """Values at the nodes from their rises along edges, and the group of connected nodes that each lies in.

    The tree takes the earliest edges that it can, by Boruvka's algorithm.
    """
    own = np.arange(count)
    values, groups = np.zeros(count), own
    while (apart := groups[edges[0]] != groups[edges[1]]).any():
        edges, rises = edges[:, apart], rises[apart]
        ends = groups[edges].T.ravel()
        joining, first = np.unique(ends, return_index=True)  # each group joins another by its earliest edge
        parents, shifts = own.copy(), np.zeros(count)
        parents[joining] = ends[first ^ 1]
        shifts[joining] = (values[edges[0]] + rises - values[edges[1]])[first // 2] * np.where(first % 2, 1, -1)
        roots = (parents[parents] == own) & (own < parents)
        parents[roots], shifts[roots] = own[roots], 0
        while (parents[parents] != parents).any():
            shifts, parents = shifts + shifts[parents], parents[parents]
        values, groups = values + shifts[groups], parents[groups]
    return values, groups


def summed_through_blocks(mesh: Mesh, flux: Points) -> Array:
    """Along the walls first and then by the shortest edges, so that the errors of coarse cells stay among them."""
    edges = mesh.edges()
    steps = mesh.nodes[edges[1]] - mesh.nodes[edges[0]]
    order = np.argsort(np.abs(steps))
    rises = (flux[edges].mean(axis=0).conj() * steps).imag
    walls = np.array([mesh.starts, mesh.ends])[:, mesh.is_wall]
    return summed_over_tree(len(flux), mesh.places[np.hstack([walls, edges[:, order]])],
                            np.concatenate([np.zeros(walls.shape[1]), rises[order]]))[0][mesh.places]


def stream_function_of(mesh: Mesh, flux: Points) -> Array:
    """From the mass flux at the nodes. It is zero on the wall of the side that has most wall."""
    block, side = max(mesh.sides, key=lambda key: int(mesh.is_wall[mesh.sides[key]].sum()))
    stream = summed_outward(mesh, flux, side) if len(mesh.blocks) == 1 else summed_through_blocks(mesh, flux)
    origin = mesh.by_block(stream)[block][SIDES[side]][np.argmax(mesh.is_wall[mesh.sides[block, side]])]
    return np.asarray(stream - origin)


def eddy_centres(mesh: Mesh, stream: Array) -> NDArray[np.bool_]:
    """The nodes inside the fluid whose value lies above or below that of all the nodes round them."""
    corners = mesh.places[mesh.corners]
    is_extreme = np.ones((2, len(stream)), dtype=bool)
    is_extreme[:, mesh.places[mesh.starts[mesh.open_faces()]]] = False
    for turn in (1, 2, 3):
        rise = stream[np.roll(corners, turn, axis=0)] - stream[corners]
        is_extreme[0, corners[rise >= 0]] = is_extreme[1, corners[rise <= 0]] = False
    return np.asarray(is_extreme.any(axis=0)[mesh.places])


def within_eddies(mesh: Mesh, strength: Array, least: float, centres: Indices) -> Array:
    """Clears what exceeds `least` away from the centres, so that an eddy's lines do not also crowd the open stream."""
    edges = mesh.places[mesh.edges()]
    edges = edges[:, (strength[edges] > least).all(axis=0)]
    groups = summed_over_tree(len(strength), edges, np.zeros(edges.shape[1]))[1][mesh.places]
    eddies = np.setdiff1d(groups[centres], groups[strength > strength[centres].max()])  # the others are not closed
    return np.where((strength > least) & ~np.isin(groups, eddies), 0, strength)


def streamlines_of(mesh: Mesh, stream: Array, visible: NDArray[np.bool_]) -> Iterator[tuple[Array, Array]]:
    """Values at the nodes with levels to draw: even steps of mass flow, then lines in eddies too weak for those."""
    step = np.ptp(stream[visible]) / 24
    if not step > 0:
        return
    yield stream, step * (np.arange(*np.floor(np.percentile(stream[visible], [0, 100]) / step)) + 0.5)
    is_single = len(mesh.blocks) == 1
    on_walls = np.unique([0] if is_single else [0, *stream[mesh.starts[mesh.is_wall]]])
    centres = np.flatnonzero(eddy_centres(mesh, stream) & visible)
    nearest = np.argmin(np.abs(stream[centres, None] - on_walls), axis=1)
    for k, wall in enumerate(on_walls):
        for strength in (stream - wall, wall - stream):
            if 1e-4 * step < (strongest := strength[centres[nearest == k]].max(initial=0)) < 2 * step:
                levels = strongest * np.array([0.05, 0.4, 0.8])
                yield strength if is_single else within_eddies(mesh, strength, levels[0], centres[nearest == k]), levels
