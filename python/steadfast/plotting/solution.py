"""The arrays of a solution file."""
from pathlib import Path
from typing import Any

from .messages import FileError, reading
from .table import Array

Blocks = list[dict[str, Array]]  # x and y at the nodes of each, and the variables in its cells, all indexed [j, i]


def groups_of(file: Any) -> list[Any]:
    """The group of each block in one of our HDF5 files."""
    return [file[f"blocks/{k + 1}"] for k in range(len(file["blocks"]))] if "blocks" in file else [file]


def read_blocks(path: Path) -> Blocks:
    import h5py  # which a program that only solves does not need
    with reading(path), h5py.File(path, "r") as file:
        if file.attrs.get("format", 1) > 1:
            raise FileError(path, f"its format {file.attrs['format']} is newer than this program")
        groups = groups_of(file)
        names = ("u", "v", "pressure", *groups[0]["flow"])
        blocks = [{name: group[f"mesh/{name}"][()] for name in "xy"} | {name: group["flow"][name][()] for name in names}
                  for group in groups]
        if any(block[name].shape != (block["x"] + block["y"])[1:, 1:].shape for block in blocks for name in names):
            raise FileError(path, "the flow does not have one value for each cell of the mesh")
        return blocks
