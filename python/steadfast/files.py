"""The program's own table reader and manifest, from a small library that needs neither MPI nor a particular Python."""
import ctypes
import json
import os
import re
from functools import cache
from pathlib import Path
from typing import Any, Collection

import numpy as np
from numpy.typing import NDArray

from .messages import FileError, InputError, reading

Array = NDArray[np.float64]
Columns = dict[str, NDArray[Any]]

WHOLE_NUMBERS = ("level", "iteration", "iterations", "block", "warnings")
WORDS = ("side", "method", "directory")
# As spreadsheets write them in their users' languages.
TRUE = "true 1 yes wahr vrai verdadero verdadeiro vero waar sant sand tosi prawda pravda igaz doğru истина".split()
FALSE = ("false 0 no falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis yanliş yanlış "
         "ложь").split()


@cache
def library() -> ctypes.CDLL:
    return ctypes.CDLL(os.path.join(os.path.dirname(__file__), "libsteadfast_files.so"))


def call(name: str, *arguments: Any) -> dict[str, Any]:
    function = library()[f"steadfast_{name}"]
    function.restype = ctypes.c_char_p
    answer: dict[str, Any] = json.loads(function(*arguments))
    if "failure" in answer:
        raise OSError(answer["failure"])
    if "bad_input" in answer:
        raise InputError(answer["bad_input"])
    return answer


def read_tables(path: Path) -> dict[str, Any]:
    """The "tables" in a file of the user's, and a "note" on the lines with numbers that belong to none."""
    try:
        return call("read_tables", os.fsencode(path))
    except InputError as error:
        raise FileError(path, str(error)) from None


def typed(name: str, column: dict[str, Any]) -> NDArray[Any]:
    """Only the columns of a sweep's keys, whose names have a dot, may hold either numbers or text."""
    values, words = np.array(column["values"], dtype=float), [text.lower() for text in column["texts"]]
    if name == "converged":
        words = words or [f"{value:g}" for value in values]
        if strays := set(words) - {*TRUE, *FALSE}:
            raise InputError(f"converged must be true or false, not '{strays.pop()}'")
    if name == "converged" or (words and set(words) <= {*TRUE, *FALSE}):
        return np.array([word in TRUE for word in words], dtype=bool)
    if name in WORDS or (words and (np.isnan(values).all() or "." in name)):
        return np.array([text.removeprefix("'") for text in column["texts"] or [""] * len(values)], dtype=str)
    if column["error"]:
        raise InputError(column["error"])
    return values.astype(int) if name in WHOLE_NUMBERS and np.isfinite(values).all() else values


def columns_in(text: bytes, required: Collection[str] = ()) -> Columns:
    """Of a CSV file that steadfast wrote, and that a spreadsheet may have saved again."""
    found = {re.sub(r" *[(\[].*", "", column["label"]): column
             for column in call("read_own_table", text, ctypes.c_size_t(len(text)))["columns"] if column["label"]}
    if absent := [name for name in required if name not in found]:
        raise InputError(f"it has no column '{absent[0]}'")
    return {name: typed(name, column) for name, column in found.items()}


def read_columns(path: Path, required: Collection[str] = ()) -> Columns:
    with reading(path):
        text = path.read_bytes()
    try:
        return columns_in(text, required)
    except InputError as error:
        raise FileError(path, str(error)) from None


def write_pictures(directory: Path, pictures: dict[str, bytes], command: str) -> list[str]:
    """Writes all or none, and never over a file that is not ours. Returns those of an earlier plot that it removed."""
    def array(kind: Any, values: list[Any]) -> Any:
        return (kind * len(values))(*values)

    names, contents = list(map(os.fsencode, pictures)), list(pictures.values())
    return list(call("write_pictures", os.fsencode(directory), command.encode(), len(names),
                     array(ctypes.c_char_p, names), array(ctypes.c_char_p, contents),
                     array(ctypes.c_size_t, list(map(len, contents))))["removed"])


def with_error_bar(value: float, bar: float) -> str:
    """As the program prints it."""
    return str(call("with_error_bar", ctypes.c_double(value), ctypes.c_double(bar))["text"])
