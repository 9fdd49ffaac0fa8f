"""A solve as the visitor sees it: live while it runs, and then how it ended."""

import streamlit as st

from engine import Result
from engine.background import Phase, Ticket
from engine.model.improvement import last_improvement_so_far
from engine.model.wording import duration, proof_words, rules_in_words, value_name
from engine.storage import Answer
from pages.shared.navigation import link_to
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence
from pages.shared.waiting import REFRESH, show_progress
from pages.shared.working_time import warn_of_missed_demand

PATIENCE = 0.4
"""Seconds to wait for an answer before showing progress, so that a quick solve shows none."""


def solved_result(workspace: Workspace) -> Result | None:
    """The present result, if it has a schedule. Otherwise the page is told why not. A new shop is solved unasked."""
    if workspace.answer is None and workspace.solving is None:
        workspace.solve()
    if workspace.solving:
        workspace.solving.wait(PATIENCE)
        workspace.collect()
    if workspace.solving:
        _live(workspace.solving)
    if workspace.solving or workspace.answer is None:
        return None
    with st.container():  # there with or without notices, so that what follows is redrawn in place
        if workspace.stale:
            _offer_to_solve_again(workspace)
        _explain(workspace.answer)
    result = workspace.answer.result
    return result if result and result.schedule else None


def required_result(workspace: Workspace) -> Result:
    """As `solved_result`, for a page that ends here without a schedule."""
    if (result := solved_result(workspace)) is None:
        if not workspace.solving:
            link_to("schedule", "Change the rules and solve")
        st.stop()
    value = plain(duration(result.value or 0, result.instance.time_unit))
    st.caption(f"**{value_name(result.variant)} {value}**, {proof_words(result)} · {rules_in_words(result.variant)}")
    with st.container():
        warn_of_missed_demand(workspace, result)
    return result


@st.fragment(run_every=REFRESH)
def _live(ticket: Ticket) -> None:
    case, progress = ticket.case, ticket.progress
    show_progress(ticket)
    if progress:
        unit = case.instance.time_unit
        best, bound = st.columns(2)
        value = "none yet" if progress.value is None else plain(duration(progress.value, unit))
        best.metric(f"Best {value_name(case.variant).lower()} so far", value, border=True)
        hint = "No schedule can be shorter than this."
        bound.metric("Bound", plain(duration(progress.lower_bound, unit)), help=hint, border=True)
        if case.variant.cyclic and progress.value is not None and progress.value <= progress.lower_bound:
            st.caption("The cycle time is settled. Rondo is now lowering the work in progress.")
        elif ticket.phase is Phase.RUNNING and (
            trend := last_improvement_so_far(ticket.history, ticket.seconds, case.variant)
        ):
            st.markdown(trend)
            if case.solver == "auto":
                st.caption("The search explores first and settles towards the time limit, so gains often come late.")


def _offer_to_solve_again(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            "This result is stale: the shop or its settings have changed since it was found.",
            icon=":material/history:",
        )
        if st.button("Solve again", type="primary"):
            workspace.solve()
            st.rerun()


def _explain(answer: Answer) -> None:
    result = answer.result
    if answer.failure:
        kept = " The best schedule so far was kept." if result and result.schedule else ""
        st.error(f"**The solve did not finish.** {plain(answer.failure)}.{kept}", icon=":material/error:")
    elif result is None:
        st.info("Stopped before a schedule was found.", icon=":material/stop:")
    elif result.status == "infeasible":
        verdict = "**Infeasible.** The shop's data is sound, but it cannot run under these rules."
        st.warning(f"{verdict}\n\nThe reason: {plain(result.message)}.", icon=":material/block:")
    elif result.schedule is None:
        st.warning(f"{sentence(result.message)} Try a longer time limit.", icon=":material/hourglass_empty:")
