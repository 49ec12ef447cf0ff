"""Chooses the pictures of a directory, from the files that belong together."""
from functools import partial
from pathlib import Path
from typing import Callable, Optional

from matplotlib.figure import Figure

from .analyses import read_gradients
from .contours import field_drawings
from .field import View
from .figures import Drawings
from .history import history_figure
from .measured import Measurements
from .messages import FileError, InputError
from .modes import stability_drawings
from .optimization import optimize_figure
from .results import HeldRun, Run
from .sensitivity import sensitivity_drawings
from .studies import compare_figure, polar_figure, refine_figure
from .surface import surface_drawings
from .sweeps import sweep_figure


def analysis_drawings(run: Run, view: Optional[View], notes: list[str]) -> Drawings:
    """Only a converged run has any. A file that only has the name of one of ours is skipped."""
    if run.warning():
        return
    try:
        if run.has("surface.csv"):
            yield from sensitivity_drawings(run, run.gradients if isinstance(run, HeldRun) else {
                name: entry["blocks"] for name, entry in read_gradients(run.directory).items()})
        has_directory = run.directory != Path() or not isinstance(run, HeldRun)
        if has_directory and (run.directory / "stability.json").exists():
            yield from stability_drawings(run, view)
    except FileError as error:
        notes.append(f"skipped, since it cannot be read as steadfast's own: {error}")


def run_drawings(run: Run, measured: Measurements, view: Optional[View], notes: list[str]) -> Drawings:
    if run.has("history.csv"):
        yield "history", partial(history_figure, run)
    if run.why_no_state():
        notes.append(f"no field and no surface are drawn: {run.why_no_state()}")
        return
    if run.has("surface.csv"):
        yield from surface_drawings(run, measured)
    if run.blocks:
        yield from field_drawings(run, measured, view)
        yield from analysis_drawings(run, view, notes)
    elif "solution" in run.summary:
        notes.append(f"no field is drawn: {run.solution_file()} is missing")


def figures_of(directory: Path, measured: Measurements, view: Optional[View], notes: list[str]) -> dict[str, Figure]:
    """A file that only has the name of one of ours is skipped, unless nothing else can be drawn."""
    if not directory.is_dir():
        raise InputError(f"{directory} is not a directory")
    figures: dict[str, Figure] = {}
    skipped: list[FileError] = []
    studies: dict[str, Callable[[Path], Figure]] = {
        "polar.csv": partial(polar_figure, measured=measured), "refine.json": refine_figure,
        "compare.csv": compare_figure, "sweep.csv": sweep_figure, "optimize.json": optimize_figure}
    for path in (directory / name for name in studies if (directory / name).exists()):
        try:
            figures[path.stem] = studies[path.name](directory)
        except FileError as error:
            if error.path != path:
                raise
            skipped.append(error)

    run = Run.read(directory)
    try:
        figures = {name: draw() for name, draw in run_drawings(run, measured, view, notes)} | figures
    except FileError as error:
        if run.summary or not figures or error.path not in (directory / "history.csv", directory / "surface.csv"):
            raise
        skipped.append(error)

    if not figures and (skipped or notes):
        raise skipped[0] if skipped else InputError(f"{directory} has no history.csv, and {notes[0]}")
    if not figures:
        raise InputError(f"{directory} holds no results: none of history.csv, surface.csv, solution.h5, polar.csv, "
                         "refine.json, compare.csv, sweep.csv and optimize.json")
    notes += [f"skipped, since it cannot be read as steadfast's own: {error}" for error in skipped]
    return figures
