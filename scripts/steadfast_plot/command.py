"""The command line: chooses the pictures, and writes them once all the input has been read."""
import argparse
import math
import sys
import warnings
from pathlib import Path
from typing import Iterator, Optional, cast

from matplotlib.figure import Figure

from .contours import field_figures
from .field import View
from .figures import use_style
from .history import history_figure
from .measured import Measurements
from .results import InputError, Run
from .studies import compare_figure, polar_figure, refine_figure
from .surface import surface_figures


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="steadfast plot", allow_abbrev=False,
                                     description="Draws the results of a run or a study as PNG files beside them.")
    parser.add_argument("directory", type=Path, metavar="DIRECTORY")
    parser.add_argument("--data", type=Path, action="append", default=[], metavar="FILE",
                        help="a CSV file of measurements to lay over the plots that have its columns; may be repeated")
    parser.add_argument("--data-length", type=float, default=1.0, metavar="L",
                        help="positions in the data are divided by this")
    parser.add_argument("--view", type=float, nargs=4, metavar=("X0", "X1", "Y0", "Y1"),
                        help="the window of the contours and the grid; by default round the walls")
    arguments = parser.parse_args()
    if not 0 < arguments.data_length < math.inf:
        parser.error("--data-length must be above 0")
    if (view := arguments.view) and not (0 < view[1] - view[0] < math.inf and 0 < view[3] - view[2] < math.inf):
        parser.error("--view needs X0 below X1 and Y0 below Y1")
    return arguments


def figures_of(directory: Path, measured: Measurements, view: Optional[View]) -> Iterator[tuple[str, Figure]]:
    run = Run.read(directory)
    if (directory / "history.csv").exists():
        yield "history", history_figure(run)
    if (directory / "surface.csv").exists():
        yield from surface_figures(run, measured)
    if (directory / "solution.h5").exists():
        yield from field_figures(run, measured, view)
    if (directory / "polar.csv").exists():
        yield "polar", polar_figure(directory, measured)
    if (directory / "refine.json").exists():
        yield "refine", refine_figure(directory)
    if (directory / "compare.csv").exists():
        yield "compare", compare_figure(directory)


def draw(arguments: argparse.Namespace) -> dict[str, Figure]:
    directory = arguments.directory
    if not directory.is_dir():
        raise InputError(f"{directory} is not a directory")
    measured = Measurements(arguments.data, arguments.data_length)
    figures = dict(figures_of(directory, measured, cast(View, tuple(arguments.view)) if arguments.view else None))
    if not figures:
        raise InputError(f"{directory} holds no results: none of history.csv, surface.csv, solution.h5, polar.csv, "
                         "refine.json and compare.csv")
    measured.require_all_drawn()
    return figures


def main() -> int:
    arguments = parse_arguments()
    use_style()
    warnings.filterwarnings("ignore", "Glyph .* missing")
    try:
        for name, figure in draw(arguments).items():
            path = arguments.directory / f"{name}.png"
            figure.savefig(path, bbox_inches="tight")
            print(str(path).encode(errors="replace").decode())
    except (InputError, OSError) as error:
        print(f"steadfast: {error}", file=sys.stderr)
        return 2 if isinstance(error, (InputError, PermissionError)) else 1
    return 0
