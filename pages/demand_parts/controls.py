"""What the planner gives: the pieces wanted, their period, and perhaps a cycle."""

from fractions import Fraction

import streamlit as st

from engine.editing import TABLES
from engine.model.shifts import PERIODS
from engine.model.time_units import hours_per, seconds_in
from pages.shared.controls import synced
from pages.shared.grids import edit_table, point_at
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain
from pages.shared.working_time import USUAL_TIME, with_period

MOST_JOBS_IN_VIEW = 16


def plan_controls(workspace: Workspace) -> None:
    view, shop = workspace.view, with_period(workspace.instance)
    unit, options = plain(hours_per(shop.time_unit)[1]) or "time units", {"format": "%g", "step": 1.0, "width": 190}
    if not seconds_in(shop.time_unit):
        hint = f"In a {shop.demand_period}. To give shifts instead, name the shop's time unit on the Edit page."
        label = f"Working time ({unit})"
        bound_widget(st.number_input, view, "working-time", label, 0.01, 1e12, initial=USUAL_TIME, help=hint, **options)
    hint = "Empty is the shortest. A longer one has larger lots and more spare time. Other pages call it the takt."
    empty = {"value": None, "placeholder": "The shortest"}
    bound_widget(st.number_input, view, "plan-cycle", f"Cycle ({unit})", 0.01, 1e9, help=hint, **empty, **options)


def chosen_cycle(workspace: Workspace) -> Fraction | None:
    """In the shop's unit, to a millionth."""
    if not (given := workspace.view.get("plan-cycle")):
        return None
    return round(Fraction(str(given)) / hours_per(workspace.instance.time_unit)[0], 6)


def demand_controls(workspace: Workspace) -> None:
    """They edit the shop, as the Edit page does, which can undo it."""

    def set_period(period: str) -> None:
        draft, columns = workspace.tables, TABLES["shop"].columns
        cells = zip(columns, draft.tables["shop"][0], strict=True)
        row = tuple(period if column.name == "demand_period" else cell for column, cell in cells)
        workspace.edit(draft.edited({"shop": (row,)}))

    period, tables = with_period(workspace.instance).demand_period, workspace.tables.tables
    hint = "A year is 52 weeks without holidays, and a month a twelfth of that."
    synced(st.selectbox, "demand-period", period, set_period, "Pieces wanted per", PERIODS, help=hint, filter_mode=None)
    in_view = min(len(tables["jobs"]), MOST_JOBS_IN_VIEW)
    edit_table(workspace, tables, "jobs", rare=False, in_view=in_view, only=TABLES["jobs"].named["demand"].title)
    if faults := workspace.reading.faults:
        point_at(faults, tables)
