"""A shop as tables, in a workbook or as CSV files."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from engine.formats.core.archive import pack
from engine.formats.core.formulas import guarded
from engine.formats.core.names import Names
from engine.formats.tables.durations import DECIMALS_KEPT
from engine.formats.tables.layouts import JOBS, LINKS, MACHINES, SETTINGS, SETUPS, TRAVEL
from engine.formats.tables.settings import FORMAT, TEXTS
from engine.model import InputError, Instance, Job
from engine.model.limits import MAX_CELLS
from engine.model.validate import instance_faults

Cell = str | int | Fraction | None
Sheets = Mapping[str, Sequence[Sequence[Cell]]]
"""Each table by its name, with the header as its first row."""

STEP_COLUMNS = (
    "job",
    "step",
    "machine",
    "time",
    "quantity",
    "max_time",
    "transport",
    "transport_out",
    "optimistic",
    "pessimistic",
)
_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def instance_to_workbook(instance: Instance) -> bytes:
    """An Excel workbook that reads back as an equal shop."""
    return workbook_of(shop_sheets(instance))


def instance_to_csv_zip(instance: Instance) -> bytes:
    """The same tables as CSV files in a ZIP archive, which reads back as an equal shop too."""
    return pack({f"{name.lower()}.csv": csv_of(rows) for name, rows in shop_sheets(instance).items()})


def fits_in_tables(shop: Instance) -> bool:
    """Whether its tables stay within the limits of what Rondo reads."""
    steps = sum(len(step.times) for job in shop.jobs for step in job.operations)
    setups = sum(len(row) for times in shop.setups.values() for row in times.values())
    trips = sum(map(len, _travel(shop).values()))
    plain = not any(cell is not None for job in shop.jobs for row in _step_rows(job) for cell in row[5:])
    cells = (5 if plain else 10) * steps + len(shop.jobs) + 4 * (setups + trips) + 6 * len(shop.links)
    return cells + len(shop.machines) < MAX_CELLS - 100


def shop_sheets(shop: Instance) -> Sheets:
    if faults := instance_faults(shop):
        raise InputError(faults)
    if not fits_in_tables(shop):
        raise InputError(f"this shop may need more than the {MAX_CELLS:,} cells that Rondo reads back: use JSON")
    # Only names that the reader would tidy or merge need a list of their own.
    spelt = Names()
    exact = any(spelt.add(job.name) != job.name for job in shop.jobs)
    return {
        "Operations": [STEP_COLUMNS, *(row for job in shop.jobs for row in _step_rows(job))],
        **({"Jobs": [JOBS.required, *((job.name,) for job in shop.jobs)]} if exact else {}),
        "Machines": [MACHINES.columns, *((machine,) for machine in shop.machines)],
        "Setups": [SETUPS.columns, *((name, *pair) for name, times in shop.setups.items() for pair in _pairs(times))],
        "Travel": [TRAVEL.columns, *_pairs(_travel(shop))],
        "Links": [LINKS.columns, *((*link.source, *link.target, link.lag, link.height) for link in shop.links)],
        "Settings": [SETTINGS.columns, *_settings(shop)],
    }


def workbook_of(sheets: Sheets) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Cell, bold: bool) -> Any:
        if not isinstance(plain := _plain(value), str):
            return plain
        made = WriteOnlyCell(sheet, _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", plain))
        made.data_type = "s"  # never a formula
        if bold:
            made.font = Font(bold=True)
        if guarded(plain) != plain:
            made.quotePrefix = True  # nor once it is edited
        return made

    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for index in range(len(rows[0])):
            longest = max(len(str(row[index])) for row in rows[:200] if index < len(row))
            sheet.column_dimensions[get_column_letter(index + 1)].width = min(max(longest + 3, 12), 100)
        for number, row in enumerate(rows):
            sheet.append([cell(sheet, value, number == 0) for value in row])
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def csv_of(rows: Sequence[Sequence[Cell]]) -> bytes:
    """UTF-8 with the mark that Excel needs. Optional columns without any value are kept only in a blank table."""
    used = [i for i in range(len(rows[0])) if len(rows) == 1 or any(row[i] is not None for row in rows[1:])]
    text = io.StringIO()
    csv.writer(text).writerow(rows[0][i] for i in used)
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows[1:]:
        writer.writerow(guarded(cell) if isinstance(cell := row[i], str) else _plain(cell) for i in used)
    return text.getvalue().encode("utf-8-sig")


def _plain(value: Cell) -> str | int | float | None:
    """A time that a spreadsheet's number would not hold exactly is written as text, like 1/3."""
    if not isinstance(value, Fraction):
        return value
    if value.denominator == 1:
        return value.numerator
    short = 10**DECIMALS_KEPT % value.denominator == 0 and abs(value) < 10**9
    return float(value) if short else str(value)


def _step_rows(job: Job) -> Iterator[tuple[Cell, ...]]:
    """What holds for the whole job stands in its first row."""
    quantity: Cell = job.quantity
    out = job.transport_out
    for number, step in enumerate(job.operations, 1):
        for machine, time in step.times.items():
            estimates = step.optimistic.get(machine), step.pessimistic.get(machine)
            yield job.name, number, machine, time, quantity, step.max_time, step.transport, out, *estimates
            quantity = out = None


def _travel(shop: Instance) -> Mapping[str, Mapping[str, Fraction]]:
    return shop.robot.empty if shop.robot and isinstance(shop.robot.empty, Mapping) else {}


def _pairs(times: Mapping[str, Mapping[str, Fraction]]) -> list[tuple[str, str, Fraction]]:
    return [(before, after, time) for before, row in times.items() for after, time in row.items()]


def _settings(shop: Instance) -> list[tuple[str, Cell]]:
    rows: list[tuple[str, Cell]] = [("format", FORMAT), *((name, getattr(shop, name) or None) for name in TEXTS)]
    if robot := shop.robot:
        empty = None if isinstance(robot.empty, Mapping) else robot.empty
        rows += [("robot_input", robot.input), ("robot_output", robot.output)]
        rows += [("robot_empty", empty), ("robot_handling", robot.handling)]
    return rows + [(name, value if type(value) is int else str(value).lower()) for name, value in shop.settings.items()]
