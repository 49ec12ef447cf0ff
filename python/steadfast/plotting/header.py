"""The line that names a table's columns, and how the lines below it divide into those columns."""
import itertools
import re
from dataclasses import dataclass, replace
from typing import Iterator, Optional

from .cells import NUMBER, UNITS, is_missing, is_numeric, is_unit, is_word
from .quantities import SIDE, meaning_of
from .text import SEPARATORS, WORD, Line, split

VARIABLES = re.compile(r"\s*variables\s*=(.*)", re.I)  # Tecplot's header
PROSE = re.compile(r"vs\.?|versus|against|and|of|at|for|the|is|are|from|with|.*[=:]", re.I)


def quantity_count(names: list[str]) -> int:
    return sum(meaning_of(name) is not None for name in names)


def words_of_header(text: str) -> Iterator[list[str]]:
    """Ways to divide a header at its spaces, some of which may lie within names."""
    words = re.findall(r'"[^"]*"|(?:[^\s,(\["]|\s*\([^)]*\)|\s*\[[^\]]*\])+', text)
    yield [word.strip(" \"'") for word in words]
    yield re.split(r"\s{2,}|\t", text.strip())
    joined = re.sub(r"(?i)\b(top|bot) xtr", r"\1_xtr", text)
    yield split(re.sub(rf"(?i)(?<=\S) (?=({SIDE})(\s|$)|[(\[])", "_", joined), " ")


@dataclass
class Header:
    line: Line
    names: list[str]
    separator: str
    has_row_names: bool = False  # which have no cell in the header

    @staticmethod
    def readings(line: Line) -> list["Header"]:
        """The ways to take a line as a header, those that name two quantities first."""
        text = line.text.lower()
        if len(text) > 10000:
            return []
        found = [Header(line, split(form, mark), mark) for mark in SEPARATORS[:-1] if mark in text.strip()
                 for form in dict.fromkeys([text, text.lstrip() if line.is_comment else text])]
        if not any(header.names_a_plot() for header in found):
            found += [Header(line, names, " ") for names in words_of_header(text)
                      if not any(PROSE.fullmatch(name) for name in names)]
        found = [header for header in found if len(header.names) > 1]
        return sorted(found, key=lambda header: not header.names_a_plot())

    def fitted_to(self, row: Line) -> Iterator["Header"]:
        """A row may have another separator than the header, and shows which of its spaces lie within names."""
        may_differ = self.separator == " " and not VARIABLES.match(self.line.text)
        readings = [self, *(Header.readings(self.line) if may_differ else [])]
        for has_row_names, reading in itertools.product([False, True], readings):
            for separator in dict.fromkeys([reading.separator, *SEPARATORS]):
                header = replace(reading, separator=separator, has_row_names=has_row_names)
                cells = header.cells(row.text)
                if cells and len(header.fields(row.text)) > 1 and not header.misplaced_words(cells):
                    if not any(re.search(r"[\t;|]", cell) for cell in cells if is_numeric(cell)):
                        yield header

    def names_a_plot(self) -> bool:
        return quantity_count(self.names) >= 2

    def holds_a_number(self) -> bool:
        return any(NUMBER.fullmatch(name) for name in self.names)

    def take_groups(self, above: Line) -> None:
        """Tells repeated columns apart by a row such as "Upper,,Lower," above them."""
        groups = split(above.text.lower(), self.separator)
        if self.separator == " " or sum(map(bool, groups)) < 2 or len(groups) > len(self.names):
            return
        if len(set(filter(None, self.names))) < sum(map(bool, self.names)):
            group = ""
            for k, name in enumerate(self.names):
                group = (groups[k] if k < len(groups) else "") or group
                self.names[k] = f"{name} ({group})" if name and group else name

    def take_second_row(self, below: Line) -> bool:
        """Adds a row of units, or of "upper" and "lower", to the names. False if the line is neither."""
        fields = split(below.text.lower(), self.separator)
        sides = sum(bool(re.fullmatch(SIDE, field)) for field in fields)
        units = [field for field in fields if is_unit(field) and field not in ("", "1")]
        if any(is_numeric(field) and field != "1" for field in fields) or any(fields[len(self.names):]):
            return False
        if sides < 2 and (not any(map(is_word, units)) and "1" in fields or not units):
            return False
        if quantity_count([field for field in fields if not is_unit(field)]):
            return False
        if len(fields) < len(self.names) and (self.separator == " " or below.is_comment):
            return False  # nothing says which columns have no unit
        for k, field in enumerate(fields[:len(self.names)]):
            if k > 0 and not self.names[k] and re.fullmatch(SIDE, field):
                self.names[k] = re.sub(r" \([^(]*\)$", "", self.names[k - 1])
            if not is_missing(field):
                self.names[k] += f" ({field.strip('()[]')})"
        return True

    def without_row_name(self, text: str) -> str:
        """R puts it in quotes, and pandas to the left of the whole header. Any other field may be a value."""
        name = re.match(rf'("?)([^"\s,;|]+)\1[{self.separator}]', text)
        if not name or self.line.is_comment or not self.names_a_plot():
            return text
        rest = text[name.end():]
        has_bare_number = re.search(r"\d", re.sub(r'"[^"]*"', "", rest))
        is_set_apart = has_bare_number if name[1] else self.line.text.startswith(" " * name.end())
        is_name = name[2].isdigit() or (is_word(name[2]) and meaning_of(self.names[0]))
        return rest if is_set_apart and is_name else text

    def fields(self, text: str) -> list[str]:
        text = self.without_row_name(text) if self.has_row_names else text
        fields = split(text, self.separator)
        if self.separator == " " and len(fields) > len(self.names):
            without_comment = re.sub(r"\s[#!].*", "", text)
            return split(re.sub(rf"(?i)(?<=\d) (?=({UNITS})(\s|$))", "", without_comment), " ")
        return fields

    def misplaced_words(self, fields: list[str]) -> int:
        """The fields that are text, but stand under a quantity or beyond the last column."""
        return sum(is_word(field) for k, field in enumerate(fields)
                   if k >= len(self.names) or meaning_of(self.names[k]))

    def cells(self, text: str, full_row: str = "") -> Optional[list[str]]:
        """One for each column, or None if it is not certain which field belongs to which."""
        fields, count = self.fields(text), len(self.names)
        if len(fields) == count:
            return fields
        if self.separator == " ":
            return aligned_with(full_row, text, count)
        filled = list(filter(None, fields))
        if self.separator == "\t" and any(self.names[:1]) and len(filled) == sum(map(bool, self.names)):
            return [filled.pop(0) if name else "" for name in self.names]  # several tabs in a row line up the columns
        if len(fields) > count:
            return None if any(fields[count if all(self.names[-1:]) else count - 1:]) else fields[:count]
        quantities = [meaning and meaning.quantity for meaning in map(meaning_of, self.names)]
        present, absent = (list(filter(None, part)) for part in (quantities[:len(fields)], quantities[len(fields):]))
        ends_between_groups = len(present) > 1 and len(absent) > 1 and absent[0] == present[0]
        return fields + [""] * (count - len(fields)) if ends_between_groups or (present and not absent) else None


def aligned_with(full_row: str, text: str, count: int) -> Optional[list[str]]:
    """Places the fields of a short row in a table of fixed widths, by where they start or end."""
    columns = list(WORD.finditer(full_row))
    if len(columns) != count or "  " not in full_row.strip():
        return None
    cells = [""] * count
    for word in WORD.finditer(text):
        places = [k for k, column in enumerate(columns) if column.start() == word.start() or column.end() == word.end()]
        if len(places) != 1 or cells[places[0]]:
            return None
        cells[places[0]] = word[0]
    return cells
