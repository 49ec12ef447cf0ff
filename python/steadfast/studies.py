"""The results of polars, refinement studies, comparisons and sweeps."""
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from .drawable import Drawable, View
from .result import Array, Columns, Result, number

if TYPE_CHECKING:
    from .plotting.figures import Drawings
    from .plotting.measured import Measurements
    from .plotting.results import Run

FORCES = ("cl", "cd", "cd_pressure", "cd_viscous", "cm")


@dataclass(eq=False, repr=False)
class Study(Drawable):
    """A table with a row for each run. `study["cl"]` is a column, and `pandas.DataFrame(study.table)` is the whole."""

    kind: str
    """The command that makes such a study: "polar", "refine", "compare" or "sweep"."""
    table: Columns
    """The columns, by name."""
    _runs: Callable[[], list[Result]]
    directory: Optional[Path] = None
    """Where its files are, if it has any."""
    missing: int = 0
    """How many cases of a sweep have no row yet."""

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
        """For each row. The numbers of a run that has not converged are those of its last step, or NaN."""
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

    def __repr__(self) -> str:
        unfinished = f", and {self.missing} are NOT SOLVED yet" if self.missing else ""
        return (f"<steadfast {self.kind}: {self.converged.sum()} of {len(self)} runs converged{unfinished}; "
                f"columns {', '.join(self.table)}>")

    def _any_run(self) -> "Run":
        """Stands for the case in a title."""
        from .plotting.results import Run
        return Run(self.directory or Path(), self.runs[0].summary if self.runs else {"name": self.kind})

    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        from .plotting.studies import compare_figure
        from .plotting.sweeps import sweep_figure
        assert self.directory, "only the program makes these"
        yield self.kind, partial(sweep_figure if self.kind == "sweep" else compare_figure, self.directory)


@dataclass(eq=False, repr=False)
class Polar(Study):
    """Its table has the columns of polar.csv."""

    @staticmethod
    def _of(parameter: str, runs: list[Result], directory: Optional[Path]) -> "Polar":
        def column(values: Callable[[Result], Any]) -> Array:
            return np.array([number(values(run)) for run in runs])

        table: Columns = {name: np.array([getattr(run, name) for run in runs]) for name in ("alpha", "cl", "cd", "cm")}
        table["dcl_dalpha"] = column(lambda run: run.summary["study"]["dcl_dalpha"])
        for name in ("converged", "iterations", "seconds"):
            table[name] = np.array([getattr(run, name) for run in runs])
        table[parameter] = column(lambda run: run.options[f"flow.{parameter}"])
        for side in ("upper", "lower") if any(run.transition for run in runs) else ():
            table[f"transition_{side}"] = column(lambda run: run.transition.get(side))
        return Polar("polar", table, runs.copy, directory)

    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        from .plotting.studies import polar_figure_of
        from .plotting.table import Table
        yield "polar", partial(polar_figure_of, Table.of(Path("polar.csv"), self.table), self._any_run(), measured)


class Estimate(NamedTuple):
    """What a family of grids says about a force. A number that cannot be known is None."""

    order: Optional[float]
    extrapolated: Optional[float]
    gci: Optional[float]
    asymptotic: bool
    note: str


@dataclass(eq=False, repr=False)
class Refinement(Study):
    """Its table has the spacing, the forces and `converged` for each grid that was reached, the finest first."""

    summary: dict[str, Any] = field(default_factory=dict)
    """The content of refine.json."""

    @staticmethod
    def _of(summary: dict[str, Any], runs: Callable[[], list[Result]], directory: Optional[Path]) -> "Refinement":
        table: Columns = {"level": np.arange(len(summary["spacings"])), "spacing": np.array(summary["spacings"])}
        table |= {name: np.array(summary[name]["values"], dtype=float) for name in FORCES}
        table["converged"] = np.array(summary["converged"])
        reached = np.isfinite(table["cd"])
        table = {name: values[reached] for name, values in table.items()}
        return Refinement("refine", table, runs, directory, summary=summary)

    @property
    def estimates(self) -> dict[str, Estimate]:
        """For "cl", "cd", "cd_pressure", "cd_viscous" and "cm". Trust one only if it is `asymptotic`."""
        return {name: Estimate(*(self.summary[name][entry] for entry in Estimate._fields)) for name in FORCES}

    def _drawings(self, measured: "Measurements", view: Optional[View], notes: list[str]) -> "Drawings":
        from .plotting.studies import refine_figure_of
        yield "refine", partial(refine_figure_of, self.summary, self._any_run())
