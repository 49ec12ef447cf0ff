"""Errors and notes for the user."""
import sys
import textwrap
from contextlib import contextmanager
from pathlib import Path
from typing import Iterable, Iterator, Optional


class InputError(Exception):
    """What the user gave cannot be drawn. The message names the cause and the place."""


class FileError(InputError):
    """The cause lies in one file, and perhaps in one of its lines."""

    def __init__(self, path: Path, cause: str, line: Optional[int] = None) -> None:
        super().__init__(f"{path}, line {line}: {cause}" if line else f"{path}: {cause}")
        self.path = path


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Blames a missing or malformed entry on its file."""
    try:
        yield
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


def tell(message: str) -> None:
    """Prints on standard error within 80 columns, unless one path is longer than that."""
    print(textwrap.fill(message, 80, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False),
          file=sys.stderr)
