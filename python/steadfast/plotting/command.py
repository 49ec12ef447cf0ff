"""The command line: writes the pictures once all the input has been read, and turns errors into exit codes."""
import argparse
import errno
import math
import sys
import warnings
from pathlib import Path
from typing import NoReturn, cast

from .boundaries import boundary_figure, read_grid
from .field import View
from .figures import use_style
from .files import MARK_ENTRY, MESH, PLOT, earlier_pictures, format_of, require_replaceable, write_pictures
from .measured import Measurements
from .messages import FileError, InputError, shortened, tell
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

# The user named a place that cannot be written, as opposed to a failure such as a full disk.
BAD_PLACE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOENT, errno.ENOTDIR, errno.ENAMETOOLONG)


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
    figures = {directory / f"{name}.png": figure
               for name, figure in figures_of(directory, measured, view, notes).items()}
    try:
        measured.require_all_drawn()
        earlier = earlier_pictures(directory, figures)
        write_pictures(figures, PLOT, earlier)
        for path in figures:
            print(str(path).encode(errors="replace").decode(), flush=True)
        if stale := [path for path in earlier if path not in figures]:
            for path in stale:
                path.unlink()
            notes.append("removed pictures of an earlier plot: " + ", ".join(path.name for path in stale))
        notes += measured.notes()
    finally:
        for note in notes:
            tell(f"note: {note}")


def plot_grid(path: Path) -> None:
    description = sys.stdin.buffer.read()  # before any refusal, so that the writer does not meet a closed pipe
    if format_of(path) not in MARK_ENTRY:
        raise FileError(path, "the name of a picture must end in .png, .pdf or .svg")
    require_replaceable(path)
    write_pictures({path: boundary_figure(read_grid(description))}, MESH)


def main() -> int:
    try:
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
        place = f"{shortened(str(error.filename), 200)}: " if error.filename else ""
        tell(f"steadfast: error: {place}{error.strerror or error}")
        return 2 if error.errno in BAD_PLACE else 1
    except MemoryError as error:
        error.__traceback__ = None  # frees what was read, so that the message can be printed
        tell("steadfast: error: there is not enough memory to draw these pictures")
        return 1
    return 0
