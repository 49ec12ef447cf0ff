"""A table as it stands in a file: named columns of cells."""
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .cells import Notation, read_number
from .messages import FileError, shortened

Array = NDArray[np.float64]


@dataclass(eq=False)
class Table:
    path: Path
    names: list[str]  # in lower case; they may repeat
    separator: str
    header_line: int
    title: str = ""
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # of each row

    @staticmethod
    def of(path: Path, columns: dict[str, NDArray[Any]]) -> "Table":
        """What a file of these columns would give."""
        rows = [[str(value) for value in row] for row in zip(*(values.tolist() for values in columns.values()))]
        return Table(path, list(columns), ",", 1, "", rows, list(range(2, len(rows) + 2)))

    def index(self, name: str) -> int:
        if name not in self.names:
            raise FileError(self.path, f"it has no column '{name}'")
        return self.names.index(name)

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def words(self, name: str) -> list[str]:
        return self.cells(self.index(name))

    def flags(self, name: str) -> NDArray[np.bool_]:
        return np.array([word.lower() in ("true", "1") for word in self.words(name)], dtype=bool)

    def numbers(self, name: str) -> Array:
        return self.numbers_and_unit(self.index(name))[0]

    def numbers_and_unit(self, column: int) -> tuple[Array, str]:
        """NaN stands for an empty cell. The unit is the one that is written in the cells, if any is."""
        cells = self.cells(column)
        try:
            if self._has_comma or any("_" in cell for cell in cells):
                raise ValueError("float() would misread or refuse these")
            values, unit = np.array([float(cell) for cell in cells]), ""
        except ValueError:
            values, unit = self._read_with_care(column)
        values[np.isinf(values)] = np.nan
        return values, unit

    @cached_property
    def _has_comma(self) -> bool:
        return any("," in "".join(row) for row in self.rows)

    def _read_with_care(self, column: int) -> tuple[Array, str]:
        notation = Notation.of(self.cells(column))
        whole_table = Notation.of(cell for row in self.rows for cell in row)
        notation = Notation(notation.decimal_marks or whole_table.decimal_marks, whole_table.thousands_marks)
        values, first_unit = np.empty(len(self.rows)), ""
        for k, cell in enumerate(self.cells(column)):
            try:
                values[k], unit = read_number(cell, notation, self.separator)
                first_unit = first_unit or unit
                if unit not in ("", first_unit):
                    raise ValueError(f"but the rows above are in {first_unit}")
            except ValueError as error:
                raise FileError(self.path, f"{shortened(self.names[column])} is '{shortened(cell)}', {error}",
                                self.lines[k]) from None
        return values, first_unit
