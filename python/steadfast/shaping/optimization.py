"""One optimisation, from the first section's flow to the check of the best design."""
import json
import os
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Optional

import numpy as np

from ..arguments import Step
from ..reading import read_run
from ..result import Result
from ..solving import solve
from ..stored import Run
from .flows import Flows, Stopped
from .problem import Design, bounds_of, parse_conditions
from .search import Ended, Search
from .shape import DIGITS, Shape

if TYPE_CHECKING:
    from .. import _core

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


def earlier_designs(lines: str) -> list[Design]:
    """In the order in which they were tried, but for failures at the end, which are tried again."""
    designs = sorted((Design(**json.loads(line)["design"]) for line in lines.splitlines()),
                     key=lambda design: design.seconds)
    while designs and designs[-1].failure:
        designs.pop()
    return designs


class Optimization:
    """The files of an earlier optimisation stay as they are until this one has come further."""

    def __init__(self, case: "_core.Optimization", say: Callable[[str], None]) -> None:
        self._case, self._say = case, say
        options = {key: os.fsdecode(value) for key, value in case.options().items()}
        self._settings = {key: value for key, value in options.items() if key.startswith("optimize.")}
        self._shape = Shape(case.points(), int(options["optimize.variables"]))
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
        self._directory = Path(options["output.directory"])
        for folder in self._folders("initial") + self._folders("optimized"):
            case.require_replaceable_run(folder)
        try:
            earlier = json.loads(case.earlier_state())
        except ValueError:  # there is none, or a crash has cut it short
            earlier = {"status": "failed"}
        self._earlier: dict[str, Any] = earlier if earlier["status"] != "failed" else {}  # until its files are replaced
        self._is_same = self._earlier.get("fingerprint") == case.fingerprint()
        self._first_flows: list[Result] = []
        self._designs = earlier_designs(case.earlier_designs())
        self._seconds_before = max((design.seconds for design in self._designs), default=0.0)
        self._search = Search(self._flows, self._bounds, self._designs, float(options["optimize.tolerance"]),
                              int(options["optimize.max-iterations"]), self._after_design, self._after_iterate)
        self._flow_warnings: list[str] = []

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(self._case.warnings() + self._flow_warnings))

    def _goes_on(self, step: Step) -> bool:
        if time.monotonic() > self._deadline:
            self.stop_reason = "wall-time limit reached (solver.max-seconds)"
        return not self.stop_reason

    def _folders(self, stem: str) -> list[str]:
        count = len(self._flows.conditions)
        return [stem] if count == 1 else [f"{stem}_{number + 1}" for number in range(count)]

    def _solve(self, design: Design, stem: Optional[str], start: Optional[str] = None) -> list[Result]:
        """Into the folders of this stem, if there is one."""
        points = self._shape.points(np.array(design.variables))
        return [self._flows.solve_one(condition, points, start=start, directory=stem and self._directory / folder)
                for condition, folder in zip(self._flows.conditions, self._folders(stem or ""))]

    def _row(self, design: Design, iteration: int) -> dict[str, float]:
        forces = {name: getattr(design, name) for name in ("cd", "cl", "cm", "alpha")}
        row = {"iteration": iteration, "cd": self._search.drag(design), "cl": forces["cl"][0], "cm": forces["cm"][0],
               "area": float(self._shape.area(np.array(design.variables))[0][0]), "alpha": forces["alpha"][0],
               "seconds": round(design.seconds, 3)}
        if len(forces["cd"]) > 1:
            row |= {f"{name}_{k + 1}": values[k] for k in range(len(forces["cd"])) for name, values in forces.items()}
        return row

    def _lead(self) -> int:
        """By how many iterations this search is ahead of the files. Those of another one count as the first section."""
        if not self._earlier:
            return 1
        return len(self._search.iterates) - int(self._earlier.get("iterations", 1) if self._is_same else 1)

    def _is_outdone(self) -> bool:
        """Whether the files hold another optimisation's design within its bounds, and this one has found none."""
        return bool(self._earlier and not self._is_same and not self._earlier["violations"] and self._violations())

    def _replace_earlier_runs(self) -> None:
        """The first section's flows have converged, so writing them takes no step."""
        earlier, self._earlier = self._earlier, {}
        kept = self._folders("initial") + self._folders("optimized") * self._is_same
        for folder in earlier["initial_runs"] + earlier["optimized_runs"]:
            if folder not in kept:
                self._case.remove_run(Path(folder).name)
        for condition, flow, folder in zip(self._flows.conditions, self._first_flows, self._folders("initial")):
            if abs(Run.read(self._directory / folder).summary.get("forces", {}).get("cd", np.inf) - flow.cd) > 1e-8:
                solve(options=self._flows.options_of(condition), airfoil=self._shape.points(np.zeros(self._shape.size)),
                      start=flow, directory=self._directory / folder)

    def _save(self, status: str, reason: str, violations: Optional[list[str]] = None, is_checked: bool = False) -> None:
        """The last row of the table is always that of the best design."""
        best, iterates = self._search.best(), self._search.iterates or self._designs[:1]
        rows = [self._row(design, number) for number, design in enumerate(iterates)]
        best_row = rows[next(number for number, design in enumerate(iterates) if design is best)]
        state = {"fingerprint": self._case.fingerprint(), "name": self._case.name(), "converged": status == "converged",
                 "status": status, "reason": reason, "iterations": len(iterates),
                 "violations": self._violations() if violations is None else violations, "initial": rows[0],
                 "best": best_row, "options": self._settings, "initial_runs": self._folders("initial"),
                 "optimized_runs": self._folders("optimized") if is_checked else [],
                 "initial_points": self._shape.points(np.zeros(self._shape.size)).tolist(),
                 "designs": list(map(vars, self._designs))}
        points = "".join(f"{x:.{DIGITS}f} {y: .{DIGITS}f}\n" for x, y in self._shape.points(np.array(best.variables)))
        table = [list(map(float, row.values())) for row in rows + [best_row] * (best_row is not rows[-1])]
        self._case.write("optimized by steadfast\n" + points, [list(rows[0]), *table],
                         json.dumps(state, indent=1) + "\n")
        if self._earlier:
            self._replace_earlier_runs()

    def _store(self, design: Design) -> None:
        fingerprint = f"{self._case.fingerprint()} {hash(tuple(design.variables)):x}"
        self._case.add_design(json.dumps({"fingerprint": fingerprint, "design": vars(design)}))

    def _violations(self) -> list[str]:
        best = self._search.best()
        return [bound.complaint(best) for bound in self._bounds if bound.violation(best) > 0]

    def _after_design(self, design: Design) -> None:
        design.seconds = self._seconds_before + time.monotonic() - self._began
        self._store(design)
        if design.failure:
            self._say(f"  a trial design has failed, so the step is shortened: {design.failure}")

    def _after_iterate(self, design: Design, is_new: bool) -> None:
        if is_new:
            self._store(design)
        row = self._row(design, len(self._search.iterates) - 1)
        if row["iteration"] == 0:
            self._say("\niteration          cd         cl         cm       area    alpha  seconds")
        line = "{iteration:9} {cd:11.7f} {cl:10.6f} {cm:10.6f} {area:10.6f} {alpha:8.4f} {seconds:8.1f}".format(**row)
        self._say(line + "  outside" * (self._search.violation(design) > 0))
        if self._lead() > 0 and not self._earlier.get("converged") and not self._is_outdone():
            self._save("running", "it has not ended")

    def _begin(self) -> str:
        """Solves the first section, which also checks the case. Returns why it cannot be optimised."""
        first = Design([0.0] * self._shape.size)
        if self._earlier or self._is_inviscid:
            self._first_flows = self._solve(first, None, self._start)
        if self._is_inviscid:
            require_a_drag(self._first_flows)
        results = self._first_flows if self._earlier else self._solve(first, "initial", self._start)
        self._flow_warnings = warnings_of(results)
        for condition, result in zip(self._flows.conditions, results):
            if "flow.lift" not in result.options:
                self._say(f"note: no lift was given, so the first section's cl of {result.cl:.6f} is kept")
                condition.options["flow.lift"] = result.cl
        self._flows.take(first, results)
        self._flows.usual_steps = max(result.iterations for result in results)
        if failure := next((result.reason for result in results if not result.converged), ""):
            first.failure, self._designs[:] = failure, [first]
        elif self._designs:
            self._say(f"resuming after {len(self._designs)} designs")
        else:
            self._designs.append(first)
            self._after_design(first)
        return failure

    def _is_checked(self) -> bool:
        """Whether an earlier sitting has ended on this design, and its flows are still there."""
        folders = self._earlier.get("optimized_runs") if self._is_same else None
        return bool(folders and all((self._directory / folder / "solution.h5").exists() for folder in folders)
                    and self._earlier["best"]["cd"] == self._search.drag(self._search.best()))

    def _check(self) -> str:
        """Solves the file of the best design as a new run would. Returns how that differs, if it does."""
        best = self._search.best()
        if self._is_checked():
            results = [read_run(self._directory / folder) for folder in self._folders("optimized")]
        else:
            self._save("running", "the best design is being checked")
            results = self._solve(best, "optimized")
        self._flow_warnings = warnings_of(results)
        for result, drag in zip(results, best.cd or []):
            if not result.converged:
                return f"a new run of the best design does not converge: {result.reason}"
            if abs(result.cd - drag) > SAME_DRAG * abs(drag):
                return (f"the best design has two flows: a new run finds cd {result.cd:.6f}, and the optimiser found "
                        f"{drag:.6f}")
        return ""

    def run(self) -> str:
        """Returns why there is no optimum within the bounds, if there is none."""
        self._say(f"steadfast optimize: {self._case.name()}")
        for note in self._case.notes():
            self._say(f"note: {note}")
        failure = self._optimize()
        if self._earlier:
            self._say(f"nothing was gained, so the earlier results stay in {self._directory}")
        return failure

    def _optimize(self) -> str:
        try:
            if failure := self._begin():
                if not self._earlier:
                    self._save("failed", failure, [failure])
                return f"the first section cannot be optimised, since its own flow has not converged: {failure}"
            ending = self._search.run()
            if self._is_outdone():
                return "no design within the bounds was found; in the nearest, " + ", and ".join(self._violations())
            may_tie = self._is_same and not self._earlier.get("converged")
            if not ending.has_converged and self._lead() < (0 if may_tie else 1):
                return f"not converged: {ending}"
            while (doubt := self._check()) and len(self._search.doubtful) < MOST_CHECKS:
                self._say(f"  {doubt}; the next best is tried")
                self._search.doubtful.append(self._search.best())
            if doubt:
                ending = Ended(doubt)
        except Stopped:
            reason = self.stop_reason or "another rank was stopped"
            if self._search.iterates and not self._earlier:
                self._save("stopped", reason)
            return f"stopped: {reason}; the same command resumes"
        violations = self._violations()
        reason = "no design within the bounds was found" if violations else str(ending)
        status = "infeasible" if violations else "converged" if ending.has_converged else "stopped"
        self._save(status, reason, is_checked=True)
        first, best = self._search.drag(self._designs[0]), self._search.drag(self._search.best())
        self._say(f"\n{'converged' if status == 'converged' else 'NOT CONVERGED'}: {reason}")
        self._say(f"  cd {first:.7f} -> {best:.7f} ({100 * (best - first) / abs(first):+.1f}%)")
        self._say(f"best design in {self._directory / 'optimized.dat'}")
        if violations:
            return f"{reason}; in the nearest, " + ", and ".join(violations)
        return "" if ending.has_converged else f"not converged: {ending}"
