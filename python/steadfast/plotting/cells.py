"""The number in a cell, with its decimal mark, thousands separators and unit."""
import re
from dataclasses import dataclass
from typing import Iterable

LENGTH_UNITS = r"[mc\xb5\u03bcu]?m|in|inch|inches|ft|chords?"
UNITS = (LENGTH_UNITS + r"|\xb0|deg\.?|degs|degrees?|rad|radians?|%|% ?(?:of )?(?:c|chord)|percent|pct|\u2030"
         r"|counts?|cts|[mc]?m/s|ft/s|[khm]?pa|m?bar|psi|psf|n|n/m|nm|lbf?|k|s")
NO_UNIT = r"-*|1|none|nd|dimensionless|non-?dim(ensional)?"

MISSING = re.compile(r"-*|[-+]?(nan|inf|infinity)|#?n/?a|null|none", re.I)
NUMBER = re.compile(rf"([-+]?)(\d[\d.,' ]*?|[.,]\d+)(?:[ed]([-+]?\d+))? ?({UNITS})?", re.I)
STARTS_AS_NUMBER = re.compile(r"[-+(]?[.,]?\d")
DECIMAL_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
DIGITS = {mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\2\d{{3}})*)(?:[{mark}](\d*))?")
          for mark, other in ((".", ","), (",", "."))}


def is_missing(cell: str) -> bool:
    return bool(MISSING.fullmatch(cell))


def is_numeric(cell: str) -> bool:
    """It is meant for a number, though it may be a malformed one."""
    return bool(STARTS_AS_NUMBER.match(cell))


def is_word(cell: str) -> bool:
    return not is_numeric(cell) and not is_missing(cell)


def is_unit(cell: str) -> bool:
    return bool(re.fullmatch(rf"{UNITS}|{NO_UNIT}|\(.*\)|\[.*\]", cell, re.I))


@dataclass
class Notation:
    """What the numbers that can be read in only one way show of how the others are written."""

    decimal_marks: set[str]
    thousands_marks: set[str]

    @staticmethod
    def of(cells: Iterable[str]) -> "Notation":
        notation = Notation(set(), set())
        for number in filter(None, map(NUMBER.fullmatch, cells)):
            readings = [(mark, match) for mark, digits in DIGITS.items() if (match := digits.fullmatch(number[2]))]
            if len(readings) == 1 or (readings and number[3]):
                mark, match = max(readings, key=lambda reading: reading[0] in number[2])
                notation.decimal_marks.add(mark)
                notation.thousands_marks.add(match[2] or "")
        return notation

    def decimal_mark(self, mark: str, separator: str) -> str:
        """For a number such as 1.234 or 1,234, which holds `mark`. Empty if it could be either."""
        other = "," if mark == "." else "."
        if mark in self.decimal_marks:
            return "" if mark in self.thousands_marks else mark
        if other in self.decimal_marks:
            return other if mark in self.thousands_marks or mark == separator else ""
        return mark if mark == "." or separator == ";" else ""


def read_number(cell: str, notation: Notation, separator: str) -> tuple[float, str]:
    """The value and its unit. The message of a ValueError continues "the cell is '...', "."""
    if is_missing(cell):
        return float("nan"), ""
    if number := NUMBER.fullmatch(cell):
        sign, digits, exponent, unit = number.groups("")
        marks = ".,"
        if doubt := DECIMAL_OR_THOUSANDS.fullmatch(digits):
            marks = doubt[1] if exponent else notation.decimal_mark(doubt[1], separator)
            if not marks:
                raise ValueError(f"where '{doubt[1]}' may mark decimals or thousands; write the file with one "
                                 "decimal mark and no thousands separators")
        for mark in marks:
            if match := DIGITS[mark].fullmatch(digits):
                whole = re.sub(r"\D", "", match[1])
                return float(f"{sign}0{whole}.{match[3] or 0}e{exponent or 0}"), unit.lower()
    raise ValueError("which is not a number")
