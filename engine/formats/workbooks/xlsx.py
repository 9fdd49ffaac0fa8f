"""Excel's workbooks of XML: .xlsx and .xlsm."""

import datetime
import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

from engine.formats.tables.cells.grid import UnsavedFormula
from engine.formats.workbooks.sheet import TOO_MANY_CELLS, Budget, Merge, Sheet, cell_text, count_tags
from engine.model import InputError
from engine.model.limits import MAX_CELLS

_MOST_TAGS_ASIDE = 300_000
"""Outside the sheets and their texts, where the parts are read whole."""
_PREFIX = rb"(?:\w{1,20}:)?"
_CELL = re.compile(rb"<%bc[\s>]" % _PREFIX)
_FORMULA = rb"(?:</%bf>|<%bf\s[^<>]*/>)\s*" % (_PREFIX, _PREFIX)
_NO_RESULT = re.compile(_FORMULA + rb"</%bc>" % _PREFIX)
_EMPTY_RESULT = re.compile(_FORMULA + rb"<%bv\s*(?:/>|></)" % _PREFIX)
_ZERO_RESULT = re.compile(_FORMULA + rb"<%bv>0(?:\.0+)?<" % _PREFIX)
_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
_ZEROS = (0, "0", datetime.time(), datetime.timedelta())
_MERGE = re.compile(rb"""<%bmergeCell\s[^<>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""" % _PREFIX)
_ROW_OR_COLUMN = re.compile(rb"<%b(row|col)(?=[\s/>])([^<>]*)" % _PREFIX)
_ATTRIBUTE = re.compile(rb"""\b(r|min|max|hidden)=["'](\w+)""")


def sheets(data: bytes, parts: Mapping[str, bytes]) -> Iterator[Sheet]:
    from openpyxl import load_workbook  # slow to import

    _require_in_bounds(parts)
    # A program that cannot calculate stores 0 or nothing, and may ask the spreadsheet to calculate on opening.
    asked = bool(_TO_CALCULATE.search(parts.get("xl/workbook.xml", b"")))
    signs = (_NO_RESULT, _EMPTY_RESULT, _ZERO_RESULT) if asked else (_NO_RESULT, _EMPTY_RESULT)
    values, formulas = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False), None
    budget = Budget()
    budget.take_sheets(len(values.worksheets))
    for source in values.worksheets:
        xml, rows = parts[source._worksheet_path], _rows(source, budget)
        sheet = Sheet(source.title, source.sheet_state != "visible", ([_text(cell) for cell in row] for row in rows))
        if any(sign.search(xml) for sign in signs):
            formulas = formulas or load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            sheet.rows = _with_formulas(
                rows, _rows(formulas[source.title], budget), asked, bool(_NO_RESULT.search(xml))
            )
        _read_looks(sheet, xml)
        yield sheet


def _require_in_bounds(parts: Mapping[str, bytes]) -> None:
    tags = count_tags(parts)
    aside = sum(count for name, count in tags.items() if re.search(r"(styles|workbook|Types\])\.xml", name))
    cells = sum(1 for name in tags if "worksheets/" in name for _ in _CELL.finditer(parts[name]))
    if cells > MAX_CELLS or aside > _MOST_TAGS_ASIDE:
        raise InputError(TOO_MANY_CELLS)


def _rows(source: Any, budget: Budget) -> Iterator[Any]:
    source.reset_dimensions()  # other programs state them wrongly
    for index, row in enumerate(source.iter_rows()):
        budget.take_row(index, len(row))
        yield row


def _text(cell: Any) -> str:
    return (
        cell_text(value, "" if isinstance(value, str) else cell.number_format)
        if (value := cell.value) is not None
        else ""
    )


def _with_formulas(values: Iterator[Any], formulas: Iterator[Any], asked: bool, bare: bool) -> Iterator[list[str]]:
    """A formula without a saved result must not pass for an empty cell or for 0. Empty text can be a result."""

    def text(cell: Any, formula: Any) -> str:
        empty = cell.value is None and (cell.data_type == "n" or asked or bare)
        if formula.data_type == "f" and (empty or (asked and cell.value in _ZEROS)):
            return UnsavedFormula(getattr(formula.value, "text", formula.value))
        return _text(cell)

    return (list(map(text, *rows)) for rows in zip(values, formulas, strict=True))


def _read_looks(sheet: Sheet, xml: bytes) -> None:
    """What is merged and hidden, which openpyxl tells only if it holds the whole workbook in memory."""
    from openpyxl.utils import range_boundaries

    for merge in _MERGE.finditer(xml):
        left, top, right, bottom = range_boundaries(merge[1].decode())
        sheet.merges.append(Merge(range(top - 1, bottom), range(left - 1, right)))
    row = 0
    for tag in _ROW_OR_COLUMN.finditer(xml) if re.search(rb"""hidden=["'][1t]""", xml) else ():
        stated = dict(_ATTRIBUTE.findall(tag[2]))
        hidden = stated.get(b"hidden") in (b"1", b"true")
        if tag[1] == b"row":
            row = int(stated.get(b"r", row + 1))
            sheet.hidden_rows.update([row - 1] if hidden else [])
        elif hidden:
            sheet.hide_columns(int(stated[b"min"]) - 1, int(stated[b"max"]) - 1)
