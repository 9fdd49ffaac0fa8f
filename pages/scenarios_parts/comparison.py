"""Scenarios beside the shop as it is: a table, and Gantt charts on one time axis."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import streamlit as st

from engine.analysis.fair_comparison import WITHIN_SEARCH, WITHIN_SEARCH_MEANS
from engine.analysis.scenario_comparison import AS_IT_IS, Outcome, comparison_table
from engine.charts.gantt import GanttView, gantt_chart
from engine.charts.window import shared_end
from engine.model.improvement import last_improvement
from engine.model.limits import MAX_CYCLES_DRAWN
from engine.model.wording import duration, number, some_of, value_name
from pages.shared.controls import synced
from pages.shared.outputs import show_chart, table_download
from pages.shared.state import Workspace, bound_widget
from pages.shared.text import plain
from pages.shared.working_time import MISSED, demand_column

MOST_CHARTS = 4
UNDER_A_TAKT = (
    "The takt sets the cycle time, so a change shows in the work in progress. "
    "To see how much faster the shop could run, empty “At a cycle time of” on the Schedule page."
)


def show_table(workspace: Workspace, outcomes: Sequence[Outcome]) -> None:
    """The time per set, part or piece gets a column only where cycles make different amounts, or lots."""
    base, unit = outcomes[0], workspace.instance.time_unit
    noun = "piece" if any(outcome.pieces != outcome.parts for outcome in outcomes) else "part"
    columns = {"Scenario": [_title(outcome) for outcome in outcomes]}
    columns[value_name(workspace.variant)] = [_time(outcome.value, unit) for outcome in outcomes]
    if any(outcome.scenario.sets > 1 for outcome in outcomes):
        columns["Per set"] = [_time(outcome.per_set, unit) for outcome in outcomes]
    if noun == "piece":
        columns["Pieces made"] = [str(outcome.pieces or "") for outcome in outcomes]
    if noun == "piece" or any(o.parts and o.parts != (base.parts or 0) * o.scenario.sets for o in outcomes):
        columns[f"Per {noun}"] = [_time(outcome.per_piece, unit) for outcome in outcomes]
    columns["Gain"] = ["", *(_gain(outcome, base) + _by_job(outcome, base) for outcome in outcomes[1:])]
    for title, needs in demand_column(workspace, [outcome.result for outcome in outcomes]).items():
        columns[title] = [f":red[{plain(need)}]" if need.endswith(MISSED) else plain(need) for need in needs]
    held = (outcome.pieces_in_shop for outcome in outcomes)
    columns[f"{noun.capitalize()}s in the shop"] = ["" if pieces is None else number(pieces) for pieces in held]
    columns["Result"] = [_verdict(outcome) for outcome in outcomes]
    st.table(columns, border="horizontal", hide_index=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        table_download("Scenarios (CSV)", *comparison_table(outcomes), "scenarios.csv", "One row for each scenario.")
        unproved = any(outcome.result and outcome.result.status == "feasible" for outcome in outcomes)
        rough = any(o.value and o.result and not o.result.wip_proved for o in outcomes)
        st.caption(
            (UNDER_A_TAKT if workspace.variant.takt else f"The gain is the share of the time per {noun} that is saved.")
            + " The goal Least work in progress there searches for it longer."
            * bool(workspace.variant.takt and not workspace.variant.least_wip and rough)
            + " Where the mix changes, see what happens to each job's output."
            * any(o.output_changes(base) for o in outcomes)
            + " A row that is not proved is also given the orders of the others." * unproved
            + f" {WITHIN_SEARCH_MEANS}" * any(WITHIN_SEARCH in gain for gain in columns["Gain"])
        )


def show_charts(workspace: Workspace, outcomes: Sequence[Outcome]) -> None:
    solved = {outcome.scenario.name: outcome for outcome in outcomes if outcome.value is not None}
    if not solved:
        return
    view = workspace.view
    wanted = view.get("compared") or [AS_IT_IS, list(solved)[-1]]
    names = [name for name in dict.fromkeys(wanted) if name in solved] or list(solved)[:1]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # Not bound to the view, which would forget a scenario while it is being solved again.
        charts = partial(st.multiselect, "Charts to compare", list(solved), max_selections=MOST_CHARTS)
        synced(charts, "compared", names, lambda new: view.update(compared=new), help="They share one time axis.")
        cycles = 1
        if workspace.variant.cyclic:
            hint = "The time axis is this many of the longest cycle, or fewer in a very large shop."
            cycles = bound_widget(
                st.number_input, view, "compared-cycles", "Cycles", 1, MAX_CYCLES_DRAWN, initial=2, help=hint, width=130
            )
    until = shared_end([result for name in names if (result := solved[name].result)], cycles)
    for index, name in enumerate(names):
        if result := solved[name].result:
            figures = [_time(result.value, result.instance.time_unit), _gain(solved[name], outcomes[0])]
            st.markdown(f"**{plain(name)}**: {', '.join(filter(None, figures[: 1 if name == AS_IT_IS else 2]))}")
            show_chart(gantt_chart(result, GanttView(cycles, until=until, width=0.75)), f"scenario-{index}")


def _title(outcome: Outcome) -> str:
    name, change = outcome.scenario.name, outcome.scenario.describe()
    return f"**{plain(name)}**" + (f"  \n:small[{plain(change)}]" if change not in ("", name) else "")


def _verdict(outcome: Outcome) -> str:
    trend = last_improvement(outcome.result) if outcome.result else ""
    return plain(outcome.verdict) + (f"  \n:small[{trend}]" if trend else "")


def _time(time: Fraction | None, unit: str) -> str:
    return "" if time is None else plain(duration(time, unit))


def _gain(outcome: Outcome, base: Outcome) -> str:
    if (gain := outcome.gain_over(base)) is None:
        ruled_out = base.settled and base.result and base.result.variant.takt
        return ":green[now meets the takt]" if ruled_out and outcome.value else ""
    if change := outcome.wip_change(base):
        words = f"same output, {number(abs(100 * change))}% {'more' if change > 0 else 'less'} work in progress"
        if not outcome.wip_differs_surely(base):
            return f":gray[{words}, {WITHIN_SEARCH}]"
        return f":{'red' if change > 0 else 'green'}[{words}]"
    if change == 0 and outcome.result:
        return "same output, same work in progress" + " so far" * (not outcome.result.wip_proved)
    if gain == 0:
        return "no gain" if outcome.settled else "no gain found"
    per = " per piece" if outcome.pieces != outcome.parts or base.pieces != base.parts else ""
    words = f"{number(abs(100 * gain))}% {'shorter' if gain > 0 else 'longer'}{per}"
    if not (sure := outcome.sure_gain_over(base)):
        return f":gray[{words}, {WITHIN_SEARCH}]"
    part = f" :small[:gray[{number(abs(100 * sure))}% is certain]]" if sure != gain else ""
    if min(outcome.output_changes(base).values(), default=0) < 0 < gain:  # no plain gain: some job pays for it
        return f":orange[{words}]{part}"
    return f":{'green' if gain > 0 else 'red'}[{words}]{part}"


def _by_job(outcome: Outcome, base: Outcome) -> str:
    changes = sorted(outcome.output_changes(base).items(), key=lambda pair: pair[1])
    words = some_of([f"{job} {float(change):+.0%}" for job, change in changes], most=4)
    return f"  \n:small[Output: {plain(words)}]" if changes else ""
