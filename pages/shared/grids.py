"""One table of the shop as a grid that loses no edit, and the cells that are at fault."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from engine.editing import TABLES, Fault, Rows, Tables, carried_over, columns_shown, with_routes
from engine.editing.tables import text_in
from pages.shared.outputs import table_download
from pages.shared.state import Workspace
from pages.shared.text import show_faults
from pages.shared.visits import notify

ROW_HEIGHT = 35
ROWS_IN_VIEW = 11
"""Between the titles and the row that adds one. A shorter table is filled up with empty rows to type in."""
MOST_FAULTS = 8
MARK = "background-color: #E8283C; color: white; font-weight: bold"


@dataclass
class _Grid:
    """Streamlit reports all edits since the grid got its data, and forgets them if that data changes.

    So a grid keeps `given` while the visitor types. Only a change from elsewhere, such as Undo, makes a new grid.
    """

    given: Rows
    shown: Rows
    columns: tuple[str, ...]
    key: str = field(default_factory=lambda: f"grid-{secrets.token_hex(4)}")


def is_drawn(name: str) -> bool:
    """Whether the table had a grid in the run before."""
    grid = st.session_state.get("grids", {}).get(name)
    return grid is not None and grid.key in st.session_state


def edit_table(
    workspace: Workspace, tables: Tables, name: str, rare: bool, in_view: int = ROWS_IN_VIEW, only: str = ""
) -> None:
    """`rare` asks for the columns that most shops do without. With `only`, that column alone can be edited."""
    grids: dict[str, _Grid] = st.session_state.setdefault("grids", {})
    table, rows, grid = TABLES[name], tables[name], grids.get(name)
    columns = (table.header[0], only) if only else columns_shown(tables, name, rare)
    if grid is None or (grid.shown, grid.columns) != (rows, columns) or grid.key not in st.session_state:
        spare = (("",) * len(table.columns),) * ((1 if table.one_row else in_view) - len(rows))
        grid = grids[name] = _Grid(rows + spare, rows, columns)

    def take_edits() -> None:
        draft, typed = workspace.tables, rows_after(grid.given, table.header, st.session_state[grid.key])
        while typed and not table.one_row and not any(typed[-1]):
            typed = typed[:-1]
        if (merged := carried_over(grid.shown, typed, draft.tables[name])) is None:
            notify("These rows have changed in another tab. This is how they stand now: please type your edit again.")
            return
        grid.shown = typed
        workspace.edit(draft.edited(with_routes(draft.tables, merged) if name == "routes" else {name: merged}))

    with st.container(key=f"table-{name}"):
        st.data_editor(
            _frame(name, grid.given),
            key=grid.key,
            on_change=take_edits,
            num_rows="fixed" if table.one_row or only else "dynamic",
            disabled=columns[:1] if only else False,
            hide_index=True,
            column_order=columns,
            placeholder="",
            height="auto" if table.one_row else ROW_HEIGHT * (in_view + (1 if only else 2)) + 3,
            column_config={c.title: st.column_config.TextColumn(help=c.help) for c in table.columns},
        )
    places = [table.header.index(title) for title in columns]
    cells = ([text_in(row[place]) for place in places] for row in rows)
    table_download(
        f"{only or table.title} (CSV)", columns, cells, f"{name}.csv", "This table, with its cells as typed."
    )


def rows_after(given: Rows, header: Sequence[str], edits: Mapping[str, Any]) -> Rows:
    """`edits` is a grid's state: cells by the number of their row in `given`, rows deleted, and rows added."""

    def row(before: Sequence[str], cells: Mapping[str, Any]) -> tuple[str, ...]:
        return tuple(str(cells.get(title, old) or "") for title, old in zip(header, before, strict=True))

    changed, deleted = edits["edited_rows"], set(edits["deleted_rows"])
    kept = (row(old, changed[i]) if i in changed else old for i, old in enumerate(given) if i not in deleted)
    return (*kept, *(row([""] * len(header), cells) for cells in edits["added_rows"]))


def point_at(faults: Sequence[Fault], tables: Tables) -> None:
    """Streamlit cannot colour a cell that can be edited, so the faulty rows are shown again with theirs in red."""
    first, more = faults[:MOST_FAULTS], len(faults) - MOST_FAULTS
    listed = [*map(str, first), *[f"and {more} more"] * (more > 0)]
    show_faults("Your edits are kept, and come into use once this is mended", listed)
    for name, table in TABLES.items():
        if not (cells := [(fault.row, fault.column) for fault in first if fault.table == table.title]):
            continue
        numbers = sorted({number for number, _ in cells})
        frame = _frame(name, tuple(tables[name][number - 1] for number in numbers))
        frame.index = pd.Index(numbers, name="Row")
        frame = frame[[title for i, title in enumerate(frame) if i < 3 or title in {column for _, column in cells}]]
        marks = pd.DataFrame("", frame.index, frame.columns)
        for cell in cells:
            marks.loc[cell] = MARK
        st.dataframe(frame.style.apply(lambda _, marks=marks: marks, axis=None))


def _frame(name: str, rows: Rows) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(TABLES[name].header), dtype="string")
