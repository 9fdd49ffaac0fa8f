"""Times vary from cycle to cycle: one long run, in which every operation draws its own time."""

import numpy as np
import streamlit as st

from engine import Result
from engine.analysis.metrics import counted_as, metrics_of, schedule_of
from engine.analysis.uncertainty import Spread
from engine.analysis.variation import Variation, simulate_cycles
from engine.charts.uncertainty import SETS_DRAWN, gap_name, gaps_chart, run_chart
from engine.model.wording import duration, number, some_of, value_name
from pages.shared.insight import KEPT_TURNS, orders_of, refusals, remembered, with_unit
from pages.shared.outputs import show_chart, table_download
from pages.shared.state import Workspace, bound_widget
from pages.shared.summary import show_cards
from pages.shared.text import plain
from pages.shared.working_time import show_demand_at

Card = tuple[str, str, str, str]
SPINNER = "Running the shop. The very first time, this compiles for a few seconds."
MARGIN = "The figure after ± is the error of the simulation, at a confidence of 95%."
VERDICTS = {
    "kept": "**The orders keep up with the takt of {}.** A late set is made up for.",
    "close": "**The takt of {} leaves no room to catch up.** The orders need about as much, so delays can pile up.",
    "missed": "**The orders cannot keep the takt of {}.** The shop falls further behind the longer it runs.",
}


def show_varying_times(workspace: Workspace, result: Result, spread: Spread | None, sets: int, seed: int) -> None:
    with refusals(), st.spinner(SPINNER):
        orders = orders_of(result)
        found = remembered("cycles", result, (sets, seed, spread), lambda: simulate_cycles(orders, sets, seed, spread))
    if found.wip is None and not found.takt and (most := _release_control(workspace)):
        with refusals(), st.spinner(SPINNER):
            settings = sets, seed, spread, most
            found = remembered("released", result, settings, lambda: simulate_cycles(orders, *settings))

    st.markdown("**What the shop achieves if every machine keeps its present order of work**")
    if orders.takes_turns:
        st.caption(KEPT_TURNS + " Room that the schedule leaves unused is used too.")
    show_cards([_mean_card(result, found), *_spread_cards(result, found), *_flow_cards(result, found)])
    _show_findings(result, found)
    show_demand_at(workspace, result, max(found.need.value, float(found.takt or 0)))
    left, right = st.columns([1.3, 1], gap="medium")
    with left:
        st.markdown(f"**{gap_name(result)}, over {found.sets:,} part sets**")
        marks = {"Takt" if found.takt else "Planned": float(schedule_of(result).value), "Mean": _mean_gap(found)}
        show_chart(gaps_chart(result, found, marks), "gaps")
    with right:
        st.markdown(f"**The first {min(SETS_DRAWN, found.sets)} of them**")
        show_chart(run_chart(result, found), "run")
    st.caption(_method(result, found, sets))
    _download(result, found)


def _release_control(workspace: Workspace) -> int | None:
    hint = (
        "Nothing in these rules makes the first machines wait for the later ones. With a limit, a part enters only "
        "when its like of so many sets before has left. That bounds the stock, and may lengthen the cycle."
    )
    label, options = "Part sets in the shop at most", {"placeholder": "No limit", "help": hint, "width": 220}
    most: int | None = bound_widget(st.number_input, workspace.view, "sets-in-shop", label, 1, 1000, None, **options)
    return most


def _mean_gap(found: Variation) -> float:
    return float(found.gaps.mean()) if found.takt else found.need.value


def _mean_card(result: Result, found: Variation) -> Card:
    unit, name = result.instance.time_unit, value_name(result.variant).lower()
    planned = f"{'takt' if found.takt else 'planned'} {duration(schedule_of(result).value, unit)}"
    margin = float(f"{found.need.margin:.2g}")
    note = f"± {duration(margin, unit)} · {planned}" if margin else planned
    if found.takt:
        hint = f"The mean cycle time if parts entered as early as they can. {MARGIN}"
        return "The orders need", duration(found.need.value, unit), note, hint
    return f"Mean {name}", duration(found.need.value, unit), note, f"In the long run. {MARGIN}"


def _spread_cards(result: Result, found: Variation) -> list[Card]:
    unit = result.instance.time_unit
    safe = duration(found.within(0.9), unit)
    if found.takt and found.verdict == "missed":
        behind = duration(found.need.value - float(found.takt), unit)
        return [("Falls behind by", behind, "with every set", "What the orders need, less the takt.")]
    if found.late is not None and found.verdict == "kept":
        hint = "A set is on time if none of its parts is finished later than in the schedule."
        note = f"9 in 10 are at most {duration(float(np.quantile(found.late, 0.9)), unit)} late"
        return [("Sets on time", f"{np.mean(found.late == 0):.0%}", note, hint)]
    if not result.variant.cyclic:
        kept = found.chance_of(schedule_of(result).value)
        return [
            ("9 in 10 within", safe, "a safer promise", "One part set in ten takes longer."),
            ("Plan kept", f"{kept:.0%}", "of the part sets", "How often the makespan is at most the planned one."),
        ]
    note = f"1 in 10 within {duration(found.within(0.1), unit)}"
    return [("9 in 10 sets follow within", safe, note, "The time from one finished part set to the next.")]


def _flow_cards(result: Result, found: Variation) -> list[Card]:
    planned, unit, noun = metrics_of(result), result.instance.time_unit, counted_as(result.instance)[1]
    if found.flow_times is None or found.wip is None:
        hint = "Parts enter whether or not later machines keep up. Before a slower or equally fast one, stock grows."
        note = "stock may grow without end" + ("" if found.takt else ", unless you set a limit above")
        return [("Average WIP", "No limit", note, hint)]
    hint = f"How long a {noun} is in the shop."
    early = "" if found.takt else " Here parts enter as early as they can, and in the schedule no earlier than needed."
    flow, note = duration(float(found.flow_times.mean()), unit), f"planned {duration(planned.mean_flow_time, unit)}"
    cards = [("Mean flow time", flow, note, hint + early)]
    if result.variant.cyclic:
        hint = f"How many {noun}s are in the shop.{early}"
        cards.append(("Average WIP", number(found.wip), f"planned {number(planned.average_wip)}", hint))
    return cards


def _show_findings(result: Result, found: Variation) -> None:
    unit = result.instance.time_unit
    if found.takt and found.verdict:
        show = st.markdown if found.verdict == "kept" else st.warning
        show(VERDICTS[found.verdict].format(plain(duration(found.takt, unit))))
    if found.steady is not None and found.need.margin:
        added = found.need.value - float(found.steady)
        effect = f"adds **{plain(duration(added, unit))}**" if added > found.need.margin else "adds nothing measurable"
        steady = plain(duration(found.steady, unit))
        st.markdown(f"If every step always took its mean time, the orders would need **{steady}**. Variation {effect}.")
    if found.breached:
        share = f"{found.breach_share:.1%}" if found.breach_share >= 0.001 else "Under 0.1%"
        places = some_of([f"{place} (in {part:.1%} of the sets)" for place, part in found.breached.items()], "; ", 3)
        st.warning(
            f"**{share} of the {counted_as(result.instance)[1]}s break a limit on waiting:** {plain(places)}. "
            "Such a part stays where it is until it can go on, and still counts as made.",
            icon=":material/timer_off:",
        )


def _method(result: Result, found: Variation, sets: int) -> str:
    said = ["Every operation of every part draws its own time."]
    if not result.variant.cyclic:
        said.append("Each part set is made on its own, in an empty shop.")
    else:
        said.append("Parts are released at the takt." if found.takt else "Parts enter as early as the rules allow.")
        said.append(f"A warm-up of {found.warm_up:,} sets is left out.")
    if found.has_limits:
        said.append(
            "Nobody knows a time in advance: a part is held back just so long that it would keep its limits on waiting "
            "if the work ahead went as planned."
        )
    if result.variant.whole_times:
        said.append("Times are rounded up to whole numbers.")
    if found.sets < sets:
        said.append(f"This shop is so large that only {found.sets:,} sets are simulated.")
    return " ".join(said)


def _download(result: Result, found: Variation) -> None:
    columns = {
        with_unit(gap_name(result), result): found.gaps,
        with_unit("Mean flow time", result): found.flow_times,
        with_unit("Finished late by", result): found.late,
        "Parts that break a limit": found.breaches if found.has_limits else None,
    }
    filled = {title: np.round(values, 6).tolist() for title, values in columns.items() if values is not None}
    rows = zip(range(1, found.sets + 1), *filled.values(), strict=True)
    table_download("Part sets (CSV)", ["Set", *filled], rows, "part-sets.csv", "One row for each simulated part set.")
