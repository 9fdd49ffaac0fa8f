"""Tables as CSV, in the style that the reader's spreadsheet expects."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from itertools import chain
from math import isfinite

from engine.analysis.metrics import schedule_of
from engine.exports.clock import Clock
from engine.exports.tables import Cell, holds_table, robot_table, schedule_table
from engine.formats.core.formulas import guarded
from engine.formats.tidy import operation_rows
from engine.model import InputError, Result
from engine.model.shifts import Shifts

SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab"}
DECIMAL_MARKS = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class CsvStyle:
    """With a `start`, schedules gain columns of clock times. `unit` is for a shop that names no time unit itself.

    Outside the `shifts` the whole shop pauses. Without them, the clock never stops.
    """

    separator: str = ","
    decimal: str = "."
    start: datetime | None = None
    unit: str = ""
    shifts: Shifts | None = None

    def __post_init__(self) -> None:
        if self.separator not in SEPARATORS:
            raise InputError(f"the separator is {self.separator!r}; it must be a comma, a semicolon or a tab")
        if self.decimal not in DECIMAL_MARKS:
            raise InputError(f"the decimal mark is {self.decimal!r}; it must be a point or a comma")

    def clock(self, result: Result) -> Clock | None:
        unit = self.unit or result.instance.time_unit
        return Clock.starting(self.start, unit, self.shifts) if self.start else None


PLAIN = CsvStyle()


def schedule_csv(result: Result, cycles: int = 1, style: CsvStyle = PLAIN) -> str:
    """One row for each operation in each of the first `cycles` repetitions. A makespan has one repetition."""
    table = schedule_table(result, cycles, style.clock(result))
    return table_csv(table.header, table.rows, style)


def moves_csv(result: Result, cycles: int = 1, style: CsvStyle = PLAIN) -> str:
    """The same for the robot's loaded moves, each with the empty travel before it."""
    table = robot_table(result, cycles, style.clock(result))
    return table_csv(table.header, table.rows, style)


def holds_csv(result: Result, cycles: int = 1, style: CsvStyle = PLAIN) -> str:
    """The same for each wait in a store, and each task of a pool's member."""
    table = holds_table(result, cycles, style.clock(result))
    return table_csv(table.header, table.rows, style)


def schedule_sample(result: Result, style: CsvStyle) -> str:
    """How `schedule_csv` begins."""
    schedule = schedule_of(result)
    return schedule_csv(replace(result, schedule=replace(schedule, operations=schedule.operations[:2])), 1, style)


def check_export(result: Result, cycles: int, style: CsvStyle) -> None:
    """Raise at once what writing the schedule would raise."""
    next(operation_rows(result, cycles))
    if clock := style.clock(result):
        schedule = schedule_of(result)
        clock.at(max(end for _, end in schedule.stays.values()) + cycles * schedule.value)


def table_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]], style: CsvStyle = PLAIN) -> str:
    """Numbers have ten decimals at most. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    return "".join(style.separator.join(_field(cell, style) for cell in row) + "\n" for row in chain([header], rows))


def csv_bytes(text: str) -> bytes:
    """UTF-8. Excel reads letters beyond ASCII rightly only after a byte-order mark, so such a file has one."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def _field(cell: Cell, style: CsvStyle) -> str:
    if isinstance(cell, str):
        text = guarded(cell)
        # Any separator is quoted: a spreadsheet that expects another one would begin a new cell there.
        return _quoted(text) if any(sign in text for sign in ',;\t"\r\n') else text
    if isinstance(cell, Fraction | float):
        text = f"{float(cell):z.10f}".rstrip("0").rstrip(".") if isfinite(cell) else ""
        if len(text) > 16:  # beyond these digits, a float has only noise
            text = f"{float(cell):.15g}"
        text = text.replace(".", style.decimal)
        return _quoted(text) if style.separator in text else text
    return "" if cell is None else str(cell)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
