"""A column that holds the names which the setups use, such as `Colour` or `Alloy`, is the family."""

from collections.abc import Sequence

from engine.formats.core.names import folded
from engine.formats.tables.cells.rows import Rows


def find_families(tables: Sequence[Rows], in_setups: set[str]) -> None:
    """`tables` are those of the operations and the jobs."""
    if not in_setups or any("family" in table.table.places for table in tables):
        return
    known = {cell for table in tables for row in table for cell in (row.text("job"), row.text("machine"))}
    strange = set(map(folded, in_setups)) - set(map(folded, known)) - {""}
    for table in tables if strange else ():
        details, notes = table.details, table.ledger.reading.notes
        for index in details.unused:
            cells = set(map(folded, set(table.table.column(index)))) - {""}
            if 2 * len(cells & strange) > min(len(cells), len(strange)):
                notes.remove(*details.unused_notes(table.name))
                details.unused.remove(index)
                table.table.places["family"], details.columns["family"] = index, [index]
                notes += details.unused_notes(table.name)
                table.note("family", f"{details.titles[index]!r} is read as the family, as the setups use its names")
                break
