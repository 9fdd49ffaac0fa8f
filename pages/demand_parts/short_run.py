"""When a number of part sets is finished, if they are hurried into the empty shop."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

import streamlit as st

from engine import InputError, Result, SolverError
from engine.analysis.demand import MOST_SEARCHED, ShortRun, ShortRuns
from engine.analysis.production import Production
from engine.background import Ticket
from engine.charts.demand import demand_chart
from engine.exports import csv_bytes, schedule_csv
from engine.exports.clock import Clock
from engine.exports.csv_text import PLAIN
from engine.exports.moments import Moments
from engine.model.instance import ZERO
from engine.model.shifts import HOUR, Shifts
from engine.model.time_units import seconds_in
from engine.model.wording import counted, duration, number, rules_in_words
from pages.shared.clock import with_clock
from pages.shared.insight import drop_ticket, refusals, remembered, show_table, side_solves, with_unit
from pages.shared.navigation import link_to
from pages.shared.outputs import csv_style, download, show_chart, table_download
from pages.shared.shifts import shifts_of
from pages.shared.solving import PATIENCE, solved_result
from pages.shared.state import Workspace, bound_widget
from pages.shared.summary import show_cards
from pages.shared.text import plain, sentence
from pages.shared.waiting import show_waiting

MOST_SETS = 1_000_000
MOST_SHIFTS = 200  # that are listed
MOST_SEARCHES = 8  # that are kept
MOST_AWAITED = 1000  # operations; the search of a longer run does not end at once
SEARCH = "short-run"
HEIGHTS = {
    "shop": "The height allows {sets} in the shop at once.",
    "job": "The height lets a part enter once the same part of {sets} before has left.",
    "machine": "The height lets each machine have {sets} under way.",
}


def show_short_run(workspace: Workspace) -> None:
    if (result := solved_result(workspace)) is None:
        if not workspace.solving:
            link_to("schedule", "Change the rules and solve")
        return
    try:
        sets, shift, week = _controls(workspace, result.instance.time_unit)
        clock = with_clock(workspace, PLAIN, result.instance).clock(result) if week else None
        runs = remembered("short-runs", result, None, lambda: ShortRuns(result))
        ticket, ended = _searches(runs, sets) if workspace.view["new-sequence"] else (None, {})
        searched = [each for search in ended.values() for each in search.results]
        run = remembered("short-run", result, (sets, set(ended)), lambda: runs.best(sets, searched))
    except (InputError, SolverError) as error:
        st.warning(sentence(str(error)), icon=":material/block:")
        return
    _show_cards(run, shift, week, clock)
    with st.container():  # so that what follows keeps its place when the search ends
        _show_standing(run, ticket, sets not in ended)
    st.caption(_assumptions(result, run.made, shift))
    show_chart(demand_chart(result.instance, run.made, shift), "finished")
    _offer_run(workspace, run, week)
    by_job, by_shift = st.columns([1.3, 1], gap="medium")
    with by_job:
        _show_jobs(result, run.made, shift)
    with by_shift:
        _show_shifts(run.made, shift)


def finish_in_words(made: Production, shift: Fraction, week: Shifts | None) -> str:
    """In which shift the last part is finished. A shop whose unit is no known length of time has no `week`."""
    if week is None:
        return f"in shift {made.shifts(shift)}"
    days, shifts = divmod(made.shifts(shift) - 1, week.per_day)
    return f"day {days + 1}, shift {shifts + 1}"


def _date(made: Production, clock: Clock | None, week: Shifts | None) -> str:
    """From the first shift that the Export page sets. A run of many years gets none."""
    if clock is None or (clock := replace(clock, shifts=week)).working_time("year") < made.finish:
        return ""
    moments = Moments(clock, made.shop.time_unit)
    return f". Begun on {moments.dated(ZERO)}, that is {moments.dated(made.finish, ZERO)}"


def _controls(workspace: Workspace, unit: str) -> tuple[int, Fraction, Shifts | None]:
    """The number of sets, the length of a shift in the shop's unit, and the working week."""
    view, hint = workspace.view, "How many times the shop is to make its part set."
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        sets = bound_widget(st.number_input, view, "sets", "Part sets", 1, MOST_SETS, initial=20, help=hint, width=170)
        hint = "It can finish the whole run sooner, but may hold the first parts back and fill the shop with work."
        bound_widget(st.toggle, view, "new-sequence", "Look for a quicker sequence", initial=True, help=hint)
        if seconds := seconds_in(unit):
            week = shifts_of(workspace)
            return sets, week.hours * HOUR / seconds, week
        hint = "The working time in one shift. Work goes on where the shift before stopped."
        options = {"initial": 480.0, "step": 10.0, "format": "%g", "help": hint, "width": 170}
        shift = bound_widget(
            st.number_input, view, "shift", f"Shift ({plain(unit) or 'time units'})", 0.01, 1e12, **options
        )
    return sets, Fraction(str(shift)), None


def _searches(runs: ShortRuns, sets: int) -> tuple[Ticket | None, dict[int, Ticket]]:
    """The search for this many sets, which is begun unless it has ended before, and all that have ended."""
    ended: dict[int, Ticket] = remembered("short-run-searches", runs.result, None, dict)
    ticket = ended.pop(sets, None)
    if ticket is None and (task := runs.search(sets)):
        ticket = side_solves(SEARCH, task)
        ticket.wait(PATIENCE if sets * runs.result.instance.operation_count <= MOST_AWAITED else 0)
    else:
        drop_ticket(SEARCH)
    if ticket and ticket.done:
        ended[sets] = ticket
    for oldest in list(ended)[:-MOST_SEARCHES]:
        del ended[oldest]
    return ticket, ended


def _show_cards(run: ShortRun, shift: Fraction, week: Shifts | None, clock: Clock | None) -> None:
    made, unit = run.made, run.made.shop.time_unit
    seconds, first_shift = seconds_in(unit), sum(made.in_shift(1, shift).values())
    in_hours = f"{number(made.finish * seconds / HOUR)} hours: " if seconds and seconds != HOUR else ""
    cards = [
        (
            f"{counted(made.pieces, made.noun)} finished after",
            duration(made.finish, unit),
            in_hours + finish_in_words(made, shift, week) + _date(made, clock, week),
            "Working time, from the start in the empty shop until the last part has left. Only working days count.",
        ),
        (
            f"{made.noun.capitalize()}s per shift",
            number(made.per_shift(shift)),
            f"on average; {first_shift} in the first shift",
            "The mean of this run, with its start-up and run-out.",
        ),
        (
            "Start-up",
            duration(made.start_up, unit),
            "until one part set is complete",
            "Until the finished parts make up one whole part set.",
        ),
        (
            "Run-out",
            duration(made.run_out, unit),
            "after the last part enters",
            "The time that the shop needs to empty. It is part of the total.",
        ),
    ]
    show_cards(cards, "green" if run.proved else "gray")


def _show_standing(run: ShortRun, ticket: Ticket | None, searching: bool) -> None:
    if run.source == "cycle":
        st.warning(
            "**This is an estimate.** Rondo has found no run that keeps every rule while the shop fills and empties. "
            "These figures keep the times and setups of the full cycle.",
            icon=":material/warning:",
        )
    else:
        st.markdown(f"{_proof(run)} {_sequence(run)}")
    if ticket and searching:
        show_waiting(ticket, "Looking for a sooner finish", key="stop-short-run")
    elif ticket and ticket.failure:
        st.warning(f"The search for a sooner finish failed. {sentence(ticket.failure)}", icon=":material/error:")


def _proof(run: ShortRun) -> str:
    if run.proved:
        return "**Proved soonest.**"
    if run.bound:
        return f"**Not proved soonest:** no run takes less than {plain(duration(run.bound, run.made.shop.time_unit))}."
    if not _listed(run):
        return f"**Not proved soonest:** a run of more than {MOST_SEARCHED:,} operations is not searched as a whole."
    return "**Not proved soonest.**"


def _sequence(run: ShortRun) -> str:
    if run.source == "schedule":
        return "The machines keep the schedule's sequence, and every step is as early as it can be."
    where = "in *Run (CSV)*" if _listed(run) else "that of a run of one set"
    needs = f"This finish needs a sequence of its own, which is {where}."
    if run.own is None:
        return needs
    finish, start_up = (plain(duration(time, run.made.shop.time_unit)) for time in (run.own.finish, run.own.start_up))
    return f"{needs} In the schedule's sequence it takes {finish}, and the first set is complete after {start_up}."


def _listed(run: ShortRun) -> bool:
    return run.made.sets * run.made.shop.operation_count <= MOST_SEARCHED


def _offer_run(workspace: Workspace, run: ShortRun, week: Shifts | None) -> None:
    """Its clock times follow this page's shifts, as the date of the finish does."""
    if (candidate := run.candidate) and _listed(run):
        with refusals():
            style, hint = csv_style(workspace), "Every operation of this run, with its machine and its times."
        if style.start and week:
            style = replace(style, shifts=week)
        download(
            "Run (CSV)",
            lambda: csv_bytes(schedule_csv(candidate.checked(), 1, style)),
            run.made.shop,
            "short-run.csv",
            hint,
        )


def _assumptions(result: Result, made: Production, shift: Fraction) -> str:
    variant, unit, lots = result.variant, result.instance.time_unit, counted(made.parts // made.sets, "lot")
    one_set = counted(made.pieces // made.sets, made.noun) + f" in {lots}" * (made.noun == "piece")
    said = [f"A part set is {one_set}.", "The shop starts empty and set up: no machine's first part needs a setup."]
    if (height := variant.height) and variant.cyclic and made.sets > height:
        said.append(HEIGHTS[variant.height_per].format(sets=counted(height, "set")))
    if variant.takt:
        said.append("A new set is released at each takt.")
    steady = f"{number(made.steady_per_shift(shift))} {made.noun}s a shift"
    said.append(f"In steady running the schedule makes a set every {plain(duration(made.period, unit))}, or {steady}.")
    return " ".join([*said, f"Rules: {rules_in_words(variant)}."])


def _show_jobs(result: Result, made: Production, shift: Fraction) -> None:
    st.markdown("**By job**")
    columns = {
        "Job": "",
        f"{made.noun.capitalize()}s": "In all part sets together.",
        "Per shift": "In steady running, with the schedule's sequence.",
        with_unit("First done", result): "When its first part is finished.",
        with_unit("Last done", result): "When its last part is finished.",
        "Per shift in this run": "The mean, with the start-up and the run-out.",
    }
    steady, own = made.steady_per_shift(shift) / made.pieces, made.per_shift(shift) / made.pieces
    rows = [
        (job, count, count * steady, *made.first_and_last(job), count * own)
        for job, count in made.finished_by(made.finish).items()
    ]
    show_table(columns, rows)
    table_download("Jobs (CSV)", list(columns), rows, "demand-by-job.csv")


def _show_shifts(made: Production, shift: Fraction) -> None:
    shifts, things = made.shifts(shift), f"{made.noun.capitalize()}s"
    st.markdown("**By shift**" + (f" (the first {MOST_SHIFTS} of {shifts})" if shifts > MOST_SHIFTS else ""))
    columns = {"Shift": "", f"{things} finished": "In this shift.", "So far": "In this shift and those before."}
    counts = [sum(made.in_shift(each, shift).values()) for each in range(1, min(shifts, MOST_SHIFTS) + 1)]
    rows = list(zip(range(1, len(counts) + 1), counts, accumulate(counts), strict=True))
    show_table(columns, rows)
    table_download("Shifts (CSV)", list(columns), rows, "demand-by-shift.csv")
