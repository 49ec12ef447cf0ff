"""Opens the directories that the program writes."""
from functools import partial
from pathlib import Path
from typing import Any, Optional, Union

from .drawable import Drawable, PathLike, with_value_errors
from .gradient import stored_gradients
from .plotting.messages import FileError, InputError, reading
from .plotting.own_tables import read_columns, read_sweep_counts, swept_in
from .plotting.results import Run, read_json
from .result import Result
from .studies import FORCES, Polar, Refinement, Study

FILES = {"run": "summary.json", "polar": "polar.csv", "refine": "refine.json", "compare": "compare.csv",
         "sweep": "sweep.csv"}


def read_run(directory: Path) -> Result:
    with with_value_errors():
        run = Run.read(directory)
        if not {"converged", "status", "forces", "options"} <= run.summary.keys():
            raise FileError(directory / "summary.json", "it is not the summary of a run" if run.summary else
                            "it is missing")
        has_surface = run.has("surface.csv") and not run.why_no_state()
        result = Result(run.summary, read_columns(directory / "surface.csv") if has_surface else {},
                        read_columns(directory / "history.csv") if run.has("history.csv") else {}, run.blocks,
                        directory)
        result._gradients = stored_gradients(directory) if result.converged else {}
        return result


def run_without_files() -> Result:
    """Of a case of a sweep that could not be run."""
    return Result({"name": "a case of a sweep", "converged": False, "status": "failed", "iterations": 0,
                   "reason": "it could not be run; sweep.jsonl says why", "residual": None, "seconds": None,
                   "forces": dict.fromkeys(FORCES), "options": {"flow.alpha": None}}, {}, {}, [])


def read_runs(directory: Path, names: Optional[list[str]]) -> list[Result]:
    if names is None:
        raise ValueError(f"{directory} does not hold the files of its cases: a sweep keeps them only with "
                         "--keep-fields")
    return [read_run(directory / name) if name else run_without_files() for name in names]


def read_study(directory: Path, kind: str) -> Study:
    path = directory / FILES[kind]
    with reading(path):
        if kind == "refine":
            summary = read_json(path)
            levels = [f"level_{k}" for k, value in enumerate(summary["cd"]["values"]) if value is not None]
            return Refinement._of(summary, partial(read_runs, directory, levels), directory)
        table = read_columns(path)
        table["converged"] = table["converged"].astype(bool)
        if kind == "polar":
            swept = swept_in(table)
            points = [f"{swept}_{value}" for value in read_columns(path, as_text=True)[swept]]
            return Polar(kind, table, partial(read_runs, directory, points), directory)
        names = table["method"] if kind == "compare" else table.get("directory")
        missing = read_sweep_counts(directory, len(table["converged"]))[0] if kind == "sweep" else 0
        runs = partial(read_runs, directory, None if names is None else list(names))
        return Study(kind, table, runs, directory, missing)


def read(directory: PathLike, kind: Optional[str] = None) -> Union[Result, Study]:
    """Returns the `Result` of a run, or the `Polar`, `Refinement` or other `Study` that a directory holds.

    If it holds several, `kind` chooses among "run", "polar", "refine", "compare" and "sweep"; the default is the one
    that was written last. Raises ValueError if the directory holds no such result, or a damaged one.
    """
    folder = Path(directory)
    if kind is not None and kind not in FILES:
        raise ValueError(f"kind is one of {', '.join(FILES)}, and not {kind!r}")
    wanted = FILES if kind is None else {kind: FILES[kind]}
    with with_value_errors():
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
