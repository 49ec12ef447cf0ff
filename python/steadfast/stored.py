"""Reads the files of a run, and knows which of them belong together."""
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .files import Array, Columns, read_columns
from .messages import FileError, reading, shortened

Blocks = list[dict[str, Array]]  # x and y at the nodes of each, and the variables in its cells, all indexed [j, i]


def read_json(path: Path) -> dict[str, Any]:
    with reading(path):
        content = json.loads(path.read_bytes())
    if not isinstance(content, dict):
        raise FileError(path, "it does not hold a JSON object")
    return content


def opened(path: Path) -> Any:
    import h5py  # which a program that only solves does not need
    return h5py.File(path, "r")


def groups_of(file: Any) -> list[Any]:
    """The group of each block in one of our HDF5 files."""
    return [file[f"blocks/{k + 1}"] for k in range(len(file["blocks"]))] if "blocks" in file else [file]


def read_blocks(path: Path) -> Blocks:
    with reading(path), opened(path) as file:
        if file.attrs.get("format", 1) > 1:
            raise FileError(path, f"its format {file.attrs['format']} is newer than this program")
        groups = groups_of(file)
        names = ("u", "v", "pressure", *groups[0]["flow"])
        blocks = [{name: group[f"mesh/{name}"][()] for name in "xy"} | {name: group["flow"][name][()] for name in names}
                  for group in groups]
        if any(block[name].shape != (block["x"] + block["y"])[1:, 1:].shape for block in blocks for name in names):
            raise FileError(path, "the flow does not have one value for each cell of the mesh")
        return blocks


def read_mode(directory: Path, number: int, variable: str) -> NDArray[np.complex128]:
    """Its disturbance of a variable, in the cells of one block after another. Modes are counted from 1."""
    with reading(directory / "stability.h5"), opened(directory / "stability.h5") as file:
        modes = [group[f"modes/{number}"] for group in groups_of(file)]
        return np.concatenate([(mode["real"][variable][()] + 1j * mode["imaginary"][variable][()]).ravel()
                               for mode in modes])


@dataclass
class Run:
    """The directory of one solve. A run that is under way, or was killed, has no summary.

    Each part is read when it is first asked for, and is empty if the run has none. A result in memory sets them.
    """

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

    @cached_property
    def history(self) -> Columns:
        path = self.directory / "history.csv"
        return read_columns(path, ("level", "iteration", "seconds", "residual", "cl", "cd")) if path.exists() else {}

    @cached_property
    def surface(self) -> Columns:
        path = self.directory / "surface.csv"
        return read_columns(path, ("side", "x", "y", "cp", "cf")) if path.exists() and not self.why_no_state else {}

    @cached_property
    def blocks(self) -> Blocks:
        name = "" if self.why_no_state else self.summary.get("solution", "solution.h5")
        if not isinstance(name, str) or Path(name).name != name:
            raise FileError(self.directory / "summary.json", f"solution is '{shortened(str(name))}', not a file's name")
        return read_blocks(self.directory / name) if (self.directory / name).is_file() else []

    @cached_property
    def gradients(self) -> dict[str, dict[str, Any]]:
        """The entries of gradient.json, each with the "blocks" of gradient.h5."""
        if self.warning() or not (self.directory / "gradient.json").exists():
            return {}
        entries = read_json(self.directory / "gradient.json")
        with reading(self.directory / "gradient.h5"), opened(self.directory / "gradient.h5") as file:
            return {name: entry | {"blocks": [{axis: group[name][axis][()] for axis in "xy"}
                                              for group in groups_of(file)]} for name, entry in entries.items()}

    @cached_property
    def spectrum(self) -> dict[str, Any]:
        """The content of stability.json."""
        path = self.directory / "stability.json"
        return read_json(path) if path.exists() and not self.warning() else {}

    @cached_property
    def why_no_state(self) -> str:
        """Why a field or a surface in the directory is not this run's; empty if it is."""
        if self.summary.get("solution", "") is None:
            return "the run could not save its state"
        aside = {path.name.removeprefix(".earlier-") for path in self.directory.glob(".earlier-*")}
        if not self.summary and aside and "solution.h5" not in aside:
            return "the run has not saved a state yet, and those in the directory are an earlier run's"
        return ""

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
        holds_lift = without and self.option("flow.lift") is not None  # each run then has its own angle
        angle = ("lift", "cl {:g}") if holds_lift else ("alpha", "\u03b1 {:.4g}\u00b0")
        for key, form in (("mach", "M {:g}"), angle, ("reynolds", "Re {:g}")):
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
