"""Chooses the pictures of a directory, from the files that belong together."""
from functools import partial
from pathlib import Path
from typing import Callable, Optional

from matplotlib.figure import Figure

from ..messages import FileError, InputError, reading
from ..reading import FILES, read_study
from ..stored import Run
from ..studies import Study
from .contours import field_drawings
from .field import View
from .figures import Drawings
from .history import history_figure
from .measured import Measurements
from .modes import stability_drawings
from .optimization import optimize_figure
from .sensitivity import sensitivity_drawings
from .studies import compare_figure, polar_figure, refine_figure
from .surface import surface_drawings
from .sweeps import sweep_figure

SKIPPED = "skipped, since it cannot be read as steadfast's own: {}"


def study_figure(study: Study, measured: Measurements) -> Figure:
    directory = study.directory or Path()
    with reading(directory / FILES[study.kind]):
        if len(study) == 0 and study.kind != "polar":
            raise ValueError("it has no rows yet")
        draw: dict[str, Callable[[], Figure]] = {
            "polar": lambda: polar_figure(study, measured),
            "refine": lambda: refine_figure(study.summary, study._any_run("level_*")),
            "compare": lambda: compare_figure(directory, study),
            "sweep": lambda: sweep_figure(directory, study),
            "optimize": lambda: optimize_figure(directory, study.summary, study.table)}
        return draw[study.kind]()


def run_drawings(run: Run, measured: Measurements, view: Optional[View], notes: list[str]) -> Drawings:
    if run.history:
        yield "history", partial(history_figure, run)
    if run.why_no_state:
        notes.append(f"no field and no surface are drawn: {run.why_no_state}")
        return
    if run.surface:
        yield from surface_drawings(run, measured)
    if not run.blocks:
        if "solution" in run.summary:
            notes.append(f"no field is drawn: {run.directory / run.summary['solution']} is missing")
        return
    yield from field_drawings(run, measured, view)
    try:
        yield from sensitivity_drawings(run) if run.surface else ()
        yield from stability_drawings(run, view) if run.spectrum else ()
    except FileError as error:
        notes.append(SKIPPED.format(error))


def figures_of(directory: Path, measured: Measurements, view: Optional[View], notes: list[str]) -> dict[str, Figure]:
    """A file that only has the name of one of ours is skipped, unless nothing else can be drawn."""
    if not directory.is_dir():
        raise InputError(f"{directory} is not a directory")
    figures: dict[str, Figure] = {}
    skipped: list[FileError] = []
    for kind in (kind for kind, name in FILES.items() if kind != "run" and (directory / name).exists()):
        try:
            figures[kind] = study_figure(read_study(directory, kind), measured)
        except FileError as error:
            if error.path != directory / FILES[kind]:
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
    notes += map(SKIPPED.format, skipped)
    return figures
