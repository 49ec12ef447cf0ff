"""The method `plot` of results and studies. Matplotlib is imported only when it is called."""
import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Sequence, Union, overload

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .plotting.figures import Drawings
    from .plotting.measured import Measurements

PathLike = Union[str, "os.PathLike[str]"]
View = tuple[float, float, float, float]
Data = Union[PathLike, Sequence[PathLike]]


class Drawable:
    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        raise NotImplementedError

    @overload
    def plot(self, name: str, *, data: Data = (), data_length: float = 1, view: Optional[View] = None) -> "Figure":
        ...

    @overload
    def plot(self, name: None = None, *, data: Data = (), data_length: float = 1,
             view: Optional[View] = None) -> dict[str, "Figure"]:
        ...

    def plot(self, name: Optional[str] = None, *, data: Data = (), data_length: float = 1,
             view: Optional[View] = None) -> Any:
        """Returns the Matplotlib figure of this name, such as "cp", "mach" or "polar", or else a dict of all.

        They are the pictures of `steadfast plot`, and nothing is written. `data` names files of measurements to lay
        over them, whose positions are divided by `data_length`. `view` is the window (x0, x1, y0, y1) of contours.
        """
        import matplotlib

        from .plotting.figures import use_style
        from .plotting.measured import Measurements
        if not data_length > 0:
            raise ValueError("data_length must be above 0")
        if view is not None and not (len(view) == 4 and view[0] < view[1] and view[2] < view[3]):
            raise ValueError("view is (x0, x1, y0, y1), with x0 below x1 and y0 below y1")
        paths = [Path(data)] if isinstance(data, (str, os.PathLike)) else [Path(path) for path in data]
        notes: list[str] = []
        with matplotlib.rc_context():  # the caller's own settings return afterwards
            use_style()
            measured = Measurements(paths, data_length)
            drawings = dict(self._drawings(measured, view, notes))
            if name is not None and name not in drawings:
                raise ValueError(f"there is no picture '{name}' of this; there are: {', '.join(drawings)}")
            figures = {drawn: draw() for drawn, draw in drawings.items() if name in (None, drawn)}
            measured.require_all_drawn()
        for note in [*notes, *measured.notes()]:
            warnings.warn(note, stacklevel=2)
        return figures if name is None else figures[name]
