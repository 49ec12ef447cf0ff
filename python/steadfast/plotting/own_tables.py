"""The CSV files that steadfast writes, as typed columns."""
import csv
import json
from pathlib import Path
from typing import Any, Container

import numpy as np
from numpy.typing import NDArray

from .messages import FileError, reading

WHOLE_NUMBERS = ("level", "iteration", "iterations", "block")


def typed(name: str, cells: list[str], decimal_mark: str) -> NDArray[Any]:
    """An apostrophe that guards text against a spreadsheet is dropped."""
    if name == "converged" or (cells and {cell.lower() for cell in cells} <= {"true", "false"}):
        return np.array([cell.strip().lower() == "true" for cell in cells], dtype=bool)
    try:
        if name != "directory" and not any("_" in cell for cell in cells):  # float() allows underscores
            values = np.array([float(cell.replace(decimal_mark, ".") or "nan") for cell in cells])
            return values.astype(int) if name in WHOLE_NUMBERS and np.isfinite(values).all() else values
    except ValueError:
        pass
    return np.array([cell.removeprefix("'") for cell in cells], dtype=str)


def read_columns(path: Path, as_text: bool = False) -> dict[str, NDArray[Any]]:
    """The file may have been saved again by a spreadsheet. A last row that is still being written is left out."""
    with reading(path), path.open(newline="", encoding="utf-8-sig", errors="surrogateescape") as file:
        lines = file.readlines()
    separator = max(",;\t", key="".join(lines[:1]).count)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        rows = {reader.line_num: row for row in reader if "".join(row).strip()}
    except csv.Error as error:
        raise FileError(path, str(error), reader.line_num) from None
    if not rows:
        raise FileError(path, "it is empty")
    names = [name.strip().lower() for name in rows.pop(min(rows))]
    if not lines[-1].endswith(("\n", "\r")) and len(rows.get(len(lines), names)) < len(names):
        rows.popitem()
    for number, row in rows.items():
        if len(row) != len(names):
            raise FileError(path, f"{len(row)} fields under {len(names)} column names", number)
    columns = {name: [row[k] for row in rows.values()] for k, name in enumerate(names) if name}
    decimal_mark = "." if separator == "," else ","
    return {name: np.array(cells, dtype=str) if as_text else typed(name, cells, decimal_mark)
            for name, cells in columns.items()}


def swept_in(polar_columns: Container[str]) -> str:
    return next((name for name in ("mach", "reynolds") if name in polar_columns), "alpha")


def read_sweep_counts(directory: Path, rows: int) -> tuple[int, bool]:
    """How many cases are not among the rows of sweep.csv, and whether all cases are known to have succeeded."""
    path = directory / "sweep.json"
    if not path.exists():
        return 0, False
    with reading(path):
        counts = json.loads(path.read_bytes())
        return max(counts["cases"] - rows, 0), counts["succeeded"] == counts["cases"]
