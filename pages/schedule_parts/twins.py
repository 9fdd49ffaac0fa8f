"""The offer to let equal machines take turns. It is solved in the background, after the page is drawn."""

import streamlit as st

from engine import Result
from engine.analysis.taking_turns import Turns, ways_to_take_turns
from engine.background import Case, Solve, Ticket
from engine.editing import tables_of
from pages.shared.insight import begun, drop_ticket, remembered, side_solves
from pages.shared.solving import PATIENCE
from pages.shared.state import Workspace
from pages.shared.text import plain
from pages.shared.waiting import keep_alive

SECONDS = 2


def offer_turns(workspace: Workspace) -> None:
    _offer_undo(workspace)
    result = workspace.answer.result if workspace.answer else None
    ways = []
    if result and not (workspace.solving or workspace.stale or workspace.reading.faults):
        ways = remembered("turns", result, None, lambda: ways_to_take_turns(result))
    if not (result and ways):
        drop_ticket("turns")
        return
    cases = tuple(Case(way.instance, way.variant, time_limit=SECONDS, warm_start=result) for way in ways)
    is_new = begun("turns", Solve(cases)) is None
    if not (ticket := side_solves("turns", Solve(cases))).wait(PATIENCE if is_new else 0):
        _watch(ticket)
    elif paying := [pair for pair in zip(ways, ticket.results, strict=False) if pair[0].pays(result, pair[1])]:
        _show_offer(workspace, result, *paying[0])


@st.fragment(run_every=1)
def _watch(ticket: Ticket) -> None:
    keep_alive(ticket)
    if ticket.done:
        st.rerun()


def _show_offer(workspace: Workspace, result: Result, way: Turns, trial: Result) -> None:
    words, action = st.columns([4, 1], vertical_alignment="center")
    with words:
        st.info(
            f"**It pays if {plain(way.names)} take turns.** As alternatives they cannot: a step keeps to the same "
            f"one in every cycle. {plain(way.promise(result, trial))}",
            icon=":material/lightbulb:",
        )
    hint = "This edits the shop. You can undo it here or on the Edit page."
    action.button(way.action, help=hint, on_click=_take_turns, args=(workspace, way, trial), width="stretch")


def _take_turns(workspace: Workspace, way: Turns, trial: Result) -> None:
    workspace.edit(workspace.tables.edited(tables_of(way.instance)))
    workspace.adopt(trial)
    if workspace.stale or trial.status != "optimal":
        workspace.solve()
    st.session_state["turns-taken"] = workspace.draft, way.done


def _offer_undo(workspace: Workspace) -> None:
    """Until the shop is edited again."""
    draft, done = st.session_state.get("turns-taken", (None, ""))
    if draft is None or draft is not workspace.draft:
        return

    def undo() -> None:
        workspace.undo()
        workspace.solve()

    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(plain(done), icon=":material/check:")
        st.button("Undo", icon=":material/undo:", help="Go back to the shop as it was.", on_click=undo)
