"""Reads the tables and summaries that runs and studies write."""
import csv
import io
import json
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class InputError(Exception):
    """What the user gave cannot be drawn. The message names the cause and the place."""


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Blames a missing or malformed entry on its file."""
    try:
        yield
    except KeyError as error:
        raise InputError(f"{path}: {error} is missing") from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error
    except (ValueError, TypeError, AttributeError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from error


def read_text(path: Path) -> str:
    data = path.read_bytes()
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def delimiter_of(line: str) -> str:
    return next((mark for mark in "\t;," if mark in line), " ")


def is_title(line: str, next_line: str, last_line: str) -> bool:
    """One field above a header and rows of several, as a spreadsheet's title or its line sep=; is."""
    if next_line.rstrip(' \t\n,;"')[-1:].isdigit():
        return False
    mark = delimiter_of(last_line)
    return mark in last_line.strip() and mark not in line.strip(f"{mark} \n")


@dataclass
class Table:
    """A CSV file with a header, whose names are put in lower case. Lines that start with # are comments."""

    path: Path
    columns: dict[str, list[str]]
    lines: list[int]
    decimal: str = "."

    @staticmethod
    def read(path: Path, growing: bool = False) -> "Table":
        """A `growing` file may end in half a line, which is left out."""
        with reading(path):
            text = read_text(path)
            if growing:
                text = text[:text.rfind("\n") + 1]
            numbered = [(number, line) for number, line in enumerate(io.StringIO(text, newline=None), 1)
                        if line.strip(" \t\n,;") and not line.lstrip(' "').startswith("#")]
            if not numbered:
                raise InputError(f"{path} is empty")
            while len(numbered) > 1 and is_title(numbered[0][1], numbered[1][1], numbered[-1][1]):
                del numbered[0]
            delimiter = delimiter_of(numbered[0][1])
            names, *rows = (next(csv.reader([line.strip(" \n")], delimiter=delimiter, skipinitialspace=True))
                            for _, line in numbered)
        lines = [number for number, _ in numbered[1:]]
        for number, row in zip(lines, rows):
            if len(row) < len(names) or any(row[len(names):]):
                raise InputError(f"{path}, line {number}: {len(row)} fields under {len(names)} column names")
        columns = {name.strip().lower(): [row[k].strip() for row in rows] for k, name in enumerate(names)}
        return Table(path, columns, lines, "." if delimiter == "," else ",")

    def words(self, name: str) -> list[str]:
        if name not in self.columns:
            raise InputError(f"{self.path} has no column '{name}'")
        return self.columns[name]

    def numbers(self, name: str) -> Array:
        """An empty field is NaN."""
        values = np.empty(len(self.lines))
        for k, word in enumerate(self.words(name)):
            try:
                values[k] = float(word.replace(self.decimal, ".").replace("\u2212", "-") or "nan")
            except ValueError:
                raise InputError(f"{self.path}, line {self.lines[k]}: {name} is '{word}', not a number") from None
        values[np.isinf(values)] = np.nan
        return values

    def flags(self, name: str) -> NDArray[np.bool_]:
        return np.array([word.lower() in ("true", "1") for word in self.words(name)], dtype=bool)


def read_json(path: Path) -> dict[str, Any]:
    with reading(path):
        content = json.loads(read_text(path))
    if not isinstance(content, dict):
        raise InputError(f"{path} does not hold a JSON object")
    return content


@dataclass
class Run:
    """The directory of one solve. A run that is under way, or was killed, has no summary."""

    directory: Path
    summary: dict[str, Any]

    @staticmethod
    def read(directory: Path) -> "Run":
        path = directory / "summary.json"
        summary = read_json(path) if path.exists() else {}
        with reading(path):
            if summary.get("format", 1) > 1:
                raise InputError(f"{path} has format {summary['format']}, which is newer than this program")
            summary.get("options", {}).keys()
        return Run(directory, summary)

    def option(self, key: str) -> Any:
        return self.summary.get("options", {}).get(key)

    def caption(self, without: str = "") -> str:
        """The case and its conditions, but for the one that a study varies."""
        parts = [str(self.summary.get("name") or self.directory.resolve().name)]
        if self.option("flow.model"):
            parts.append(str(self.option("flow.model")))
        for key, form in (("mach", "M {:g}"), ("alpha", "\u03b1 {:.4g}\u00b0"), ("reynolds", "Re {:g}")):
            value = self.option(f"flow.{key}")
            goes_without_saying = value == 0 and self.option("mesh.shape")
            if key != without and isinstance(value, (int, float)) and not goes_without_saying:
                parts.append(form.format(value).replace("e+0", "e"))
        return ", ".join(parts)

    def warning(self) -> str:
        """Why the result is not to be taken for a steady state; empty if it is one."""
        if not self.summary:
            return "NOT CONVERGED: the run has not ended"
        if self.summary.get("converged") is True:
            return ""
        if self.summary.get("status") == "finished":
            return "NOT A STEADY STATE: the end of a time-accurate run"
        return f"NOT CONVERGED: {self.summary.get('reason', 'no reason given')}"
