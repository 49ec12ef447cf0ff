"""Errors and notes for the user."""
import os
import signal
import sys
import textwrap
from contextlib import contextmanager
from pathlib import Path
from typing import Iterable, Iterator, Optional, TextIO

# The program blocks these before it turns into a command of this package.
STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1, signal.SIGHUP, signal.SIGXCPU)


class InputError(ValueError):
    """What the user gave cannot be read or drawn. The message names the cause and the place."""


class FileError(InputError):
    """The cause lies in one file, and perhaps in one of its lines."""

    def __init__(self, path: Path, cause: str, line: Optional[int] = None) -> None:
        place = f"line {line}: " if line else ""
        super().__init__(f"{path}: {place}{cause}")
        self.path = path


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Blames a missing or malformed entry on its file."""
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise FileError(path, f"{error} is missing") from error
    except OSError as error:
        raise FileError(path, str(error.strerror or error)) from error
    except (ValueError, TypeError, AttributeError, IndexError) as error:
        raise FileError(path, shortened(str(error), 100)) from error


def shortened(text: str, length: int = 60) -> str:
    """Enough of the user's text to recognise it by, without control characters."""
    start = "".join(letter if letter.isprintable() else " " for letter in text[:length])
    return start + "..." if len(text) > length else start


def line_list(numbers: Iterable[int]) -> str:
    """As in "lines 2, 5-9"."""
    lines = set(numbers)
    firsts, lasts = (sorted(line for line in lines if line + step not in lines) for step in (-1, 1))
    runs = [str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts)]
    listed = ", ".join(runs[:8]) + (f" and others, {len(lines)} in all" if len(runs) > 8 else "")
    return ("line " if len(lines) == 1 else "lines ") + listed


def say(text: str, stream: Optional[TextIO] = None) -> None:
    """A closed pipe or a full log must not cost the user any work."""
    stream = stream or sys.stdout
    try:
        print(text.encode(errors="replace").decode(), file=stream, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def tell(message: str) -> None:
    """Prints on standard error within 80 columns, unless one path is longer than that."""
    say(textwrap.fill(message, 80, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False), sys.stderr)
