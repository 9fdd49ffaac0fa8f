"""What a file's header says about its columns, beyond where each one stands."""

from dataclasses import dataclass, field

from engine.formats.tables.cells.grid import Table
from engine.formats.tables.cells.measures import CODES, Measure, measure_named

SEVERAL = ("alternative", "alternative_time", "alternative_setup", "order", "operator", "tool", "extra", "unit")
"""Meanings that more than one column may have."""


@dataclass
class Details:
    """`titles` and `measures` go by a column's index, and `columns` has the indexes of each meaning.

    `unit_columns` say row by row what a meaning's times count in. `given` is what the user said of some columns.
    """

    titles: dict[int, str] = field(default_factory=dict)
    measures: dict[int, Measure] = field(default_factory=dict)
    columns: dict[str, list[int]] = field(default_factory=dict)
    unit_columns: dict[str, list[int]] = field(default_factory=dict)
    coded: set[int] = field(default_factory=set)
    given: dict[int, str] = field(default_factory=dict)
    unused: list[int] = field(default_factory=list)
    period: str = ""

    def title(self, meaning: str) -> str:
        """As the file spells it."""
        return self.titles[self.columns[meaning][0]] if meaning in self.columns else meaning

    def unused_notes(self, table: str) -> list[str]:
        titles = ", ".join(repr(self.titles[index]) for index in self.unused)
        listed = f"column {titles} is" if len(self.unused) == 1 else f"columns {titles} are"
        return [f"{table}: the {listed} not used"] if titles else []

    def answer(self, meaning: str) -> str:
        return self.given.get(self.columns.get(meaning, [-1])[0], "")

    def measure_in(self, cell: str, index: int) -> Measure | None:
        return CODES.get(cell.strip().casefold()) if index in self.coded else measure_named(cell)


@dataclass
class HeadedTable(Table):
    details: Details = field(default_factory=Details)
