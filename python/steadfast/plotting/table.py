"""The tables in a file of measurements, with the names of their columns."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..files import Array, read_tables
from ..messages import FileError
from .quantities import meaning_of


@dataclass(eq=False)
class Table:
    path: Path
    names: list[str]  # in lower case; they may repeat
    header_line: int
    title: str
    columns: list[dict[str, Any]]  # as the reader gives them
    lines: list[int]  # of each row
    is_delimited: bool  # by another separator than spaces

    def cells(self, column: int) -> list[str]:
        return list(self.columns[column]["texts"])

    def numbers_and_unit(self, column: int) -> tuple[Array, str]:
        """NaN stands for a missing value. The unit is the one that is written in the cells, if any is."""
        if error := self.columns[column]["error"]:
            raise FileError(self.path, error)
        return np.array(self.columns[column]["values"], dtype=float), self.columns[column]["unit"].lower()

    def extend(self, more: "Table") -> None:
        self.lines += more.lines
        for column, further in zip(self.columns, more.columns):
            column |= {key: column[key] + further[key] for key in ("values", "texts")}
            column |= {key: column[key] or further[key] for key in ("unit", "error")}


def require_fitting_rows(table: Table, rows: list[list[int]]) -> None:
    """A row may end early only where no quantity is lost, or between two groups of columns such as x,cp,x,cp."""
    quantities = [meaning and meaning.quantity for meaning in map(meaning_of, table.names)]
    for line, fields, up_to_last_number in rows if any(quantities) else ():
        present, absent = (list(filter(None, part)) for part in (quantities[:fields], quantities[fields:]))
        ends_between_groups = len(present) > 1 and len(absent) > 1 and absent[0] == present[0]
        if up_to_last_number > len(table.names) or (absent and not (ends_between_groups and table.is_delimited)):
            hint = "write nan for a value that is missing" if absent else "a number with a comma in it needs quotes"
            raise FileError(table.path, f"{fields} field{'s' * (fields != 1)} under the {len(table.names)} column "
                            f"names of line {table.header_line}; {hint}", line)


class TableFile:
    """Rows without a header of their own stand under the one before. Without a title they also go on its table."""

    def __init__(self, path: Path) -> None:
        found = read_tables(path)
        self.path, self.note = path, found["note"]
        self.tables: list[Table] = []
        for given in found["tables"]:
            names = [column["label"] for column in given["columns"][:given["named_columns"]]]
            lines = [row[0] for row in given["rows"]]
            table = Table(path, names, given["header_line"], given["caption"], given["columns"], lines,
                          found["is_delimited"])
            goes_on = not names or (self.tables and given["has_comment_for_header"] and not any(map(meaning_of, names)))
            if goes_on and not self.tables:
                raise FileError(path, "no line above it gives one name to each of its columns, as 'x/c,cp' would",
                                lines[0])
            if goes_on:
                table.names, table.header_line = self.tables[-1].names, self.tables[-1].header_line
            require_fitting_rows(table, given["rows"])
            table.columns += [{"values": [None] * len(lines), "texts": [""] * len(lines), "unit": "", "error": ""}
                              for _ in table.names[len(table.columns):]]
            if goes_on and not table.title:
                self.tables[-1].extend(table)
            else:
                self.tables.append(table)
        if not self.tables:
            raise FileError(path, "it holds no row of numbers")
