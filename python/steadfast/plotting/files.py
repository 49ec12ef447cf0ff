"""Writes pictures, whole or not at all, and never over a file that steadfast did not write."""
import io
import os
import re
import struct
import uuid
from pathlib import Path
from typing import Collection

from matplotlib.figure import Figure

from .messages import FileError

RUN_PICTURES = ("history", "cp", "cf", "heat-flux", "mach", "speed", "pressure", "eddy-viscosity", "grid", "profiles")
MODEL_PICTURES = ("amplification", "intermittency", "k", "omega")  # of a run too, but never drawn without a mark
ANALYSIS_PICTURES = ("sensitivity-cd", "sensitivity-cl", "sensitivity-cm", "spectrum", "mode-1", "mode-2", "mode-3",
                     "optimize")
STUDY_PICTURES = ("polar", "refine", "compare", "sweep")
PLOT, MESH = "steadfast plot", "steadfast mesh"  # the marks of the two commands

# For each format, the entry of the metadata that takes the mark, and how that entry stands in the file.
MARK_ENTRY = {"png": "Software", "pdf": "Creator", "svg": "Creator"}
MARK_PATTERN = {"pdf": rb"/Creator \((steadfast \w+)\)", "svg": rb"<dc:title>(steadfast \w+)</dc:title>"}

# The first release left Matplotlib's own mark, at 130 dots per inch. So may a user.
UNMARKED = "perhaps the first release"
UNMARKED_RESOLUTION = struct.pack(">IIB", 5118, 5118, 1)  # per metre
UNMARKED_HISTORY_HEIGHTS = range(1110, 1130)  # 8.5 inches and a margin


def format_of(path: Path) -> str:
    return path.suffix[1:].lower()


def png_mark(data: bytes) -> str:
    chunks, start = [], 8
    while data.startswith(b"\x89PNG") and start + 8 <= len(data):
        length, kind = struct.unpack_from(">I4s", data, start)
        chunks.append((kind, data[start + 8:start + 8 + length]))
        start += length + 12
    software = next((body[9:] for kind, body in chunks if kind == b"tEXt" and body.startswith(b"Software\0")), b"")
    if software.startswith(b"Matplotlib") and (b"pHYs", UNMARKED_RESOLUTION) in chunks:
        return UNMARKED
    return software.decode("latin-1")


def mark_of(path: Path) -> str:
    """The command that wrote a file; anything else if steadfast did not."""
    try:
        data = path.read_bytes() if path.is_file() and not path.is_symlink() else b""
    except OSError:
        return ""
    if format_of(path) == "png":
        return png_mark(data)
    mark = re.search(MARK_PATTERN[format_of(path)], data)
    return mark[1].decode() if mark else ""


def require_replaceable(path: Path) -> None:
    if os.path.lexists(path) and mark_of(path) not in (PLOT, MESH):
        raise FileError(path, "steadfast did not write this file and will not replace it; move or rename it")


def rendered(figure: Figure, kind: str, mark: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind, bbox_inches="tight", metadata={MARK_ENTRY[kind]: mark})
    return content.getvalue()


def write_pictures(figures: dict[Path, Figure], mark: str, earlier: Collection[Path] = ()) -> None:
    """None takes its name before all are on the disk. The `earlier` ones are known to be ours."""
    for path in figures:
        if path not in earlier:
            require_replaceable(path)
    contents = {path: rendered(figure, format_of(path), mark) for path, figure in figures.items()}
    drafts = {path: path.with_name(f".steadfast-{uuid.uuid4().hex}.partial") for path in figures}
    try:
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        for draft in filter(os.path.exists, drafts.values()):
            draft.unlink()


def earlier_pictures(directory: Path, drawn: Collection[Path]) -> list[Path]:
    """Those that a plot left. An unmarked one counts only beside what the first release would have left with it."""
    paths = {name: directory / f"{name}.png"
             for name in RUN_PICTURES + MODEL_PICTURES + ANALYSIS_PICTURES + STUDY_PICTURES}
    marks = {name: mark_of(path) for name, path in paths.items()}
    expected = [name for name in STUDY_PICTURES if paths[name] in drawn and name != "sweep"]  # so its table is there
    if marks["history"] == marks["grid"] == UNMARKED:
        expected += RUN_PICTURES
    elif marks["history"] == UNMARKED and paths["history"] in drawn:  # all that a run under way had
        height = int.from_bytes(paths["history"].read_bytes()[20:24], "big")
        expected += ["history"] if height in UNMARKED_HISTORY_HEIGHTS else []
    return [paths[name] for name, mark in marks.items() if mark == PLOT or (mark == UNMARKED and name in expected)]
