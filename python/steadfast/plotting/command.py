"""The command line: writes the pictures once all the input has been read, and turns errors into exit codes."""
import argparse
import math
import signal
import sys
import warnings
from pathlib import Path
from typing import NoReturn, cast

from ..files import write_pictures
from ..messages import STOP_SIGNALS, FileError, InputError, say, shortened, tell
from .boundaries import boundary_figure, read_grid
from .field import View
from .figures import rendered, use_style
from .measured import Measurements
from .selection import figures_of

HELP = """\
usage: steadfast plot DIRECTORY [OPTION]...

Draws the results of a run or a study as PNG files in its directory.

  --data FILE          lay measurements over the plots; the file is a table with
                       columns such as x/c and cp (may be repeated)
  --data-length L      divide the positions in the data by L
  --view X0 X1 Y0 Y1   the window of the contours and the grid; by default, the
                       walls and their surroundings

Example:
  steadfast plot results/wing --data taps.csv --view -0.5 1.5 -0.5 0.5
"""


class Parser(argparse.ArgumentParser):
    def format_help(self) -> str:
        return HELP

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{shortened(message, 100)}; see steadfast plot --help")


def parse_arguments() -> argparse.Namespace:
    parser = Parser(allow_abbrev=False)
    parser.add_argument("directory", type=Path, nargs="?")
    parser.add_argument("--data", type=Path, action="append", default=[])
    parser.add_argument("--data-length", type=float, default=1.0)
    parser.add_argument("--view", type=float, nargs=4)
    parser.add_argument("--grid-picture", type=Path)  # for `steadfast mesh --picture`
    arguments = parser.parse_args()
    if not arguments.directory and not arguments.grid_picture:
        parser.error("plot needs the directory of a run or a study")
    if not 0 < arguments.data_length < math.inf:
        parser.error("--data-length must be above 0")
    if (view := arguments.view) and not (0 < view[1] - view[0] < math.inf and 0 < view[3] - view[2] < math.inf):
        parser.error("--view needs X0 below X1 and Y0 below Y1")
    return arguments


def plot_directory(arguments: argparse.Namespace) -> None:
    directory, view = arguments.directory, cast(View, tuple(arguments.view)) if arguments.view else None
    measured = Measurements(arguments.data, arguments.data_length)
    notes: list[str] = []
    figures = figures_of(directory, measured, view, notes)
    try:
        measured.require_all_drawn()
        pictures = {f"{name}.png": rendered(figure, "png") for name, figure in figures.items()}
        if stale := write_pictures(directory, pictures, "plot"):
            notes.append("removed pictures of an earlier plot: " + ", ".join(stale))
        for name in pictures:
            say(str(directory / name))
        notes += measured.notes()
    finally:
        for note in notes:
            tell(f"note: {note}")


def plot_grid(path: Path) -> None:
    description = sys.stdin.buffer.read()  # before any refusal, so that the writer does not meet a closed pipe
    if (kind := path.suffix[1:].lower()) not in ("png", "pdf", "svg"):
        raise FileError(path, "the name of a picture must end in .png, .pdf or .svg")
    write_pictures(path.parent, {path.name: rendered(boundary_figure(read_grid(description)), kind)}, "mesh")


def main() -> int:
    try:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        arguments = parse_arguments()
        use_style()
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if arguments.grid_picture:
            plot_grid(arguments.grid_picture)
        else:
            plot_directory(arguments)
    except InputError as error:
        tell(f"steadfast: error: {error}")
        return 2
    except OSError as error:
        tell(f"steadfast: error: {error}")
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except MemoryError as error:
        error.__traceback__ = None  # frees what was read, so that the message can be printed
        tell("steadfast: error: there is not enough memory to draw these pictures")
        return 1
    return 0
