"""A routing card states above its steps what a table has in columns: the part, its quantity or its lot."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.formats.tables.cells.grid import Grid, Line, filled
from engine.formats.tables.meanings.titles import read_title
from engine.formats.tables.own.layouts import OPERATIONS
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.stacked import is_numeric
from engine.formats.tables.shapes.unshown import shows_no_value

_FIGURES = ("quantity", "lot", "demand")
_MOST_CELLS = 12


def with_card_columns(header: Header) -> Grid | None:
    """None if nothing is stated outside the columns."""
    if header.layout != OPERATIONS or not {"machine", "time"} <= header.meanings:
        return None
    facts = {title: value for title, value in facts_above(header).items() if _meaning(title) not in header.meanings}
    jobs = _headings(header) if header.missing == ["job"] else {}
    if not facts and not jobs:
        return None
    width = max(len(header.cells), *(len(cells) for _, cells in header.lines), 0)

    def extended(line: Line, more: Iterable[str]) -> Line:
        return line[0], [*line[1], *[""] * (width - len(line[1])), *more]

    *above, top = header.grid.lines[: len(header.grid.lines) - len(header.lines)]
    lines, job = [*above, extended(top, [*facts, "job"] if jobs else facts)], ""
    for line in header.lines:
        job = jobs.get(line[0], job)
        if line[0] not in jobs:
            lines.append(extended(line, [*facts.values(), job]) if len(filled(line[1])) > 1 else line)
    return replace(header.grid, lines=lines)


def facts_above(header: Header) -> dict[str, str]:
    """By title, as in `Part: Hinge`, or `Lot size` beside `50`."""
    pairs = (pair for cells in _above(header) for pair in _labelled(cells))
    return {
        label: value
        for label, value in pairs
        if (_meaning(label) == "job" and not _meaning(value))
        or (_meaning(label) in _FIGURES and (is_numeric(value) or shows_no_value(value)))
    }


def job_above(header: Header) -> str:
    """The caption of steps that name no job."""
    captions = [cells[0] for cells in _above(header) if len(cells) == 1 and not _labelled(cells)]
    return "" if "job" in header.meanings or not captions else captions[-1]


def _above(header: Header) -> list[list[str]]:
    return [filled(cells) for _, cells in header.grid.lines[: -len(header.lines) - 1]]


def _labelled(cells: Sequence[str]) -> list[tuple[str, str]]:
    texts = []
    for cell in cells if len(cells) <= _MOST_CELLS else ():
        texts += [cell] if is_numeric(cell) else filled([text.strip() for text in cell.split(":", 1)])
    return [] if len(texts) % 2 else list(zip(texts[::2], texts[1::2], strict=True))


def _headings(header: Header) -> dict[int, str]:
    """The names that stand alone in a row, each above the steps of its job."""
    alone = {number: texts[0] for number, cells in header.lines if len(texts := filled(cells)) == 1}
    is_outline = len(alone) > 1 and header.lines[0][0] in alone and not any(map(is_numeric, alone.values()))
    return alone if is_outline and len(set(alone.values())) == len(alone) else {}


def _meaning(title: str) -> str:
    return read_title(title[:200]).meaning
