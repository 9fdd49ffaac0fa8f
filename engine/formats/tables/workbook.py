"""The sheets of an Excel workbook, as grids of text."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from engine.formats.core.reading import Reading
from engine.formats.tables.delimited import split_single_column
from engine.formats.tables.grid import Grid, StoredNumber, filled_lines
from engine.model import InputError
from engine.model.limits import MAX_CELLS, MAX_TABLES

_MOST_TAGS = 3 * MAX_CELLS + 500_000
_MOST_TAGS_ASIDE = 300_000
"""Outside the sheets and their texts, where the parts are read whole."""
_LAST_ROW = 1_048_576
_UNSAVED_FORMULA = re.compile(rb"</f>\s*(<v\s*/>|<v></v>|</c>)")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def is_workbook(parts: Mapping[str, bytes]) -> bool:
    return any(name.startswith("xl/") for name in parts)


def read_workbook(name: str, data: bytes, parts: Mapping[str, bytes], reading: Reading) -> list[Grid]:
    """`parts` is `data` unpacked. Empty and hidden sheets are left out."""
    _require_readable(parts)
    try:
        with warnings.catch_warnings(action="ignore"):
            grids = list(_grids(name, data, any(map(_UNSAVED_FORMULA.search, parts.values())), reading))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged part
        raise InputError("this workbook is damaged: open it in a spreadsheet, and save it again") from error
    if not grids:
        raise InputError("the workbook is empty")
    if len(grids) == 1 and re.fullmatch(r"(?i)(sheet|tabelle|feuil|hoja) ?\d*", grids[0].label):
        return [replace(grids[0], name=name, label=PurePath(name).stem)]
    return grids


def _require_readable(parts: Mapping[str, bytes]) -> None:
    if "xl/workbook.bin" in parts:
        raise InputError("this is a binary workbook (.xlsb): save it as .xlsx or CSV")
    xml = {name: part for name, part in parts.items() if name.endswith((".xml", ".rels")) or part.startswith(b"<")}
    if any(b"<!DOCTYPE" in part or b"\0" in part[:100] for part in xml.values()):
        raise InputError("this workbook is not as spreadsheets write it: open it in one, and save it again")
    tags = {name: part.count(b"<") - part.count(b"</") for name, part in xml.items()}
    aside = sum(count for name, count in tags.items() if re.search(r"(styles|workbook|Types\])\.xml", name))
    cells = sum(part.count(b"<c ") + part.count(b"<c>") for name, part in xml.items() if "worksheets/" in name)
    if cells > MAX_CELLS or sum(tags.values()) > _MOST_TAGS or aside > _MOST_TAGS_ASIDE:
        raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells, or too many formats: copy the tables out")


def _grids(name: str, data: bytes, unsaved_formulas: bool, reading: Reading) -> Iterator[Grid]:
    from openpyxl import load_workbook  # slow to import

    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if unsaved_formulas else None
    if len(values.worksheets) > MAX_TABLES:
        raise InputError(f"it has more than the limit of {MAX_TABLES:,} sheets")
    budget = _Budget()
    for sheet in values.worksheets:
        place = f"{name}, sheet {sheet.title}"
        if sheet.sheet_state != "visible":
            reading.notes.append(f"{place} is not used: it is hidden")
            continue
        rows = budget.rows(sheet)
        if formulas:
            texts: Iterator[list[str]] = map(_with_formulas, rows, budget.rows(formulas[sheet.title]))
        else:
            texts = ([_text(cell) for cell in row] for row in rows)
        if lines := filled_lines(map(_trimmed, texts)):
            yield split_single_column(Grid(place, sheet.title, lines, is_sheet=True))


class _Budget:
    """A single far-off cell makes openpyxl fill in all the empty ones before it, so those count too."""

    def __init__(self) -> None:
        self.left = 10 * MAX_CELLS

    def rows(self, sheet: Any) -> Iterator[Any]:
        sheet.reset_dimensions()  # other programs state them wrongly
        for number, row in enumerate(sheet.iter_rows(), 1):
            self.left -= len(row) + 1
            if self.left < 0 or number > _LAST_ROW:
                raise InputError(f"its sheets spread over more than {10 * MAX_CELLS:,} cells: copy the tables out")
            yield row


def _with_formulas(values: Any, formulas: Any) -> list[str]:
    """A formula without a saved result must not pass for an empty cell."""
    return [
        _text(formula if value.value is None and value.data_type == "n" else value)
        for value, formula in zip(values, formulas, strict=True)
    ]


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _text(cell: Any) -> str:
    """What the cell shows, as far as that matters."""
    if (value := cell.value) is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(_unescaped, value) if "_x" in value else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = str(value) if isinstance(value, int) else f"{value:.15g}"
        padded = text.isdigit() and not (shape := cell.number_format).strip("0")
        return StoredNumber(text.zfill(len(shape)) if padded else text)
    if isinstance(value, datetime.datetime) and value.year > 1904:
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.datetime):
        value -= datetime.datetime(1904, 1, 1) if value.year == 1904 else datetime.datetime(1899, 12, 31)
    elif isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    return _clock(value, cell.number_format) if isinstance(value, datetime.timedelta) else str(value)


def _unescaped(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return escape[0] if 0xD800 <= code <= 0xDFFF else chr(code)


def _clock(time: datetime.timedelta, shape: str) -> str:
    minutes, seconds = divmod(Fraction(round(abs(time.total_seconds()) * 1000), 1000), 60)
    text = f"{'-' if time.days < 0 else ''}{minutes // 60}:{minutes % 60:02}"
    return f"{text}:{float(seconds):06.3f}".removesuffix(".000") if seconds or "s" in shape.lower() else text
