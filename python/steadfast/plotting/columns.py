"""Which columns of a measured table belong together, and which series each row is part of."""
import re
from dataclasses import dataclass
from typing import Optional

from ..files import Array
from ..messages import FileError, shortened
from .quantities import INDEPENDENT, SIDE, SIGN_IN_DOUBT, Meaning, factor_of, meaning_of
from .table import Table

MAX_SERIES = 8  # there are no more markers


@dataclass(frozen=True)
class Column:
    table: Table
    index: int
    meaning: Meaning

    def is_dependent(self) -> bool:
        return self.meaning.quantity not in INDEPENDENT

    def values(self) -> Array:
        if re.search(SIGN_IN_DOUBT, self.meaning.series):
            name = self.meaning.quantity
            raise FileError(self.table.path, f"the sign of '{shortened(self.table.names[self.index])}' is not clear; "
                            f"call it -{name} if its sign is reversed, and {name} if not", self.table.header_line)
        values, unit_in_cells = self.table.numbers_and_unit(self.index)
        units = list(filter(None, (self.meaning.unit, unit_in_cells))) or [""]
        factors = {factor_of(unit, self.meaning.quantity) for unit in units}
        factor = factors.pop()
        if factor is None or factors:
            raise FileError(self.table.path, f"the column '{shortened(self.table.names[self.index])}' cannot be drawn "
                            f"in '{shortened(' and '.join(units))}'; give its values with no unit or factor",
                            self.table.header_line)
        return self.meaning.sign * factor * values


def groups_of(table: Table) -> list[list[Column]]:
    """Tables that stand side by side, as in x,cp,x,cp. In x,cp,cp the second group shares the first one's x."""
    columns = [Column(table, k, meaning) for k, meaning in enumerate(map(meaning_of, table.names)) if meaning]
    groups: list[list[Column]] = [[]]
    for k, column in enumerate(columns):
        group = groups[-1]
        repeats = any(other.meaning.quantity == column.meaning.quantity and
                      (other.meaning.series == column.meaning.series or not column.is_dependent()) for other in group)
        if repeats and any(map(Column.is_dependent, group)) and any(map(Column.is_dependent, columns[k:])):
            groups.append([])
            while not group[0].is_dependent() and not group[-1].is_dependent():
                groups[-1].insert(0, group.pop())
        groups[-1].append(column)
    for before, group in zip(groups, groups[1:]):
        if all(column.is_dependent() and column.meaning.quantity in quantities_of(before) for column in group):
            group[:0] = [column for column in before if not column.is_dependent()]
    return groups


def quantities_of(group: list[Column]) -> set[str]:
    return {column.meaning.quantity for column in group}


def partner_of(column: Column, candidates: list[Column], prefer_chords: bool) -> Optional[Column]:
    """The column that another is drawn against: that of the same series, and x/c rather than x."""
    def rank(candidate: Column) -> tuple[bool, bool, bool]:
        meaning = candidate.meaning
        return (not meaning.series or meaning.series != column.meaning.series, meaning.is_variant,
                meaning.over_chord != prefer_chords)

    def contradicts(candidate: Column) -> bool:
        sides = {candidate.meaning.series, column.meaning.series}
        return len(sides) > 1 and "" not in sides and (candidate.is_dependent() or all(map(is_side, sides)))

    ranked = sorted((candidate for candidate in candidates if not contradicts(candidate)), key=rank)
    if len(ranked) > 1 and rank(ranked[0]) == rank(ranked[1]):
        first, second = ranked[:2]
        if first.meaning == second.meaning or (is_side(first.meaning.series) and is_side(second.meaning.series)):
            raise FileError(column.table.path, f"'{shortened(column.table.names[column.index])}' may belong to column "
                            f"{first.index + 1} or {second.index + 1}; put each pair side by side, as in x,cp,x,cp",
                            column.table.header_line)
    return ranked[0] if ranked else None


def columns_for(quantity: str, group: list[Column]) -> list[Column]:
    """Beside a plain cd, a "cd (pressure)" is taken to be something else."""
    found = [column for column in group if column.meaning.quantity == quantity]
    if quantity in INDEPENDENT or all(column.meaning.series for column in found):
        return found
    return [column for column in found if not column.meaning.series or is_side(column.meaning.series)]


def keyword(word: str) -> str:
    return word.lower().rstrip(".")


def is_side(word: str) -> bool:
    return bool(re.fullmatch(SIDE, keyword(word)))


def row_labels(table: Table) -> list[str]:
    """The series of each row: from the first column that is no index, or a last one that says upper or lower."""
    def is_index(column: int) -> bool:
        cells = table.cells(column)
        is_numbering = len(set(cells)) == len(cells) > 1 and all(re.search(r"\d", cell) for cell in cells)
        return not meaning_of(table.names[column]) and (is_numbering or not any(cells))

    columns = [k for k in range(len(table.names)) if not is_index(k)]
    sides = [k for k in columns[-1:] if all(map(is_side, table.cells(k)))]
    for column in columns[:1] + sides:
        first_spelling = {keyword(cell): cell for cell in reversed(table.cells(column))}
        if not meaning_of(table.names[column]) and len(first_spelling) <= MAX_SERIES:
            return [f"{table.names[column]} {first_spelling[keyword(cell)]}".strip() for cell in table.cells(column)]
    return [""] * len(table.lines)
