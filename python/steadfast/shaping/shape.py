"""The sections that the optimiser chooses among."""
import math

import numpy as np

from ..files import Array

DIGITS = 10  # of the coordinates, which are solved for exactly as they are written
# x/c, where the local thickness is bounded. The last few keep the sides from crossing at the trailing edge.
STATIONS = np.array([*np.linspace(0.02, 0.98, 25), 0.99, 0.995, 0.999, 0.9999, 0.001, 0.005])
FINE_STATIONS = np.linspace(0.01, 0.99, 197)  # among which the thickest is sought


def cst_basis(x: Array, count: int) -> Array:
    """Kulfan's class function of a round nose and a sharp tail, times each Bernstein polynomial (J. Aircraft 45, 2008).

    It has a row for each x from 0 to 1.
    """
    degree, powers = count - 1, np.arange(count)
    binomials = np.array([math.comb(degree, power) for power in powers])
    x = np.clip(x, 0, 1)[:, None]
    return np.asarray(np.sqrt(x) * (1 - x) * binomials * x**powers * (1 - x)**(degree - powers))


class Shape:
    """A first section whose sides are moved along y by sums of CST functions, so that both its edges stay.

    The design variables are the coefficients of those functions, the upper side's first. The area and the thickness at
    any x are linear in them.
    """

    def __init__(self, points: Array, variables_of_a_side: int) -> None:
        """The points are in Selig's order, with the leading edge in the middle."""
        self.first = points
        nose = len(points) // 2
        self._upper, self._lower = np.arange(nose, -1, -1), np.arange(nose, len(points))
        self.size = 2 * variables_of_a_side
        self._moves = np.zeros((len(points), self.size))  # of each point's y, by each variable
        for side, columns in zip((self._upper, self._lower), np.split(np.arange(self.size), 2)):
            x = points[side, 0]
            self._moves[np.ix_(side, columns)] = cst_basis((x - x[0]) / (x[-1] - x[0]), variables_of_a_side)

    def points(self, design: Array) -> Array:
        moved = np.column_stack([self.first[:, 0], self.first[:, 1] + self._moves @ design])
        return np.asarray(np.round(moved, DIGITS) + 0.0)

    def _linear(self, weights: Array, design: Array) -> tuple[Array, Array]:
        """Weighted sums of the points' y, and their gradients."""
        return weights @ (self.first[:, 1] + self._moves @ design), weights @ self._moves

    def area(self, design: Array) -> tuple[Array, Array]:
        x = self.first[:, 0]
        return self._linear((np.roll(x, 1) - np.roll(x, -1))[None] / 2, design)

    def thickness(self, design: Array, stations: Array = STATIONS) -> tuple[Array, Array]:
        weights = np.zeros((len(stations), len(self.first)))
        for side, sign in ((self._upper, 1), (self._lower, -1)):
            x = self.first[side, 0]
            weights[:, side] += sign * np.transpose([np.interp(stations, x, unit) for unit in np.eye(len(side))])
        return self._linear(weights, design)

    def greatest_thickness(self, design: Array) -> tuple[Array, Array]:
        values, gradients = self.thickness(design, FINE_STATIONS)
        thickest = [int(np.argmax(values))]
        return values[thickest], gradients[thickest]
