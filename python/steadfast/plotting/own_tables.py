"""The CSV files that steadfast writes, as typed columns."""
import csv
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .messages import FileError, reading

WHOLE_NUMBERS = ("level", "iteration", "iterations", "block")


def typed(name: str, cells: list[str]) -> NDArray[Any]:
    """An apostrophe that guards text against a spreadsheet is dropped."""
    if name == "converged" or (cells and set(cells) <= {"true", "false"}):
        return np.array([cell.lower() == "true" for cell in cells], dtype=bool)
    try:
        if name != "directory" and not any("_" in cell for cell in cells):  # float() allows underscores
            return np.array([float(cell or "nan") for cell in cells]).astype(int if name in WHOLE_NUMBERS else float)
    except ValueError:
        pass
    return np.array([cell.removeprefix("'") for cell in cells], dtype=str)


def read_columns(path: Path, as_text: bool = False) -> dict[str, NDArray[Any]]:
    """A last line that is still being written is left out."""
    with reading(path), path.open(newline="", encoding="utf-8-sig", errors="surrogateescape") as file:
        try:
            rows = [row for row in csv.reader(line for line in file if line.endswith(("\n", "\r"))) if row]
        except csv.Error as error:
            raise FileError(path, str(error)) from None
    if not rows:
        raise FileError(path, "it is empty")
    names = rows.pop(0)
    for number, row in enumerate(rows, 2):
        if len(row) != len(names):
            raise FileError(path, f"{len(row)} fields under {len(names)} column names", number)
    columns = {name: [row[k] for row in rows] for k, name in enumerate(names)}
    return {name: np.array(cells, dtype=str) if as_text else typed(name, cells) for name, cells in columns.items()}
