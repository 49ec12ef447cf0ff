"""The sensitivity of the forces along the walls."""
from functools import partial

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..files import Array
from ..messages import FileError
from ..stored import Blocks, Run
from .contours import set_view
from .field import Field
from .figures import LABELS, Drawings, add_legend, new_figure, plain
from .mesh import Mesh, Points
from .stretches import stretches_of

SHOWN_SHARE = 95  # percent of the walls' length whose values fit the scale; a sharp edge is singular


def wall_sensitivity(mesh: Mesh, slopes: Points) -> Array:
    """For each wall face, the change of the coefficient per area by which the wall moves into the fluid there.

    Each node takes with it the part of the grid that is nearest to it, so that the thin cells keep their shape.
    """
    faces = np.flatnonzero(mesh.is_wall)
    starts, ends = mesh.places[mesh.starts[faces]], mesh.places[mesh.ends[faces]]
    edges = mesh.nodes[ends] - mesh.nodes[starts]
    wall_nodes = np.union1d(starts, ends)
    nearest = np.concatenate([np.abs(part[:, None] - mesh.nodes[wall_nodes]).argmin(axis=1)
                              for part in np.array_split(mesh.nodes, 1 + len(mesh.nodes) // 2000)])
    pulls = np.zeros(len(mesh.nodes), dtype=complex)
    np.add.at(pulls, wall_nodes[nearest], slopes)
    lengths = np.bincount(np.r_[starts, ends], np.tile(np.abs(edges) / 2, 2))
    at_starts, at_ends = ((pulls[nodes].conj() * 1j * edges).real / np.abs(edges) / lengths[nodes]
                          for nodes in (starts, ends))
    return np.asarray((at_starts + at_ends) / 2)


def sensitivity_figure(run: Run, name: str, blocks: Blocks) -> Figure:
    field, surface = Field.of(run), run.surface
    mesh = field.mesh
    if [block["x"].shape for block in blocks] != [nodes.shape for nodes in mesh.blocks]:
        raise FileError(run.directory / "gradient.h5", "it is not of the grid in the solution")
    values = wall_sensitivity(mesh, np.concatenate([(block["x"] + 1j * block["y"]).ravel() for block in blocks]))
    ends = field.wall_faces()
    order = np.argsort(np.abs(values))
    lengths = np.cumsum(np.abs(np.diff(ends)).ravel()[order])
    reach = 1.5 * abs(values[order][np.searchsorted(lengths, SHOWN_SHARE / 100 * lengths[-1])]) or 1

    title = f"{run.caption()}: change of the {LABELS.get(name, name)} per area by which the wall moves into the fluid"
    figure, (along, on_wall) = new_figure(title, "", (2, 1), (9, 8.5))
    by_row = np.full(len(surface["x"]), np.nan)
    by_row[mesh.rows[mesh.is_wall]] = values
    stretches = list(stretches_of(surface, mesh, run.bodies()))
    axis = "x" if any(stretch.along == "x" for stretch in stretches) else "y"
    for stretch in (stretch for stretch in stretches if stretch.along == axis):
        along.plot(surface[axis][stretch.rows], by_row[stretch.rows], label=plain(stretch.name))
    along.axhline(0, color="0.4", linewidth=0.7)
    low, high = along.get_ylim()
    along.set(xlabel=axis, ylabel=f"sensitivity of {name}", ylim=(max(low, -2 * reach), min(high, 2 * reach)))
    add_legend(along)

    lines = LineCollection(np.stack([ends.real, ends.imag], axis=-1), array=values, cmap="coolwarm", linewidths=4,
                           clim=(-reach, reach), capstyle="round")
    on_wall.add_collection(lines)
    margin = 0.08 * max(np.ptp(ends.real), np.ptp(ends.imag))
    set_view(on_wall, (ends.real.min() - margin, ends.real.max() + margin, ends.imag.min() - margin,
                       ends.imag.max() + margin))
    on_wall.set_facecolor("white")
    figure.colorbar(lines, ax=on_wall, extend="both", location="bottom", aspect=40,
                    label=f"blue: adding to the body lowers {name}; red: it raises {name}")
    return figure


def sensitivity_drawings(run: Run) -> Drawings:
    for name, gradient in run.gradients.items():
        if any(block["x"].any() or block["y"].any() for block in gradient["blocks"]):
            yield f"sensitivity-{name}", partial(sensitivity_figure, run, name, gradient["blocks"])
