"""Measured data from CSV files, laid over whichever plots have its columns."""
import itertools
import re
from pathlib import Path
from typing import Optional

import numpy as np
from numpy.typing import NDArray

from .figures import Axes, plain
from .results import Array, InputError, Run, Table

Sweep = tuple[str, Array]  # what a polar varies, and its values

SPELLINGS = {
    "x": r"x([_/ (\[].*)?",
    "y": r"y([_/ (\[].*)?",
    "alpha": r"(alpha|aoa)([_ (\[].*)?",
    "mach": r"m|ma|mach",
    "reynolds": r"re|reynolds",
    "cl": r"c_?l",
    "cd": r"c_?d",
    "cm": r"c_?m",
    "cp": r"c_?p",
    "cf": r"c_?f",
    "u": r"u",
    "v": r"v",
}


class Measurements:
    def __init__(self, paths: list[Path], length: float) -> None:
        self.tables = [Table.read(path) for path in paths]
        self.length = length
        self.drawn: set[Path] = set()

    def has(self, run: Run, horizontal: str, vertical: str) -> bool:
        return any(self._values(table, horizontal, run) is not None and self._values(table, vertical, run) is not None
                   for table in self.tables)

    def overlay(self, axes: Axes, run: Run, horizontal: str, vertical: str, sweep: Optional[Sweep] = None) -> None:
        markers = itertools.cycle("os^vD<>p")
        for table in self.tables:
            x, y = self._values(table, horizontal, run), self._values(table, vertical, run)
            if x is None or y is None:
                continue
            names = series_names(table)
            wanted = np.isfinite(x + y) & self._near(table, run, sweep)
            for name in dict.fromkeys(names):
                rows = (np.array(names) == name) & wanted
                if rows.any():
                    self.drawn.add(table.path)
                    axes.plot(x[rows], y[rows], next(markers), color="0.15", markerfacecolor="none",
                              markeredgewidth=0.8, label=plain(name), zorder=1.9)

    def require_all_drawn(self) -> None:
        for table in self.tables:
            if table.path not in self.drawn:
                raise InputError(f"{table.path}: its columns ({', '.join(table.columns)}) give no point on a plot of "
                                 "this directory. A run takes x with cp or cf, y with u, or x with v; "
                                 "a polar takes alpha, mach or reynolds with cl, cd or cm")

    def _near(self, table: Table, run: Run, sweep: Optional[Sweep]) -> NDArray[np.bool_]:
        """The rows within the range of a polar, if any are. Drag measured beyond stall would flatten its curves."""
        if sweep and (values := self._values(table, sweep[0], run)) is not None:
            low, high = sweep[1].min(), sweep[1].max()
            near: NDArray[np.bool_] = np.abs(values - (low + high) / 2) <= 0.6 * (high - low)
            if near.any():
                return near
        return np.ones(len(table.lines), dtype=bool)

    def _values(self, table: Table, quantity: str, run: Run) -> Optional[Array]:
        reynolds, mach = run.option("flow.reynolds"), run.option("flow.mach")
        for name in table.columns:
            if re.fullmatch(SPELLINGS[quantity], name) or (reynolds and name == f"{quantity}_re{reynolds:.0f}"):
                return table.numbers(name) / (self.length if quantity in ("x", "y") else 1)
        if quantity == "cp" and "p_over_pstag" in table.columns and mach:
            stagnation_over_static = float((1 + 0.2 * mach**2) ** 3.5)
            return (table.numbers("p_over_pstag") * stagnation_over_static - 1) / float(0.7 * mach**2)
        return None


def series_names(table: Table) -> list[str]:
    """A name for each row. A first column that is no plotted quantity, and has few values, tells series apart."""
    first, words = next(iter(table.columns.items()))
    if any(re.fullmatch(spelling, first) for spelling in SPELLINGS.values()) or len(set(words)) > 8:
        return [table.path.stem] * len(words)
    return [f"{table.path.stem}, {first} {word}" for word in words]
