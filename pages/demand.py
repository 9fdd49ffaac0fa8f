"""When a number of part sets is finished, and what a shift makes."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

import streamlit as st

from engine.analysis.demand import production, repeated
from engine.charts.demand import demand_chart
from engine.exports.clock import seconds_in
from engine.model.wording import counted, duration, number
from pages.shared.insight import refusals, remembered, show_table, with_unit
from pages.shared.navigation import open_page
from pages.shared.outputs import show_chart, table_download
from pages.shared.solving import required_result
from pages.shared.state import bound_widget
from pages.shared.summary import show_cards
from pages.shared.text import plain

MOST_SETS = 1_000_000
MOST_SHIFTS = 200  # that are listed
HOUR = 3600

workspace = open_page("demand")
result = required_result(workspace)
view, shop, unit = workspace.view, result.instance, result.instance.time_unit
seconds = seconds_in(unit)

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    hint = "How many times the shop is to make its part set."
    sets = bound_widget(st.number_input, view, "sets", "Part sets", 1, MOST_SETS, initial=20, help=hint, width=170)
    options = {
        "format": "%g",
        "help": "The working time in one shift. Work goes on where the shift before stopped.",
        "width": 170,
    }
    if seconds:
        hours = bound_widget(
            st.number_input, view, "shift-hours", "Shift (hours)", 0.01, 1e4, initial=8.0, step=0.5, **options
        )
        shift = Fraction(str(hours)) * HOUR / seconds
    else:
        label = f"Shift ({plain(unit) or 'time units'})"
        shift = Fraction(
            str(bound_widget(st.number_input, view, "shift", label, 0.01, 1e12, initial=480.0, step=10.0, **options))
        )

with refusals():
    made = replace(remembered("production", result, None, lambda: production(repeated(result), 1)), sets=sets)
shifts, things = made.shifts(shift), f"{made.noun.capitalize()}s"
in_hours = f"{number(made.finish * seconds / HOUR)} hours, " if seconds and seconds != HOUR else ""
first_shift = sum(made.in_shift(1, shift).values())
show_cards(
    [
        (
            f"{counted(made.pieces, made.noun)} finished after",
            duration(made.finish, unit),
            f"{in_hours}in shift {shifts}",
            "From the first part's entering the empty shop to the last part's leaving it.",
        ),
        (
            f"{things} per shift",
            number(made.per_shift(shift)),
            f"once running; {first_shift} in the first shift",
            "The mean for a shop that is full and has enough to do. The first shift starts empty.",
        ),
        (
            "Start-up",
            duration(made.start_up, unit),
            f"then a set every {duration(made.period, unit)}",
            "Until the first part set is complete.",
        ),
        (
            "Run-out",
            duration(made.run_out, unit),
            "after the last part enters",
            "The time that the shop needs to empty. It is part of the total.",
        ),
    ]
)
if result.variant.cyclic:
    pace = (
        "The first set begins wherever in the cycle it is finished soonest. A single set, hurried through the empty "
        "shop, can be finished sooner than this: solve for a makespan to see how soon."
    )
else:
    pace = "Part sets follow one another without overlap, changeovers included."
one_set = counted(made.pieces // sets, made.noun) + f" in {counted(len(made.exits), 'lot')}" * (made.noun == "piece")
st.caption(
    f"A part set is {one_set}. The shop starts empty and set up, and every set keeps the schedule's times. {pace}"
)
show_chart(demand_chart(shop, made, shift), "finished")

by_job, by_shift = st.columns([1.3, 1], gap="medium")
with by_job:
    st.markdown("**By job**")
    columns = {
        "Job": "",
        things: "In all part sets together.",
        "Per shift": "The mean, once the shop is running.",
        with_unit("First done", result): "When its first part is finished.",
        with_unit("Last done", result): "When its last part is finished.",
    }
    pieces = {job.name: job.quantity * job.lot for job in shop.jobs}
    jobs = [(job, sets * each, each * shift / made.period, *made.first_and_last(job)) for job, each in pieces.items()]
    show_table(columns, jobs)
    table_download("Jobs (CSV)", list(columns), jobs, "demand-by-job.csv")
with by_shift:
    st.markdown("**By shift**" + (f" (the first {MOST_SHIFTS} of {shifts})" if shifts > MOST_SHIFTS else ""))
    columns = {"Shift": "", f"{things} finished": "In this shift.", "So far": "In this shift and those before."}
    counts = [sum(made.in_shift(each, shift).values()) for each in range(1, min(shifts, MOST_SHIFTS) + 1)]
    rows = list(zip(range(1, len(counts) + 1), counts, accumulate(counts), strict=True))
    show_table(columns, rows)
    table_download("Shifts (CSV)", list(columns), rows, "demand-by-shift.csv")
