"""The result of one solve."""
import dataclasses
import json
import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Generic, Optional, TypeVar

import numpy as np

from .drawable import Drawable, View
from .files import Array, Columns, with_error_bar
from .gradient import Gradient
from .stored import Blocks, Run

if TYPE_CHECKING:
    from .plotting.figures import Drawings
    from .plotting.measured import Measurements

T = TypeVar("T")


def number(value: Optional[float]) -> float:
    """JSON has null where a number is not finite."""
    return math.nan if value is None else value


class Entry(Generic[T]):
    """An attribute of a result that is the entry of that name in its summary."""

    def __init__(self, kind: Callable[..., T], meaning: str) -> None:
        self._kind, self.__doc__ = kind, meaning

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Any, owner: Optional[type] = None) -> T:
        if result is None:
            return self  # type: ignore
        return self._kind(result.summary[self._name]) if self._name in result.summary else self._kind()


@dataclass(eq=False, repr=False)
class Result(Drawable):
    """How a run ended, with its wall and its field. Each of its `forces` is an attribute too, as in `result.cl`.

    Check `converged`: the numbers of a run that has not converged are those of its last step.
    """

    summary: dict[str, Any]
    """The content of summary.json."""
    surface: Columns
    """The columns of surface.csv, such as "x", "cp" and "cf", with an entry for each wall face."""
    history: Columns
    """The columns of history.csv, with an entry for each step."""
    blocks: Blocks
    """For each block, "x" and "y" at its nodes and the variables in its cells, all indexed [j, i]."""
    directory: Optional[Path] = None
    """Where its files are, if it has any."""
    notes: list[str] = dataclasses.field(default_factory=list)
    """How `solve` has understood the input, such as a trailing edge that was closed."""
    _gradients: dict[str, Gradient] = dataclasses.field(default_factory=dict, init=False)
    _differentiate: Optional[Callable[["Result", list[str]], dict[str, Gradient]]] = dataclasses.field(
        default=None, init=False)

    converged = Entry(bool, "Whether this is a steady state. It is False for a time-accurate run.")
    status = Entry(str, "One of converged, finished (a time-accurate run), stopped, diverged and, in a study, failed.")
    reason = Entry(str, "Why the run ended.")
    warnings = Entry[list[str]](list, "Reasons to distrust the case or its solution.")
    iterations = Entry(int, "The steps on the finest grid.")
    residual = Entry(number, "The last residual, relative to that of the uniform stream.")
    seconds = Entry(number, "The wall time of the solve.")
    options = Entry[dict[str, Any]](dict, "Every key as it was in effect.")
    transition = Entry[dict[str, Optional[float]]](dict, "The x/c of free transition on the upper and the lower side.")
    transfers = Entry[dict[str, float]](dict, "The mass_flow through the outlets and the heat into the walls, if any.")
    boundaries = Entry[list[dict[str, Any]]](list, "The forces on each wall, and what crosses each other range.")

    @staticmethod
    def _from_extension(parts: dict[str, Any]) -> "Result":
        surface, history = ({name: np.array(values) for name, values in parts[table].items()}
                            for table in ("surface", "history"))
        if len(history["time"]) == 0 or None in parts["history"]["time"]:
            del history["time"]
        directory = Path(os.fsdecode(parts["directory"])) if parts["directory"] else None
        return Result(json.loads(parts["summary"]), surface, history, parts["blocks"], directory, parts["notes"])

    @property
    def alpha(self) -> float:
        """The angle of attack in degrees: the one given, or the one found for flow.lift."""
        return number(self.summary["options"]["flow.alpha"])

    @property
    def forces(self) -> dict[str, float]:
        """The coefficients "cl", "cd", "cd_pressure", "cd_viscous" and "cm", of which the last is positive nose up."""
        return {name: number(value) for name, value in self.summary["forces"].items()}

    @property
    def error(self) -> dict[str, float]:
        """How far each of the `forces` and `transfers` may be from its value on an infinitely fine grid, or NaN."""
        bars = dict.fromkeys(self.summary["forces"]) | self.summary.get("error", {})
        return {name: number(bar) for name, bar in bars.items()}

    def __getattr__(self, name: str) -> float:
        if name in ("summary", "forces") or name.startswith("_") or name not in self.forces:
            raise AttributeError(f"a Result has no attribute {name!r}")
        return self.forces[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.forces]

    @cached_property
    def field(self) -> dict[str, Array]:
        """The arrays of the only block. With several blocks, each array is flat and holds one block after another."""
        if len(self.blocks) < 2:
            return self.blocks[0] if self.blocks else {}
        return {name: np.concatenate([block[name].ravel() for block in self.blocks]) for name in self.blocks[0]}

    def gradient(self, name: str) -> Gradient:
        """The derivatives of one of the `forces` by the angle, the Mach and Reynolds numbers and every node.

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
        if unknown := [name for name in names if name not in self.forces]:
            raise ValueError(f"there are gradients of {', '.join(self.forces)}, and not of {unknown[0]!r}")
        if missing := [name for name in names if name not in self._gradients]:
            if self._differentiate is None:
                raise ValueError(f"this result holds no gradient of {missing[0]}, and not its case either; solve the "
                                 "case with start= this result, and ask the new one")
            self._gradients |= self._differentiate(self, missing)
        return [self._gradients[name] for name in names]

    def __repr__(self) -> str:
        ending = self.status if self.converged else f"NOT CONVERGED ({self.reason})"
        warned = f", {len(self.warnings)} in .warnings" if self.warnings else ""
        forces = ", ".join(f"{name} {with_error_bar(self.forces[name], self.error[name])}"
                           for name in ("cl", "cd", "cm"))
        return f"<steadfast.Result of {self.summary['name']}: {ending}, {forces}{warned}>"

    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        from .plotting.selection import run_drawings
        run = Run(self.directory or Path(), self.summary)
        run.history, run.surface, run.blocks = self.history, self.surface, self.blocks
        run.gradients = {name: vars(gradient) for name, gradient in self._gradients.items()}
        if self.blocks:
            run.why_no_state = ""
        if not self.directory:
            run.spectrum = {}
        return run_drawings(run, measured, view, notes)
