"""The result of one solve."""
import dataclasses
import json
import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from .drawable import Drawable, PathLike, View
from .gradient import Gradient

if TYPE_CHECKING:
    from .plotting.figures import Drawings
    from .plotting.measured import Measurements

__all__ = ["Array", "Columns", "PathLike", "Result"]

Array = NDArray[np.float64]
Columns = dict[str, NDArray[Any]]


def number(value: Union[float, None]) -> float:
    """JSON has null where a number is not finite."""
    return math.nan if value is None else value


@dataclass(eq=False, repr=False)
class Result(Drawable):
    """How a run ended, with its wall and its field.

    Check `converged`: the numbers of a run that has not converged are those of its last step.
    """

    summary: dict[str, Any]
    """The content of summary.json."""
    surface: Columns
    """The columns of surface.csv, such as "x", "cp" and "cf", with an entry for each wall face."""
    history: Columns
    """The columns of history.csv, with an entry for each step."""
    blocks: list[dict[str, Array]]
    """For each block, "x" and "y" at its nodes and the variables in its cells, all indexed [j, i]."""
    directory: Optional[Path] = None
    """Where its files are, if it has any."""
    notes: list[str] = dataclasses.field(default_factory=list)
    """How `solve` has understood the input, such as a trailing edge that was closed."""
    _gradients: dict[str, Gradient] = dataclasses.field(default_factory=dict, init=False)
    _differentiate: Optional[Callable[["Result", list[str]], dict[str, Gradient]]] = dataclasses.field(
        default=None, init=False)

    @staticmethod
    def _from_extension(parts: dict[str, Any]) -> "Result":
        surface = {name: np.array(values) for name, values in parts["surface"].items() if None not in values}
        if not parts["surface"]["x"]:
            del surface["turbulence_index"]
        history = {name: np.array(values) for name, values in parts["history"].items() if None not in values}
        if not parts["history"]["time"]:
            del history["time"]
        directory = Path(os.fsdecode(parts["directory"])) if parts["directory"] else None
        summary = json.loads(parts["summary"]) | {"warnings": parts["warnings"]}  # with those about the call itself
        return Result(summary, surface, history, parts["blocks"], directory, parts["notes"])

    @property
    def converged(self) -> bool:
        """Whether this is a steady state. It is False for a time-accurate run."""
        return bool(self.summary["converged"])

    @property
    def status(self) -> str:
        """One of "converged", "finished" (a time-accurate run), "stopped", "diverged" and, in a sweep, "failed"."""
        return str(self.summary["status"])

    @property
    def reason(self) -> str:
        """Why the run ended."""
        return str(self.summary["reason"])

    @property
    def warnings(self) -> list[str]:
        """Reasons to distrust the case or its solution."""
        return list(self.summary.get("warnings", []))

    @property
    def iterations(self) -> int:
        """The steps on the finest grid."""
        return int(self.summary["iterations"])

    @property
    def residual(self) -> float:
        """Relative to that of the uniform stream."""
        return number(self.summary["residual"])

    @property
    def seconds(self) -> float:
        """The wall time of the solve."""
        return number(self.summary["seconds"])

    @property
    def options(self) -> dict[str, Any]:
        """Every key as it was in effect."""
        return dict(self.summary["options"])

    @property
    def alpha(self) -> float:
        """The angle of attack in degrees: the one given, or the one found for flow.lift."""
        return number(self.summary["options"]["flow.alpha"])

    @property
    def cl(self) -> float:
        """The lift coefficient."""
        return number(self.summary["forces"]["cl"])

    @property
    def cd(self) -> float:
        """The drag coefficient."""
        return number(self.summary["forces"]["cd"])

    @property
    def cd_pressure(self) -> float:
        """The part of the drag that is due to pressure."""
        return number(self.summary["forces"]["cd_pressure"])

    @property
    def cd_viscous(self) -> float:
        """The part of the drag that is due to friction."""
        return number(self.summary["forces"]["cd_viscous"])

    @property
    def cm(self) -> float:
        """The moment coefficient, positive nose up."""
        return number(self.summary["forces"]["cm"])

    @property
    def transition(self) -> dict[str, Optional[float]]:
        """The x/c of transition on the "upper" and the "lower" side. Empty without free transition."""
        return dict(self.summary.get("transition", {}))

    @property
    def boundaries(self) -> list[dict[str, Any]]:
        """The forces on each range of a wall, and the mass flow and the totals of every other range."""
        return list(self.summary.get("boundaries", []))

    @cached_property
    def field(self) -> dict[str, Array]:
        """The arrays of the only block. With several blocks, each array is flat and holds one block after another."""
        if len(self.blocks) < 2:
            return self.blocks[0] if self.blocks else {}
        return {name: np.concatenate([block[name].ravel() for block in self.blocks]) for name in self.blocks[0]}

    def gradient(self, name: str) -> Gradient:
        """The derivatives of "cd", "cl" or "cm" by the angle, the Mach and Reynolds numbers and every node.

        The adjoint is solved at the first call, which all the ranks of the solve must make together. A result that
        was read from a directory has the gradients that `steadfast gradient` wrote there.

        Raises:
            ValueError: The flow has not converged, or its case can no longer be set up as it was.
            RuntimeError: The adjoint has not converged.
        """
        return self.gradients(name)[0]

    def gradients(self, *names: str) -> list[Gradient]:
        """The same for several coefficients, which is quicker than one by one."""
        if not self.converged:
            raise ValueError(f"only a converged flow has a gradient, and this one has not converged: {self.reason}")
        if unknown := [name for name in names if name not in ("cd", "cl", "cm")]:
            raise ValueError(f"there are gradients of cd, cl and cm, and not of {unknown[0]!r}")
        if missing := [name for name in names if name not in self._gradients]:
            if self._differentiate is None:
                raise ValueError(f"this result holds no gradient of {missing[0]}, and not its case either; solve the "
                                 "case with start= this result, and ask the new one")
            self._gradients |= self._differentiate(self, missing)
        return [self._gradients[name] for name in names]

    def __repr__(self) -> str:
        ending = self.status if self.converged else f"NOT CONVERGED ({self.reason})"
        warned = f", {len(self.warnings)} in .warnings" if self.warnings else ""
        return (f"<steadfast.Result of {self.summary['name']}: {ending}, cl {self.cl:.6f}, cd {self.cd:.7f}, "
                f"cm {self.cm:.6f}{warned}>")

    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        from .plotting.results import HeldRun
        from .plotting.selection import run_drawings
        tables = {name: columns for name, columns in (("history.csv", self.history), ("surface.csv", self.surface))
                  if columns}
        return run_drawings(HeldRun(self.directory or Path(), self.summary, tables, self.blocks,
                                    {name: gradient.blocks for name, gradient in self._gradients.items()}),
                            measured, view, notes)
