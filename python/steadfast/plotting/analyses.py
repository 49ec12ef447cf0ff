"""Reads what `steadfast gradient` and `steadfast stability` have written beside a run."""
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .messages import reading
from .results import read_json
from .solution import groups_of


def read_gradients(directory: Path) -> dict[str, dict[str, Any]]:
    """The entries of gradient.json, each with the "blocks" of gradient.h5. Empty if there is no such file."""
    if not (directory / "gradient.json").exists():
        return {}
    import h5py
    entries, path = read_json(directory / "gradient.json"), directory / "gradient.h5"
    with reading(path), h5py.File(path, "r") as file:
        return {name: entry | {"blocks": [{axis: group[name][axis][()] for axis in "xy"} for group in groups_of(file)]}
                for name, entry in entries.items()}


def read_mode(directory: Path, number: int, variable: str) -> NDArray[np.complex128]:
    """Its disturbance of a variable, in the cells of one block after another. Modes are counted from 1."""
    import h5py
    path = directory / "stability.h5"
    with reading(path), h5py.File(path, "r") as file:
        modes = [group[f"modes/{number}"] for group in groups_of(file)]
        return np.concatenate([(mode["real"][variable][()] + 1j * mode["imaginary"][variable][()]).ravel()
                               for mode in modes])
