"""A merged cell holds for every row that it spans, and a merged number for every column too."""

from collections.abc import Mapping, Sequence

from engine.formats.tables.cells.grid import HEAD, Line, StoredNumber, cell_at, filled
from engine.formats.tables.cells.rows import TOTAL
from engine.formats.tables.meanings.titles import header_score, read_title
from engine.formats.tables.shapes.stacked import could_be_titles
from engine.formats.workbooks.sheet import Budget, Merge


def spread(lines: list[Line], merges: Sequence[Merge]) -> list[Line]:
    """Rows and columns that hold nothing else are there for the looks, and stay empty. So do rows of totals."""
    if not merges:
        return lines
    own = {number - 1: cells for number, cells in lines}
    rows = {index: list(cells) for index, cells in own.items()}
    totals = {index for index, cells in own.items() if TOTAL.fullmatch(filled(cells)[0].strip(" :"))}
    used = {index for cells in own.values() for index, cell in enumerate(cells) if cell}
    header = max((cells for _, cells in lines[:HEAD]), key=header_score)
    meanings = [read_title(cell[:200]).meaning for cell in header]
    jobs = {index for index, meaning in enumerate(meanings) if meaning == "job"}
    step = meanings.index("step") if "step" in meanings else None
    budget = Budget()
    for index in _bands(own, merges, meanings):
        del own[index], rows[index]
    for merge in sorted(merges, key=lambda merge: merge.columns.start in jobs):
        top, left = merge.rows.start, merge.columns.start
        if not (text := cell_at(own.get(top, ()), left)):
            continue
        budget.take_row(0, len(merge.rows) + len(merge.columns))
        spanned = [index for index in merge.rows if index in rows and index not in totals]
        alone = len(filled(own[top])) == 1
        # An empty job is the one above anyway, and beside an empty step it marks an alternative machine.
        if left in jobs and (alone or (step is not None and not all(cell_at(rows[at], step) for at in spanned))):
            continue
        columns = sorted(used.intersection(merge.columns)) if isinstance(text, StoredNumber) and not alone else [left]
        for index in spanned:
            budget.take_row(0, columns[-1])
            rows[index] += [""] * (columns[-1] + 1 - len(rows[index]))
            for column in columns:
                rows[index][column] = text
    return [(index + 1, cells) for index, cells in rows.items()]


def _bands(rows: Mapping[int, Sequence[str]], merges: Sequence[Merge], meanings: Sequence[str]) -> set[int]:
    """Headings merged right across a routing, such as `Steel parts`, above a step that names its own job."""
    needed = [meanings.index(meaning) for meaning in ("job", "machine") if meaning in meanings]
    across = (merge.rows.start for merge in merges if len(needed) > 1 and all(at in merge.columns for at in needed))
    return {
        index
        for index in across
        if len(filled(rows.get(index, ()))) == 1
        and not could_be_titles(below := rows.get(index + 1, ()))
        and all(cell_at(below, at) for at in needed)
    }
