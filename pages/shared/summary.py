"""The figures of a result."""

import streamlit as st

from engine import Result
from engine.analysis.metrics import metrics_of, schedule_of
from engine.analysis.wording import duration, is_rounded, number, part_names, value_name
from pages.shared.text import plain

PER_HOUR = {"s": 3600, "sec": 3600, "seconds": 3600, "min": 60, "minutes": 60}


def show_headline(result: Result) -> None:
    value, metrics, unit = schedule_of(result).value, metrics_of(result), result.instance.time_unit
    if result.status == "optimal":
        proof = "Proved optimal"
    else:
        proof = f"Gap {result.gap:.1%} to bound {number(result.lower_bound or 0)}"
    period = "hour" if unit in PER_HOUR else unit or "time unit"
    parts = len(metrics.flow_times)
    cards = [
        (
            value_name(result.variant),
            duration(value, unit),
            f"{proof}, exactly {value}" if is_rounded(value) and value.denominator < 1000 else proof,
            "The time that one part set takes. Without a proof, the gap is the most that a better schedule could save.",
        ),
        (
            "Throughput",
            number(metrics.throughput * PER_HOUR.get(unit, 1)),
            f"parts per {period}",
            f"The {parts} in one part set, divided by the {value_name(result.variant).lower()}.",
        ),
        (
            "Work in progress",
            number(metrics.average_wip),
            f"parts on average, peak {metrics.peak_wip}",
            "How many parts are in the shop at one time (WIP).",
        ),
        (
            "Mean flow time",
            duration(metrics.mean_flow_time, unit),
            f"longest {number(max(metrics.flow_times.values()))}",
            "How long a part is in the shop, from entering to leaving.",
        ),
    ]
    for index, (column, (label, figure, note, hint)) in enumerate(zip(st.columns(len(cards)), cards, strict=True)):
        with column.container(border=True, height="stretch", gap=None):
            st.metric(label, plain(figure), help=hint)
            colour = "gray" if index else "green" if result.status == "optimal" else "orange"
            st.markdown(f":small[:{colour}[{plain(note)}]]")


def show_flow_times(result: Result) -> None:
    names, flow_times = part_names(result.instance), metrics_of(result).flow_times
    table = {"Part": list(names.values()), "Flow time": [float(flow_times[part]) for part in names]}
    st.dataframe(table, hide_index=True, column_config={"Flow time": st.column_config.NumberColumn(format="%.6g")})
