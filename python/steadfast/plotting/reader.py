"""Finds the tables in a text file, among titles, comments and the records of XFOIL and Tecplot.

A line that holds numbers becomes a row, is reported as skipped, or is refused.
"""
import re
from pathlib import Path
from typing import Optional

from .cells import NUMBER, is_numeric, is_unit, is_word
from .header import VARIABLES, Header, quantity_count
from .messages import FileError, line_list, shortened
from .quantities import SIDE
from .table import Table
from .text import SEPARATORS, Line, lines_of, read_measured_text, read_text

ZONE = re.compile(r"\s*zone(\s*$|[\s,].*=)", re.I)
ZONE_TITLE = re.compile(r'\bt\s*=\s*(?:"([^"]*)"|([^\s,]+))', re.I)
ZONE_SETTING = re.compile(r"\s*(t|[ijk]|f|dt|zonetype|datapacking|strandid|solutiontime)\s*=", re.I)
NOT_POINTS = re.compile(r"\b(f|datapacking|zonetype)\s*=\s*(block|fe)", re.I)
TOTAL = re.compile(r'[\s,;|"]*(totals?|sum|mean|average):?"?\s*[\s,;|]', re.I)
MEANT_FOR_NUMBER = re.compile(r"\d|###")
HOLDS_NUMBER = re.compile(r"(?<![^\s,;|\"'=:(])[-+]?\.?\d")


def tokens(line: Line) -> list[str]:
    return re.findall(r'[^\s,;|"]+', line.text)


def is_bare_numbers(line: Line) -> bool:
    return len(tokens(line)) > 1 and all(NUMBER.fullmatch(token) for token in tokens(line))


class TableFile:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.tables: list[Table] = []
        self.skipped: list[int] = []  # lines that hold numbers, but are no rows
        self._header: Optional[Header] = None
        self._has_rows = False  # under this header
        self._full_row = ""  # the last that had a field for every column
        self._between: list[Line] = []  # the lines since the last row, whose part is not yet known
        self._zone: Optional[str] = None  # the title of a Tecplot zone that has no rows yet
        lines = list(lines_of(text))
        totals = [line.number for line in lines if TOTAL.match(line.text)]
        self._total = totals[0] if len(totals) == 1 else None  # if "mean" starts several rows, it names a series
        for line in lines:
            self._take(line)
        self._finish()

    def _take(self, line: Line) -> None:
        if self._has_rows and not self._between and self._is_plain_row(line):
            self._add_row(line)
        elif self._take_tecplot(line):
            pass
        elif self._header and not self._has_rows and self._header.take_second_row(line):
            pass
        elif line.is_comment:
            self._between.append(line)
        elif header := self._evident_header(line):
            self._start(header)
        elif not HOLDS_NUMBER.search(line.text) or (self._has_rows and line.number == self._total):
            self._between.append(line)
        else:
            if header := self._header_above(line):
                self._start(header)
            if self._header and not self._has_rows:
                self._header = next(self._header.fitted_to(line), self._header)
            if self._is_row(line):
                self._add_row(line)
            else:
                self._between.append(line)

    def _take_tecplot(self, line: Line) -> bool:
        """False if the line is none of Tecplot's records."""
        header = None if self._has_rows else self._header
        continues = header and VARIABLES.match(header.line.text) and re.match(r'[\s,]*"[^\d.+-]', line.text)
        if (variables := VARIABLES.match(line.text)) or continues:
            names = re.findall(r'"[^"]*"|\'[^\']*\'|[^\s,]+', (variables[1] if variables else line.text).lower())
            names = [name.strip("\"' ") for name in names]
            if header and not variables:
                header.names += names
            elif line.is_comment and self._header:
                return False
            else:
                self._start(Header(line, names, " "))
        elif not line.is_comment and (ZONE.match(line.text) or (self._zone and ZONE_SETTING.match(line.text))):
            if NOT_POINTS.search(line.text):
                raise FileError(self.path, "this zone is not a list of points; save it in Tecplot's POINT format",
                                line.number)
            title = ZONE_TITLE.search(line.text)
            self._zone = (title and (title[1] or title[2])) or self._zone or f"zone {len(self.tables) + 1}"
        else:
            return False
        return True

    def _evident_header(self, line: Line) -> Optional[Header]:
        return next((header for header in Header.readings(line)
                     if header.names_a_plot() and not header.holds_a_number()), None)

    def _header_above(self, row: Line) -> Optional[Header]:
        """A header behind #, or one of unknown names, is known only by the row that fits it."""
        nearest_first = reversed([line for line in self._between[-10:] if self._is_below_header(line)])
        for line in sorted(nearest_first, key=lambda line: line.is_comment):
            for reading in filter(self._may_be_header, Header.readings(line)):
                if header := next(reading.fitted_to(row), None):
                    fields = header.fields(row.text)
                    if header.separator != " " or sum(map(is_numeric, fields)) > sum(map(is_word, fields)):
                        return header
        return None

    def _is_below_header(self, line: Line) -> bool:
        return not self._header or line.number > self._header.line.number

    def _may_be_header(self, header: Header) -> bool:
        """Rather than a title, a remark, or a row with slips in it."""
        current, line = self._header, header.line
        if header.names_a_plot():
            return not current or (self._has_rows and not header.holds_a_number())
        if header.holds_a_number() or all(map(MEANT_FOR_NUMBER.search, header.names)):
            return False
        if not current:
            return not line.is_comment
        if quantity_count(header.names):
            return not line.is_comment or (self._has_rows and header.names[0] == current.names[0])
        is_title = sum(map(is_word, header.names)) < 2 or len(re.findall(rf"(?i)\b({SIDE})\b", line.text)) == 1
        return self._has_rows and not is_title and line.is_comment <= current.line.is_comment

    def _is_plain_row(self, line: Line) -> bool:
        return not line.is_comment and bool(re.fullmatch(r"[-+\d.,;\t e]+", line.text)) and is_numeric(line.text)

    def _is_row(self, line: Line) -> bool:
        """Beyond doubt. Other lines wait until it is known whether a new header follows them."""
        if not self._header:
            return False
        fields = self._header.fields(line.text)
        numbers, misplaced = sum(map(is_numeric, fields)), self._header.misplaced_words(fields)
        if len(fields) == len(self._header.names):
            return numbers > misplaced or bool(NUMBER.fullmatch(fields[0]))
        if not quantity_count(self._header.names):
            return self._header.cells(line.text) is not None and numbers > 0
        return is_bare_numbers(line) or (numbers > 0 and not misplaced)

    def _start(self, header: Header) -> None:
        above = [line for line in self._between if line.number < header.line.number]
        below = [line for line in self._between if line.number > header.line.number]
        if above and above[-1].number == header.line.number - 1 and not above[-1].is_comment:
            header.take_groups(above[-1])
        self._between = above + [line for line in below if not header.take_second_row(line)]
        self._header, self._has_rows, self._full_row = header, False, ""

    def _add_row(self, line: Line) -> None:
        assert self._header
        title = self._settle() if self._between else ""
        if not self._has_rows or title or self._zone:
            self.tables.append(Table(self.path, self._header.names, self._header.separator, self._header.line.number,
                                     self._zone or title))
            self._has_rows, self._zone = True, None
        cells = self._header.cells(line.text, self._full_row)
        if cells is None:
            raise self._misfit(line)
        if all(cells):
            self._full_row = line.text
        self.tables[-1].rows.append(cells)
        self.tables[-1].lines.append(line.number)

    def _settle(self) -> str:
        """Accounts for the lines since the last row, and returns the one that is the title of the next rows."""
        lines, self._between, title = self._between, [], ""
        for line in lines:
            is_below_header = self._header is not None and self._is_below_header(line)
            if line.is_comment:
                self.skipped += [line.number] if is_bare_numbers(line) else []
                continue
            if is_below_header:
                self._refuse_broken_row(line)
            elif is_bare_numbers(line) and not self.tables:
                raise self._no_header(line)
            if HOLDS_NUMBER.search(line.text):
                self.skipped.append(line.number)
            if line.number != self._total and (not self._is_empty_row(line) if is_below_header else not title):
                title = " ".join(line.text.strip(SEPARATORS + '":').split())
        return title

    def _is_empty_row(self, line: Line) -> bool:
        assert self._header
        fields = self._header.fields(line.text)
        return len(fields) == len(self._header.names) and not self._header.misplaced_words(fields)

    def _refuse_broken_row(self, line: Line) -> None:
        """Text among the rows is a title or a remark, unless it looks as much like a row."""
        assert self._header
        fields = self._header.fields(line.text)
        if not self._header.names_a_plot() or line.number == self._total:
            return
        if not self._has_rows and self._header.separator == " " and all(map(is_unit, fields)):
            raise FileError(self.path, "it is not clear which columns these units belong to; write - for a column "
                            "that has none", line.number)
        is_half_numbers = sum(map(is_numeric, fields)) >= max(1, self._header.misplaced_words(fields))
        is_all_slips = len(fields) == len(self._header.names) and all(map(MEANT_FOR_NUMBER.search, fields))
        if NUMBER.fullmatch(fields[0]) or ((is_half_numbers or is_all_slips) and not re.search("[=:]", line.text)):
            raise self._misfit(line)

    def _misfit(self, line: Line) -> FileError:
        assert self._header
        names, fields = self._header.names, self._header.fields(line.text)
        if len(fields) == len(names):
            for name, word in zip(names, fields):
                if is_word(word) and quantity_count([name]):
                    return FileError(self.path, f"{shortened(name)} is '{shortened(word)}', which is not a number",
                                     line.number)
        cause = (f"{len(fields)} field{'s' * (len(fields) != 1)} under the {len(names)} column names of line "
                 f"{self._header.line.number}: '{shortened(line.text.strip())}'")
        if len(fields) < len(names):
            cause += "; write nan for a value that is missing"
        elif self._header.separator == ",":
            cause += "; a number with a comma in it needs quotes, or semicolons between the fields"
        return FileError(self.path, cause, line.number)

    def _no_header(self, line: Line) -> FileError:
        return FileError(self.path, f"no line above '{shortened(line.text.strip())}' gives one name to each of its "
                         "columns, as 'x/c,cp' would", line.number)

    def _finish(self) -> None:
        texts = [line for line in self._between if not line.is_comment]
        if not self._header and not texts:
            raise FileError(self.path, "it is empty")
        self._settle()
        header = self._header or next(iter(Header.readings(texts[0])), None)
        if not header or (not self._header and self.skipped):
            raise self._no_header(next((line for line in texts if line.number in self.skipped), texts[0]))
        if not self.tables:
            self.tables.append(Table(self.path, header.names, header.separator, header.line.number))


def read_tables(path: Path) -> TableFile:
    return TableFile(path, read_measured_text(path))


def read_table(path: Path, growing: bool = False) -> Table:
    """The one table of a file that steadfast wrote. A `growing` file may end in half a line, which is left out."""
    text = read_text(path)
    file = TableFile(path, text[:text.rfind("\n") + 1] if growing else text)
    if strays := file.skipped + [table.lines[0] for table in file.tables[1:]]:
        raise FileError(path, f"its table does not include {line_list(strays)}")
    return file.tables[0]
