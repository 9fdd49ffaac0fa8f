"""The dispatch lists on screen, with their period, their clock and their files."""

import streamlit as st

from engine import CsvStyle, InputError, Result
from engine.exports import csv_bytes
from engine.exports.clock import Clock
from engine.exports.dispatch import Dispatch, dispatch_of
from engine.exports.dispatch_lines import screen_rows
from engine.exports.dispatch_periods import Window, batch_for, batch_words
from engine.exports.dispatch_print import page_of
from engine.exports.excel import most_workbook_cycles
from engine.model.limits import MAX_CYCLES
from engine.model.time_units import in_hours, seconds_in
from pages.shared.clock import clock_controls, clock_toggle, with_clock
from pages.shared.controls import synced
from pages.shared.insight import remembered, show_table
from pages.shared.outputs import download, number_style, show_warnings
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence
from pages.shared.working_time import outcome_of

PERIODS = {"week": "A working week", "day": "A working day", "cycles": "Some cycles"}
AT_FIRST = 25_000
"""Operations in the period that is shown until the visitor chooses one."""


def show_dispatch(workspace: Workspace, result: Result) -> Dispatch | None:
    """None if the settings allow no lists."""
    shop = result.instance
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Dates and times of day, here and in the schedule's files."
        if timed := seconds_in(shop.time_unit) or clock_toggle(workspace, hint):
            clock_controls(workspace, shop)
    choices = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    try:
        style = with_clock(workspace, number_style(workspace), shop) if timed else number_style(workspace)
        with choices:
            period, wanted, window = _period(workspace, result, clock := style.clock(result))
        cycles = min(wanted, _most_cycles(result))
        settings = cycles, clock, window
        dispatch = remembered("dispatch", result, settings, lambda: dispatch_of(result, cycles, style, window))
    except InputError as error:
        st.warning(sentence(str(error)), icon=":material/block:")
        return None
    if not dispatch.lists:
        st.info("No machine or person has work in this period.")
        return None
    with choices:
        shown = _chosen_list(workspace, dispatch)
        _downloads(dispatch, style)
    short = f"The lists end early: this period needs {wanted:,} cycles from the start, and {cycles:,} can be listed."
    show_warnings([short] * (cycles < wanted) + dispatch.warnings)
    notes = dispatch.notes
    if clock:
        _compare_with_plan(workspace, result, clock)
        if period != "cycles" and window is None and cycles == wanted:
            notes = [batch_words(period, result, clock, cycles), *notes]
        if dispatch.pause_breaks_a_rule and batch_for("day", result, clock):
            st.info(f"A day's demand is done within the day. Choose **{PERIODS['day']}**, and no part meets a pause.")
    st.caption(plain(" ".join(notes)))
    headings, rows = screen_rows(dispatch, dispatch.lists[shown])
    show_table(dict.fromkeys(headings, ""), rows, tall=True)
    return dispatch


def _compare_with_plan(workspace: Workspace, result: Result, clock: Clock) -> None:
    """The Demand page counts on the shifts, or on a working time that was typed there."""
    if outcome := outcome_of(workspace, result):
        period, unit = outcome.result.instance.demand_period, result.instance.time_unit
        if (listed := clock.working_time(period)) != outcome.available:
            here, there = (plain(in_hours(time, unit)) for time in (listed, outcome.available))
            st.warning(
                f"These lists work {here} a {period}, but the plan and its spare time count on {there}. "
                "Give the same working time here and on the Demand page.",
                icon=":material/schedule:",
            )


def _most_cycles(result: Result) -> int:
    return min(most_workbook_cycles(result), MAX_CYCLES)


def _period(workspace: Workspace, result: Result, clock: Clock | None) -> tuple[str, int, Window | None]:
    """One of `PERIODS`, the cycles to run, and the part of them to list."""
    if not result.variant.cyclic:
        return "cycles", 1, None
    view, most = workspace.view, _most_cycles(result)
    few = min(max(AT_FIRST // result.instance.operation_count, 1), most)
    if clock and result.value:
        batches = {period: batch_for(period, result, clock) for period in ("week", "day")}
        windows = {period: Window(period, 1, clock.working_time(period)) for period in batches}
        counts = {period: batches[period] or windows[period].cycles(result) for period in batches}
        period = view.get("dispatch-period") or next((each for each in counts if counts[each] <= few), "cycles")
        synced(
            *(st.segmented_control, "dispatch-period", period, lambda new: view.update({"dispatch-period": new})),
            *("Work for", list(PERIODS)),
            format_func=PERIODS.get,
            required=True,
            help="The cycles that make its demand, if they are finished within it. Otherwise the shop runs on.",
        )
        if period in counts:
            window = None if batches[period] else _window(workspace, result, windows[period])
            return period, window.cycles(result) if window else counts[period], window
    count = min(view.get("dispatch-cycles", min(few, 3)), most)
    synced(
        *(st.number_input, "dispatch-cycles", count, lambda new: view.update({"dispatch-cycles": new})),
        *("How many" if clock else "Part sets to list", 1, most),
        help="Each cycle makes one part set.",
        width=150,
    )
    return "cycles", count, None


def _window(workspace: Workspace, result: Result, first: Window) -> Window:
    view, hint = workspace.view, "Counted from the first shift. The shop is empty only at the start of the first."
    last = first.last_number(result, _most_cycles(result))
    hint += f" The lists of this shop reach to {first.period} {last}."
    number = min(view.get("dispatch-number", 1), last)
    synced(
        *(st.number_input, "dispatch-number", number, lambda new: view.update({"dispatch-number": new})),
        *(f"{first.period.capitalize()} no.", 1, last),
        help=hint,
        width=130,
    )
    return first._replace(number=number)


def _chosen_list(workspace: Workspace, dispatch: Dispatch) -> int:
    """It is kept by its title, which also finds it in the lists of another schedule."""
    titles, view = [each.title for each in dispatch.lists], workspace.view
    title = view["dispatch-list"] if view.get("dispatch-list") in titles else titles[0]
    synced(
        *(st.selectbox, "dispatch-list", title, lambda new: view.update({"dispatch-list": new}), "List for", titles),
        help="The files hold all lists. A machine or a person without work has none.",
        width=220,
    )
    return titles.index(title)


def _downloads(dispatch: Dispatch, style: CsvStyle) -> None:
    shop, hint = dispatch.result.instance, "All lists, each on its own sheets. Open the file in a browser and print it."
    download(
        *("Lists to print (HTML)", lambda: page_of(dispatch).encode(errors="replace"), shop, "dispatch.html", hint),
        type="primary",
    )
    download("Dispatch (CSV)", lambda: csv_bytes(dispatch.csv(style)), shop, "dispatch.csv", "All lists in one table.")
