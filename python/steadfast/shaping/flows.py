"""The forces on a design, and their gradients by its variables."""
from typing import Any, Optional

import numpy as np

from ..arguments import Progress
from ..files import Array
from ..result import Result
from ..solving import mesh, solve
from .problem import Condition, Design
from .shape import Shape

GRID_STEP = 1e-4  # of a variable, in the differences of the grid generator
# A flow that needs many more steps than the first section's is near a jump in its lift, and is given up.
MOST_WARM_STEPS, MOST_COLD_STEPS = 20, 30  # beyond those
ADJOINT_TOLERANCE = {"-adjoint_ksp_rtol": 1e-5}


class Failure(Exception):
    """A design has no converged flow, or no gradient."""


class Stopped(Exception):
    """A run was cancelled, on every rank at the same step."""


class Flows:
    """Solves each design at its lifts, on the grid that a run of its coordinates would have."""

    def __init__(self, options: dict[str, Any], conditions: list[Condition], shape: Shape, needs_moment: bool,
                 progress: Progress) -> None:
        self._options, self._shape, self._progress = ADJOINT_TOLERANCE | options, shape, progress
        self.conditions, self._needs_moment = conditions, needs_moment
        self._starts: list[Optional[Result]] = [None] * len(conditions)
        self.usual_steps = 0  # of the first section
        self._solved: tuple[list[float], list[Result]] = [], []

    def options_of(self, condition: Condition) -> dict[str, Any]:
        options = self._options | condition.options
        return {key: value for key, value in options.items() if key != "flow.alpha" or "flow.lift" not in options}

    def solve_one(self, condition: Condition, points: Array, changes: Optional[dict[str, Any]] = None,
                  **more: Any) -> Result:
        result = solve(options=self.options_of(condition) | (changes or {}), airfoil=points, progress=self._progress,
                       **more)
        if result.summary["interrupted"]:
            raise Stopped
        return result

    def _converged_flow(self, condition: Condition, points: Array, start: Optional[Result]) -> Result:
        def within(more_steps: int) -> dict[str, Any]:
            return {"solver.max-iterations": self.usual_steps + more_steps, "solver.error-bars": False}

        try:
            result = self.solve_one(condition, points, within(MOST_WARM_STEPS), start=start)
            if not result.converged:
                result = self.solve_one(condition, points, within(MOST_COLD_STEPS))
        except ValueError as error:  # as for sides that cross
            raise Failure(str(error)) from None
        if not result.converged:
            raise Failure(result.reason.split(";")[0])
        return result

    def take(self, design: Design, results: list[Result]) -> None:
        """Gives the design the forces of its flows."""
        for name in ("cd", "cl", "cm", "alpha"):
            setattr(design, name, [getattr(result, name) for result in results])
        self._solved = design.variables, results

    def _results_of(self, design: Design) -> list[Result]:
        if self._solved[0] == design.variables:
            return self._solved[1]
        points = self._shape.points(np.array(design.variables))
        return [self._converged_flow(condition, points, start)
                for condition, start in zip(self.conditions, self._starts)]

    def find_forces(self, design: Design) -> None:
        self.take(design, self._results_of(design))

    def find_slopes(self, design: Design) -> None:
        """The next designs start from this one's flows."""
        results = self._results_of(design)
        slopes: dict[str, list[list[float]]] = {"cd": [], "cm": []}
        motions: dict[bytes, Array] = {}  # conditions may share a grid
        for condition, result in zip(self.conditions, results):
            try:
                names = ["cl", "cd"] + ["cm"] * self._needs_moment
                gradients = dict(zip(names, result.gradients(*names)))
                nodes = np.ravel([result.field["x"], result.field["y"]])
                if (key := nodes.tobytes()) not in motions:
                    motions[key] = self._motions_of_nodes(design, condition, nodes)
            except (ValueError, RuntimeError) as error:
                raise Failure(str(error)) from None
            by_variables = {name: motions[key] @ np.ravel([gradient.x, gradient.y])
                            for name, gradient in gradients.items()}
            turn = -by_variables["cl"] / gradients["cl"].alpha  # which keeps the lift
            for name in names[1:]:
                slopes[name].append((by_variables[name] + turn * gradients[name].alpha).tolist())
        design.cd_slopes, design.cm_slopes = slopes["cd"], slopes["cm"]
        self._starts = list(results)

    def _motions_of_nodes(self, design: Design, condition: Condition, nodes: Array) -> Array:
        """A row for each variable."""
        return np.array([np.ravel(mesh(options=self.options_of(condition), airfoil=self._shape.points(moved))) - nodes
                         for moved in design.variables + GRID_STEP * np.eye(self._shape.size)]) / GRID_STEP
