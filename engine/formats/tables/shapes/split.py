"""Several tables on one sheet, beside or below each other."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from engine.formats.core.names import folded
from engine.formats.tables.cells.grid import HEAD, Grid, Line, cell_at, column_letters, filled
from engine.formats.tables.meanings.titles import header_score, read_title, words_of
from engine.formats.tables.own.layouts import OPERATIONS, TRAVEL
from engine.formats.tables.shapes.axes import ORDERS, are_steps
from engine.formats.tables.shapes.cards import facts_above, job_above
from engine.formats.tables.shapes.cross import find_cross, is_counting
from engine.formats.tables.shapes.cross_columns import inner, jobs_are_rows, timed
from engine.formats.tables.shapes.cross_shop import Part, has_routes
from engine.formats.tables.shapes.header import Header
from engine.formats.tables.shapes.matrix import Matrix
from engine.formats.tables.shapes.stacked import could_be_titles, is_numeric
from engine.model.limits import MAX_COLUMNS, MAX_TABLES

Recognise = Callable[[Grid], Part]
_MOST_BESIDE = 20


def tables_on(grid: Grid, recognise: Recognise) -> list[Grid]:
    """Each is named after its first cell, if there are several."""
    strips = _beside(grid, recognise)
    blocks = [block for strip in strips for block in _below(strip, recognise)]
    if len(blocks) > len(strips):
        blocks = [table for block in blocks for table in _beside(block, recognise)]
    if len(blocks) == 1:
        return [grid]
    return [
        replace(block, name=f"{grid.name} (table at {_first_cell(block)})", label=label or grid.label, is_sheet=True)
        for block, label in zip(blocks, _labels(blocks, recognise), strict=True)
    ]


def _labels(blocks: Sequence[Grid], recognise: Recognise) -> list[str]:
    """Where the sheet's name does not fit. `Times and machines` would make either of two cross tables both."""
    crosses = [find_cross(block) for block in blocks]
    crosses = [
        cross if cross and (cross.bare or cross.is_square or _is_cross(cross.grid)) else None for cross in crosses
    ]
    rivals = sum(cross is not None for cross in crosses) > 1 and any(cross.above for cross in crosses if cross)
    return [
        f"table at {_first_cell(block)}"
        if rivals and cross and not cross.is_square
        else _caption_as_job(recognise(block))
        for block, cross in zip(blocks, crosses, strict=True)
    ]


def _caption_as_job(part: Part) -> str:
    return job_above(part) if isinstance(part, Header) and has_routes(part) else ""


def _first_cell(grid: Grid) -> str:
    number, cells = grid.lines[0]
    return f"{column_letters(next(at for at, cell in enumerate(cells) if cell.strip()))}{number}"


def _beside(grid: Grid, recognise: Recognise) -> list[Grid]:
    """An empty column parts two tables only if each can stand alone. Otherwise it is there for the looks."""
    rows = [cells for _, cells in grid.lines[: 4 * HEAD] if len(filled(cells)) > 1]
    used = sorted({at for cells in rows for at, cell in enumerate(cells) if cell.strip()})
    gaps = [left + 1 for left, right in pairwise(used) if right > left + 1] or _before_pairs(grid)
    strips, start = [], 0
    for gap, end in pairwise([*gaps[:_MOST_BESIDE], MAX_COLUMNS]):
        sides = (_strip(grid, grid.lines[: 4 * HEAD], *span) for span in ((start, gap), (gap, end)))
        if all(side.lines and _stands_alone(recognise(side)) for side in sides):
            strips.append(_strip(grid, grid.lines, start, gap))
            start = gap
    return [*strips, _strip(grid, grid.lines, start, MAX_COLUMNS)] if strips else [grid]


def _before_pairs(grid: Grid) -> list[int]:
    """Where a list from one of the routing's names to another begins right beside it, if one does."""
    top, header = max(enumerate(cells for _, cells in grid.lines[:HEAD]), key=lambda line: header_score(line[1]))
    meanings = [read_title(cell[:200]).meaning for cell in header]
    if "from" not in meanings or "job" not in meanings[: (at := meanings.index("from"))]:
        return []
    rows = grid.lines[top + 1 : top + HEAD]
    if not _share_cells(*(_strip(grid, rows, *span).lines for span in ((0, at), (at, at + 1)))):
        return []
    return [at - (meanings[at - 1] == "machine" and "machine" in meanings[: at - 1])]


def _strip(grid: Grid, lines: Sequence[Line], start: int, end: int) -> Grid:
    """Cells keep their columns, so that messages name the right ones."""
    return replace(
        grid, lines=[(n, [*[""] * start, *cells[start:end]]) for n, cells in lines if filled(cells[start:end])]
    )


def _stands_alone(part: Part) -> bool:
    if isinstance(part, Matrix) or _is_cross(part.grid):
        return True
    has_jobs = (
        part.layout != OPERATIONS or "job" in part.meanings or ("step" in part.meanings and bool(_caption_as_job(part)))
    )
    return bool(part.lines) and not part.missing and len(part.titles) > 1 and has_jobs


def _is_cross(grid: Grid) -> bool:
    if not (cross := find_cross(grid)) or cross.bare or jobs_are_rows(cross) is None:
        return False
    titles = [cross.titles[at] for at in inner(cross)]
    return len(titles) > 1 and (are_steps(titles) or len(timed(cross)) == len(titles))


def _below(grid: Grid, recognise: Recognise) -> list[Grid]:
    """What stands above the first table is its caption, and a header that is only repeated begins no new one."""
    lines = grid.lines
    starts = [at for at in range(len(lines)) if _may_begin(lines, at)][: 2 * MAX_TABLES]
    if len(starts) < 2:
        return [grid]
    cuts: list[int] = []
    current: Part | None = None
    for start, end in pairwise([*starts, len(lines)]):
        top = _caption_of(lines, start)
        part = recognise(replace(grid, lines=lines[top : min(end, start + 4 * HEAD)]))
        if not (_is_table(part) or _is_unlike(current, lines[start:end])) or (current and _goes_on(current, part)):
            continue
        cuts.append(top if current else 0)
        current = part
    return [replace(grid, lines=lines[top:end]) for top, end in pairwise([*cuts, len(lines)])] or [grid]


def _may_begin(lines: Sequence[Line], at: int) -> bool:
    number, cells = lines[at]
    if at == 0 or lines[at - 1][0] < number - 1 or len(filled(lines[at - 1][1])) == 1:
        return len(filled(cells)) > 1 and (could_be_titles(cells) or is_counting(cells))
    between_numbers = could_be_titles(cells) and not any(could_be_titles(row) for _, row in lines[at - 1 : at + 2 : 2])
    return between_numbers and header_score(cells) > 2


def _caption_of(lines: Sequence[Line], start: int) -> int:
    """Where the single cells above a header begin, after an empty row if there is one."""
    first = start
    while first > max(start - HEAD, 0) and len(filled(lines[first - 1][1])) == 1:
        first -= 1
    after_gaps = (at for at in range(first, start + 1) if at == 0 or lines[at - 1][0] < lines[at][0] - 1)
    return next(after_gaps, max(first, start - 1))


def _is_table(part: Part) -> bool:
    if isinstance(part, Matrix) or _is_cross(part.grid):
        return True
    # A report's head may have a title or two, such as From and To, over a single row.
    has_rows = sum(len(filled(cells)) > 1 for _, cells in part.lines) > bool(part.missing and len(part.titles) < 4)
    has_numbers = not all(could_be_titles(cells) for _, cells in part.lines)
    return header_score(part.cells) > 1 and has_rows and (has_numbers or not part.missing)


def _is_unlike(routing: Part | None, lines: Sequence[Line]) -> bool:
    """Whether these are unknown titles over numbers, or a footer, and no row could belong to the routing."""
    if not isinstance(routing, Header) or not has_routes(routing):
        return False
    needed = [at for at, title in routing.read.items() if title.meaning in ("machine", "time")]
    is_footer = not any(cell_at(cells, at) for _, cells in lines for at in needed)
    if len(lines) < 2 or (could_be_titles(lines[1][1]) and not is_footer):
        return False

    def kinds(rows: Sequence[Line]) -> set[tuple[bool | None, ...]]:
        return {tuple(is_numeric(c) if (c := cell_at(cells, at)) else None for at in needed) for _, cells in rows}

    full = [line for line in routing.lines if all(cell_at(line[1], at) for at in needed)]
    return bool(full) and not _share_cells(routing.lines, lines[:1]) and kinds(full).isdisjoint(kinds(lines))


def _share_cells(one: Sequence[Line], other: Sequence[Line]) -> bool:
    names, others = (
        {cell for _, cells in own for cell in filled(cells) if not is_numeric(cell)} for own in (one, other)
    )
    return not names.isdisjoint(others)


def _goes_on(current: Part, part: Part) -> bool:
    if isinstance(current, Matrix) and isinstance(part, Matrix):
        captions = " ".join(
            words_of(cell) for own in (current, part) for _, cells in own.grid.lines[: own.top] for cell in cells
        )
        of_routes = all(name.isdecimal() for name in part.names) and ORDERS.search(captions)
        return not of_routes and not set(map(folded, current.names)).isdisjoint(map(folded, part.names))
    if isinstance(current, Header) and isinstance(part, Header):
        headers = [next(cells for _, cells in own.grid.lines if len(filled(cells)) > 1) for own in (current, part)]
        headers = headers if current.missing else [current.cells, part.cells]
        has_caption = len(filled(part.grid.lines[0][1])) == 1
        same = list(map(folded, filled(headers[0]))) == list(map(folded, filled(headers[1])))
        is_new = has_caption and (bool(current.missing) or current.layout == TRAVEL)
        is_new |= facts_above(part) not in ({}, facts_above(current))
        return same and not is_new and not _starts_over(current, part)
    return False


def _starts_over(current: Header, part: Header) -> bool:
    """Whether a routing begins with the same step again, as another version or job does, and a next page does not."""
    if not has_routes(current) or not ("job" in current.meanings or _caption_as_job(part)):
        return False
    keys = ("job", "order", "version", "step" if "step" in current.meanings else "machine")
    firsts = [
        [cell_at(cells, at) for _, cells in own.lines[:1] for at, title in own.read.items() if title.meaning in keys]
        for own in (current, part)
    ]
    return firsts[0] == firsts[1] or not current.meanings & {"job", "step"}
