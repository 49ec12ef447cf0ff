"""The files of an optimisation, from which it can also be resumed."""
import dataclasses
import fcntl
import json
import os
from pathlib import Path
from typing import Any, Callable, Optional, TypeVar

from ..result import Array
from .problem import Design
from .shape import DIGITS

T = TypeVar("T")
TITLE = "optimized by steadfast"  # by which a later run knows the file for ours
RUN_FILES = ("summary.json", "history.csv", "surface.csv", "solution.h5", "solution.xmf", "solution.cgns")


class Record:
    """Only rank 0 writes. It holds the directory's lock for as long as it lives."""

    def __init__(self, directory: Path, fingerprint: str, writes: bool) -> None:
        self.directory, self._fingerprint, self._writes = directory, fingerprint, writes
        self._lock: Optional[int] = None

    def __enter__(self) -> "Record":
        if not self._writes:
            return self
        try:
            self.directory.mkdir(parents=True, exist_ok=True)
            self._lock = os.open(self.directory / ".lock", os.O_WRONLY | os.O_CREAT, 0o666)
        except OSError as error:
            raise ValueError(f"output.directory: cannot write {self.directory}: {error.strerror}") from None
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"{self.directory} is in use by another run; wait for it, or choose another "
                             "output.directory") from None
        except OSError:
            pass  # a file system without locks is no reason not to run
        return self

    def __exit__(self, *error: Any) -> None:
        if self._lock is None:
            return
        if os.fstat(self._lock).st_size == 0:  # or it is the user's
            (self.directory / ".lock").unlink(missing_ok=True)
        os.close(self._lock)
        if not any(self.directory.iterdir()):
            self.directory.rmdir()

    def _earlier(self, read: Callable[[Any], list[T]]) -> list[T]:
        """What `read` finds in an earlier optimize.json, or nothing if that is missing or damaged."""
        try:
            return read(json.loads((self.directory / "optimize.json").read_bytes()))
        except (OSError, ValueError, KeyError, TypeError):
            return []

    def earlier_designs(self) -> list[Design]:
        """Those of an earlier optimisation of the same case."""
        return self._earlier(lambda stored: [Design(**entry) for entry in stored["designs"]
                                             if stored["fingerprint"] == self._fingerprint])

    def remove_earlier_runs(self, but: list[str], start: Optional[str]) -> None:
        """The flows of another optimisation in this directory. What else their folders hold is the user's, and the
        flow that this one starts from is needed to resume it."""
        if not self._writes:
            return
        names = self._earlier(lambda stored: [Path(name).name
                                              for name in stored["initial_runs"] + stored["optimized_runs"]])
        for folder in self.directory.iterdir():
            holds_start = start is not None and Path(start).resolve().is_relative_to(folder.resolve())
            if folder.name in names and folder.name not in but and folder.is_dir() and not holds_start:
                for name in RUN_FILES:
                    (folder / name).unlink(missing_ok=True)
                if not folder.is_symlink() and not any(folder.iterdir()):
                    folder.rmdir()

    def _write(self, name: str, text: str) -> None:
        if self._writes:
            draft = self.directory / f".{name}.partial"
            draft.write_text(text)
            draft.replace(self.directory / name)

    def save(self, state: dict[str, Any], designs: list[Design], rows: list[dict[str, float]], points: Array) -> None:
        self._write("optimized.dat", TITLE + "\n" + "".join(f"{x:.{DIGITS}f} {y: .{DIGITS}f}\n" for x, y in points))
        self._write("optimize.csv", "".join(",".join(map(str, line)) + "\n"
                                            for line in (rows[0].keys(), *(row.values() for row in rows))))
        content = {"fingerprint": self._fingerprint, **state, "designs": list(map(dataclasses.asdict, designs))}
        self._write("optimize.json", "{\n" + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}"
                                                        for key, value in content.items()) + "\n}\n")
