"""The results of polars, refinement studies, comparisons, sweeps and optimisations."""
import os
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from .drawable import Drawable, View
from .files import Array, Columns
from .result import Result, number
from .stored import Run

if TYPE_CHECKING:
    from .plotting.figures import Drawings
    from .plotting.measured import Measurements


def swept_in(polar: Columns) -> str:
    return next((name for name in ("lift", "mach", "reynolds") if name in polar), "alpha")


@dataclass(eq=False, repr=False)
class Study(Drawable):
    """A table with a row for each run. `study["cl"]` is a column, and `pandas.DataFrame(study.table)` is the whole."""

    kind: str
    """The command that makes such a study: "polar", "refine", "compare", "sweep" or "optimize"."""
    table: Columns
    """The columns, by name."""
    _runs: Callable[[], list[Result]]
    directory: Optional[Path] = None
    """Where its files are, if it has any."""
    missing: int = 0
    """How many cases have no row yet."""
    summary: dict[str, Any] = field(default_factory=dict)
    """The content of its JSON file, such as refine.json."""

    @cached_property
    def runs(self) -> list[Result]:
        """The result of each row. Those in a directory are read when first asked for; a sweep needs --keep-fields."""
        return self._runs()

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.table[column]

    def __len__(self) -> int:
        return len(self.converged)

    @property
    def converged(self) -> NDArray[np.bool_]:
        """For each row. A run that has not converged has NaN for its forces."""
        return self.table["converged"]

    @property
    def alpha(self) -> Array:
        """The angles of attack of a polar, or of a sweep that varies them or the lift, in degrees."""
        return self.table["flow.alpha" if "flow.alpha" in self.table else "alpha"]

    @property
    def cl(self) -> Array:
        """The lift coefficients."""
        return self.table["cl"]

    @property
    def cd(self) -> Array:
        """The drag coefficients."""
        return self.table["cd"]

    @property
    def cm(self) -> Array:
        """The moment coefficients, which a comparison of methods lacks."""
        return self.table["cm"]

    @property
    def error(self) -> dict[str, Any]:
        """The error bars of "cl", "cd" and "cm" in each row. They are NaN where they are not known."""
        return {name: self.table.get(f"error_{name}", np.full(len(self), np.nan)) for name in ("cl", "cd", "cm")}

    def __repr__(self) -> str:
        unfinished = f", and {self.missing} are NOT SOLVED yet" if self.missing else ""
        warned = np.count_nonzero(self.table.get("warnings", 0))
        return (f"<steadfast {self.kind}: {self.converged.sum()} of {len(self)} runs converged{unfinished}; "
                + f"{warned} have WARNINGS; " * (warned > 0) + f"columns {', '.join(self.table)}>")

    def _any_run(self, pattern: str) -> Run:
        """Stands for the case in a title. Older runs in the directory may be left from another study."""
        if self.directory is None:
            return Run(Path(), self.runs[0].summary if self.runs else {"name": self.kind})
        summaries = list(self.directory.glob(f"{pattern}/summary.json"))
        return Run.read(max(summaries, key=os.path.getmtime).parent) if summaries else Run(self.directory, {})

    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        from .plotting.selection import study_figure
        yield self.kind, partial(study_figure, self, measured)


class Polar(Study):
    """Its table has the columns of polar.csv, and its summary is polar.json."""

    @property
    def cl_max(self) -> float:
        """The maximum lift, which may lie between two rows. It is NaN unless the polar passes it."""
        return number(self.summary.get("cl_max"))

    @property
    def alpha_cl_max(self) -> float:
        """The angle of that lift, in degrees."""
        return number(self.summary.get("alpha_cl_max"))


class Estimate(NamedTuple):
    """What a family of grids says about a force. A number that cannot be known is None."""

    order: Optional[float]
    extrapolated: Optional[float]
    gci: Optional[float]
    asymptotic: bool
    note: str


class Refinement(Study):
    """Its table has the spacing, the forces and `converged` for each grid that was reached, the finest first."""

    @staticmethod
    def _of(summary: dict[str, Any], runs: Callable[[], list[Result]], directory: Optional[Path]) -> "Refinement":
        table: Columns = {"level": np.arange(len(summary["spacings"])), "spacing": np.array(summary["spacings"])}
        table |= {name: np.where(summary["converged"], np.array(force["values"], dtype=float), np.nan)
                  for name, force in summary.items() if isinstance(force, dict)}
        table["converged"] = np.array(summary["converged"])
        reached = np.array(summary.get("reached", [value is not None for value in summary["cd"]["values"]]))
        table = {name: values[reached] for name, values in table.items()}
        return Refinement("refine", table, runs, directory, int((~reached).sum()), summary)

    @property
    def estimates(self) -> dict[str, Estimate]:
        """For each force, mass flow and heat flow. Trust one only if it is `asymptotic`."""
        return {name: Estimate(*(force[entry] for entry in Estimate._fields)) for name, force in self.summary.items()
                if isinstance(force, dict)}

    @property
    def error(self) -> dict[str, float]:
        """The error bar of each quantity on the finest grid, or NaN."""
        return {name: number(self.summary[name].get("error")) for name in self.estimates}
