"""The dispatch lists on screen, with their period, their clock and their files."""

import streamlit as st

from engine import CsvStyle, InputError, Result
from engine.exports import csv_bytes
from engine.exports.clock import Clock
from engine.exports.dispatch import Dispatch, dispatch_of
from engine.exports.dispatch_lines import lines_of
from engine.exports.dispatch_periods import Window, batch_for
from engine.exports.dispatch_print import page_of
from engine.exports.excel import most_workbook_cycles
from engine.model.limits import MAX_CYCLES
from engine.model.time_units import seconds_in
from pages.shared.clock import clock_controls, clock_toggle, with_clock
from pages.shared.controls import synced
from pages.shared.insight import remembered, show_table
from pages.shared.outputs import download, number_style, show_warnings
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence

PERIODS = {"week": "A working week", "day": "A working day", "cycles": "Some cycles"}
AT_FIRST = 10_000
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
            wanted, window = _period(workspace, result, style.clock(result))
        cycles = min(wanted, _most_cycles(result))
        settings = cycles, style.clock(result), window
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
    st.caption(plain(" ".join(dispatch.notes)))
    headings, lines = lines_of(dispatch, dispatch.lists[shown])
    days = ["Day"] if dispatch.moments.clock else []
    rows = [[line.day] * len(days) + [line.cells[each] for each in headings] for line in lines]
    show_table(dict.fromkeys(days + headings, ""), rows)
    return dispatch


def _most_cycles(result: Result) -> int:
    return min(most_workbook_cycles(result), MAX_CYCLES)


def _period(workspace: Workspace, result: Result, clock: Clock | None) -> tuple[int, Window | None]:
    """The cycles to run, and the part of them to list."""
    if not result.variant.cyclic:
        return 1, None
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
            return (counts[period], None) if batches[period] else _window(workspace, result, windows[period])
    count = min(view.get("dispatch-cycles", min(few, 3)), most)
    synced(
        *(st.number_input, "dispatch-cycles", count, lambda new: view.update({"dispatch-cycles": new})),
        *("How many" if clock else "Part sets to list", 1, most),
        help="Each cycle makes one part set.",
        width=150,
    )
    return count, None


def _window(workspace: Workspace, result: Result, first: Window) -> tuple[int, Window]:
    view, hint = workspace.view, "Counted from the first shift. The shop is empty only at the start of the first."
    last = max(_most_cycles(result) // first.cycles(result), 1)
    number = min(view.get("dispatch-number", 1), last)
    synced(
        *(st.number_input, "dispatch-number", number, lambda new: view.update({"dispatch-number": new})),
        *(f"{first.period.capitalize()} no.", 1, last),
        help=hint,
        width=130,
    )
    window = first._replace(number=number)
    return window.cycles(result), window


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
