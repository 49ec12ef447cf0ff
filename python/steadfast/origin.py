"""The case that a result came from, kept so that its adjoint can be solved later."""
import copy
import os
from typing import Any, Optional

import numpy as np

from .arguments import Airfoil, Grid, Options, handle_of, is_path, request_of, with_plain_keys
from .drawable import PathLike
from .gradient import Gradient
from .result import Result

CONDITION = ("flow.alpha", "flow.mach", "flow.reynolds")
LEFT_OUT = ("flow.lift", "solver.start", "solver.max-seconds")
NO_ERROR_BARS = {"solver.error-bars": False}
SAME_FORCE = 1e-6  # two solutions of one case agree far better, unless its tolerance is loose


class Origin:
    def __init__(self, case: Optional[PathLike], options: Optional[Options], airfoil: Optional[Airfoil],
                 grid: Optional[Grid], comm: Any) -> None:
        self.case = case and os.path.abspath(case)
        self.options = {key: value for key, value in with_plain_keys(options).items() if key not in LEFT_OUT}
        self.airfoil: Optional[Airfoil] = kept(airfoil)
        self.grid: Optional[Grid] = kept(grid)
        self.comm, self.has_lost_comm = comm, False

    def __getstate__(self) -> dict[str, Any]:
        """A result can be pickled, but a communicator cannot."""
        return self.__dict__ | {"comm": None, "has_lost_comm": self.has_lost_comm or self.comm is not None}

    def __deepcopy__(self, memo: Any) -> "Origin":
        return self

    def adopt(self, result: Result) -> Result:
        result._differentiate = self.gradients
        return result

    def gradients(self, result: Result, names: list[str]) -> dict[str, Gradient]:
        if self.has_lost_comm:
            raise ValueError("this result was solved on a communicator that it has lost in being pickled")
        condition = {key: value for key, value in result.options.items() if key in CONDITION}
        from . import _core
        changed = ValueError("the case or its files have changed since this result was solved, so solve it again")
        if "solver.accuracy" in result.options:  # only the same run comes to the same grid
            asked = condition
            if (lift := result.options.get("flow.lift")) is not None:
                asked = {key: value for key, value in condition.items() if key != "flow.alpha"} | {"flow.lift": lift}
            request = request_of(self.case, self.options | asked, self.airfoil, self.grid, None, None)
        else:
            request = request_of(self.case, self.options | condition | NO_ERROR_BARS, self.airfoil, self.grid, None,
                                 None, result)
            blocks = _core.mesh(request)
            if len(blocks) != len(result.blocks) or not all(
                    np.array_equal(now[axis], then[axis]) for now, then in zip(blocks, result.blocks) for axis in "xy"):
                raise changed
        found, reason = _core.gradient(request, names, handle_of(self.comm))
        if not found:
            raise RuntimeError(reason)
        if any(abs(found[name]["value"] - getattr(result, name)) > max(SAME_FORCE, 1e4 * result.residual)
               for name in names):
            raise changed
        return {name: Gradient(**entry) for name, entry in found.items()}


def kept(given: Any) -> Any:
    """The caller may later change the array, or the working directory."""
    return os.path.abspath(given) if is_path(given) and os.path.isfile(given) else copy.deepcopy(given)
