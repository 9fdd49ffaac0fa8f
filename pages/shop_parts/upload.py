"""Uploading a shop: the files, Rondo's questions about them, and a preview of what it understood."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine.formats import Hints, Reading, read_shop
from engine.formats.core.reading import Question, TableSummary
from engine.formats.tables.templates import template_csvs, template_workbook
from engine.model.limits import MAX_FILE_BYTES
from engine.model.wording import counted
from pages.shared.controls import synced
from pages.shared.outputs import table_download
from pages.shared.state import Workspace
from pages.shared.text import plain, show_faults
from pages.shop_parts.facts import capacities_in_words, route_rows, shop_in_words

TABLE_EXAMPLE = "job,step,machine,time\nChair,1,Saw,4\nChair,2,Drill,6\nTable,1,Drill,3\nTable,2,Saw,5"
MOST_COLUMNS_SHOWN = 40
MOST_TABLES_SHOWN = 12
MOST_NOTES_IN_VIEW = 8
ANSWERS = "upload-answers"
"""Their key in `st.session_state`. They belong to the files, which are in one tab's box and in no other's."""


def upload_box(workspace: Workspace) -> Reading | None:
    """What the files in the box make, if there are any."""
    files = st.file_uploader(
        "Excel, ODS, CSV, JSON or benchmark text",
        accept_multiple_files=True,
        max_upload_size=MAX_FILE_BYTES >> 20,
        key=f"upload-{workspace.shops_opened}",  # a new key empties the box for the next shop
        help="Files that are in the box together make one shop, such as its operations and its setups.",
    )
    if not files:
        _forget_answers()
        st.caption("The simplest file is a table with one row for each step:")
        st.code(TABLE_EXAMPLE, language=None)
    with st.expander("Blank templates"):
        save = partial(st.download_button, on_click="ignore", icon=":material/download:", width="stretch")
        save("Workbook (Excel)", template_workbook, "shop.xlsx", help="A sheet for each table, and a guide.")
        for name, content in template_csvs().items():
            save(f"{name.removesuffix('.csv').title()} (CSV)", content, name, help="The header of this table.")
    return _read([file.file_id for file in files], asdict(_hints()), files) if files else None


def needs_a_look(reading: Reading) -> bool:
    """JSON and benchmark text leave nothing to interpret, so a sound file of one shop is opened at once."""
    return reading.shop is None or bool(reading.tables or reading.notes or reading.questions)


def preview(reading: Reading) -> bool:
    """Whether the visitor has just accepted the shop."""
    st.markdown("#### What Rondo understood", anchors=False)
    if reading.faults:
        show_faults("This does not make a shop, so the present one is kept", reading.faults)
    elif reading.shop is None:
        st.info("Rondo needs an answer before it can read on.", icon=":material/help:")
    for number, question in enumerate(sorted(reading.questions, key=lambda asked: asked.answer is not None)):
        _ask(question, plain(question.text), f"question-{number}", width=640)

    accepted = False
    if shop := reading.shop:
        st.markdown(f"**{plain(shop.name)}**: {shop_in_words(shop)}")
        if capacities := capacities_in_words(shop):
            st.markdown(capacities)
        if notes := reading.notes:
            with st.container(height=240 if len(notes) > MOST_NOTES_IN_VIEW else "content", border=False):
                st.warning("**Please check**\n\n" + "\n".join(f"- {plain(note)}" for note in notes))
        accepted = st.button("Use this shop", type="primary", icon=":material/check:")
        rows = route_rows(shop)
        widths = {"Route": st.column_config.TextColumn(width="large")}
        st.dataframe(rows, hide_index=True, column_config=widths, height=min(38 + 35 * len(rows), 320))
        table_download("Preview (CSV)", list(rows[0]), (list(row.values()) for row in rows), "preview.csv", shop=shop)

    tables = [table for table in reading.tables if table.rows or not shop]
    for number, table in enumerate(tables[:MOST_TABLES_SHOWN]):
        _show_table(table, number, unfolded=shop is None and len(reading.tables) == 1)
    if (more := len(tables) - MOST_TABLES_SHOWN) > 0:
        st.caption(f"And {counted(more, 'more table')}.")
    if reading.hints != Hints():
        st.button("Forget my answers", on_click=_forget_answers, icon=":material/undo:")
    return accepted


def _show_table(table: TableSummary, number: int, unfolded: bool) -> None:
    if not table.columns:
        st.caption(plain(f"{table.name}: a {table.kind} with {counted(table.rows, 'time')}, from row to column."))
        return
    with st.expander(plain(f"{table.name}: {table.kind}, {counted(table.rows, 'row')}"), expanded=unfolded):
        st.caption("Each column, what Rondo takes it for, and its first cells. Change any that is wrong.")
        with st.container(horizontal=True):
            for index, (question, sample) in enumerate(table.columns[:MOST_COLUMNS_SHOWN]):
                with st.container(width=180, gap="xsmall"):
                    _ask(question, plain(question.subject), f"column-{number}-{index}", width=180)
                    st.text("\n".join(" ".join(cell.split())[:16] or "–" for cell in sample))


def _ask(question: Question, label: str, name: str, width: int) -> None:
    def answer(choice: str | None) -> None:
        if choice is not None:
            st.session_state[ANSWERS] = _hints().answering(question, choice)

    name, options = f"{name}-{hash((question.text, *question.options))}", question.options
    given = question.answer if question.answer in options else None
    synced(st.selectbox, name, given, answer, label, list(options), None, options.__getitem__, width=width)


def _hints() -> Hints:
    return st.session_state.get(ANSWERS, Hints())


def _forget_answers() -> None:
    st.session_state.pop(ANSWERS, None)


@st.cache_resource(max_entries=8, ttl=600, show_spinner="Reading…")
def _read(file_ids: list[str], hints: dict[str, Any], _files: Sequence[UploadedFile]) -> Reading:
    """The ids stand for the files in the cache's key."""
    return read_shop([(file.name, file.getvalue()) for file in _files], Hints(**hints))
