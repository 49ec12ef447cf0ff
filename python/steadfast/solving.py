"""The calls that solve."""
import json
import operator
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from .arguments import Airfoil, Grid, Options, Progress, handle_of, numbers_of, request_of, with_plain_keys
from .drawable import PathLike
from .files import Array, columns_in
from .origin import Origin
from .reading import read_run
from .result import Result
from .studies import Polar, Refinement

# A case has only one key of each of these.
RIVALS = ({"flow.alpha", "flow.lift"}, {"mesh.file", "mesh.airfoil", "mesh.shape"})


def solve(case: Optional[PathLike] = None, options: Optional[Options] = None, *, airfoil: Optional[Airfoil] = None,
          grid: Optional[Grid] = None, start: Union[Result, PathLike, None] = None,
          directory: Optional[PathLike] = None, progress: Optional[Progress] = None, comm: Any = None) -> Result:
    """Solves a case as `steadfast run` does, and prints nothing. Check `converged` in the result.

    Args:
        case: A case file.
        options: Keys and their values, such as {"flow.mach": 0.5}, which win over the file's. A key with a dash goes
            to PETSc, as in {"-ksp_type": "bcgs", "-snes_monitor": True}.
        airfoil: An (n, 2) array of coordinates, a name such as "naca2412", or the path of a file of coordinates.
        grid: The nodes (x, y) of a block, each indexed [j, i]; a list of such blocks; or the path of a grid file.
        start: A result to start from, or the path of a solution.h5. Its grid may be finer or coarser.
        directory: Gets the files that the program would write. Without it no file is written.
        progress: Is called with a `Step` after each step, and cancels the run by returning False.
        comm: An mpi4py communicator. By default all ranks of mpirun solve together, and get the same result.

    Raises:
        ValueError: The case cannot be run. The message is the program's.
        KeyboardInterrupt: Ctrl-C has stopped the run after its step.
    """
    request = request_of(case, options, airfoil, grid, directory, progress, start)
    from . import _core
    return Origin(case, options, airfoil, grid, comm).adopt(
        Result._from_extension(_core.solve(request, handle_of(comm))))


def mesh(case: Optional[PathLike] = None, options: Optional[Options] = None, *,
         airfoil: Optional[Airfoil] = None) -> list[tuple[Array, Array]]:
    """The nodes (x, y) of each block of the grid that `solve` would use. The arguments are those of `solve`."""
    request = request_of(case, options, airfoil, None, None, None)
    from . import _core
    return [(block["x"], block["y"]) for block in _core.mesh(request)]


class Solver:
    """A case that is kept with its grids and its last solution, to be asked again at another condition.

        solver = steadfast.Solver(options={"flow.mach": 0.5}, airfoil="naca2412")
        lifts = [solver.solve({"flow.alpha": alpha}).cl for alpha in (0, 1, 2)]

    The arguments are those of `solve`. The keys are checked when the first flow is solved.
    """

    def __init__(self, case: Optional[PathLike] = None, options: Optional[Options] = None, *,
                 airfoil: Optional[Airfoil] = None, grid: Optional[Grid] = None, comm: Any = None) -> None:
        request_of(case, options, airfoil, grid, None, None)
        from . import _core
        self._case, self._options, self._airfoil, self._grid = case, with_plain_keys(options), airfoil, grid
        self._solver = _core.Solver(handle_of(comm))
        self._comm = comm  # which must outlive the solver

    def solve(self, options: Optional[Options] = None, *, airfoil: Optional[Airfoil] = None,
              grid: Optional[Grid] = None, start: Union[Result, PathLike, None] = None,
              directory: Optional[PathLike] = None, progress: Optional[Progress] = None) -> Result:
        """Solves the case with these changes, which hold for this call only.

        If it differs from the last one only in flow.alpha, flow.lift, flow.mach or flow.reynolds, it starts from the
        last solution.
        """
        changes = with_plain_keys(options)
        given = changes.keys() | ({"mesh.file"} if airfoil is not None or grid is not None else set())
        replaced = {key for rivals in RIVALS if rivals & given for key in rivals}
        if "mesh.file" not in replaced:
            airfoil, grid = self._airfoil, self._grid
        kept = {key: value for key, value in self._options.items() if key not in replaced}
        request = request_of(self._case, kept | changes, airfoil, grid, directory, progress, start)
        return Origin(self._case, kept | changes, airfoil, grid, self._comm).adopt(
            Result._from_extension(self._solver.solve(request)))


def runs_of(parts: list[dict[str, Any]]) -> list[Result]:
    """A run that an earlier study has left in the directory comes without its field."""
    runs = [Result._from_extension(part) for part in parts]
    return [read_run(run.directory) if run.directory and not run.blocks else run for run in runs]


def polar(case: Optional[PathLike] = None, options: Optional[Options] = None, *, alpha: Optional[ArrayLike] = None,
          lift: Optional[ArrayLike] = None, mach: Optional[ArrayLike] = None, reynolds: Optional[ArrayLike] = None,
          airfoil: Optional[Airfoil] = None, grid: Optional[Grid] = None, directory: Optional[PathLike] = None,
          progress: Optional[Progress] = None, comm: Any = None) -> Polar:
    """Solves a case at each value of `alpha`, `lift`, `mach` or `reynolds`, in that order, as `steadfast polar` does.

    Give one of the four. The other arguments are those of `solve`. With a directory, the same call resumes a polar
    that was stopped.
    """
    given = {name: values for name, values in (("alpha", alpha), ("lift", lift), ("mach", mach), ("reynolds", reynolds))
             if values is not None}
    if len(given) != 1:
        raise ValueError("polar needs exactly one of alpha=, lift=, mach= and reynolds=, such as alpha=range(-4, 13)")
    [(parameter, values)] = given.items()
    request = request_of(case, options, airfoil, grid, directory, progress)
    from . import _core
    numbers = np.ravel(numbers_of(parameter, values)).tolist()
    parts, table, overview = _core.polar(request, parameter, numbers, handle_of(comm))
    origin = Origin(case, options, airfoil, grid, comm)
    runs = [origin.adopt(run) for run in runs_of(parts) if not run.summary["interrupted"]]
    return Polar("polar", columns_in(table), runs.copy, Path(directory) if directory else None,
                 len(numbers) - len(runs), json.loads(overview))


def refine(case: Optional[PathLike] = None, options: Optional[Options] = None, *, levels: int = 3, finer: int = 0,
           airfoil: Optional[Airfoil] = None, grid: Optional[Grid] = None, directory: Optional[PathLike] = None,
           progress: Optional[Progress] = None, comm: Any = None) -> Refinement:
    """Solves a case on `levels` grids, as `steadfast refine` does.

    The finest is the case's own, doubled `finer` times. The other arguments are those of `solve`. With a directory, the
    same call resumes a study that was stopped.
    """
    request = request_of(case, options, airfoil, grid, directory, progress)
    from . import _core
    runs, summary = _core.refine(request, operator.index(levels), operator.index(finer), handle_of(comm))
    return Refinement._of(json.loads(summary), runs_of(runs).copy, Path(directory) if directory else None)
