"""One row's cells as names and numbers. What is wrong is noted with its place, and reading goes on."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction

from engine.editing.tables import TABLES, Row
from engine.formats.core.numbers import parse_number
from engine.model.limits import MAX_TIME

MOST_SUGGESTIONS = 20
"""Past this many faults, no time goes into guessing which name was meant."""


@dataclass(frozen=True)
class CellFault:
    """`row` counts from 1. A fault of the whole shop has no table, row or column."""

    reason: str
    table: str = ""
    row: int = 0
    column: str = ""

    def __str__(self) -> str:
        if not self.table:
            return self.reason
        return f"{TABLES[self.table].title}, row {self.row}, {self.column}: {self.reason}"


class Cells:
    def __init__(self, table: str, number: int, row: Row, faults: list[CellFault]) -> None:
        self.table, self.number, self.faults = table, number, faults
        self.text = dict(zip(TABLES[table].header, map(str.strip, row), strict=True))

    def fault(self, column: str, reason: str) -> None:
        self.faults.append(CellFault(reason, self.table, self.number, column))

    def name(self, column: str) -> str:
        if not self.text[column]:
            self.fault(column, "the name is missing")
        return self.text[column]

    def one_of(self, column: str, names: Collection[str], kind: str) -> str:
        """The name, or nothing if it is not among `names`."""
        if (name := self.name(column)) and name not in names:
            near = get_close_matches(name, names, 1) if len(self.faults) < MOST_SUGGESTIONS else []
            self.fault(column, f"{name!r} is not {kind}" + (f"; is {near[0]!r} meant?" if near else ""))
            return ""
        return name

    def number_in(self, column: str, required: bool = False, signed: bool = False) -> Fraction | None:
        """None if the cell is empty or faulty. A decimal comma is read as a point."""
        if not (text := self.text[column]):
            if required:
                self.fault(column, "the number is missing")
        elif re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
            self.fault(column, f"{text} could be {text.replace(',', '')} or {text.replace(',', '.')}: type one of them")
        elif (number := parse_number(text.replace(",", "."))) is None:
            self.fault(column, f"{text[:40]!r} is not a number")
        elif number < 0 and not signed:
            self.fault(column, f"{text} is negative")
        elif abs(number) > MAX_TIME:
            self.fault(column, f"{text} is too large; the limit is {MAX_TIME:,}")
        else:
            return number
        return None

    def whole(self, column: str, lowest: int, highest: int, default: int) -> int:
        if (number := self.number_in(column, signed=True)) is None:
            return default
        if number.denominator != 1 or not lowest <= number <= highest:
            self.fault(column, f"{self.text[column]} is not a whole number from {lowest:,} to {highest:,}")
            return default
        return number.numerator
