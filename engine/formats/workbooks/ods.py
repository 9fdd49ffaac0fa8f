"""OpenDocument spreadsheets, as LibreOffice saves them: .ods."""

import datetime
import io
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, iterparse

from engine.formats.tables.cells.grid import UnsavedFormula
from engine.formats.tables.shapes.unshown import shows_no_value
from engine.formats.workbooks.sheet import Budget, Merge, Sheet, cell_text, count_tags
from engine.model import InputError
from engine.model.limits import MAX_NAME

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_SHOWN = re.compile(r"(\D*)(.*\d)(\D*)", re.S)


class _Styles:
    """What the styles tell, by their names: which sheets are hidden, and the words after a number."""

    def __init__(self) -> None:
        self.hidden: set[str] = set()
        self._formats: dict[str, str] = {}
        self._words: dict[str, str] = {}

    def add(self, style: Element) -> None:
        name = style.get(f"{_STYLE}name", "")
        if style.tag == f"{_NUMBER}number-style":
            self._words[name] = "".join(part.text or "" for part in style[1:] if part.tag == f"{_NUMBER}text")
        elif any(part.get(f"{_TABLE}display") == "false" for part in style):
            self.hidden.add(name)
        else:
            self._formats[name] = style.get(f"{_STYLE}data-style-name", "")

    def shape(self, cell: Element, shown: str) -> str:
        """The number format as Excel would write it. Not every program stores the text that a cell shows."""
        if shown.isdigit() and shown.startswith("0"):
            return "0" * len(shown)
        parts = _SHOWN.fullmatch(shown[:MAX_NAME])
        styled = self._words.get(self._formats.get(cell.get(f"{_TABLE}style-name", ""), ""), "")
        return f'"{parts[1] if parts else ""}"0"{(parts and parts[3]) or styled}"'


def sheets(parts: Mapping[str, bytes]) -> Iterator[Sheet]:
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise InputError("this workbook has a password: save it without one")
    count_tags(xml := {name: parts[name] for name in ("styles.xml", "content.xml") if name in parts})
    styles, budget = _Styles(), Budget()
    sheet, row, column = Sheet(""), 0, 0
    cells: dict[int, dict[int, str]] = {}
    for _, element in (event for part in xml.values() for event in iterparse(io.BytesIO(part))):
        hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if element.tag in (f"{_STYLE}style", f"{_NUMBER}number-style"):
            styles.add(element)
        elif element.tag == f"{_TABLE}table-column":
            first, column = column, column + _count(element, "columns-repeated")
            if hidden:
                sheet.hide_columns(first, column - 1)
        elif element.tag == f"{_TABLE}table-row":
            first, row = row, row + _count(element, "rows-repeated")
            if texts := _row(element, first, sheet, styles, budget):
                budget.take_cells(len(texts) * (row - first - 1))
                cells |= dict.fromkeys(range(first, row), texts)
                sheet.hidden_rows.update(range(first, row) if hidden else ())
            element.clear()
        elif element.tag == f"{_TABLE}table":
            budget.take_sheets(1)
            sheet.title, sheet.rows = element.get(f"{_TABLE}name", ""), budget.rows(cells)
            sheet.hidden = element.get(f"{_TABLE}style-name") in styles.hidden
            yield sheet
            sheet, row, column, cells = Sheet(""), 0, 0, {}


def _row(element: Element, row: int, sheet: Sheet, styles: _Styles, budget: Budget) -> dict[int, str]:
    texts: dict[int, str] = {}
    end = 0
    for cell in element:
        column, end = end, end + _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (text := _text(cell, styles)):
            budget.take_cells(end - column)
            texts |= dict.fromkeys(range(column, end), text)
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                sheet.merges += [Merge(range(row, row + down), range(at, at + across)) for at in range(column, end)]
    return texts


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _text(cell: Element, styles: _Styles) -> str:
    paragraphs = cell.findall(f"{_TEXT}p")
    shown, kind = "\n".join(map(_words, paragraphs)), cell.get(f"{_OFFICE}value-type")
    value = cell.get(f"{_OFFICE}value") or cell.get(f"{_OFFICE}{kind}-value")
    if (formula := cell.get(f"{_TABLE}formula")) and not paragraphs and value in (None, "0", "0.0"):
        return UnsavedFormula(formula.removeprefix("of:"))
    if cell.get(f"{_CALC}value-type") == "error" or (formula and shown.strip("#") and shows_no_value(shown)):
        return shown
    if value and kind in ("float", "currency", "percentage"):
        return cell_text(float(value), "0%" if kind == "percentage" else styles.shape(cell, shown))
    if value and kind == "date":
        return cell_text(datetime.datetime.fromisoformat(value).replace(tzinfo=None), "")
    if value and kind == "time" and (parts := _DURATION.fullmatch(value)):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        time = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        return cell_text(-time if parts[1] else time, "h:mm:ss")
    return shown or value or ""


def _words(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_words(part) + (part.tail or "") for part in element)
