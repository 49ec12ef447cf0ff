"""The solution on its grid, and what is derived from it for drawing."""
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..files import Array
from ..stored import Run
from .mesh import Mesh, Points, walls_of
from .streamlines import stream_function_of

View = tuple[float, float, float, float]


@dataclass
class Field:
    """Values are in the order of the mesh's cells or nodes."""

    mesh: Mesh
    cells: dict[str, Array]

    @staticmethod
    def of(run: Run) -> "Field":
        names = [name for name in run.blocks[0] if name not in ("x", "y")]
        return Field(Mesh.of(run), {name: np.concatenate([block[name].ravel() for block in run.blocks])
                                    for name in names})

    @property
    def nodes(self) -> Points:
        return self.mesh.nodes

    def wall_faces(self) -> Points:
        """The two ends of each."""
        return self.mesh.ends_of(self.mesh.is_wall)

    def whole_view(self) -> View:
        return self.nodes.real.min(), self.nodes.real.max(), self.nodes.imag.min(), self.nodes.imag.max()

    def layer_top(self) -> float:
        """The highest y at which the flow is 5% slower than along the top of the grid."""
        y, speed = self.mesh.centres.imag, np.hypot(self.cells["u"], self.cells["v"])
        outer_speed = np.median(speed[y >= np.percentile(y, 90)])
        return float(y[speed < 0.95 * outer_speed].max(initial=-np.inf))

    def near_view(self) -> View:
        """The walls and their surroundings: more behind a bluff body, for its wake; of a plate, its boundary layer."""
        left, right, bottom, top = self.whole_view()
        ends = self.wall_faces()
        if ends.size == 0:
            return left, right, bottom, top
        has_blocks = len(self.mesh.blocks) > 1 and not self.mesh.is_enclosed()
        islands = [wall.faces for wall in walls_of(self.mesh) if wall.is_island] if has_blocks else []
        if islands:  # without the walls of a tunnel or the ground
            ends = self.mesh.ends_of(np.concatenate(islands))
        width, height = float(np.ptp(ends.real)), float(np.ptp(ends.imag))
        if (ends.imag == bottom).all() and 0 < (layer := self.layer_top() - bottom) < width / 40:
            return left, right, bottom, min(top, bottom + 3 * layer)
        margin = max(0.6 * width, height)
        behind = max(margin, 3 * height)
        if len(islands) > 1 and height < width / 2:  # closer, for the gaps between the elements of a section
            margin = behind = 0.2 * width
        if has_blocks and not islands and (np.diff(ends.real) < -0.5 * np.abs(np.diff(ends))).any():
            # A wall above the fluid makes a duct or a nozzle, which is shown with all that flows out of it.
            margin = max(margin, (right - left) / 5)
        else:
            left, right = max(left, ends.real.min() - margin), min(right, ends.real.max() + behind)
        return left, right, max(bottom, ends.imag.min() - margin), min(top, ends.imag.max() + margin)

    def inside(self, view: View) -> NDArray[np.bool_]:
        x, y = self.nodes.real, self.nodes.imag
        return (x >= view[0]) & (x <= view[1]) & (y >= view[2]) & (y <= view[3])

    def stream_function(self, axisymmetric: bool = False) -> Array:
        """The mass flow past each node."""
        density = self.cells.get("density", 1.0)
        flux = self.mesh.at_nodes(density * self.cells["u"]) + 1j * self.mesh.at_nodes(density * self.cells["v"])
        if axisymmetric:
            flux *= 2 * np.pi * self.nodes.imag
        return stream_function_of(self.mesh, np.asarray(flux, dtype=complex))

    def on_centre_line(self, name: str, upright: bool) -> tuple[Array, Array]:
        """Positions along the upright or the level line through the middle of the grid, and a variable there."""
        centres = self.mesh.centres
        left, right, bottom, top = self.whole_view()
        offset, position = ((centres.real - (left + right) / 2, centres.imag) if upright else
                            (centres.imag - (bottom + top) / 2, centres.real))
        pairs = self.mesh.neighbours()
        first, second = pairs[:, (offset[pairs[0]] < 0) != (offset[pairs[1]] < 0)]
        share = offset[first] / (offset[first] - offset[second])
        positions, values = ((1 - share) * column[first] + share * column[second]
                             for column in (position, self.cells[name]))
        return np.sort(positions), values[np.argsort(positions)]
