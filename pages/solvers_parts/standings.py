"""The results of several solvers on one shop: a table, and each one's best value over time."""

from collections.abc import Sequence
from fractions import Fraction

import pandas as pd
import streamlit as st

from engine import Result
from engine.analysis.solver_comparison import comparison_table
from engine.background import Ticket
from engine.charts.best_so_far import best_so_far_chart
from engine.model.wording import duration, value_name
from pages.shared.outputs import show_chart
from pages.shared.text import plain
from pages.shared.waiting import show_progress

VERDICTS = {"optimal": "Proved optimal", "feasible": "Not proved", "infeasible": "Infeasible", "unknown": "None found"}
NUMBERS = {
    "lower_bound": ("Bound", "This solver proved that no schedule is shorter.", "%.6g"),
    "gap_percent": ("Gap", "The most that a better schedule could save, by this solver's bound.", "%.1f%%"),
    "seconds": ("Seconds", "Until it ended, without start-up.", "%.2f"),
    "seconds_to_best": ("Best found after", "Seconds until it first had its final value.", "%.2f"),
    "variables": ("Variables", "The size of its model, if it builds one.", "localized"),
    "constraints": ("Constraints", "The size of its model, if it builds one.", "localized"),
}


@st.fragment(run_every=1)
def live_standings(ticket: Ticket) -> None:
    case, progress, results = ticket.case, ticket.progress, ticket.results
    doing = f"Running **{case.solver}** ({min(len(results) + 1, len(ticket.cases))} of {len(ticket.cases)})"
    doing += f": {ticket.seconds:.0f} of at most {case.time_limit:g} seconds"
    if progress and progress.value:
        doing += f", best so far {plain(duration(progress.value, case.instance.time_unit))}"
    show_progress(ticket, doing)
    show_standings(results)


def show_standings(results: Sequence[Result]) -> None:
    if not results:
        return
    header, rows = comparison_table(results)
    table = pd.DataFrame([[float(cell) if isinstance(cell, Fraction) else cell for cell in row] for row in rows])
    table.columns = pd.Index(header)
    table["status"] = table["status"].replace(VERDICTS)
    numbers = {"value": (value_name(results[0].variant), "The best schedule that it found.", "%.6g"), **NUMBERS}
    columns = {name: st.column_config.NumberColumn(c[0], help=c[1], format=c[2]) for name, c in numbers.items()}
    st.dataframe(
        table.astype(dict.fromkeys(numbers, float)),
        column_config={"solver": "Solver", "status": "Result", **columns},
        hide_index=True,
        height="content",
        placeholder="",
    )
    if any(result.schedule for result in results):
        show_chart(best_so_far_chart(results), "best-so-far")
        st.caption(
            "A solid line is a solver's best schedule so far, and a dotted one its bound. "
            "Filled marks belong to solvers that proved their result. Click a name to hide its lines."
        )
