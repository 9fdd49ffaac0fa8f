"""The rows of a table, read cell by cell. A faulty cell is noted and gives an empty value, so that reading goes on."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

from engine.formats.core.lists import ALL, BLANKS, says, says_no_limit, split
from engine.formats.core.names import Names, tidy
from engine.formats.core.reading import Question, Reading
from engine.formats.tables.cells.columns import Cell
from engine.formats.tables.cells.details import Details, HeadedTable
from engine.formats.tables.cells.durations import Duration, as_typed, could_be_thousands, evident_marks, read_duration
from engine.formats.tables.cells.grid import HEAD, StoredNumber, Table, cell_at, filled
from engine.formats.tables.cells.measures import PLAIN, Measure
from engine.formats.tables.cells.units import SECONDS, unit_named
from engine.model import InputError
from engine.model.limits import MAX_FAULTS, MAX_LISTED, first_faults

MARKS = {"point": ".", "comma": ","}
TOTAL = re.compile(r"(?i)\b(totals?|subtotal|sum|summe|gesamt)\b")
MOST_SUGGESTIONS = 20
"""Past this many faults in a table, no time goes into guessing which name was meant."""


class Fault(NamedTuple):
    """`row` counts as a spreadsheet does. A fault of a whole table has no row, and one of the shop no table.

    `column` is the editor's title.
    """

    reason: str
    table: str = ""
    row: int = 0
    column: str = ""

    def __str__(self) -> str:
        return f"{self.table}, row {self.row}, {self.column}: {self.reason}" if self.table else self.reason


@dataclass
class Ledger:
    """What all tables of one shop share: its faults, and the unit that its times are turned into.

    Cells are `typed` if they are the editor's. Tables are `exact` if they are Rondo's own, whose texts and lists of
    names are taken letter for letter. The unit is `assumed` if only some side column states it.
    """

    reading: Reading
    typed: bool = False
    exact: bool = False
    unit: str = ""
    assumed: bool = False
    _listed: int = 0
    _faults: dict[str, list[Fault]] = field(default_factory=dict)

    def of_table(self, table: str) -> list[Fault]:
        return self._faults.setdefault(table, [])

    def fault(self, reason: str, table: str, row: int = 0, column: str = "") -> None:
        if len(listed := self.of_table(table)) <= 10 * MAX_FAULTS:
            listed.append(Fault(reason, table, row, column))

    @property
    def faults(self) -> list[Fault]:
        return [f for listed in self._faults.values() for f in sorted(dict.fromkeys(listed), key=lambda f: f.row)]

    def count_listed(self, names: int) -> None:
        """One short cell can list every name of the shop."""
        self._listed += names
        if self._listed > MAX_LISTED:
            raise InputError(f"the lists of stores, pools and needs have more than the limit of {MAX_LISTED:,} names")

    def require_sound(self) -> None:
        texts = (f"{table} row {row}: {why}" if row else f"{table}: {why}" for why, table, row, _ in self.faults)
        if listed := first_faults(dict.fromkeys(texts)):
            raise InputError(listed)

    @property
    def unit_advice(self) -> str:
        return "set the time unit to s, min, h or d" if self.typed else "put one in the title, as in 'time (min)'"

    def in_shop_unit(self, amount: Fraction, unit: str) -> Fraction | None:
        """None if there is no telling how the two units compare."""
        if not unit or not amount:
            return amount
        if not self.unit:
            self.unit, self.assumed = unit, True
            self.reading.notes.append(f"only some times state their unit, so all are taken to be in {unit}")
        own = unit_named(self.unit)
        if own == unit:
            return amount
        return amount * SECONDS[unit] / SECONDS[own] if own and not self.assumed else None


class Rows:
    """The rows of one table that hold data, with what is needed to read their numbers."""

    def __init__(self, table: Table, ledger: Ledger) -> None:
        self.table, self.ledger, self.name = table, ledger, table.grid.name
        self.faults = ledger.of_table(self.name)
        self._noted: set[str] = set()
        self._durations: dict[tuple[str, type, str], Duration | None] = {}
        self.details = table.details if isinstance(table, HeadedTable) else Details()
        self.rows = [Row(self, number, cells) for number, cells in self._data()]

    def __iter__(self) -> Iterator["Row"]:
        return iter(self.rows)

    def note(self, topic: str, text: str) -> None:
        """Only the first note on each topic is kept."""
        if topic not in self._noted:
            self._noted.add(topic)
            self.ledger.reading.notes.append(f"{self.name}: {text}")

    def duration(self, text: str, column: str) -> Duration | None:
        unit = self.table.units.get(column, "")
        if (key := (text, type(text), unit)) not in self._durations:
            found = self._durations[key] = self._typed(text) or read_duration(text, self.mark, unit)
            if found and found.clock:
                self.note("clock", f"times such as {tidy(text)} are read as {found.clock}")
            if found and found.rounded:
                shown = float(found.amount) if 10**6 % found.amount.denominator == 0 else found.amount
                self.note("rounded", f"long decimals are rounded, such as {tidy(text)} to {shown}")
        return self._durations[key]

    def _typed(self, text: str) -> Duration | None:
        """No spreadsheet has made the editor's numbers, so a plain one is not rounded, and its point is no grouping."""
        return as_typed(text) if self.ledger.typed else None

    def _data(self) -> Iterator[tuple[int, Sequence[str]]]:
        """Without comments, totals, repeated headers and a footer."""
        table = self.table
        if len(table.layout.required) < 3:
            yield from table.lines
            return
        last = max((number for number, cells in table.lines if len(filled(cells)) > 1), default=0)
        header = filled(table.header)
        needed = [table.places[name] for name in table.layout.required[:-1] if name in table.places]
        for number, cells in table.lines:
            texts = filled(cells)
            if texts == header or (len(texts) == 1 and texts[0].lstrip().startswith("# ")):
                continue
            is_total = not all(cell_at(cells, index) for index in needed) and TOTAL.search(texts[0])
            if is_total or (len(texts) == 1 and 0 < last < number):
                self.note(f"row {number}", f"row {number} ({tidy(texts[0])[:40]}) is left out")
                continue
            if table.grid.separator == "," and header and (stray := self._stray(cells)):
                advice = "a number with a decimal comma needs quotes, or semicolons between the cells"
                self.ledger.fault(f"{stray[:40]!r} stands under no column; {advice}", self.name, number)
            yield number, cells

    def _stray(self, cells: Sequence[str]) -> str:
        """A cell beyond the header, or the decimals of a time that a comma has pushed into the next column."""
        table = self.table
        if len(cells) <= len(table.header):
            return ""
        at = table.places.get("time", -2)
        split = cell_at(cells, at).isdigit() and cell_at(cells, at + 1).isdigit()
        others_fit = any(len(row) == len(table.header) for _, row in table.lines[:HEAD])
        return next(iter(filled(cells[len(table.header) :])), cells[at + 1] if split and others_fit else "")

    @cached_property
    def mark(self) -> str:
        """The decimal mark, which only a number such as 1,250 needs. Other numbers tell, or else the separator may."""
        reading, table = self.ledger.reading, self.table
        columns = [name for name in table.places if table.layout.named[name].kind in ("time", "count", "number")]
        cells = (row.text(column) for row in self.rows for column in columns)
        texts = list(dict.fromkeys(cell for cell in cells if not isinstance(cell, StoredNumber)))
        doubtful = [text.strip() for text in texts if could_be_thousands(text) and not self._typed(text)]
        if not doubtful:
            return "."
        example = doubtful[0]
        meant = {name: read_duration(example, mark) for name, mark in MARKS.items()}
        options = {name: f"{float(found.amount):g}" if found else name for name, found in meant.items()}
        if not (answer := reading.hints.decimal_mark):
            if len(marks := evident_marks(texts)) == 1:
                mark = marks.pop()
                if self.ledger.typed:
                    self.note("mark", f"{example} is read as {options['point' if mark == '.' else 'comma']}")
                return mark
            usual = "," if table.grid.separator == ";" else "."
            if not marks and all(usual in text for text in doubtful):
                return usual
        if self.ledger.typed:
            for row, column in product(self.rows, columns):
                if row.text(column).strip() == example:
                    row.fault(column, f"{example} could be {' or '.join(options.values())}: type one of them")
            return "."
        question = Question("decimal_mark", f"How much is {example} in {self.name}?", options, answer or None)
        choices = " or ".join(f"{value} (--decimal-mark {name})" for name, value in options.items())
        return MARKS[reading.ask(question, f"{self.name}: {example} could be {choices}")]


@dataclass(slots=True, eq=False)
class Row:
    """`texts` and `measures` stand in for some of its cells. One that `joins` adds a machine to the step above."""

    rows: Rows
    number: int
    cells: Sequence[str]
    texts: Mapping[str, str] | None = None
    measures: Mapping[str, Measure] | None = None
    joins: bool = False

    def saying(self, **texts: str) -> "Row":
        return replace(self, texts={**(self.texts or {}), **texts})

    def measured(self, column: str, measure: Measure) -> "Row":
        return replace(self, measures={**(self.measures or {}), column: measure})

    def each(self, column: str) -> list[str]:
        """The cells of all the columns that have this meaning."""
        return [cell_at(self.cells, index) for index in self.rows.details.columns.get(column, ())]

    def fault(self, column: str, reason: str) -> None:
        self.rows.ledger.fault(reason, self.rows.name, self.number, self.rows.table.layout.named[column].title)

    def label(self, column: str) -> str:
        """What the column is called where the user sees it."""
        return self.rows.table.layout.named[column].title.lower() if self.rows.ledger.typed else column

    def text(self, column: str) -> str:
        if self.texts and column in self.texts:
            return self.texts[column]
        return cell_at(self.cells, self.rows.table.places.get(column, -1))

    def needed(self, column: str) -> str:
        if not (text := self.text(column)):
            self.fault(column, f"{self.label(column)} is empty")
        return text

    def known(self, column: str, names: Names, kind: str) -> str:
        return self._found(column, text, names, kind) if (text := self.needed(column)) else ""

    def members(self, column: str, names: Names, kind: str) -> tuple[str, ...]:
        """The names that the cell lists, each once. `all` stands for every one of them."""
        if says(text := self.text(column), BLANKS, names):
            return ()
        everyone = bool(names) and says(text, (ALL,), names)
        items = list(names) if everyone else split(text, names)
        self.rows.ledger.count_listed(len(items))
        if everyone:
            return tuple(items)
        found: dict[str, None] = {}
        for item in items:
            if not names:
                self.fault(column, f"{tidy(item)[:60]!r} is not {kind}")
            elif (name := self._found(column, item, names, kind)) and name in found:
                self.fault(column, f"{name!r} is listed twice; it can count only once")
                break
            elif name:
                found[name] = None
        return tuple(found)

    def _found(self, column: str, text: str, names: Names, kind: str) -> str:
        if (name := names.find(text)) is None and names:
            near = get_close_matches(text[:200], list(names), 1) if len(self.rows.faults) < MOST_SUGGESTIONS else []
            self.fault(column, f"{tidy(text)[:60]!r} is not {kind}" + (f"; is {near[0]!r} meant?" if near else ""))
        return name or ""

    def value(self, column: str) -> Cell:
        """The cell as its column's kind says. None if it is empty or faulty."""
        about = self.rows.table.layout.named[column]
        if about.kind == "time":
            return self.time(column)
        if about.kind == "number":
            return self.bare_number(column, "a number, 0 or more")
        if about.kind == "family" and not self.rows.ledger.exact:
            return tidy(self._given(column)) or None
        if about.kind != "count":
            return (str if self.rows.ledger.exact else tidy)(self.text(column)) or None
        wanted = f"a whole number from {about.least:,} to {about.most:,}"
        if (count := self.bare_number(column, wanted)) is not None and (count.denominator != 1 or count > about.most):
            self._wrong(column, wanted)
            return None
        return None if count is None else count.numerator

    def time(self, column: str) -> Fraction | None:
        if not (text := self._given(column)) or (column == "max_time" and says_no_limit(text)):
            return None
        about, found = self.rows.table.layout.named[column], self.rows.duration(text, column)
        if found is None or found.amount.numerator < 0 <= about.least:
            any_sign = about.least < 0 or (found is None and self.rows.ledger.typed)
            self._wrong(column, "a number" if any_sign else "a number, 0 or more")
            return None
        measure = self.measure(column)
        if measure.rate and not (found.amount or found.unit):
            self._wrong(column, "a rate above 0")
            return None
        unit, amount = found.unit or measure.unit, found.amount
        time = self.rows.ledger.in_shop_unit(amount if found.unit and measure.rate else measure.time(amount), unit)
        if time is None:
            unknown = f"the unit of the operations' times is not known; {self.rows.ledger.unit_advice}"
            self.fault(column, f"{self.label(column)} is in {unit}, and {unknown}")
        elif abs(time.numerator) > about.most * time.denominator:
            self._wrong(column, f"at most {about.most:,}")
        return time

    def measure(self, column: str) -> Measure:
        """What a time counts in, as its title says, or else this row's cells of units."""
        if self.measures and column in self.measures:
            return self.measures[column]
        table, details = self.rows.table, self.rows.details
        unit = table.units.get(column, "")
        measure = details.measures.get(table.places.get(column, -1)) or (Measure(unit) if unit else PLAIN)
        own = details.unit_columns.get(column, [])
        for index in own + details.unit_columns.get("", []) if details.unit_columns else ():
            if not (text := cell_at(self.cells, index)) or text.strip().casefold() in BLANKS:
                continue
            if (stated := details.measure_in(text, index)) is None:
                self.fault("unit", f"unit is {tidy(text)[:60]!r}; it must be s, min, h or d")
            elif index in own or column in ("time", "labor"):
                measure = measure.filled_from(stated)
            elif not stated.rate:
                measure = measure.filled_from(Measure(stated.unit))
        return measure

    def bare_number(self, column: str, wanted: str) -> Fraction | None:
        if not (text := self._given(column)):
            return None
        found = self.rows.duration(text.removesuffix("pcs") if text.endswith("pcs") else text, column)
        if found is None or found.unit or found.amount < self.rows.table.layout.named[column].least:
            self._wrong(column, wanted)
            return None
        return found.amount

    def claim(self, column: str, key: tuple[str, ...], taken: dict[Hashable, "Row"], what: str) -> None:
        """Note a fault if an earlier row has the same key."""
        if all(key) and (first := taken.setdefault(key, self)) is not self:
            self.fault(column, f"{what} is given in {first.seen_from(self)} already")

    def seen_from(self, other: "Row") -> str:
        return f"row {self.number}" if self.rows is other.rows else f"{self.rows.name} row {self.number}"

    def _given(self, column: str) -> str:
        if column in self.rows.table.layout.required or column == "step":
            return self.needed(column)
        text = self.text(column)
        return "" if text and text.strip().casefold() in BLANKS else text

    def _wrong(self, column: str, wanted: str) -> None:
        text = tidy(self.text(column))[:60]
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ]+[A-Z][a-zä]{2}", text):
            wanted += " (a spreadsheet turns 1.5 or 1/2 into a date, unless the cell is formatted as a number)"
        elif text.startswith("=") and not self.rows.ledger.typed:
            wanted += " (this formula has no saved result: open the file in a spreadsheet, and save it as a workbook)"
        typed = self.rows.ledger.typed
        self.fault(column, f"{text!r} is not {wanted}" if typed else f"{column} is {text!r}; it must be {wanted}")
