"""The summary of a run, and which of the files beside it belong to that run."""
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

from numpy.typing import NDArray

from .messages import FileError, reading, shortened
from .reader import read_table
from .solution import Blocks, read_blocks
from .table import Table
from .text import read_text


def read_json(path: Path) -> dict[str, Any]:
    with reading(path):
        content = json.loads(read_text(path))
    if not isinstance(content, dict):
        raise FileError(path, "it does not hold a JSON object")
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
                raise FileError(path, f"its format {summary['format']} is newer than this program")
            summary.get("options", {}).keys()
        return Run(directory, summary)

    def has(self, name: str) -> bool:
        return (self.directory / name).exists()

    def table(self, name: str, growing: bool = False) -> Table:
        return read_table(self.directory / name, growing)

    @cached_property
    def blocks(self) -> Blocks:
        """Empty if the run has saved no field, or its file is gone."""
        path = self.solution_file()
        return read_blocks(path) if path and path.exists() else []

    def why_no_state(self) -> str:
        """Why a field or a surface in the directory is not this run's; empty if it is."""
        if self.summary.get("solution", "") is None:
            return "the run could not save its state"
        if not self.summary and (self.directory / ".earlier-summary.json").exists():
            return "the run has not saved a state yet, and those in the directory are an earlier run's"
        return ""

    def solution_file(self) -> Optional[Path]:
        """The file that holds this run's field, whether or not it is still there."""
        name = self.summary.get("solution", "solution.h5")
        if self.why_no_state():
            return None
        if not isinstance(name, str) or not name or Path(name).name != name:
            raise FileError(self.directory / "summary.json", f"solution is '{shortened(str(name))}', not a file's name")
        return self.directory / name

    def option(self, key: str) -> Any:
        return self.summary.get("options", {}).get(key)

    def transition(self) -> dict[str, float]:
        """The x/c of transition on the upper and the lower surface, of those that exist. Empty unless it is free."""
        with reading(self.directory / "summary.json"):
            return {name: float(value) for name, value in self.summary.get("transition", {}).items()
                    if name in ("upper", "lower") and value is not None}

    def bodies(self) -> list[int]:
        """The number of the body that each row of surface.csv lies on. Empty if the summary does not say."""
        with reading(self.directory / "summary.json"):
            return [int(entry["body"]) for entry in self.summary.get("boundaries", []) if "body" in entry
                    for _ in range(entry["first"], entry["last"])]

    def caption(self, without: str = "") -> str:
        """The case and its conditions, but for the one that a study varies."""
        parts = [str(self.summary.get("name") or self.directory.resolve().name)]
        if self.option("flow.model"):
            parts.append(str(self.option("flow.model")))
        if self.option("flow.transition") == "free":
            parts.append("free transition")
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


class HeldRun(Run):
    """A run whose results are in memory."""

    def __init__(self, directory: Path, summary: dict[str, Any], tables: dict[str, dict[str, NDArray[Any]]],
                 blocks: Blocks, gradients: dict[str, Blocks]) -> None:
        super().__init__(directory, summary)
        self._tables, self.gradients = tables, gradients
        self.__dict__["blocks"] = blocks  # where the cached property keeps its value

    def has(self, name: str) -> bool:
        return name in self._tables

    def table(self, name: str, growing: bool = False) -> Table:
        return Table.of(self.directory / name, self._tables[name])

    def why_no_state(self) -> str:
        return "" if self.blocks else super().why_no_state()
