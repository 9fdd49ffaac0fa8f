"""The ranked list of improvements, filled in as each is solved."""

from collections.abc import Sequence
from fractions import Fraction

import streamlit as st

from engine import Result
from engine.analysis.improvements import Idea, Improvement, ideas, ranked
from engine.analysis.metrics import schedule_of
from engine.analysis.sensitivity import Sensitivity
from engine.background import Case, Solve, Ticket
from engine.model.wording import duration, value_name
from pages.shared.insight import drop_ticket, orders_of, remembered, side_solves, with_unit
from pages.shared.navigation import link_to
from pages.shared.outputs import table_download
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain, show_faults
from pages.shared.waiting import show_progress

WIDTHS = [3.2, 1.7, 3.1, 2]


def show_improvements(workspace: Workspace, result: Result, found: Sequence[Sensitivity]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Each idea that shortens an operation, a machine, the setups or the robot cuts its time by this much."
        options = {"initial": 20, "step": 5, "help": hint, "width": 170}
        cut = bound_widget(st.number_input, workspace.view, "cut", "Cut times by (%)", 1, 90, **options)
        hint = "The time limit for solving each idea. It takes less if it is proved sooner."
        options = {"initial": 2, "help": hint, "width": 170}
        seconds = bound_widget(st.number_input, workspace.view, "idea-seconds", "Seconds per idea", 1, 3600, **options)
    with st.spinner("Timing the ideas with the present orders"):
        tried = remembered("ideas", result, cut, lambda: ideas(orders_of(result), found, Fraction(cut, 100)))
    shops = [(idea.instance, idea.variant) for idea in tried]
    shops = shops if result.status == "optimal" else [(result.instance, result.variant), *shops]
    task = Solve(tuple(Case(*shop, time_limit=seconds, warm_start=result) for shop in shops))
    if not tried:
        st.info("There is nothing to suggest under these rules.")
    elif not (ticket := side_solves("ideas", task)).done:
        _live(workspace, result, tried, ticket)
    else:
        if ticket.failure:
            show_faults("Not every idea could be solved", ticket.failure.splitlines())
        if len(ticket.results) < len(shops):
            st.button("Solve the ideas again", help="Some were not solved.", on_click=drop_ticket, args=("ideas",))
        rows = ranked(result, tried, ticket.results)
        _offer_better_orders(workspace, result, ticket, rows[0].base)
        _show_rows(workspace, result, rows)
        if not all(row.proved for row in rows):
            st.caption("Without a proof, a longer search may find more, and a small difference may be its luck.")
        with st.container(horizontal=True, vertical_alignment="center"):
            _download(result, rows)
            link_to("scenarios", "Compare your scenarios")


@st.fragment(run_every=1)
def _live(workspace: Workspace, result: Result, tried: list[Idea], ticket: Ticket) -> None:
    show_progress(ticket, key="stop-ideas")
    # Rows keep their places until the end, so that no button moves from under the pointer.
    rows = {id(row.idea): row for row in ranked(result, tried, ticket.results)}
    _show_rows(workspace, result, [rows[id(idea)] for idea in tried])


def _offer_better_orders(workspace: Workspace, result: Result, ticket: Ticket, base: Fraction) -> None:
    if base < schedule_of(result).value:
        with st.container(horizontal=True, vertical_alignment="center"):
            reached = plain(duration(base, result.instance.time_unit))
            st.info(f"More search alone, with no change, reached **{reached}**. Gains solved again count from that.")
            hint = "Make it the present one on all pages."
            st.button("Use that schedule", on_click=workspace.adopt, args=(ticket.results[0],), help=hint)


def _show_rows(workspace: Workspace, result: Result, rows: list[Improvement]) -> None:
    unit, present = result.instance.time_unit, schedule_of(result).value
    taken = {scenario.changes for scenario in workspace.scenarios}
    with st.container(gap="xsmall", key="improvements"):
        titles = ["Change", "With the present orders", "Solved again", ""]
        for column, title in zip(st.columns(WIDTHS), titles, strict=True):
            column.caption(title)
        for place, row in enumerate(rows, 1):
            change, kept_value = row.idea.change, row.idea.kept
            what, predicted, solved, action = st.columns(WIDTHS, vertical_alignment="center")
            what.markdown(plain(f"{place}. {row.idea.name}"))
            predicted.markdown("they cannot run" if kept_value is None else _gain(present - kept_value, unit))
            solved.markdown(_verdict(row, unit))
            made = (change,) in taken
            action.button(
                "Scenario made" if made else "Make it a scenario",
                key=f"idea-{change!r}".encode().hex(),
                icon=":material/check:" if made else ":material/add:",
                disabled=made,
                on_click=_make_scenario,
                args=(workspace, row),
            )


def _make_scenario(workspace: Workspace, row: Improvement) -> None:
    workspace.add_scenario(row.idea.name, row.idea.change, row.result())
    workspace.save()


def _gain(gain: Fraction, unit: str) -> str:
    return f"{'gains' if gain > 0 else 'costs'} {plain(duration(abs(gain), unit))}" if gain else ":gray[no gain]"


def _verdict(row: Improvement, unit: str) -> str:
    if row.solved is None:
        return ":gray[not solved yet]"
    if row.value is None or row.gain is None:
        return "infeasible" if row.proved else "no schedule found"
    if row.gain <= 0 and not row.proved:
        return ":gray[no gain found]"
    if row.gain <= 0:
        return _gain(row.gain, unit)
    reached = f"to {plain(duration(row.value, unit))}{'' if row.proved else ', not proved'}"
    return f"**{_gain(row.gain, unit)}** ({float(row.gain / row.base):.1%}) :small[:gray[{reached}]]"


def _download(result: Result, rows: list[Improvement]) -> None:
    name = value_name(result.variant)
    titles = [f"{name} with the present orders", f"{name} solved again", "Gain"]
    header = ["Change", *(with_unit(title, result) for title in titles), "Proved"]
    table = [
        (
            row.idea.name,
            row.idea.kept,
            *((row.value, row.gain) if row.solved else (None, None)),
            "yes" if row.proved else "no",
        )
        for row in rows
    ]
    table_download("Improvements (CSV)", header, table, "improvements.csv")
