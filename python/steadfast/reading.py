"""Opens the directories that the program writes."""
import dataclasses
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np

from .drawable import Drawable, PathLike
from .files import Columns, read_columns
from .gradient import Gradient
from .messages import FileError, InputError, reading
from .result import Result
from .stored import Run, read_json
from .studies import Polar, Refinement, Study, swept_in

FILES = {"run": "summary.json", "polar": "polar.csv", "refine": "refine.json", "compare": "compare.csv",
         "sweep": "sweep.csv", "optimize": "optimize.json"}


def read_run(directory: Path) -> Result:
    run = Run.read(directory)
    if not {"converged", "status", "forces", "options"} <= run.summary.keys():
        raise FileError(directory / "summary.json", "it is not the summary of a run" if run.summary else
                        "it is missing")
    result = Result(run.summary, run.surface, run.history, run.blocks, directory)
    result._gradients = {name: Gradient(*(entry[field.name] for field in dataclasses.fields(Gradient)))
                         for name, entry in run.gradients.items()}
    return result


def read_runs(directory: Path, kind: str, names: Optional[list[str]], converged: Any) -> list[Result]:
    """A case that has failed may have no files, and a later one may have moved a finished run to `earlier`."""
    if names is None:
        raise ValueError(f"{directory} does not hold the files of its cases: a sweep keeps them only with "
                         "--keep-fields")
    failed = Result({"name": f"a case of a {kind}", "status": "failed", "residual": None, "seconds": None,
                     "reason": f"it has no files; {kind}.jsonl says why", "options": {"flow.alpha": None},
                     "forces": dict.fromkeys(("cl", "cd", "cd_pressure", "cd_viscous", "cm"))}, {}, {}, [])

    def run_in(folder: Path, as_row: bool) -> Result:
        runs = (read_run(path.parent) for place in ("", "earlier*/") for path in folder.glob(place + "summary.json"))
        found = [run for run in runs if run.converged == as_row]
        return found[0] if found else read_run(folder) if as_row else failed
    return [run_in(directory / name, as_row) if name else failed for name, as_row in zip(names, converged)]


def directories_of(polar: Columns) -> list[str]:
    """An angle that comes again has alpha_12_2, and so on."""
    swept, names = swept_in(polar), []
    visits: Counter[float] = Counter()
    for value in polar[swept].tolist():
        visits[value] += 1
        names.append(f"{swept}_{value}".removesuffix(".0") + f"_{visits[value]}" * (visits[value] > 1))
    return names


def read_study(directory: Path, kind: str) -> Study:
    path, overview = directory / FILES[kind], directory / f"{kind}.json"
    summary = read_json(overview) if overview.exists() else {}
    with reading(path):
        if kind == "refine":
            study = Refinement._of(summary, list, directory)
            study._runs = partial(read_runs, directory, kind, [f"level_{k}" for k in study["level"]], study.converged)
            return study
        if kind == "optimize":
            table = read_columns(path.with_suffix(".csv"), ("iteration", "cd", "cm"))
            table["converged"] = np.full(len(table["cd"]), summary["status"] != "failed")
            folders = summary["initial_runs"] + summary["optimized_runs"]
            return Study(kind, table, partial(read_runs, directory, kind, folders, [True] * len(folders)), directory,
                         summary=summary)
        table = read_columns(path, ("converged", "method") if kind == "compare" else ("converged",))
        names = None if (column := table.get("method", table.get("directory"))) is None else list(column)
        if kind == "polar":
            names = directories_of(table)
        missing = max(summary.get("cases", summary.get("points", 0)) - len(table["converged"]), 0)
        return (Polar if kind == "polar" else Study)(
            kind, table, partial(read_runs, directory, kind, names, table["converged"]), directory, missing, summary)


def read(directory: PathLike, kind: Optional[str] = None) -> Union[Result, Study]:
    """Returns the `Result` of a run, or the `Polar`, `Refinement` or other `Study` that a directory holds.

    If it holds several, `kind` chooses among "run", "polar", "refine", "compare", "sweep" and "optimize"; the default
    is the one that was written last. Raises ValueError if the directory holds no such result, or a damaged one.
    """
    folder = Path(directory)
    if kind is not None and kind not in FILES:
        raise ValueError(f"kind is one of {', '.join(FILES)}, and not {kind!r}")
    wanted = FILES if kind is None else {kind: FILES[kind]}
    if not folder.is_dir():
        raise InputError(f"{folder} is not a directory")
    present = [found for found, name in wanted.items() if (folder / name).exists()]
    if not present:
        raise InputError(f"{folder} holds no finished result: it has no {' or '.join(wanted.values())}")
    latest = max(present, key=lambda found: (folder / FILES[found]).stat().st_mtime_ns)
    return read_run(folder) if latest == "run" else read_study(folder, latest)


def plot(results: Union[Result, Study, PathLike], name: Optional[str] = None, **settings: Any) -> Any:
    """As `Result.plot`, for a result, a study or a directory."""
    return (results if isinstance(results, Drawable) else read(results)).plot(name, **settings)
