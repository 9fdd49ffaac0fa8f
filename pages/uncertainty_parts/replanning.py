"""The shop solved again at each estimate of its times, beside what the present orders give."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from engine import Result
from engine.analysis.uncertainty import Spread, with_spread
from engine.background import Case, Solve
from pages.shared.insight import begun, drop_ticket, show_table, side_solves, with_unit
from pages.shared.outputs import table_download
from pages.shared.state import Workspace
from pages.shared.text import show_faults
from pages.shared.waiting import show_waiting

VERDICTS = {"optimal": "proved optimal", "feasible": "not proved optimal", "infeasible": "infeasible"}


def show_replanned(
    workspace: Workspace, result: Result, spread: Spread | None, present: Mapping[str, tuple[str, Fraction | None]]
) -> None:
    """`present` has, under each title, the estimate and the value of the present orders there."""
    shop, seconds = with_spread(result.instance, spread) if spread else result.instance, workspace.effort["time_limit"]
    variants = (replace(result.variant.without_goals(), estimate=estimate) for estimate, _ in present.values())
    task = Solve(tuple(Case(shop, variant, time_limit=seconds, warm_start=result) for variant in variants))
    ticket = begun("estimates", task)
    if ticket and not ticket.done:
        show_waiting(ticket, key="stop-estimates")
        return
    if st.button("Solve at each estimate", help=f"Look for the best orders at each, for at most {seconds} seconds."):
        drop_ticket("estimates")
        side_solves("estimates", task)
        st.rerun()
    if ticket and ticket.failure:
        show_faults("Not every estimate could be solved", ticket.failure.splitlines())
    if ticket and ticket.results:
        header = ["Times", with_unit("Present orders", result), with_unit("Solved again", result), "Status"]
        rows = [
            (title, kept, _least(kept, solved.value), VERDICTS.get(solved.status, "the search found no schedule"))
            for (title, (_, kept)), solved in zip(present.items(), ticket.results, strict=False)
        ]
        show_table(dict.fromkeys(header, ""), rows)
        table_download("Estimates (CSV)", header, rows, "estimates.csv")


def _least(*values: Fraction | None) -> Fraction | None:
    return min((value for value in values if value is not None), default=None)
