"""The derivatives of a coefficient."""
from dataclasses import dataclass

import numpy as np

from .files import Array
from .stored import Blocks


@dataclass(eq=False, repr=False)
class Gradient:
    """The derivatives of one coefficient, each with the grid and the other parameters held fixed."""

    value: float
    """The coefficient itself."""
    alpha: float
    """By the angle of attack, per degree."""
    mach: float
    """By the Mach number."""
    reynolds: float
    """By the Reynolds number."""
    seconds: float
    """The wall time that it took."""
    blocks: Blocks
    """For each block, by "x" and by "y" of each node, indexed [j, i]. Where nodes coincide, their entries add up."""

    @property
    def x(self) -> Array:
        """By the x of each node, shaped like `Result.field["x"]`."""
        return self._of_all_blocks("x")

    @property
    def y(self) -> Array:
        """By the y of each node."""
        return self._of_all_blocks("y")

    def _of_all_blocks(self, name: str) -> Array:
        if len(self.blocks) == 1:
            return self.blocks[0][name]
        return np.concatenate([block[name].ravel() for block in self.blocks])

    def __repr__(self) -> str:
        return (f"<steadfast.Gradient of {self.value:.7g}: alpha {self.alpha:.6g}, mach {self.mach:.6g}, "
                f"reynolds {self.reynolds:.6g}>")
