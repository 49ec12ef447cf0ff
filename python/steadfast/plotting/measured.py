"""Measured data, laid over whichever plots have its columns."""
import itertools
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

import numpy as np
from numpy.typing import NDArray

from ..files import Array
from ..messages import FileError, line_list, shortened
from ..stored import Run
from .columns import Column, columns_for, groups_of, partner_of, row_labels
from .figures import Axes, plain
from .quantities import POSITIONS
from .table import Table, TableFile

Sweep = tuple[str, Array]  # what a polar varies, and its values


@dataclass
class Pair:
    """Two columns that make a curve, and the group of columns that they belong to."""

    horizontal: Column
    vertical: Column
    group: list[Column]

    def dependent(self) -> Column:
        is_upright = not self.vertical.is_dependent() or self.horizontal.meaning.quantity == "transition"
        return self.horizontal if is_upright else self.vertical


class Measurements:
    def __init__(self, paths: list[Path], length: float) -> None:
        self.files = [TableFile(path) for path in paths]
        self.length = length
        self.drawn_lines: dict[Path, set[int]] = {path: set() for path in paths}
        self.drawn_columns: set[tuple[Table, int]] = set()
        self.out_of_scale: set[Path] = set()

    def has(self, run: Run, horizontal: str, vertical: str) -> bool:
        return any(any(self._pairs(table, run, horizontal, vertical)) for file in self.files for table in file.tables)

    def overlay(self, axes: Axes, run: Run, horizontal: str, vertical: str, sweep: Optional[Sweep] = None) -> None:
        markers = zip(itertools.cycle("os^vD<>p"), itertools.cycle(["none"] * 8 + ["0.6"] * 8))
        reach = np.abs(axes.dataLim.intervalx).max()
        for file in self.files:
            for name, x, y in self._series(file, run, horizontal, vertical, sweep):
                marker, fill = next(markers)
                axes.plot(x, y, marker, color="0.15", markerfacecolor=fill, markeredgewidth=0.8, label=plain(name),
                          zorder=1.9)
                if horizontal in POSITIONS and np.abs(x).max() > 5 * reach:
                    self.out_of_scale.add(file.path)

    def require_all_drawn(self) -> None:
        for file in self.files:
            if self.drawn_lines[file.path]:
                continue
            table = max(file.tables, key=lambda table: len(table.lines))
            raise FileError(file.path, f"its columns ({shortened(', '.join(table.names))}) give no point on a plot of "
                            "this directory. A run takes x with cp or cf, y with u, or x with v; "
                            "a polar takes alpha, mach or reynolds with cl, cd, cm or xtr", table.header_line)

    def notes(self) -> Iterator[str]:
        """What was read but is on no plot."""
        for file in self.files:
            if file.note:
                yield f"{file.path}: {file.note}"
            if lines := {line for table in file.tables for line in table.lines} - self.drawn_lines[file.path]:
                yield (f"{file.path}: no point comes from {line_list(lines)}: a value is missing, or these plots do "
                       "not show its quantity or its range")
            coefficients = [(table, k) for table in file.tables for k, name in enumerate(table.names)
                            if re.match(r"[^a-z]*c_?[pfldm]($|[^a-z]|[a-z]$)", name)]
            if unused := [table.names[k] for table, k in coefficients if (table, k) not in self.drawn_columns]:
                yield f"{file.path}: columns that are not drawn: {shortened(', '.join(dict.fromkeys(unused)))}"
            if file.path in self.out_of_scale:
                yield f"{file.path}: its positions lie far beyond the computed ones; --data-length scales them"

    def _series(self, file: TableFile, run: Run, horizontal: str, vertical: str,
                sweep: Optional[Sweep]) -> Iterator[tuple[str, Array, Array]]:
        """The name and the points of each."""
        found = [(table, pairs) for table in file.tables
                 if (pairs := list(self._pairs(table, run, horizontal, vertical)))]
        for table, pairs in found:
            labels = np.array(row_labels(table))
            for pair in pairs:
                x, y = self._values(pair.horizontal, run), self._values(pair.vertical, run)
                wanted = np.isfinite(x + y) & self._near(pair, run, sweep)
                for label in dict.fromkeys(labels):
                    if (rows := (labels == label) & wanted).any():
                        self.drawn_lines[file.path].update(np.array(table.lines)[rows].tolist())
                        self.drawn_columns.update((table, side.index) for side in (pair.horizontal, pair.vertical))
                        parts = (table_name(table, [table for table, _ in found]), label, pair_name(pair, pairs))
                        name = ", ".join([file_name(file.path), *(shortened(part, 40) for part in parts if part)])
                        yield name, x[rows], y[rows]

    def _pairs(self, table: Table, run: Run, horizontal: str, vertical: str) -> Iterator[Pair]:
        is_upright = vertical in POSITIONS or horizontal == "transition"  # as a velocity profile is
        for group in groups_of(table):
            for column in self._columns(horizontal if is_upright else vertical, group, run):
                if partner := self._partner(column, vertical if is_upright else horizontal, group, run):
                    yield Pair(column, partner, group) if is_upright else Pair(partner, column, group)

    def _partner(self, column: Column, quantity: str, group: list[Column], run: Run) -> Optional[Column]:
        """With a length to divide by, x is meant rather than x/c."""
        return partner_of(column, self._columns(quantity, group, run), prefer_chords=self.length == 1)

    def _columns(self, quantity: str, group: list[Column], run: Run) -> list[Column]:
        def suits_the_run(column: Column) -> bool:
            reynolds = re.fullmatch(r"re(\d+)", column.meaning.series)
            return not reynolds or reynolds[1] == f"{run.option('flow.reynolds') or 0:.0f}"

        group = list(filter(suits_the_run, group))
        found = columns_for(quantity, group)
        if quantity == "cp" and not found and run.option("flow.mach"):
            return columns_for("p_over_pstag", group)
        return found

    def _values(self, column: Column, run: Run) -> Array:
        if column.meaning.quantity == "p_over_pstag":
            mach = run.option("flow.mach")
            stagnation_over_static = float((1 + 0.2 * mach**2) ** 3.5)
            return (column.values() * stagnation_over_static - 1) / float(0.7 * mach**2)
        return column.values() / (self.length if column.meaning.quantity in POSITIONS else 1)

    def _near(self, pair: Pair, run: Run, sweep: Optional[Sweep]) -> NDArray[np.bool_]:
        """The rows within the range of a polar, if any are. Drag measured beyond stall would flatten its curves."""
        if sweep and (column := self._partner(pair.vertical, sweep[0], pair.group, run)):
            low, high = sweep[1].min(), sweep[1].max()
            near: NDArray[np.bool_] = np.abs(column.values() - (low + high) / 2) <= 0.6 * (high - low)
            if near.any():
                return near
        return np.ones(len(pair.vertical.table.lines), dtype=bool)


def file_name(path: Path) -> str:
    """Every polar's table has the same name, so its directory is given too."""
    return f"{path.resolve().parent.name}/polar" if path.name == "polar.csv" else path.stem


def table_name(table: Table, tables: list[Table]) -> str:
    """Empty for a file's only table; otherwise its title, if that tells it from the others."""
    if len(tables) == 1:
        return ""
    is_distinct = table.title and sum(other.title == table.title for other in tables) == 1
    return table.title if is_distinct else f"from line {table.lines[0]}"


def pair_name(pair: Pair, pairs: list[Pair]) -> str:
    def series(pair: Pair) -> str:
        return re.sub(r"^re\d+$", "", pair.dependent().meaning.series)

    if len(pairs) == 1:
        return series(pair)
    is_distinct = series(pair) and sum(series(other) == series(pair) for other in pairs) == 1
    return series(pair) if is_distinct else f"column {pair.dependent().index + 1}"
