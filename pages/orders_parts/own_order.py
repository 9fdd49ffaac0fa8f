"""The controls with which a visitor enters and rearranges an order. Each shop's is kept in the workspace."""

import streamlit as st

from engine import InputError
from engine.model import StepKey
from engine.model.limits import MAX_FILE_BYTES
from engine.orders import Order, order_to_json, read_order
from engine.orders.edits import MOST_ENTRIES, ROBOT, entry_names, lists_of, reassigned, shifted, with_lists
from pages.shared.controls import synced
from pages.shared.outputs import download
from pages.shared.state import Workspace
from pages.shared.text import plain, show_faults

ROWS_IN_VIEW = 7
ORDERS_KEPT = 20
PICKED, FAULTS = "order-picked", "order-faults"


def own_order(workspace: Workspace) -> Order | None:
    """The visitor's order for this shop, if they have made one. An exercise begins with one."""
    given = workspace.assignment.first_order if workspace.assignment and workspace.covered else None
    text = _texts(workspace).get(workspace.instance.name, given or None)
    try:
        return read_order(text, "My order") if isinstance(text, str) else None
    except InputError:
        return None


def keep(workspace: Workspace, order: Order | None) -> None:
    name = workspace.instance.name
    others = [row for row in _texts(workspace).items() if row[0] != name][-ORDERS_KEPT:]
    workspace.view["orders"] = dict(others) | ({name: order_to_json(order)} if order else {})
    st.session_state.pop(FAULTS, None)


def rearrange(workspace: Workspace, order: Order) -> None:
    """A row of chips for each list, and the buttons that move the chosen chip."""
    lists, names = lists_of(order), entry_names(workspace.instance)
    if sum(map(len, lists.values())) > MOST_ENTRIES:
        st.info("This order is too long to rearrange here. Type it or upload it below.")
        return
    resource, key = st.session_state.get(PICKED, (ROBOT, None))
    key = key if key in lists.get(resource, ()) else None
    with st.container(border=True, height=360 if len(lists) > ROWS_IN_VIEW else "content", gap="xsmall"):
        for number, (name, keys) in enumerate(lists.items()):
            with st.container(horizontal=True, vertical_alignment="center", key=f"order-row-{number}"):
                st.markdown(f"**{plain(_title(name))}**", width=130)
                with st.container():
                    _chips(name, keys, key if name == resource else None, names)
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, icon, places in [("Earlier", "arrow_back", -1), ("Later", "arrow_forward", 1)]:
            moved = shifted(order, resource, key, places) if key else None
            hint = f"Move the chosen entry one place {label.lower()} in its row."
            st.button(
                label, icon=f":material/{icon}:", help=hint, disabled=not key, on_click=keep, args=(workspace, moved)
            )
        if key and resource != ROBOT:
            job = next(job for job in workspace.instance.jobs if job.name == key[0])
            for machine in job.operations[key[2] - 1].times:
                if machine != resource and machine in order.machines:
                    label, hint = f"Move to {plain(machine)}", "This step can run there too."
                    st.button(label, help=hint, on_click=_reassign, args=(workspace, order, key, machine))
        if not key:
            st.caption("Click an entry, and then move it.")
        if workspace.instance.name in _texts(workspace):
            first = "first order" if workspace.covered else "order of the best schedule"
            hint = f"Drop your changes, and go back to the {first}."
            st.button("Start again", icon=":material/restart_alt:", help=hint, on_click=keep, args=(workspace, None))


def choose_lists(workspace: Workspace, order: Order, source: Order) -> None:
    """Which resources the visitor sets the order of. A list that is added is taken from `source`."""

    def choose(resources: list[str]) -> None:
        if resources:
            keep(workspace, with_lists(order, resources, source))

    options = list(lists_of(source))
    chosen = [name for name in options if name in lists_of(order)]
    hint = "Rondo finds the best order for the others. At least one stays yours."
    synced(st.multiselect, "lists", chosen, choose, "I set the order of", options, format_func=_title, help=hint)


def enter_order(workspace: Workspace, order: Order) -> None:
    """The order as text, and as a file. A faulty one is pointed at, and leaves the present order as it is."""

    def take(content: str | bytes, name: str) -> None:
        try:
            keep(workspace, read_order(content, name))
        except InputError as error:
            st.session_state[FAULTS] = error.faults

    def uploaded() -> None:
        if file := st.session_state["order-file"]:
            take(file.getvalue(), file.name)

    text = order_to_json(order)
    key = f"order-text-{hash(text)}"
    hint = "Each entry is a job and a step, and a copy if it is not 1. The robot's last step is the move to the output."
    st.text_area("The order as text", text, key=key, height=180, help=hint)
    with st.container():  # so that the buttons keep their place as faults come and go
        if faults := st.session_state.get(FAULTS):
            show_faults("This order could not be read.", faults)
    with st.container(horizontal=True):
        hint = "Replace the present order by the text above."
        st.button("Use this text", help=hint, on_click=lambda: take(st.session_state[key], "The text"))
        download("Order (JSON)", lambda: text, workspace.instance, "order.json", "For later, or for --order.")
    hint, most = "A file like the text above.", MAX_FILE_BYTES >> 20
    st.file_uploader("An order file", "json", key="order-file", on_change=uploaded, help=hint, max_upload_size=most)


def _chips(resource: str, keys: tuple[StepKey, ...], picked: StepKey | None, names: dict[StepKey, str]) -> None:
    if not keys:
        st.caption("Nothing runs here.")
        return

    def pick(place: int | None) -> None:
        st.session_state[PICKED] = resource, None if place is None else keys[place]

    name, place = f"chips-{hash((resource, keys))}", keys.index(picked) if picked else None
    options = {"format_func": lambda place: plain(names[keys[place]]), "label_visibility": "collapsed"}
    synced(st.pills, name, place, pick, plain(_title(resource)), range(len(keys)), **options)


def _reassign(workspace: Workspace, order: Order, key: StepKey, machine: str) -> None:
    keep(workspace, reassigned(order, key, machine))
    st.session_state[PICKED] = machine, key


def _texts(workspace: Workspace) -> dict[str, object]:
    texts = workspace.view.get("orders")
    return texts if isinstance(texts, dict) else {}


def _title(resource: str) -> str:
    return "Robot" if resource == ROBOT else resource
