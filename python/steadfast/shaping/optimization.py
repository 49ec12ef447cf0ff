"""One optimisation, from the first section's flow to the check of the best design."""
import time
from pathlib import Path
from typing import Callable, Optional

import numpy as np

from ..arguments import Step
from ..result import Array, Result
from .flows import Flows, Stopped
from .problem import Design, bounds_of, parse_conditions
from .record import Record
from .search import Ended, Search
from .shape import Shape

SAME_DRAG = 1e-3  # a cold start that differs by more than this share has found another flow
MOST_CHECKS = 8  # of designs that turn out so, before the optimisation counts as failed


def warnings_of(results: list[Result]) -> list[str]:
    """A flow alone has no use for the options of the adjoint, and a design is no file that a user has mistyped."""
    return [warning for result in results for warning in result.warnings
            if "option -adjoint_" not in warning and not warning.startswith("<array>")]


def require_a_drag(results: list[Result]) -> None:
    """An inviscid flow has none but that of its shocks. What is found without one is the error of the grid."""
    if all(result.converged and np.max(result.field.get("mach", 0)) <= 1 for result in results):
        raise ValueError("this inviscid flow is subsonic everywhere, so it has no drag to minimise; give a viscous "
                         "flow.model and flow.reynolds, or a Mach number at which there is a shock")


class Optimization:
    def __init__(self, name: str, options: dict[str, str], section: Array, fingerprint: str, is_first_rank: bool,
                 say: Callable[[str], None]) -> None:
        self._name, self._say = name, say
        self._settings = {key: value for key, value in options.items() if key.startswith("optimize.")}
        self._shape = Shape(section, int(options["optimize.variables"]))
        self._bounds = bounds_of(self._settings, self._shape)
        self._is_inviscid = options.get("flow.model", "euler") == "euler"
        self._start = options.get("solver.start")
        self._began = time.monotonic()
        self._deadline = self._began + float(options.get("solver.max-seconds", "inf"))
        self.stop_reason = ""  # a handler of signals may give one
        left_out = ("mesh.airfoil", "output.directory", "output.grid", "solver.start", "solver.max-seconds")
        self._flows = Flows({key: value or True for key, value in options.items()
                             if key not in left_out and key not in self._settings},
                            parse_conditions(options.get("optimize.conditions", "")), self._shape,
                            any(bound.quantity == "cm" for bound in self._bounds), self._goes_on)
        self.record = Record(Path(options["output.directory"]), fingerprint, is_first_rank)
        self._designs = self.record.earlier_designs()
        self._seconds_before = max((design.seconds for design in self._designs), default=0.0)
        self._search = Search(self._flows, self._bounds, self._designs, float(options["optimize.tolerance"]),
                              int(options["optimize.max-iterations"]), self._after_design, self._after_iterate)
        self.warnings: list[str] = []

    def _goes_on(self, step: Step) -> bool:
        if time.monotonic() > self._deadline:
            self.stop_reason = "wall-time limit reached (solver.max-seconds)"
        return not self.stop_reason

    def _folders(self, stem: str) -> list[str]:
        count = len(self._flows.conditions)
        return [stem] if count == 1 else [f"{stem}_{number + 1}" for number in range(count)]

    def _solve_into(self, stem: str, points: Array, start: Optional[str] = None) -> list[Result]:
        return [self._flows.solve_one(condition, points, start=start, directory=self.record.directory / folder)
                for condition, folder in zip(self._flows.conditions, self._folders(stem))]

    def _row(self, design: Design, iteration: int) -> dict[str, float]:
        forces = {name: getattr(design, name) for name in ("cd", "cl", "cm", "alpha")}
        row = {"iteration": iteration, "cd": self._search.drag(design), "cl": forces["cl"][0], "cm": forces["cm"][0],
               "area": float(self._shape.area(np.array(design.variables))[0][0]), "alpha": forces["alpha"][0],
               "seconds": round(design.seconds, 3)}
        if len(forces["cd"]) > 1:
            row |= {f"{name}_{k + 1}": values[k] for k in range(len(forces["cd"])) for name, values in forces.items()}
        return row

    def _save(self, status: str, reason: str, violations: Optional[list[str]] = None, is_checked: bool = False) -> None:
        """The last row of the table is always that of the best design."""
        best, iterates = self._search.best(), self._search.iterates or self._designs[:1]
        rows = [self._row(design, number) for number, design in enumerate(iterates)]
        best_row = rows[next(number for number, design in enumerate(iterates) if design is best)]
        state = {"name": self._name, "converged": status == "converged", "status": status, "reason": reason,
                 "violations": self._violations() if violations is None else violations, "initial": rows[0],
                 "best": best_row, "options": self._settings, "initial_runs": self._folders("initial"),
                 "optimized_runs": self._folders("optimized") if is_checked else [],
                 "initial_points": self._shape.points(np.zeros(self._shape.size)).tolist()}
        self.record.save(state, self._designs, rows + [best_row] * (best_row is not rows[-1]),
                         self._shape.points(np.array(best.variables)))

    def _violations(self) -> list[str]:
        best = self._search.best()
        return [bound.complaint(best) for bound in self._bounds if bound.violation(best) > 0]

    def _after_design(self, design: Design) -> None:
        design.seconds = self._seconds_before + time.monotonic() - self._began
        if design.failure:
            self._say(f"  a trial design has failed, so the step is shortened: {design.failure}")

    def _after_iterate(self, design: Design) -> None:
        row = self._row(design, len(self._search.iterates) - 1)
        if row["iteration"] == 0:
            self._say("\niteration          cd         cl         cm       area    alpha  seconds")
        line = "{iteration:9} {cd:11.7f} {cl:10.6f} {cm:10.6f} {area:10.6f} {alpha:8.4f} {seconds:8.1f}".format(**row)
        self._say(line + "  outside" * (self._search.violation(design) > 0))
        if design.seconds >= self._seconds_before:  # an earlier sitting's files are further on until then
            self._save("running", "it has not ended")

    def _begin(self) -> str:
        """Solves the first section, which also checks the case. Returns why it cannot be optimised."""
        first = Design([0.0] * self._shape.size)
        points = self._shape.points(np.array(first.variables))
        if self._is_inviscid:  # without files, since a refusal leaves earlier results alone
            require_a_drag([self._flows.solve_one(condition, points, start=self._start)
                            for condition in self._flows.conditions])
        results = self._solve_into("initial", points, self._start)
        self.warnings = warnings_of(results)
        for condition, result in zip(self._flows.conditions, results):
            if "flow.lift" not in result.options:
                self._say(f"note: no lift was given, so the first section's cl of {result.cl:.6f} is kept")
                condition.options["flow.lift"] = result.cl
        self._flows.take(first, results)
        self._flows.usual_steps = max(result.iterations for result in results)
        if self._designs:
            self._say(f"resuming after {len(self._designs)} designs")
        else:
            self.record.remove_earlier_runs(but=self._folders("initial"), start=self._start)
            self._designs.append(first)
            self._after_design(first)
        return next((result.reason for result in results if not result.converged), "")

    def _check(self) -> str:
        """Solves the file of the best design as a new run would. Returns how that differs, if it does."""
        self._save("running", "the best design is being checked")
        best = self._search.best()
        results = self._solve_into("optimized", self._shape.points(np.array(best.variables)))
        self.warnings = warnings_of(results)
        for result, drag in zip(results, best.cd or []):
            if not result.converged:
                return f"a new run of the best design does not converge: {result.reason}"
            if abs(result.cd - drag) > SAME_DRAG * abs(drag):
                return (f"the best design has two flows: a new run finds cd {result.cd:.6f}, and the optimiser found "
                        f"{drag:.6f}")
        return ""

    def run(self) -> str:
        """Returns why there is no optimum within the bounds, if there is none."""
        try:
            if failure := self._begin():
                self._designs[0].failure = failure
                self._save("failed", failure, [failure])
                return f"the first section cannot be optimised, since its own flow has not converged: {failure}"
            ending = self._search.run()
            while (doubt := self._check()) and len(self._search.doubtful) < MOST_CHECKS:
                self._say(f"  {doubt}; the next best is tried")
                self._search.doubtful.append(self._search.best())
            if doubt:
                ending = Ended(doubt)
        except Stopped:
            reason = self.stop_reason or "another rank was stopped"
            if len(self._search.iterates) > 0:
                self._save("stopped", reason)
            return f"stopped: {reason}; the same command resumes"
        violations = self._violations()
        reason = "no design within the bounds was found" if violations else str(ending)
        status = "infeasible" if violations else "converged" if ending.has_converged else "stopped"
        self._save(status, reason, is_checked=True)
        first, best = self._search.drag(self._designs[0]), self._search.drag(self._search.best())
        self._say(f"\n{'converged' if status == 'converged' else 'NOT CONVERGED'}: {reason}")
        self._say(f"  cd {first:.7f} -> {best:.7f} ({100 * (best - first) / abs(first):+.1f}%)")
        self._say(f"best design in {self.record.directory / 'optimized.dat'}")
        if violations:
            return f"{reason}; in the nearest, " + ", and ".join(violations)
        return "" if ending.has_converged else f"not converged: {ending}"
