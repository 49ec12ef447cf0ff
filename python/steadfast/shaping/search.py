"""Drives SciPy's SLSQP."""
import warnings
from typing import Callable, Optional

import numpy as np
from scipy.optimize import minimize

from ..files import Array
from .flows import Failure, Flows
from .problem import Bound, Design

LARGEST_VARIABLE = 0.5  # either way; it moves a side by up to a tenth of the chord
FIRST_STEP = 0.02  # the length of the first step of steepest descent, in the variables
WINDOW = 5  # iterations over which the progress is judged
MOST_RESTARTS = 3


class Ended(Exception):
    def __init__(self, reason: str, has_converged: bool = False) -> None:
        super().__init__(reason)
        self.has_converged = has_converged


class Search:
    """It is a function of the designs' forces alone. So a search that is given the designs of an earlier one retraces
    that without a solve, and goes on with the same curvature.
    """

    def __init__(self, flows: Flows, bounds: list[Bound], designs: list[Design], tolerance: float, most_iterations: int,
                 on_design: Callable[[Design], None], on_iterate: Callable[[Design, bool], None]) -> None:
        """`designs` starts with the first section, which has its forces, and gains each that is tried.

        `on_iterate` is also told whether the design has only now got its slopes.
        """
        self._flows, self.bounds, self.designs = flows, bounds, designs
        self._tolerance, self._most_iterations = tolerance, most_iterations
        self._on_design, self._on_iterate = on_design, on_iterate
        self._weights = np.array([condition.weight for condition in flows.conditions])
        self.iterates: list[Design] = []
        self.doubtful: list[Design] = []  # those that a new run does not confirm

    def drag(self, design: Design) -> float:
        return float(self._weights @ np.array(design.cd))

    def violation(self, design: Design) -> float:
        return sum(bound.violation(design) for bound in self.bounds)

    def best(self, among: Optional[list[Design]] = None) -> Design:
        """The iterate of least drag within the bounds, or else the one that comes nearest to them."""
        return min(among or self.iterates or self.designs[:1],
                   key=lambda design: (self.violation(design), design in self.doubtful, self.drag(design)))

    def run(self) -> Ended:
        try:
            self._accept(self.designs[0])
            for restart in range(MOST_RESTARTS + 1):
                start = self.best()
                reason, has_converged = self._descend(start, FIRST_STEP / 3**restart)
                if has_converged or (restart > 0 and not self._improves(self.best(), start)):
                    break
            return Ended(reason, has_converged)
        except Failure as failure:
            return Ended(f"the first section has no gradient: {failure}")
        except Ended as ending:
            return ending

    def _improves(self, new: Design, old: Design) -> bool:
        if self.violation(old) > 0:
            return self.violation(new) < (1 - 10 * self._tolerance) * self.violation(old)
        return self.drag(old) - self.drag(new) > self._tolerance * abs(self.drag(new))

    def _design_at(self, variables: Array) -> Design:
        for known in reversed(self.designs):
            if known.variables == variables.tolist():
                return known
        design = Design(variables.tolist())
        try:
            self._flows.find_forces(design)
        except Failure as failure:
            design.failure = str(failure)
        self.designs.append(design)
        self._on_design(design)
        return design

    def _accept(self, design: Design) -> Design:
        if design.failure:
            raise Failure(design.failure)
        if any(design is iterate for iterate in self.iterates):
            return design
        if is_new := design.cd_slopes is None:
            self._flows.find_slopes(design)
        self.iterates.append(design)
        self._on_iterate(design, is_new)
        if len(self.iterates) > WINDOW and self._has_settled():
            raise Ended(f"the last {WINDOW} iterations have gained less than optimize.tolerance", True)
        if len(self.iterates) > self._most_iterations:
            raise Ended("iteration limit reached (optimize.max-iterations)")
        return design

    def _has_settled(self) -> bool:
        """Iterates that break a bound may be far better or worse than the best, so they must have settled too."""
        drags = [self.drag(design) for design in self.iterates[-WINDOW - 1:]]
        if self._improves(self.best(), self.best(self.iterates[:-WINDOW])):
            return False
        if self.violation(self.best()) > 0:
            return True
        return bool(np.ptp([*drags, self.drag(self.best())]) <= self._tolerance * abs(drags[-1]))

    def _descend(self, start: Design, step: float) -> tuple[str, bool]:
        """SLSQP starts with a unit Hessian, so the scales are chosen to give its first step this length."""
        origin = np.array(start.variables)
        drag_unit = abs(self.drag(self.designs[0]))
        scale = np.sqrt(step * drag_unit / np.linalg.norm(self._weights @ np.array(start.cd_slopes)))

        def at(z: Array) -> Design:
            return self._design_at(origin + scale * z)

        def drag(z: Array) -> float:
            if not at(z).failure:
                return self.drag(at(z)) / drag_unit
            # A rise of half the fall that was expected makes the line search cut its step to a third.
            last = self.iterates[-1]
            expected = self._weights @ np.array(last.cd_slopes) @ (origin + scale * z - last.variables)
            return float(self.drag(last) + 0.5 * abs(expected)) / drag_unit + 1e-9

        def slacks(z: Array) -> Array:
            design = self.iterates[-1] if at(z).failure else at(z)
            return np.concatenate([bound.slack(design) - bound.margin for bound in self.bounds])

        def drag_gradient(z: Array) -> Array:
            return np.asarray(scale / drag_unit * self._weights @ np.array(self._accept(at(z)).cd_slopes))

        def slack_gradients(z: Array) -> Array:
            return np.asarray(scale * np.vstack([bound.slack_gradient(self._accept(at(z))) for bound in self.bounds]))

        limits = np.column_stack([-LARGEST_VARIABLE - origin, LARGEST_VARIABLE - origin]) / scale
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Values in x were outside bounds")
                found = minimize(drag, np.zeros(len(origin)), jac=drag_gradient, method="SLSQP", bounds=limits,
                                 constraints={"type": "ineq", "fun": slacks, "jac": slack_gradients},
                                 options={"maxiter": self._most_iterations + 1, "ftol": 1e-3 * self._tolerance})
            if found.success:
                self._accept(at(found.x))
        except Failure as failure:
            return f"no step leads to a design that can be solved: {failure}", False
        return f"SLSQP: {found.message.lower()}", bool(found.success)
