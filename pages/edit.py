"""Edit the shop in tables."""

import time

import streamlit as st

from engine import InputError
from engine.editing import NAMED, TABLES, blank_shop, names_in, remove, rename, with_names_of
from engine.model.settings import SETTINGS
from engine.model.validate import unused_data, variant_faults
from engine.model.wording import counted
from pages.shared.grids import ROWS_IN_VIEW, edit_table, is_drawn, point_at
from pages.shared.navigation import open_page, page_file
from pages.shared.rules import control
from pages.shared.state import bound_widget
from pages.shared.text import plain, sentence, show_faults

LAST_CELL = 0.4  # seconds
BELOW = {"travel": "robot", "stores": "pools"}  # tables that share the tab of another
MORE = "Operators, stores, lots"  # the one tab for what most shops do without
SHORT = {"pools": 3, "stores": 3}  # rows in view
ELSEWHERE = {
    "routes": "Twin machines that take turns are one machine: give it its units under **Machines**.",
    "setups": f"A setup that is the same after any other job takes one cell in the routes: see **{MORE}**.",
}
REMOVED = {
    "job": "With its steps, quantity, setups and links.",
    "machine": "With its steps and setups, and the stores that serve no other.",
    "family": "With its setups. Its jobs stay.",
    "pool": "Steps no longer need it.",
}

workspace = open_page("edit")
if st.session_state.get("draft-checked") != (opened := (id(workspace), workspace.shops_opened)):
    st.session_state["draft-checked"] = opened
    if workspace.reading.instance != workspace.instance:
        # A draft of an earlier version may have kept `Saw` and `saw` apart without listing both.
        workspace.edit(workspace.tables.edited(with_names_of(workspace.tables.tables, workspace.instance)))
draft, faults, instance = workspace.tables, workspace.reading.faults, workspace.instance


def ask_to_solve() -> None:
    st.session_state["solve-asked"] = True


def solve_if_asked() -> None:
    """A cell that is left by this very click is sent a moment after it, and then starts the page anew."""
    if "solve-asked" not in st.session_state:
        return
    time.sleep(LAST_CELL)
    if st.session_state.pop("solve-asked", False) and not faults:
        if workspace.stale or workspace.solving:
            workspace.solve()
        st.switch_page(page_file("schedule"))
    st.toast("Mend the marked cells first.", icon=":material/error:")


def renaming() -> None:
    named = [(kind, name) for kind in NAMED for name in names_in(draft.tables, kind)]
    label = "Job or machine" if all(kind in ("job", "machine") for kind, _ in named) else "Job, machine, family or pool"
    hint = "It changes in every table."
    chosen = st.selectbox(label, named, format_func=lambda pair: f"{pair[1]} ({pair[0]})", help=hint)
    if chosen is None:
        return
    kind, name = chosen
    new = st.text_input("New name", key=f"new-name-{kind}-{name}", help="No other one may have it.")
    with st.container(horizontal=True):
        try:
            if st.button("Rename", type="primary"):
                workspace.edit(draft.edited(rename(draft.tables, kind, name, new)))
            elif st.button(f"Remove the {kind}", help=REMOVED[kind]):
                workspace.edit(draft.edited(remove(draft.tables, kind, name)))
            else:
                return
        except InputError as error:
            st.error(sentence(str(error)))
        else:
            st.rerun()


with st.container(horizontal=True):
    st.button(
        "Solve this shop",
        type="primary",
        icon=":material/play_circle:",
        on_click=ask_to_solve,
        help="Under the rules of the Schedule page.",
    )
    st.button("Undo", icon=":material/undo:", disabled=not draft.done, on_click=workspace.undo)
    st.button("Redo", icon=":material/redo:", disabled=not draft.undone, on_click=workspace.redo)
    with st.popover("Rename or remove", icon=":material/label:"):
        renaming()
    st.space("stretch")
    hint = "The present shop is kept on the Workspace page."
    st.button(
        "Start a blank shop", icon=":material/add:", help=hint, on_click=workspace.open_shop, args=(blank_shop(),)
    )

tables, verdict = st.columns([2, 1], gap="medium")
with tables:
    own = [name for name in TABLES if name not in BELOW]
    titles = [MORE if name == "pools" else TABLES[name].title for name in own]
    tabs = dict(zip(own, st.tabs(titles, key="edit-tabs", on_change="rerun"), strict=True))
    with tabs["pools"]:
        label = "Add columns for lots, families and a step's own setup to Routes and Quantities"
        hint = "Columns that are in use are always there."
        rare = bound_widget(st.toggle, workspace.view, "rare-columns", label, help=hint, initial=False)
    for name, table in TABLES.items():
        with (tab := tabs[BELOW.get(name, name)]):
            st.caption(f"**{table.title}.** " * (name in SHORT) + f"{table.help} {ELSEWHERE.get(name, '')}")
            if tab.open or is_drawn(name):  # a grid stays once it is there, as its last edit may be on its way
                edit_table(workspace, draft.tables, name, rare, SHORT.get(name, ROWS_IN_VIEW))
    with tabs["pools"]:
        bound_widget(control(SETTINGS["max_wip"], SETTINGS["max_wip"].label), workspace.rules, "max_wip", width=240)

with verdict:
    if faults:
        point_at(faults, draft.tables)
    elif misfits := variant_faults(instance, workspace.variant):
        show_faults("The shop does not fit the rules of the Schedule page", misfits)
    else:
        sizes = f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"
        st.success(
            f"{sizes}, with {counted(instance.operation_count, 'operation')} in a cycle.", icon=":material/check:"
        )
        for note in unused_data(instance, workspace.variant):
            st.caption(sentence(note))
    if notes := workspace.reading.notes:
        st.warning("**Please check**\n\n" + "\n".join(f"- {plain(note)}" for note in notes))
    st.caption(
        "Click a cell and type, or paste from a spreadsheet. The shaded row at the end adds one. "
        "To delete rows, tick them at the left edge and press Delete. Point at a column's title to see what it holds."
    )

solve_if_asked()
