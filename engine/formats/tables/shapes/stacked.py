"""A header of two rows, as one: `Time (min)` over `Setup` and `Run` is `Setup time (min)` and `Run time (min)`."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.formats.core.lists import BLANKS
from engine.formats.core.names import tidy
from engine.formats.tables.cells.grid import HEAD, Grid, UnsavedFormula, cell_at, filled
from engine.formats.tables.cells.units import stated_unit, unit_named
from engine.formats.tables.meanings.titles import REMARK, header_score, read_title
from engine.formats.tables.own.layouts import OPERATIONS, layout_for

_NUMBER = re.compile(r"\s*[-+]?[.,]?\d[\d\s.,:/'%]*+(?:$|[eE][-+]?\d|([^\W\d]+))")
_MEASURE = re.compile(r"(?i)[(\[].*[)\]]|.*\w ?(/| per ) ?\w.*|pcs\.?|stk\.?|%|h+:mm(:ss)?|m+:ss")
_NAMING = ("job", "step", "machine", "from", "to", "setting", "pool", "store")


def is_numeric(cell: str) -> bool:
    """Whether it looks like a number or a duration, and so is no title."""
    number = _NUMBER.match(cell[:100])
    return isinstance(cell, UnsavedFormula) or bool(number and (not number[1] or is_measure(number[1])))


def is_measure(cell: str) -> bool:
    return bool(unit_named(cell) or _MEASURE.fullmatch(cell[:100].strip()))


def could_be_titles(cells: Sequence[str]) -> bool:
    return not any(map(is_numeric, cells))


def spanning(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """The upper row, with each title over all its columns. A merged cell is saved in the first of them only."""
    titles: list[str] = []
    for index in range(max(len(upper), len(lower))):
        goes_on = index > 0 and cell_at(lower, index) and cell_at(lower, index - 1)
        titles.append(tidy(cell_at(upper, index)) or (titles[-1] if goes_on else ""))
    return titles


def with_one_header_row(grid: Grid) -> Grid:
    lines = grid.lines
    scores = [header_score(cells) for _, cells in lines[:HEAD]]
    best = scores.index(max(scores))
    for top in (best, best - 1):
        if not 0 <= top < len(lines) - 2 or lines[top][0] + 1 != lines[top + 1][0]:
            continue
        (_, upper), (number, lower) = lines[top : top + 2]
        if not (could_be_titles(upper) and could_be_titles(lower)):
            continue
        groups = spanning(upper, lower)
        titles = [_joined(group, tidy(cell_at(lower, index)), top == best) for index, group in enumerate(groups)]
        belongs = _goes_under(groups, lower, titles) if top == best else _goes_over(upper, lower)
        if belongs and (_is_whole(titles) or (top == best and _is_whole(upper))):
            return replace(grid, lines=[*lines[:top], (number, titles), *lines[top + 2 :]])
    return grid


def _joined(upper: str, lower: str, upper_leads: bool) -> str:
    """An unknown title of the row that leads stays as it is, as the other row may be only a caption."""
    if not upper or not lower or upper == lower or lower.casefold() in BLANKS:
        return upper or lower
    measure = found[0] if (found := re.search(r"[(\[].*[)\]]$", upper[:200])) else ""
    group = upper.removesuffix(measure).strip()
    if unit := unit_named(group) or ("" if measure else stated_unit(upper)):
        group, measure = "" if unit_named(group) else group.rpartition(" in ")[0], f"({unit})"
    bound = lower.casefold().rstrip(".") == "min" and bool(measure)
    if is_measure(lower) and not bound:
        return f"{upper} ({lower.strip('()[]')})"
    own = found[0] if (found := re.search(r"[(\[].*[)\]]$", lower[:200])) else ""
    word = lower.removesuffix(own).strip()
    names = [f"{word} {group[:1].lower()}{group[1:]}", f"{group} {word}", word]
    titles = [" ".join(f"{name} {unit}".split()) for name in names for unit in (own or measure, own)]
    known = [title for title in titles if read_title(title).meaning]
    return known[0] if known else lower if read_title(lower).guesses or not upper_leads else titles[2]


def _goes_under(groups: Sequence[str], lower: Sequence[str], titles: Sequence[str]) -> bool:
    """A row of data has names under the titles that call for them. `Header` takes a row of plain units itself."""
    words = [cell for cell in filled(lower) if cell.strip().casefold() not in BLANKS]
    if all(unit_named(word) or word == "pcs" for word in words) or (len(words) == 1 and not is_measure(words[0])):
        return False
    has_times = any(read_title(title).meaning in ("time", "per_piece") for title in (*titles, *groups))
    for index, group in enumerate(groups):
        meaning, joined = read_title(group).meaning, read_title(titles[index]).meaning
        if meaning not in _NAMING or cell_at(lower, index).strip(" -–") in ("", group):
            continue
        if not has_times or not (joined == meaning or (joined and groups.count(group) > 1)):
            return False
    return True


def _goes_over(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """A caption stands alone at the table's left edge, and a label before its value."""
    first, left = (next(at for at, cell in enumerate(row) if cell.strip()) for row in (upper, lower))
    meanings = [read_title(cell[:200]).meaning for cell in (*filled(upper), cell_at(lower, first))]
    is_label = meanings == ["job", "", "step"] or any(cell.rstrip().endswith(":") for cell in upper)
    return (len(filled(upper)) > 1 or first > left) and not is_label


def _is_whole(titles: Sequence[str]) -> bool:
    read = [read_title(title) for title in titles]
    meanings = {meaning for title in read for meaning in (title.meaning, *title.guesses[:1])} - {"", REMARK}
    layout = layout_for(meanings)
    meanings |= {"time"} if meanings & {"per_piece", *layout.times} else set()
    unknown = sum(bool(text) and not title.meaning for text, title in zip(titles, read, strict=True))
    if "machine" not in meanings and (unknown > 1 or len(set(filled(titles))) < len(filled(titles))):
        return False  # a cross table, perhaps
    return len(meanings) > 1 and meanings.issuperset(("machine", "time") if layout == OPERATIONS else layout.required)
