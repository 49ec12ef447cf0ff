"""Turns what a caller gives into what the extension takes."""
import operator
import os
from typing import TYPE_CHECKING, Any, Callable, Mapping, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from .drawable import PathLike
from .files import Array
from .result import Result

if TYPE_CHECKING:
    from . import _core


class Step(NamedTuple):
    """The state after one step. Level 0 is the finest grid, and iteration 0 is the state that a grid starts from."""

    level: int
    iteration: int
    seconds: float
    residual: float
    cl: float
    cd: float


Options = Mapping[str, Any]
Airfoil = Union[PathLike, ArrayLike]
Grid = Union[PathLike, tuple[ArrayLike, ArrayLike], Sequence[tuple[ArrayLike, ArrayLike]]]
Progress = Callable[[Step], Optional[bool]]


def require_extension() -> None:
    """It is loaded only to solve, since reading and plotting need neither it nor MPI."""
    try:
        from . import _core  # noqa: F401
    except ImportError as error:
        raise ImportError("steadfast can read and plot here, but not solve: its extension was not built for this "
                          f"Python, or cannot be loaded ({error}). Use the Python that it was built for, or install "
                          "it for this one with pip") from error


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def text_of(key: str, value: Any) -> bytes:
    """As a command line would spell the value."""
    if is_path(value):
        return os.fsencode(value)
    if isinstance(value, (np.generic, np.ndarray)):
        value = value.tolist()
    if isinstance(value, bool):
        return b"true" if value else b"false"
    if key == "mesh.size" and isinstance(value, (tuple, list)):
        return b"x".join(text_of("", count) for count in value)
    if not isinstance(value, (int, float)):
        raise ValueError(f"{key}: a value is a number, a truth value, text or a path, and not a {type(value).__name__}")
    return repr(value).encode()


def with_plain_keys(options: Optional[Options]) -> dict[str, Any]:
    """Our keys may be spelt as on a command line."""
    if not isinstance(options or {}, Mapping):
        raise ValueError("options is a dict of keys and values, such as {'flow.mach': 0.5}")
    plain = {}
    for key, value in (options or {}).items():
        if not isinstance(key, str):
            raise ValueError(f"the keys of the options are text, such as 'flow.mach', and {key!r} is not")
        name = key.removeprefix("--")
        plain[name if name.startswith("-") else name.lower()] = value
    return plain


def texts_of(options: Optional[Options]) -> dict[str, bytes]:
    """A PETSc option that is True has no value, and one that is False is left out, as is any that is None."""
    texts = {}
    for key, value in with_plain_keys(options).items():
        is_switch = key.startswith("-") and isinstance(value, (bool, np.bool_))
        if is_switch and value:
            texts[key] = b""
        elif not is_switch and value is not None:
            texts[key] = text_of(key, value)
    return texts


def numbers_of(name: str, values: Any) -> Array:
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        return np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)  # type: ignore
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is not an array of real numbers: {error}") from None


def points_of(airfoil: Any) -> list[list[float]]:
    most = 100_000  # as in the library, which would refuse more only after seconds of conversion
    if (count := operator.length_hint(airfoil)) > most:
        raise ValueError(f"airfoil has {count} points, and the limit is {most}")
    points = numbers_of("airfoil", airfoil)
    if points.ndim != 2 or points.shape[1] != 2 or len(points) == 0:
        hint = "; transpose it, or use numpy.column_stack([x, y])" if points.ndim == 2 and len(points) == 2 else ""
        raise ValueError(f"airfoil has the shape {points.shape}, and must be (n, 2): a row of x and y for each point"
                         + hint)
    return list(points.tolist())


def blocks_of(grid: Any) -> list[dict[str, Array]]:
    """A block is a pair of two-dimensional arrays, so one block is nested less deeply than a list of them."""
    form = "grid is a pair (x, y) of two-dimensional arrays of nodes, a list of such pairs, or the path of a file"
    try:
        pairs = [(x, y) for x, y in ([grid] if np.ndim(grid[0][0]) < 2 else grid)]
    except (TypeError, ValueError, LookupError):
        raise ValueError(form) from None
    blocks = [{"x": numbers_of("the grid's x", x), "y": numbers_of("the grid's y", y)} for x, y in pairs]
    if any(block["x"].ndim != 2 or block["y"].ndim != 2 for block in blocks):
        raise ValueError(form)
    return blocks


def handle_of(comm: Any) -> Optional[int]:
    """Of an mpi4py communicator. A handle of another MPI than ours would crash the process."""
    require_extension()
    if comm is None:
        return None
    from . import _core
    if not hasattr(comm, "py2f") or not hasattr(comm, "Is_inter") or not comm or comm.Is_inter():
        raise ValueError(f"comm must be an intracommunicator of mpi4py that this rank belongs to, and is {comm!r}")
    from mpi4py import MPI
    theirs, ours = (text.rstrip("\0").splitlines()[0] for text in (MPI.Get_library_version(), _core.mpi_library()))
    if theirs != ours:
        raise ValueError(f"mpi4py uses {theirs}, but steadfast was built with {ours}; build both with one MPI")
    return int(comm.py2f())


def request_of(case: Optional[PathLike], options: Optional[Options], airfoil: Optional[Airfoil], grid: Optional[Grid],
               directory: Optional[PathLike], progress: Optional[Progress],
               start: Union[Result, PathLike, None] = None) -> "_core.Request":
    require_extension()
    from . import _core
    if case is not None and not is_path(case):
        raise ValueError(f"case is the path of a case file, and not a {type(case).__name__}; keys go in options=")
    if not (start is None or isinstance(start, Result) or is_path(start)):
        raise ValueError(f"start is a Result or the path of a solution.h5, and not a {type(start).__name__}")
    if directory is not None and not (is_path(directory) and os.fspath(directory)):
        raise ValueError(f"directory is a path, and {directory!r} is not")

    texts = texts_of(options)
    for name, key, value in (("airfoil", "mesh.airfoil", airfoil), ("grid", "mesh.file", grid),
                             ("start", "solver.start", start)):
        if value is not None and key in texts:
            raise ValueError(f"give {name}= or the key {key}, not both")
        if is_path(value):
            texts[key] = text_of(key, value)

    def on_step(*numbers: Any) -> bool:
        wish = progress(Step(*numbers)) if progress else None
        return not isinstance(wish, (bool, np.bool_)) or bool(wish)

    request = _core.Request(os.fsencode(case or ""), texts,
                            [] if airfoil is None or is_path(airfoil) else points_of(airfoil),
                            [] if grid is None or is_path(grid) else blocks_of(grid),
                            os.fsencode(directory or ""), on_step)
    if isinstance(start, Result):
        request.start_from(texts_of(start.options), start.blocks)
    return request
