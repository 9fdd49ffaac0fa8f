"""The dispatch lists on screen, with their period, their clock and their files."""

import streamlit as st

from engine import CsvStyle, InputError, Result
from engine.exports import csv_bytes
from engine.exports.clock import Clock, seconds_in
from engine.exports.dispatch import Dispatch, cycles_in, dispatch_of
from engine.exports.dispatch_lines import lines_of
from engine.exports.dispatch_print import page_of
from engine.exports.excel import most_workbook_cycles
from engine.model.limits import MAX_CYCLES
from pages.shared.clock import clock_controls, clock_toggle, with_clock
from pages.shared.controls import synced
from pages.shared.insight import remembered, show_table
from pages.shared.outputs import download, number_style, show_warnings
from pages.shared.state import Workspace
from pages.shared.text import plain, sentence

PERIODS = {"week": "A working week", "day": "A working day", "cycles": "Some cycles"}
AT_FIRST = 10_000
"""Operations in the period that is shown until the visitor chooses one."""


def show_dispatch(workspace: Workspace, result: Result, with_shifts: bool = False) -> Dispatch | None:
    """`with_shifts` adds `shift_controls`, for a page that has none. None if the settings allow no lists."""
    shop = result.instance
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        hint = "Dates and times of day, here and in the schedule's files."
        if timed := seconds_in(shop.time_unit) or clock_toggle(workspace, hint):
            clock_controls(workspace, shop, with_shifts)
    choices = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    try:
        style = with_clock(workspace, number_style(workspace), shop) if timed else number_style(workspace)
        with choices:
            wanted = _cycles(workspace, result, style.clock(result))
        cycles = min(wanted, _most_cycles(result))
        settings = cycles, style.clock(result)
        dispatch = remembered("dispatch", result, settings, lambda: dispatch_of(result, cycles, style))
    except InputError as error:
        st.warning(sentence(str(error)), icon=":material/block:")
        return None
    with choices:
        shown = _chosen_list(workspace, dispatch)
        _downloads(dispatch, style)
    short = f"This period has {wanted:,} cycles, and the lists hold only the first {cycles:,}."
    show_warnings([short] * (cycles < wanted) + dispatch.warnings)
    st.caption(plain(" ".join(dispatch.notes)))
    headings, lines = lines_of(dispatch, dispatch.lists[shown])
    days = ["Day"] if dispatch.moments.clock else []
    rows = [[line.day] * len(days) + [line.cells[each] for each in headings] for line in lines]
    show_table(dict.fromkeys(days + headings, ""), rows)
    return dispatch


def _most_cycles(result: Result) -> int:
    return min(most_workbook_cycles(result), MAX_CYCLES)


def _cycles(workspace: Workspace, result: Result, clock: Clock | None) -> int:
    if not result.variant.cyclic:
        return 1
    view, most = workspace.view, _most_cycles(result)
    few = min(max(AT_FIRST // result.instance.operation_count, 1), most)
    if clock:
        counts = {period: cycles_in(period, result, clock) for period in ("week", "day")}
        period = view.get("dispatch-period") or next((each for each in counts if counts[each] <= few), "cycles")
        synced(
            *(st.segmented_control, "dispatch-period", period, lambda new: view.update({"dispatch-period": new})),
            *("Work for", list(PERIODS)),
            format_func=PERIODS.get,
            required=True,
            help="The whole cycles that make the demand for this time, if there is one, or else that fit it best.",
        )
        if period in counts:
            return counts[period]
    count = min(view.get("dispatch-cycles", min(few, 3)), most)
    synced(
        *(st.number_input, "dispatch-cycles", count, lambda new: view.update({"dispatch-cycles": new})),
        *("How many" if clock else "Part sets to list", 1, most),
        help="Each cycle makes one part set.",
        width=150,
    )
    return count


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
